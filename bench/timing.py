"""Missed and late messages, memory and trust, on one thread.

Usage: timing.py miss [SEED] | repeating | trust | round.
"""

import math
import sys
from collections.abc import Callable
from itertools import product

from field import ask, networks
from harness import IABC, SHARED, fastest, generate, scratch, show
from vectors import write_trajectory

BACKBONES = [
    "topology-zoo/Abilene.graphml",
    "topology-zoo/AttMpls.graphml",
    "topology-zoo/Geant2012.graphml",
    "sndlib/germany50.gml",
]
ROUNDS = 2000


def miss(seed: str = "reference") -> None:
    exact = []
    for name, network in networks(seed):
        found = ask(network, 5, "check", "--miss", 1)
        exact.append(found.answer["tolerates"] == found.answer["at_most"])
        show(name, found.answer["tolerates"], found.answer["at_most"], found.seconds)
    show(f"{sum(exact)} of {len(exact)} exact")
    with scratch() as folder:
        for place in (1, 2, 3):
            radius = math.sqrt(40 / math.pi / 30_000)
            radio = generate(
                folder / "radio.txt", "geometric", "-n", 30_000, "--radius", radius, "--seed", place
            )
            found = ask(radio, 10, "check", "--miss", 1)
            show(
                f"30,000 radios, seed {place}",
                found.answer["tolerates"],
                found.answer["at_most"],
                found.seconds,
            )


def repeating() -> None:
    show("speed", "radius", "model", "memory", "verdict", "tolerates", "at most", "method", "s")
    with scratch() as folder:
        for speed, radius in [(1, 20), (1, 35), (5, 10), (5, 25), (50, 5), (50, 20), (50, 45)]:
            write_trajectory(folder / "robots.csv", 1000, speed)
            for model, memory in [("link", 0), ("malicious", 0), ("node", 0), ("node", 5)]:
                words = ["check", "--time", "time", "--radius", radius, "--repeating", "--model", model]
                for level in ([], ["-f", 1]):
                    found = ask(folder / "robots.csv", 10, *words, "--memory", memory, *level)
                    known = [
                        found.answer.get(field) for field in ("verdict", "tolerates", "at_most", "method")
                    ]
                    show(speed, radius, model, memory, *known, found.seconds)


def trust() -> None:
    show("network", "model", "trusted", "lower bound", "s")
    for name, model in product(BACKBONES, ["link", "node", "malicious"]):
        found = ask(SHARED / "data" / name, 60, "harden", "--trust", "-f", 1, "--model", model)
        show(name, model, found.answer["cost"], found.answer["lower_bound"], found.seconds)


def one_round() -> None:
    show("adversary", "options", "ms a round", "times a plain one", "peak MB", "after a tenth of the rounds")
    with scratch() as folder:
        network = generate(folder / "network.txt", "k-in", "-n", 10_000, "-k", 16)
        for adversary in ("none", "greedy"):
            plain = 0.0
            for options in [
                "",
                "--lag 5",
                "--loss 0.2",
                "--loss 0.2 --memory 5",
                "--loss 0.2 --burst 5 --memory 5 --lag 5",
                "--lag 100",
                "--miss 1",
            ]:
                words = [
                    "simulate",
                    network,
                    "-f",
                    3,
                    "--model",
                    "node",
                    "--adversary",
                    adversary,
                    "--threads",
                    1,
                ]
                short, long = (
                    fastest(IABC, *words, *options.split(), "--epsilon", 2, "--rounds", rounds)
                    for rounds in (ROUNDS // 10, ROUNDS)
                )
                each = (long.seconds - short.seconds) / (0.9 * ROUNDS)
                plain = plain or each
                show(
                    adversary,
                    options,
                    each * 1e3,
                    each / plain,
                    long.peak_bytes / 1e6,
                    short.peak_bytes / 1e6,
                )


if __name__ == "__main__":
    PARTS: dict[str, Callable[..., None]] = {
        "miss": miss,
        "repeating": repeating,
        "trust": trust,
        "round": one_round,
    }
    PARTS[sys.argv[1]](*sys.argv[2:])
