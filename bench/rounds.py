"""The cost of a round: against std::sort and NumPy, under the greedy adversary, and at a million nodes."""

import subprocess
import time
from pathlib import Path

import numpy as np
from harness import BUILD, IABC, Run, fastest, generate, read_links, resident_bytes, run, scratch, show, timed

ROUNDS = 4000


def simulate(network: Path, faults: int, rounds: int, *options: object) -> Run:
    return fastest(IABC, "simulate", network, "-f", faults, "--rounds", rounds, "--epsilon", 2, *options)


def numpy_seconds(network: Path, faults: int, rounds: int) -> float:
    links = np.array(sorted(read_links(network), key=lambda link: link[1]))
    senders = links[:, 0].reshape(-1, 16)

    def work() -> None:
        states = np.random.default_rng(1).random(len(senders))
        for _ in range(rounds):
            kept = np.sort(states[senders], axis=1)[:, faults : 16 - faults]
            states = (kept.sum(axis=1) + states) / (17 - 2 * faults)

    return timed(work)


def small_network(folder: Path) -> None:
    network = generate(folder / "small.txt", "k-in", "-n", 10_000, "-k", 16)
    show("f", "iabc s", "sort, distinct states", "sort, one run", "NumPy", "greedy", "plain average")
    quiet = ("--adversary", "none", "--threads", 1)
    for faults in (3, 1, 7):
        ours = simulate(network, faults, ROUNDS, *quiet).seconds
        others = [
            run(BUILD / "bench" / "sort_rounds", network, faults, ROUNDS, 20).seconds,
            run(BUILD / "bench" / "sort_rounds", network, faults, ROUNDS, ROUNDS).seconds,
            numpy_seconds(network, faults, ROUNDS),
            simulate(network, faults, ROUNDS, "--threads", 1).seconds,
            simulate(network, faults, ROUNDS, *quiet, "--rule", "average").seconds,
        ]
        show(faults, ours, *(f"{seconds / ours:.2f}x" for seconds in others))
    # The greedy adversary has most to do while the states still differ.
    early = [
        simulate(network, 3, 25, "--trials", 160, "--threads", 1, "--adversary", name)
        for name in ("greedy", "none")
    ]
    show("greedy / none over the first 25 rounds", early[0].seconds / early[1].seconds)


def resident_while_running(network: Path, after_seconds: float) -> int:
    command = [str(IABC), "simulate", str(network), "-f", "3", "--rounds", "1000000"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        time.sleep(after_seconds)
        resident = resident_bytes(process.pid, "VmRSS")
        process.kill()
    return resident


def large_networks(folder: Path) -> None:
    show("nodes", "load ns/link", "peak MB", "run MB", "round ms, 1 thread", "2 threads", "ratio")
    for nodes in (100_000, 1_000_000):
        network = generate(folder / "large.txt", "k-in", "-n", nodes, "-k", 16)
        rounds = 40_000_000 // nodes
        load = simulate(network, 3, 0).seconds
        one, two = (simulate(network, 3, rounds, "--threads", threads) for threads in (1, 2))
        each = [(result.seconds - load) / rounds * 1e3 for result in (one, two)]
        running = resident_while_running(network, 2 * load + 1)
        show(nodes, load / (16 * nodes) * 1e9, two.peak_bytes / 1e6, running / 1e6, *each, each[0] / each[1])


if __name__ == "__main__":
    with scratch() as work_folder:
        small_network(work_folder)
        large_networks(work_folder)
