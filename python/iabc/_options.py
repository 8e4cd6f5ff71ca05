"""The options that many functions share."""

import os
import sys
from collections.abc import Callable, Iterable
from decimal import Decimal
from numbers import Integral
from typing import Any

from . import _core
from ._errors import InputError
from ._network import Network

FilePath = str | os.PathLike[str]
Progress = Callable[[str], object] | bool
Candidates = Iterable[tuple[Any, ...]] | FilePath | None


def not_negative(**numbers: float | None) -> None:
    for name, number in numbers.items():
        if number is not None and not number >= 0:
            raise InputError(f"{name} must be 0 or more, not {number}")


def _show(line: str) -> None:
    print(f"\r{line:<79}", end="\r", file=sys.stderr, flush=True)


def search_options(
    time_limit: float,
    threads: int,
    seed: int,
    progress: Progress,
    checkpoint: FilePath = "",
    /,
    **counts: int | None,
) -> _core.Search:
    not_negative(time_limit=time_limit, threads=threads, seed=seed, **counts)
    listener = progress if callable(progress) else _show if progress else None
    return _core.Search(time_limit, threads, seed, listener, os.fspath(checkpoint))


def exact_cost(cost: Any) -> float:
    if isinstance(cost, Integral) and Decimal(repr(float(cost))) != int(cost):
        raise InputError(f"the cost {cost} has too many digits to be compared exactly; use a larger unit")
    return float(cost)


def link_limits(
    network: Network,
    model: str,
    max_distance: float | None,
    candidates: Candidates,
    max_degree: int | None,
) -> _core.Repair:
    not_negative(max_degree=max_degree)
    offered = None
    if isinstance(candidates, str | os.PathLike):
        offered = _core.read_candidates(os.fspath(candidates), network._core)
    elif candidates is not None:
        rows = candidates.itertuples(index=False) if hasattr(candidates, "itertuples") else candidates
        offered = [
            (network._number(sender), network._number(receiver), exact_cost(cost[0]) if cost else 1.0)
            for sender, receiver, *cost in rows
        ]
    options = _core.Repair(model, offered)
    options.max_distance, options.max_degree = max_distance, max_degree
    return options
