"""Runs under attack."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._core import InputError
from ._lies import Lie, LieTables, lie_tables
from ._network import Network, Snapshots, names_of
from ._options import search_options
from ._read import read
from ._results import Run

States = NDArray[np.float64]


@dataclass(frozen=True)
class RoundView:
    """What an adversary sees. The arrays have a value or a row for each of `network.nodes`."""

    network: Network
    round: int
    states: States
    undisturbed: States
    """The states that the round would end with if no link were faulty."""


Adversary = Callable[[RoundView], Iterable[Lie]]
"""Returns one round's faults as sender, receiver and value. None drops the message."""


def _by_node(inputs: Any) -> dict[Hashable, Any] | None:
    """None if the inputs go by place."""
    if hasattr(inputs, "columns"):
        if not inputs.index.is_unique:
            raise InputError("the inputs' index names a node twice")
        return dict(zip(inputs.index, inputs.to_numpy(), strict=True))
    return dict(inputs.items()) if hasattr(inputs, "items") else None


def _table(rows: Iterable[Any]) -> States:
    listed = rows if isinstance(rows, np.ndarray) else list(rows)
    try:
        table = np.array(listed, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError("the inputs must be numbers, or rows of equally many numbers") from error
    if table.ndim not in (1, 2) or 0 in table.shape[1:]:
        raise InputError(f"the inputs need the shape (n,) or (n, k), not {table.shape}")
    return table


def _inputs(inputs: Any, network: Network, columns: list[str]) -> States:
    if isinstance(inputs, str | os.PathLike):
        values = _core.read_inputs(os.fspath(inputs), network._core, columns)
        return values.reshape(len(network.nodes), -1) if columns else values
    if (named := _by_node(inputs)) is not None:
        by_number = {network._number(node): value for node, value in named.items()}
        for number, node in enumerate(network.nodes):
            if by_number.get(number) is None:
                raise InputError(f"node {node!r} has no input")
        inputs = [by_number[number] for number in range(len(network.nodes))]
    table = _table(inputs)
    if len(table) != len(network.nodes):
        raise InputError(f"{len(table)} inputs for {len(network.nodes)} nodes")
    if columns and table.shape[1:] != (len(columns),):
        raise InputError(f"{len(columns)} columns are named, and the inputs have the shape {table.shape}")
    return table


class _Motion:
    """A network that is a function of the round and the states. The inputs say which nodes there are."""

    def __init__(self, function: Callable[[int, States], Any], inputs: Any) -> None:
        if inputs is None or isinstance(inputs, str | os.PathLike):
            raise InputError("a network that is a function needs `inputs`, as an array or by node")
        named = _by_node(inputs)
        self.inputs = _table(inputs if named is None else named.values())
        self._function = function
        given = function(1, self.inputs.copy())
        first = read(given)
        nodes: Sequence[Hashable] = range(len(self.inputs)) if named is None else list(named)
        if named is None and len(first.nodes) == len(nodes) and set(first.nodes) != set(nodes):
            nodes = first.nodes
        no_links = np.zeros((0, 2), np.uint32)
        bare = _core.Network(
            names_of(nodes), no_links, True, _core.Coordinates.none, [], first.assumptions, first.parallel
        )
        self.first = Network(bare, nodes)
        self.first = self.first._with(self._on_own_nodes(given, first))

    def _on_own_nodes(self, given: Any, network: Network) -> _core.Network:
        by_place = hasattr(given, "shape") and not hasattr(given, "columns")
        if by_place and len(network.nodes) != len(self.first.nodes):
            raise InputError(
                f"the function gave a matrix of {len(network.nodes)} nodes, not {len(self.first.nodes)}"
            )
        if network.parallel != self.first.parallel:
            raise InputError("the function must give networks with parallel=True in all rounds or in none")
        numbers = range(len(network.nodes)) if by_place else list(map(self.first._number, network.nodes))
        pairs = np.array(network._core.links(), np.uint32).reshape(-1, 2)
        return self.first._core.with_links(np.array(numbers, np.uint32)[pairs])

    def __call__(self, round: int, states: States) -> _core.Network:
        if round == 1:
            return self.first._core
        given = self._function(round, states.reshape(self.inputs.shape))
        return self._on_own_nodes(given, read(given))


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
    search = search_options(
        time_limit,
        threads,
        seed,
        faults=faults,
        rounds=rounds,
        max_rounds=max_rounds,
        actual_faults=actual_faults,
        lose=lose,
    )
    run = _core.Run(model, rule, adversary if isinstance(adversary, str) else "none")
    run.faults, run.actual_faults, run.epsilon = faults, actual_faults, epsilon
    run.rounds, run.max_rounds = rounds, max_rounds
    chosen = [columns] if isinstance(columns, str) else list(columns)
    if hasattr(inputs, "columns"):
        chosen = chosen or list(inputs.columns)
        if missing := [column for column in chosen if column not in inputs.columns]:
            raise InputError(f"the inputs have no column {missing[0]!r}")
        inputs = inputs[chosen]
    run.columns = list(map(str, chosen))
    if inputs is None and chosen:
        raise InputError("`columns` needs `inputs`")
    if dimensions is not None and (inputs is not None or dimensions < 1):
        raise InputError("`dimensions` is for seeded inputs, and must be at least 1")

    motion: _core.Snapshots | _Motion | None = None
    if isinstance(network, Snapshots):
        graph, motion = network.merged(), network._core
    elif callable(network) and not isinstance(network, Iterable):  # NetworkX's views can be called too.
        motion = _Motion(network, inputs)
        graph, inputs = motion.first, motion.inputs
    else:
        graph = read(network)
    shape = (len(graph.nodes), dimensions) if dimensions else (len(graph.nodes),)
    if inputs is not None:
        table = _inputs(inputs, graph, run.columns)
        shape, run.inputs = table.shape, table.ravel().tolist()
    run.dimensions = shape[1] if len(shape) > 1 else 0
    run.faulty_nodes = [graph._number(node) for node in faulty_nodes]
    run.leaders = graph._leaders(leaders)
    deaths = kill if isinstance(kill, Mapping) else dict.fromkeys(graph._listed(kill), 1)
    if lose and (deaths or adversary != "split"):
        raise InputError(
            '`lose` goes only with adversary="split", which chooses the nodes; or use `kill` alone'
        )
    for node, round in deaths.items():
        run.kill(graph._number(node), max(round, 0))

    def by_number(round: int, states: States, undisturbed: States, moved: _core.Network | None) -> LieTables:
        assert callable(adversary)
        now = graph if moved is None else graph._with(moved)
        lies = adversary(RoundView(now, round, states.reshape(shape), undisturbed.reshape(shape)))
        return lie_tables(lies, graph, states.size // len(graph.nodes))

    reply, states = _core.simulate(
        graph._core, run, search, None if isinstance(adversary, str) else by_number, motion, trace, lose
    )
    return Run._parse(reply, graph, nodes=graph.nodes, trace=states.reshape(-1, *shape))
