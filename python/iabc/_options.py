"""Checks on the numbers that callers pass."""

from collections.abc import Iterable
from decimal import Decimal
from numbers import Integral
from typing import Any

from . import _core
from ._core import InputError
from ._network import Network


def not_negative(**numbers: float | None) -> None:
    for name, number in numbers.items():
        if number is not None and not number >= 0:
            raise InputError(f"{name} must be 0 or more, not {number}")


def search_options(time_limit: float, threads: int, seed: int, **counts: int | None) -> _core.Search:
    not_negative(time_limit=time_limit, threads=threads, seed=seed, **counts)
    return _core.Search(time_limit, threads, seed)


def exact_cost(cost: Any) -> float:
    if isinstance(cost, Integral) and Decimal(repr(float(cost))) != int(cost):
        raise InputError(f"the cost {cost} has too many digits to be compared exactly; use a larger unit")
    return float(cost)


def link_limits(
    network: Network,
    model: str,
    max_distance: float | None,
    candidates: Iterable[tuple[Any, ...]] | None,
    max_degree: int | None,
) -> _core.Repair:
    not_negative(max_degree=max_degree)
    offered = None
    if candidates is not None:
        offered = [
            (network._number(sender), network._number(receiver), exact_cost(cost[0]) if cost else 1.0)
            for sender, receiver, *cost in candidates
        ]
    options = _core.Repair(model, offered)
    options.max_distance, options.max_degree = max_distance, max_degree
    return options
