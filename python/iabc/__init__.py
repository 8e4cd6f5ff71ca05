"""Approximate consensus on networks whose links can lie.

Every function takes its network as anything that `read` takes. Searches stop after `time_limit` seconds
(0 for no limit) with an undecided result, and `threads=0` uses every core.
"""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._core import InputError
from ._network import Network
from ._node import Node, NodeOutput, NodeResult, NodeStatus, Packet, SenderStatus
from ._read import read
from ._results import Check, Hardening, Robustness, RobustnessCheck, Rounds, Run, Tolerance, Witness

__version__ = _core.version
__all__ = [
    "Adversary",
    "Check",
    "Hardening",
    "InputError",
    "Network",
    "Node",
    "NodeOutput",
    "NodeResult",
    "NodeStatus",
    "Packet",
    "Robustness",
    "RobustnessCheck",
    "RoundView",
    "Rounds",
    "Run",
    "SenderStatus",
    "Tolerance",
    "Witness",
    "check",
    "harden",
    "read",
    "robustness",
    "rounds",
    "simulate",
]


@dataclass(frozen=True)
class RoundView:
    """What an adversary sees. The arrays are in the order of `network.nodes`."""

    network: Network
    round: int
    states: NDArray[np.float64]
    undisturbed: NDArray[np.float64]
    """The states that the round would end with if no link were faulty."""


Adversary = Callable[[RoundView], Iterable[tuple[Hashable, Hashable, float | None]]]
"""Returns one round's faults as sender, receiver and value. None drops the message."""


def _not_negative(**numbers: float | None) -> None:
    for name, number in numbers.items():
        if number is not None and not number >= 0:
            raise InputError(f"{name} must be 0 or more, not {number}")


def _search(time_limit: float, threads: int, seed: int, **counts: int | None) -> _core.Search:
    _not_negative(time_limit=time_limit, threads=threads, seed=seed, **counts)
    return _core.Search(time_limit, threads, seed)


@overload
def check(
    network: Any,
    faults: int,
    *,
    model: str = ...,
    time_limit: float = ...,
    threads: int = ...,
    seed: int = ...,
) -> Check: ...
@overload
def check(
    network: Any,
    faults: None = None,
    *,
    model: str = ...,
    time_limit: float = ...,
    threads: int = ...,
    seed: int = ...,
) -> Tolerance: ...
def check(
    network: Any,
    faults: int | None = None,
    *,
    model: str = "link",
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
) -> Check | Tolerance:
    """Is agreement guaranteed with this many faults? Without `faults`: how many are tolerated?"""
    graph, search = read(network), _search(time_limit, threads, seed, faults=faults)
    if faults is None:
        return Tolerance._parse(_core.tolerance(graph._core, model, search), graph)
    return Check._parse(_core.check(graph._core, faults, model, search), graph)


@overload
def robustness(
    network: Any, r: int, s: int = ..., *, time_limit: float = ..., threads: int = ..., seed: int = ...
) -> RobustnessCheck: ...
@overload
def robustness(
    network: Any, *, r_only: bool = ..., time_limit: float = ..., threads: int = ..., seed: int = ...
) -> Robustness: ...
def robustness(
    network: Any,
    r: int | None = None,
    s: int | None = None,
    *,
    r_only: bool = False,
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
) -> Robustness | RobustnessCheck:
    """Is the network (r, s)-robust? Without `r`: the largest r, and then the largest s, for which it is."""
    graph, search = read(network), _search(time_limit, threads, seed, r=r, s=s)
    if r is not None:
        return RobustnessCheck._parse(
            _core.check_robustness(graph._core, r, 1 if s is None else s, search), graph
        )
    if s is not None:
        raise InputError("s needs r")
    return Robustness._parse(_core.robustness(graph._core, r_only, search), graph)


