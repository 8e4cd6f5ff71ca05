"""Runs under attack, and how long they take."""

import json
import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from . import _core
from ._errors import InputError
from ._options import FilePath, Progress, search_options
from ._read import read
from ._results import Matrices, Rounds, Run, Trials
from ._run_setup import Adversary, RunSettings, RunSetup


def simulate(
    network: Any,
    faults: int,
    *,
    inputs: Any = None,
    columns: Iterable[str] = (),
    dimensions: int | None = None,
    adversary: str | Adversary = "greedy",
    model: str = "link",
    rule: str | None = None,
    epsilon: float = 1e-6,
    rounds: int | None = None,
    max_rounds: int = 10_000,
    actual_faults: int | None = None,
    faulty_nodes: Iterable[Hashable] = (),
    leaders: Iterable[Hashable] | None = None,
    kill: Mapping[Any, int] | Iterable[Hashable] = (),
    lose: int = 0,
    script: FilePath = "",
    record: FilePath = "",
    plot: FilePath = "",
    trace: bool = True,
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
    progress: Progress = False,
) -> Run:
    """Runs the protocol under attack. `inputs` is by node, in the order of the nodes, or a path.

    The states are vectors if the inputs are rows, if `columns` picks those of a file or a DataFrame, or if
    `dimensions` asks for seeded ones. They stay in the inputs' bounding box, and may leave their convex hull.
    `network` may also be `Snapshots`, or a function of the round and the states that returns a network.
    `leaders` keep their inputs. `kill` gives the round from which each of some nodes is dead, or lists nodes
    that are dead from the start. With `lose`, the split adversary kills so many nodes of its choice.
    `script` is a file of faults to replay, and `record` one to write them to. `plot` names an SVG file for
    the run beside plain averaging.
    """
    search = search_options(time_limit, threads, seed, progress)
    settings = RunSettings(
        inputs=inputs,
        columns=columns,
        dimensions=dimensions,
        adversary=adversary,
        model=model,
        rule=rule,
        epsilon=epsilon,
        rounds=rounds,
        max_rounds=max_rounds,
        actual_faults=actual_faults,
        faulty_nodes=faulty_nodes,
        leaders=leaders,
        kill=kill,
        lose=lose,
        script=script,
    )
    setup = RunSetup(network, faults, settings)
    graph = setup.network
    reply, figure, states = _core.simulate(
        graph._core, setup.core, trace, os.fspath(record), os.fspath(plot), search
    )
    run = Run._parse(reply, graph, nodes=graph.nodes, trace=states.reshape(-1, *setup.shape))
    return (
        run._with_figure(graph, lambda: figure.draw(graph._core, graph._added_pairs(), states))
        if trace
        else run
    )


def trials(
    network: Any,
    faults: int,
    count: int,
    *,
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
    progress: Progress = False,
    **run: Any,
) -> Trials:
    """Makes `count` runs with consecutive seeds, across threads. Other keywords are those of `simulate`."""
    if count < 1:
        raise InputError("count must be at least 1")
    setup = RunSetup(network, faults, RunSettings(**run))
    reply, rows = _core.trials(
        setup.network._core, setup.core, count, search_options(time_limit, threads, seed, progress)
    )
    taken, agreed, valid, spread = rows.reshape(-1, 4).T
    seeds = np.arange(count, dtype=np.uint64) + np.uint64(seed)
    return Trials._parse(
        reply,
        setup.network,
        seeds=seeds,
        rounds=taken.astype(np.int64),
        agreed=agreed > 0,
        valid=valid > 0,
        spread=spread,
    )


def matrices(
    network: Any, faults: int, *, time_limit: float = 60, threads: int = 0, seed: int = 1, **run: Any
) -> Matrices:
    """A run as the paper's proof sees it: a matrix for each round. Other keywords are those of `simulate`."""
    setup = RunSetup(read(network), faults, RunSettings(**run))
    graph = setup.network
    reply = _core.matrices(graph._core, setup.core, search_options(time_limit, threads, seed, False))
    steps = json.loads(reply[0])["steps"]
    stack = np.array([step.pop("matrix") for step in steps]).reshape(-1, len(graph.nodes), len(graph.nodes))
    return Matrices._parse(reply, graph, nodes=graph.nodes, matrices=stack, steps=steps)


def rounds(
    network: Any,
    faults: int,
    *,
    epsilon: float = 1e-6,
    range: tuple[float, float] = (0, 1),
    model: str = "link",
    lose: int = 0,
    slot_ms: float = 100,
    record: FilePath = "",
    record_inputs: FilePath = "",
    time_limit: float | None = None,
    threads: int = 0,
    seed: int = 1,
    progress: Progress = False,
) -> Rounds:
    """How many rounds bring inputs in this range within epsilon of each other?

    `record` and `record_inputs` name files for the slowest run's faults and inputs. With no `time_limit`,
    the limit is 60 s, and only 5 of them go to lowering the count.
    """
    graph = read(network)
    search = search_options(
        60 if time_limit is None else time_limit, threads, seed, progress, faults=faults, lose=lose
    )
    question = _core.RoundsQuestion(faults, epsilon, *range, model, lose, slot_ms, time_limit is not None)
    reply = _core.rounds(graph._core, question, os.fspath(record), os.fspath(record_inputs), search)
    return Rounds._parse(reply, graph)
