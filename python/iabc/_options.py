"""Checks on the numbers that callers pass."""

from decimal import Decimal
from numbers import Integral
from typing import Any

from . import _core
from ._core import InputError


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
