"""From the keywords of a call to those that the library takes. `_keywords` lists their groups."""

import os
import re
import sys
from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from numbers import Integral
from typing import Annotated, Any, get_args

import numpy as np

from . import _core
from ._arguments import is_number, is_whole, shown
from ._errors import InputError
from ._keywords import Repeating, Running, Searching, Threats
from ._network import Network, Snapshots
from ._values import Candidates, Deaths, NodeCandidates, Nodes, Progress


class Search(Searching, total=False):
    progress: Annotated[Progress, False]


class Question(Threats, Search):
    pass


def changed(options: Mapping[str, Any], group: type) -> set[str]:
    """The keywords of the group that are given, with another value than their default."""
    hints = group.__annotations__
    return {
        name for name in options.keys() & hints if not _is_default(options[name], get_args(hints[name])[1])
    }


def _is_default(value: Any, default: object) -> bool:
    # NumPy's numbers and arrays compare with a sequence element by element.
    if hasattr(value, "ndim"):
        return value.ndim == 0 and value.item() in (None, "", default)
    return value in (None, "", [], (), default)


_NUMERAL = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*")


def _show(line: str) -> None:
    print(f"\r{line:<79}", end="\r", file=sys.stderr, flush=True)


_KINDS = {
    name: get_args(hint)[0] for name, hint in (Threats.__annotations__ | Running.__annotations__).items()
}


def for_library(options: Mapping[str, Any], network: Network | None = None, /, **more: Any) -> dict[str, Any]:
    """With numbers for the nodes of the network, text for a time, and a function for `progress`."""
    given = {name: value for name, value in {**options, **more}.items() if value is not None}
    for name, value in given.items():
        if network is not None and _KINDS.get(name) == Nodes | None:
            given[name] = list(map(network._number, network._listed(value)))
        elif network is not None and _KINDS.get(name) == Deaths | None:
            rounds = (
                value
                if isinstance(value, Mapping)
                else {network.nodes[network._number(node)]: 1 for node in network._listed(value)}
            )
            if not all(map(is_whole, rounds.values())):
                raise TypeError(f"{name}= needs a whole round for each node, not {shown(value)}")
            given[name] = [(network._number(node), max(round, 0)) for node, round in rounds.items()]
        elif name == "start":
            given[name] = str(value.timestamp() if isinstance(value, datetime) else value)
        elif name == "progress":
            given[name] = value if callable(value) else _show if value else None
    if given.get("leaders") == []:
        raise InputError("leaders= needs at least one node")
    return given


def exact_cost(cost: Any) -> float:
    if not is_number(cost) and not (isinstance(cost, str) and _NUMERAL.fullmatch(cost)):
        raise TypeError(f"a cost in candidates= must be a number, not {shown(cost)}")
    if isinstance(cost, Integral) and Decimal(repr(float(cost))) != int(cost):
        raise InputError(f"the cost {cost} has too many digits to be compared exactly; use a larger unit")
    return float(cost)


def offers(network: Network, candidates: Candidates) -> list[tuple[int, int, float]] | None:
    if candidates is None:
        return None
    if isinstance(candidates, str | os.PathLike):
        return _core.read_candidates(os.fspath(candidates), network._core)
    rows = candidates.itertuples(index=False) if hasattr(candidates, "itertuples") else candidates
    found = []
    for row in rows:
        parts = list(row) if np.iterable(row) else []
        if len(parts) < 2:
            raise TypeError(
                f"each of candidates= must be a sender, a receiver and perhaps a cost, not {shown(row)}"
            )
        found.append(
            (network._number(parts[0]), network._number(parts[1]), exact_cost(parts[2]) if parts[2:] else 1.0)
        )
    return found


def node_offers(network: Network, candidates: NodeCandidates) -> list[tuple[int, float]] | None:
    if candidates is None:
        return None
    if isinstance(candidates, str | os.PathLike):
        return _core.read_node_candidates(os.fspath(candidates), network._core)
    if hasattr(candidates, "columns"):
        raise TypeError(
            "with trust=True, candidates= is a list of nodes, or a dictionary or Series of their costs"
        )
    priced = candidates.items() if hasattr(candidates, "items") else ((node, 1) for node in candidates)
    return [(network._number(node), exact_cost(cost)) for node, cost in priced]


def repeated(network: Any, repeating: bool, options: Mapping[str, Any]) -> Snapshots | None:
    """The snapshots, if the question is about their whole sequence."""
    if options.get("rule") not in (None, "", "trimmed", "wmsr", "average", "hull") and not repeating:
        raise InputError("no condition is known for that rule=; simulate shows what happens under it")
    if not repeating and changed(options, Repeating):
        raise InputError("memory= and rule= make a difference only for snapshots, with repeating=True")
    if repeating and not isinstance(network, Snapshots):
        raise InputError("repeating=True needs snapshots; read the network with time=")
    return network if repeating else None
