"""Vectors and moving networks: `vectors.py step`, `graph`, `memory` or `snapshots`."""

import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from harness import BUILD, IABC, fastest, resident_bytes, scratch, show, timed
from numpy.typing import NDArray

sys.path.insert(0, str(BUILD / "python"))
import iabc

# Nodes, in-degree, f, columns.
SHAPES = [(1000, 16, 3, 1024), (20, 16, 3, 1_000_000)]


def regular(nodes: int, degree: int) -> tuple[NDArray[np.int64], iabc.Network]:
    random = np.random.default_rng(1)
    senders = np.array(
        [(node + 1 + random.choice(nodes - 1, degree, replace=False)) % nodes for node in range(nodes)]
    )
    matrix = np.zeros((nodes, nodes), bool)
    matrix[senders, np.arange(nodes)[:, None]] = True
    return senders, iabc.read(matrix)


def numpy_step(
    senders: NDArray[np.int64], states: NDArray[Any], faults: int, last_axis: bool
) -> NDArray[Any]:
    """With the senders along the middle axis, or along the last, where NumPy has a vectorised sort."""
    received = np.ascontiguousarray(states.T)[:, senders] if last_axis else states[senders]
    axis = 2 if last_axis else 1
    received.sort(axis=axis)
    kept = (
        received[..., faults:-faults].sum(axis=2).T if last_axis else received[:, faults:-faults].sum(axis=1)
    )
    return np.asarray((kept + states) / (senders.shape[1] + 1 - 2 * faults))


def least_time(work: Callable[[], object]) -> float:
    """Of as many calls as fit in two seconds."""
    times = [timed(work)]
    while sum(times) < 2:
        times.append(timed(work))
    return min(times)


def step() -> None:
    show(
        "nodes",
        "columns",
        "type",
        "ms",
        "ns a value",
        "NumPy, middle axis",
        "NumPy, last axis",
        "two threads",
    )
    for nodes, degree, faults, columns in SHAPES:
        senders, network = regular(nodes, degree)
        for kind in (np.float64, np.float32):
            states = np.random.default_rng(2).random((nodes, columns)).astype(kind)
            assert np.allclose(
                iabc.step(network, states[:, :99], faults), numpy_step(senders, states[:, :99], faults, True)
            )
            one, two = (
                least_time(partial(iabc.step, network, states, faults, threads=threads)) for threads in (1, 2)
            )
            theirs = [
                least_time(partial(numpy_step, senders, states, faults, last)) for last in (False, True)
            ]
            show(
                nodes,
                columns,
                kind.__name__,
                1e3 * one,
                1e9 * one / states.size / degree,
                *(each / one for each in theirs),
                one / two,
            )


def graph() -> None:
    """A step on single values, given a graph of NetworkX that has not changed, and given a network."""
    show("attributes of a link", "graph, µs", "network, µs")
    for attributes in 0, 1, 4:
        source = nx.random_regular_graph(16, 1000, seed=1)
        for number in range(attributes):
            nx.set_edge_attributes(source, 1.0, f"cost{number}")
        states = np.random.default_rng(2).random(1000)
        times = (least_time(partial(iabc.step, each, states, 3)) for each in (source, iabc.read(source)))
        show(attributes, *(1e6 * seconds for seconds in times))


def memory() -> None:
    """The peak during a step, the given array included, as a multiple of that array."""
    for nodes, degree, faults, columns in SHAPES:
        _, network = regular(nodes, degree)
        iabc.step(network, np.zeros((nodes, 1)), faults)
        Path("/proc/self/clear_refs").write_text("5")
        before = resident_bytes(os.getpid(), "VmRSS")
        states = np.ones((nodes, columns))
        iabc.step(network, states, faults)
        show(nodes, columns, (resident_bytes(os.getpid(), "VmHWM") - before) / states.nbytes)
        del states


def write_trajectory(path: Path, snapshots: int, speed: float) -> None:
    """30 robots that wander in a square of side 100, each by up to `speed` on each axis in a step."""
    random = np.random.default_rng(1)
    walks = random.uniform(0, 100, (30, 2)) + np.cumsum(
        random.uniform(-speed, speed, (snapshots, 30, 2)), axis=0
    )
    with path.open("w") as file:
        file.write("time,name,x,y\n")
        for time, places in enumerate(np.abs((walks + 100) % 200 - 100).tolist()):
            file.writelines(f"{time / 10},r{robot},{x:.2f},{y:.2f}\n" for robot, (x, y) in enumerate(places))


def snapshots() -> None:
    show("snapshots", "speed", "radius", "failing", "one thread", "two", "peak MB")
    with scratch() as folder:
        for count, speed, radius in [
            (10_000, 1, 45),
            (10_000, 50, 35),
            (10_000, 50, 45),
            (10_000, 50, 60),
            (100_000, 1, 45),
        ]:
            write_trajectory(folder / "robots.csv", count, speed)
            words = [
                IABC,
                "check",
                folder / "robots.csv",
                "--time",
                "time",
                "--radius",
                radius,
                "-f",
                1,
                "--json",
                "--summary",
            ]
            one, two = (fastest(*words, "--threads", threads, repeats=2) for threads in (1, 2))
            show(
                count,
                speed,
                radius,
                dict(one.answer["levels"]).get(0, 0),
                one.seconds,
                two.seconds,
                one.peak_bytes / 1e6,
            )


if __name__ == "__main__":
    PARTS: dict[str, Callable[[], None]] = {
        "step": step,
        "graph": graph,
        "memory": memory,
        "snapshots": snapshots,
    }
    PARTS[sys.argv[1]]()
