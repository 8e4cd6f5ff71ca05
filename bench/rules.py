"""The rules that researchers compare with: `rules.py step`, `wide`, `hull` or `byzfl`."""

import os
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
from harness import BUILD, resident_bytes, show
from numpy_rules import PEERS
from vectors import least_time, regular

sys.path.insert(0, str(BUILD / "python"))
import iabc

FAULTS = 3


def ours(network: iabc.Network, states: Any, rule: str, threads: int = 1) -> float:
    return 1000 * least_time(partial(iabc.step, network, states, FAULTS, rule, threads=threads))


def step() -> None:
    senders, network = regular(1000, 16)
    show("rule", "type", "ms", "two threads", "NumPy with no loop", "ratio", "NumPy in blocks", "ratio")
    for kind in (np.float64, np.float32):
        states = np.random.default_rng(2).random((1000, 1024)).astype(kind)
        for rule, peers in PEERS.items():
            theirs = {}
            for name, peer in peers.items():
                agrees = np.isclose(
                    peer(senders, states, FAULTS), iabc.step(network, states, FAULTS, rule), atol=1e-4
                )
                assert agrees.all(axis=1).mean() > 0.99, name  # Rounding may order two distances otherwise.
                theirs[name] = 1000 * least_time(partial(peer, senders, states, FAULTS))
            one, in_blocks = ours(network, states, rule), theirs.pop("blocks")
            whole = min(theirs.values())
            show(
                rule,
                kind.__name__,
                one,
                ours(network, states, rule, 2),
                whole,
                whole / one,
                in_blocks,
                in_blocks / one,
            )
        # What it costs to read the rows at all, with no distance measured.
        show("average", kind.__name__, *(ours(network, states, "average", threads) for threads in (1, 2)))


def wide() -> None:
    network = regular(20, 16)[1]
    before = resident_bytes(os.getpid(), "VmRSS")
    states = np.random.default_rng(2).random((20, 1_000_000))
    show("rule", "ms", "two threads", "memory, in arrays")
    for rule in PEERS:
        times = [ours(network, states, rule, threads) for threads in (1, 2)]
        show(rule, *times, (resident_bytes(os.getpid(), "VmHWM") - before) / states.nbytes)


def hull() -> None:
    network = regular(100, 16)[1]
    scattered = np.random.default_rng(2).random((100, 2))
    with_lies = np.where(np.arange(100)[:, None] % 20 == 0, 1e300 * scattered, scattered)
    on_a_line = np.column_stack([scattered[:, 0], 1 - scattered[:, 0]])
    show("points", *(f"ms at f = {faults}" for faults in (1, 3, 5)))
    for name, states in {"scattered": scattered, "5 at 1e300": with_lies, "on a line": on_a_line}.items():
        show(
            name,
            *(
                1000 * least_time(partial(iabc.step, network, states, faults, "hull", threads=1))
                for faults in (1, 3, 5)
            ),
        )


def byzfl() -> None:
    """It aggregates one list of vectors, so it is called for each node. It needs `pip install byzfl`."""
    import byzfl
    import torch

    torch.set_num_threads(1)
    peers: dict[str, Callable[[Any], Any]] = {
        "median": byzfl.Median(),
        "trimmed": byzfl.TrMean(FAULTS),
        "clip": lambda rows: rows[0] + byzfl.Clipping(5.0)(rows - rows[0]).mean(axis=0),
        "nearest": lambda rows: byzfl.NNM(FAULTS)(rows)[0],
    }
    senders, network = regular(1000, 16)
    heard = np.column_stack([np.arange(1000), senders])
    states = np.random.default_rng(2).random((1000, 1024))

    def for_each_node(peer: Callable[[Any], Any], table: Any) -> list[Any]:
        return [peer(table[rows]) for rows in heard]

    show("rule", "ms", "ByzFL on NumPy", "ByzFL on PyTorch")
    for rule, peer in peers.items():
        theirs = [
            1000 * least_time(partial(for_each_node, peer, table))
            for table in (states, torch.from_numpy(states))
        ]
        show(rule, ours(network, torch.from_numpy(states), rule), *theirs)


if __name__ == "__main__":
    {"step": step, "wide": wide, "hull": hull, "byzfl": byzfl}[sys.argv[1]]()
