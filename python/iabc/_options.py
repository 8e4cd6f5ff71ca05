"""From the keywords of a call to those that the library takes. `_keywords` lists their groups."""

import functools
import inspect
import os
import sys
from collections.abc import Callable, Container, Mapping
from datetime import datetime
from decimal import Decimal
from numbers import Integral
from typing import Annotated, Any, TypeVar, cast, get_args

from . import _core
from ._errors import InputError
from ._keywords import Running, Searching, Threats
from ._network import Network
from ._values import Candidates, Deaths, Nodes, Progress

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Search(Searching, total=False):
    progress: Annotated[Progress, False]


class Question(Threats, Search):
    pass


def takes(group: type, *, unset: Container[str] = ()) -> Callable[[_Function], _Function]:
    """Makes the group's keywords the function's own, for `help`, completion, and the refusal of others.

    For those that are `unset`, leaving them out differs from any value.
    """
    keywords = {
        name: inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, annotation=kind, default=None if name in unset else default
        )
        for name, (kind, default) in ((name, get_args(hint)) for name, hint in group.__annotations__.items())
    }

    def decorate(function: _Function) -> _Function:
        signature = inspect.signature(function)
        own = {name: each for name, each in signature.parameters.items() if each.kind != each.VAR_KEYWORD}

        @functools.wraps(function)
        def checked(*arguments: Any, **given: Any) -> Any:
            for name in given.keys() - own.keys() - keywords.keys():
                raise TypeError(f"{function.__name__}() got an unexpected keyword argument {name!r}")
            return function(*arguments, **given)

        vars(checked)["__signature__"] = signature.replace(parameters=list((own | keywords).values()))
        return cast(_Function, checked)

    return decorate


def changed(options: Mapping[str, Any], group: type) -> set[str]:
    """The keywords of the group that are given, with another value than their default."""
    hints = group.__annotations__
    return {
        name for name in options.keys() & hints if options[name] not in (None, "", get_args(hints[name])[1])
    }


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
            rounds = value if isinstance(value, Mapping) else dict.fromkeys(network._listed(value), 1)
            given[name] = [(network._number(node), max(round, 0)) for node, round in rounds.items()]
        elif name == "start":
            given[name] = str(value.timestamp() if isinstance(value, datetime) else value)
        elif name == "progress":
            given[name] = value if callable(value) else _show if value else None
    if given.get("leaders") == []:
        raise InputError("leaders= needs at least one node")
    return given


def exact_cost(cost: Any) -> float:
    if isinstance(cost, Integral) and Decimal(repr(float(cost))) != int(cost):
        raise InputError(f"the cost {cost} has too many digits to be compared exactly; use a larger unit")
    return float(cost)


def offers(network: Network, candidates: Candidates) -> list[tuple[int, int, float]] | None:
    if candidates is None:
        return None
    if isinstance(candidates, str | os.PathLike):
        return _core.read_candidates(os.fspath(candidates), network._core)
    rows = candidates.itertuples(index=False) if hasattr(candidates, "itertuples") else candidates
    return [
        (network._number(sender), network._number(receiver), exact_cost(cost[0]) if cost else 1.0)
        for sender, receiver, *cost in rows
    ]
