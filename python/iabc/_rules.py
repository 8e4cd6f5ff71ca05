"""A rule of one's own, and what rules take besides the faults, as the library takes them."""

import inspect
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import checked, is_whole, shown
from ._by_node import labelled, places_of_nodes
from ._errors import InputError
from ._network import Network
from ._values import After, OwnRule, States


class Tuning(TypedDict, total=False):
    clip_radius: Annotated[float | None, None]
    weights: Annotated[Any, None]
    node_faults: Annotated[Any, None]


@dataclass(frozen=True)
class _Batched:
    function: OwnRule

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.function(*arguments, **keywords)


@checked
def batched(function: OwnRule) -> OwnRule:
    """Marks a rule that takes all nodes at once, and returns all their next states.

    Each argument but the round gains a first axis for the nodes. `senders` has row numbers. It and `received`
    are masked beyond a node's own senders.
    """
    return _Batched(function)


def _states_of(result: Any, shape: tuple[int, ...], who: Callable[[], str]) -> States:
    if result is None:
        raise InputError(f"{who()} returned None, and not a state of the shape {shape}")
    if np.ma.is_masked(result):
        raise InputError(f"{who()} returned masked values; fill them in")
    try:
        states = np.asarray(result)
        if states.dtype.kind not in "biufO":
            raise TypeError
        states = states.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{who()} returned {shown(result)}, which is not made of real numbers") from None
    if states.shape != shape:
        raise InputError(f"{who()} returned the shape {states.shape}, and not {shape}")
    return states


def _extras_of(function: OwnRule) -> set[str]:
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return set()
    # One with a default is the caller's own business, as in `lambda own, received, senders, round, faults=2`.
    later = [each for place, each in enumerate(parameters) if place >= 4 or each.kind == each.KEYWORD_ONLY]
    return {each.name for each in later if each.default is each.empty} & {"node", "faults", "weights"}


def _for_each_node(function: OwnRule, network: Network, shape: tuple[int, ...]) -> Callable[..., States]:
    nodes, row, extras = network.nodes, shape[1:], _extras_of(function)

    def call(
        node: int, own: States, received: States, senders: list[int], round: int, faults: int, weights: States
    ) -> States:
        more = {"node": nodes[node], "faults": faults, "weights": weights}
        arguments = (
            own if row else own[0],
            received.reshape(-1, *row),
            [nodes[each] for each in senders],
            round,
        )
        result = function(*arguments, **{name: more[name] for name in extras})
        return _states_of(result, row, lambda: f"for node {nodes[node]!r}, rule=")

    return call


def _for_all_nodes(function: OwnRule, shape: tuple[int, ...]) -> Callable[..., States]:
    extras = _extras_of(function)

    def call(
        own: States,
        received: States,
        senders: NDArray[Any],
        round: int,
        faults: NDArray[Any],
        weights: States,
    ) -> States:
        more = {"node": np.arange(shape[0]), "faults": faults, "weights": weights}
        absent = senders < 0
        mask = np.broadcast_to(absent[..., None], received.shape).copy()
        heard = np.ma.MaskedArray(received, mask).reshape(*senders.shape, *shape[1:])
        arguments = own.reshape(shape), heard, np.ma.MaskedArray(senders, absent), round
        result = function(*arguments, **{name: more[name] for name in extras})
        return _states_of(result, shape, lambda: "rule=")

    return call


def after_for_library(after: After, shape: tuple[int, ...]) -> Callable[[int, States], States]:
    return lambda round, states: _states_of(after(round, states.reshape(shape)), shape, lambda: "after=")


def _weights(weights: Any, network: Network) -> Any:
    if isinstance(weights, str) and weights == "metropolis":
        return weights
    if isinstance(weights, str | os.PathLike):
        rows = _core.read_weights(os.fspath(weights), network._core)
        return [row[:2] for row in rows], [row[2] for row in rows]
    size = len(network.nodes)
    try:
        matrix = weights.tocsr(copy=True) if hasattr(weights, "tocsr") else np.asarray(weights, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f'weights= must be "metropolis", a matrix or a path, not {shown(weights)}') from None
    if matrix.shape != (size, size):
        raise InputError(f"weights= needs the shape {(size, size)}, not {matrix.shape}")
    if hasattr(weights, "iloc") and (
        list(weights.index) != list(range(size)) or set(weights.index) == set(network.nodes)
    ):
        places = (
            places_of_nodes(list(labels), network, "weight") for labels in (weights.index, weights.columns)
        )
        matrix = matrix[np.ix_(*places)]
    receivers, senders = matrix.nonzero()
    values = np.asarray(matrix[receivers, senders], float).ravel().tolist() if len(senders) else []
    return np.column_stack([senders, receivers]), values


def _node_faults(counts: Any, network: Network, default: int) -> list[int]:
    if isinstance(counts, str | os.PathLike):
        return _core.read_node_faults(os.fspath(counts), network._core)
    if (named := labelled(counts, "number")) is not None:
        by_number = dict(zip(map(network._number, named[0]), named[1], strict=True))
        counts = [by_number.get(number, default) for number in range(len(network.nodes))]
    listed: list[Any] = list(counts) if np.iterable(counts) else [None]
    if not all(map(is_whole, listed)):
        raise TypeError(f"node_faults= must have a whole number for each node, not {shown(counts)}")
    if len(listed) != len(network.nodes):
        raise InputError(f"node_faults= has {len(listed)} numbers for {len(network.nodes)} nodes")
    return listed


def prepare_rule(
    given: Mapping[str, Any], network: Network, shape: tuple[int, ...]
) -> tuple[dict[str, Any], Callable[..., States] | None]:
    """The keywords for the library, and the caller's rule if there is one."""
    prepared = dict(given)
    if given.get("weights") is not None:
        prepared["weights"] = _weights(given["weights"], network)
    if given.get("node_faults") is not None:
        prepared["node_faults"] = _node_faults(given["node_faults"], network, given["faults"])
    if not callable(given.get("rule")):
        return prepared, None
    rule = prepared.pop("rule")
    if isinstance(rule, _Batched):
        return prepared | {"is_batched": True}, _for_all_nodes(rule.function, shape)
    return prepared, _for_each_node(rule, network, shape)
