"""Runs under attack."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from . import _core
from ._options import search_options
from ._results import Run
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
    trace: bool = True,
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
) -> Run:
    """Runs the protocol under attack. `inputs` is by node, in the order of the nodes, or a path.

    The states are vectors if the inputs are rows, if `columns` picks those of a file or a DataFrame, or if
    `dimensions` asks for seeded ones. They stay in the inputs' bounding box, and may leave their convex hull.
    `network` may also be `Snapshots`, or a function of the round and the states that returns a network.
    `leaders` keep their inputs. `kill` gives the round from which each of some nodes is dead, or lists nodes
    that are dead from the start. With `lose`, the split adversary kills so many nodes of its choice.
    """
    search = search_options(time_limit, threads, seed)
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
    )
    setup = RunSetup(network, faults, settings)
    graph = setup.network
    reply, states = _core.simulate(graph._core, setup.core, trace, search)
    return Run._parse(reply, graph, nodes=graph.nodes, trace=states.reshape(-1, *setup.shape))