def _inputs(inputs: Any, network: Network) -> list[float]:
    if isinstance(inputs, str | os.PathLike):
        return _core.read_inputs(os.fspath(inputs), network._core)
    if hasattr(inputs, "items"):
        by_number = {network._number(node): value for node, value in inputs.items()}
        inputs = [by_number.get(number) for number in range(len(network.nodes))]
        if None in inputs:
            raise InputError(f"node {network.nodes[inputs.index(None)]!r} has no input")
    values = [float(value) for value in inputs]
    if len(values) != len(network.nodes):
        raise InputError(f"{len(values)} inputs for {len(network.nodes)} nodes")
    return values


def simulate(
    network: Any,
    faults: int,
    *,
    inputs: Mapping[Any, float] | Iterable[float] | str | os.PathLike[str] | None = None,
    adversary: str | Adversary = "greedy",
    model: str = "link",
    rule: str | None = None,
    epsilon: float = 1e-6,
    rounds: int | None = None,
    max_rounds: int = 10_000,
    actual_faults: int | None = None,
    faulty_nodes: Iterable[Hashable] = (),
    trace: bool = True,
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
) -> Run:
    """Runs the protocol under attack. `inputs` is by node, in the order of the nodes, or a path."""
    graph = read(network)
    search = _search(
        time_limit,
        threads,
        seed,
        faults=faults,
        rounds=rounds,
        max_rounds=max_rounds,
        actual_faults=actual_faults,
    )
    run = _core.Run(model, rule, adversary if isinstance(adversary, str) else "none")
    run.faults, run.actual_faults, run.epsilon = faults, actual_faults, epsilon
    run.rounds, run.max_rounds = rounds, max_rounds
    run.faulty_nodes = [graph._number(node) for node in faulty_nodes]
    if inputs is not None:
        run.inputs = _inputs(inputs, graph)

    def by_number(
        round: int, states: NDArray[np.float64], undisturbed: NDArray[np.float64]
    ) -> list[tuple[int, int, float | None]]:
        assert callable(adversary)
        chosen = adversary(RoundView(graph, round, states, undisturbed))
        return [
            (graph._number(sender), graph._number(receiver), None if value is None else float(value))
            for sender, receiver, value in chosen
        ]

    reply, states = _core.simulate(
        graph._core, run, search, None if isinstance(adversary, str) else by_number, trace
    )
    return Run._parse(reply, graph, nodes=graph.nodes, trace=states.reshape(-1, len(graph.nodes)))


def rounds(
    network: Any,
    faults: int,
    *,
    epsilon: float = 1e-6,
    range: tuple[float, float] = (0, 1),
    model: str = "link",
    slot_ms: float = 100,
    record: str | os.PathLike[str] = "",
    record_inputs: str | os.PathLike[str] = "",
    time_limit: float | None = None,
    threads: int = 0,
    seed: int = 1,
) -> Rounds:
    """How many rounds bring inputs in this range within epsilon of each other?

    `record` and `record_inputs` name files for the slowest run's faults and inputs. With no `time_limit`,
    the limit is 60 s, and only 5 of them go to lowering the count.
    """
    graph = read(network)
    search = _search(60 if time_limit is None else time_limit, threads, seed, faults=faults)
    files = os.fspath(record), os.fspath(record_inputs)
    reply = _core.rounds(
        graph._core, faults, epsilon, *range, model, slot_ms, time_limit is not None, *files, search
    )
    return Rounds._parse(reply, graph)


def harden(
    network: Any,
    faults: int,
    *,
    model: str = "link",
    max_distance: float | None = None,
    candidates: Iterable[tuple[Any, ...]] | None = None,
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
) -> Hardening:
    """Which links should be added? A candidate is a sender, a receiver and perhaps a cost."""
    graph, search = read(network), _search(time_limit, threads, seed, faults=faults)
    offered = None
    if candidates is not None:
        offered = [
            (graph._number(sender), graph._number(receiver), float(cost[0]) if cost else 1.0)
            for sender, receiver, *cost in candidates
        ]
    return Hardening._parse(_core.harden(graph._core, faults, model, max_distance, offered, search), graph)
