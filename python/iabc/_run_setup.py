"""From the settings of a run, as callers give them, to the library's."""

import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Annotated, Any

import numpy as np

from . import _core
from ._by_node import labelled, places_of_nodes
from ._errors import InputError
from ._keywords import Losing, Running
from ._lies import LieTables, lie_tables
from ._network import Network, Snapshots, names_of
from ._options import Question, for_library
from ._read import read
from ._rules import Tuning, after_for_library, prepare_rule
from ._values import After, FilePath, RoundView, States


def _table(rows: Iterable[Any]) -> States:
    try:
        table = np.array(rows if isinstance(rows, np.ndarray) else list(rows), dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError("the inputs must be numbers, or rows of equally many numbers") from error
    if table.ndim not in (1, 2) or 0 in table.shape[1:]:
        raise InputError(f"the inputs need the shape (n,) or (n, k), not {table.shape}")
    return table


def _inputs(inputs: Any, network: Network, columns: list[str]) -> States:
    if isinstance(inputs, str | os.PathLike):
        values = _core.read_inputs(os.fspath(inputs), network._core, columns)
        return values.reshape(len(network.nodes), -1) if columns else values
    if (named := labelled(inputs, "input")) is not None:
        labels, rows = named
        inputs = [rows[place] for place in places_of_nodes(labels, network, "input")]
        for node, row in zip(network.nodes, inputs, strict=True):
            if row is None:
                raise InputError(f"node {node!r} has no input")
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
            raise InputError("a network that is a function needs inputs=, as an array or by node")
        labels, rows = labelled(inputs, "input") or (None, inputs)
        self.inputs = _table(rows)
        self._function = function
        given = function(1, self.inputs.copy())
        first = read(given)
        nodes: Sequence[Hashable] = range(len(self.inputs)) if labels is None else labels
        if labels is None and len(first.nodes) == len(nodes) and set(first.nodes) != set(nodes):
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


class PlainRunSettings(Question, Running, total=False):
    inputs: Annotated[Any, None]
    script: Annotated[FilePath, ""]


class RunSettings(PlainRunSettings, Losing):
    pass


class Experiment(RunSettings, Tuning, total=False):
    after: Annotated[After | None, None]


def _chosen_columns(settings: PlainRunSettings) -> tuple[Any, list[str]]:
    inputs: Any = settings.get("inputs")
    columns = settings.get("columns")
    columns = () if columns is None else columns
    chosen = [columns] if isinstance(columns, str) else list(columns)
    if hasattr(inputs, "columns"):
        chosen = chosen or list(inputs.columns)
        if missing := [column for column in chosen if column not in inputs.columns]:
            raise InputError(f"the inputs have no column {missing[0]!r}")
        inputs = inputs[chosen]
    if inputs is None and chosen:
        raise InputError("columns= needs inputs=")
    if settings.get("dimensions") is not None and inputs is not None:
        raise InputError("dimensions= is for seeded inputs; with inputs=, name the coordinates with columns=")
    return inputs, list(map(str, chosen))


def _once_a_round(function: Callable[..., Any]) -> Callable[..., Any]:
    """The caller's function may keep state or draw at random, so a second run gets its first answers."""
    answers: dict[int, Any] = {}

    def remembered(round: int, *view: Any) -> Any:
        if round not in answers:
            answers[round] = function(round, *view)
        return answers[round]

    return remembered


class RunSetup:
    """`network` has every link that there ever is. `shape` is that of the states.

    A run that is `compared` is played again with plain averaging, on the same faults and links.
    """

    def __init__(
        self,
        network: Any,
        faults: int | None,
        settings: PlainRunSettings,
        compared: bool = False,
    ) -> None:
        adversary, dimensions = settings.get("adversary", "greedy"), settings.get("dimensions")
        inputs, columns = _chosen_columns(settings)
        motion: _core.Snapshots | _Motion | None = None
        if isinstance(network, Snapshots):
            graph, motion = network.merged(), network._core
        elif is_function(network):
            motion = _Motion(network, inputs)
            graph, inputs = motion.first, motion.inputs
        else:
            graph = read(network)
        table = None if inputs is None else _inputs(inputs, graph, columns)
        shape = (len(graph.nodes), dimensions) if dimensions else (len(graph.nodes),)
        shape = shape if table is None else table.shape

        def by_number(
            round: int,
            states: States,
            undisturbed: States,
            moved: _core.Network | None,
            seed: int,
            faulty: list[int],
        ) -> LieTables:
            assert callable(adversary)
            now = graph if moved is None else graph._with(moved)
            liars = [graph.nodes[number] for number in faulty]
            lies = adversary(
                RoundView(now, round, states.reshape(shape), undisturbed.reshape(shape), liars, seed)
            )
            return lie_tables(lies, graph, states.size // len(graph.nodes))

        self.network, self.shape = graph, shape
        self.given, rule = prepare_rule(
            for_library(settings, graph, faults=faults, columns=columns), graph, shape
        )
        after = self.given.pop("after", None)
        if callable(adversary):
            del self.given["adversary"]

        def playable(function: Any) -> Any:
            return _once_a_round(function) if compared and callable(function) else function

        self.core = _core.RunSetup(
            self.given,
            playable(by_number if callable(adversary) else None),
            playable(motion),
            rule,
            None if after is None else after_for_library(after, shape),
        )
        if table is not None:
            self.core.start_from(np.ascontiguousarray(table))
        if script := settings.get("script"):
            if adversary != "greedy" or settings.get("actual_faults") is not None:
                raise InputError("script= replaces the adversary, so leave out adversary= and actual_faults=")
            self.core.follow_script(os.fspath(script), graph._core)


def is_function(network: Any) -> bool:
    return callable(network) and not isinstance(network, Iterable)  # NetworkX's views can be called too.
