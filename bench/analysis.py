"""Seeded trials against NumPy."""

import numpy as np
from harness import IABC, fastest, read_links, run, scratch, sensors, show, timed


def numpy_trials(links: list[tuple[int, int]], faults: int, trials: int) -> None:
    """All trials at once, each dropping out when it agrees. Rows are padded with infinity."""
    number = {name: index for index, name in enumerate(sorted({end for link in links for end in link}))}
    heard = [[number[sender] for sender, receiver in links if receiver == name] for name in number]
    degrees = np.array([len(senders) for senders in heard])
    table = np.array([senders + [len(heard)] * (degrees.max() - len(senders)) for senders in heard])
    slots = np.flatnonzero(table < len(heard))
    kept = (np.arange(degrees.max()) >= faults) & (np.arange(degrees.max()) < degrees[:, None] - faults)
    random = np.random.default_rng(1)
    for _ in range(trials // 500):
        states = random.random((500, len(heard)))
        while len(states := states[np.ptp(states, axis=1) >= 1e-6]):
            received = np.pad(states, ((0, 0), (0, 1)), constant_values=np.inf).take(table.ravel(), axis=1)
            lies = states.min(axis=1)[:, None] + np.ptp(states, axis=1)[:, None] * (
                3 * random.random((len(states), faults)) - 1
            )
            np.put_along_axis(received, random.choice(slots, lies.shape), lies, axis=1)
            ordered = np.sort(received.reshape(len(states), *table.shape), axis=2)
            states = (ordered.sum(axis=2, where=kept) + states) / (degrees + 1 - 2 * faults)


def trials() -> None:
    with scratch() as folder:
        network = folder / "sensors.txt"
        run(IABC, "convert", *sensors(folder), "-o", network)
        theirs = timed(lambda: numpy_trials(read_links(network), 2, 10_000))
        for threads in (1, 2):
            ours = fastest(
                IABC,
                "simulate",
                network,
                "-f",
                2,
                "--adversary",
                "random",
                "--trials",
                10_000,
                "--threads",
                threads,
                repeats=9,
            ).seconds
            show(f"10,000 trials, {threads} threads", ours, "NumPy", theirs, "ratio", theirs / ours)


if __name__ == "__main__":
    trials()
