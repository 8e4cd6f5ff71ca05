"""What faulty links deliver, as the library takes it."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arguments import is_whole, shown
from ._errors import InputError
from ._network import Network


@dataclass(frozen=True)
class Missed:
    """In place of a lie's value: the receiver goes without the message, as `miss` allows."""


@dataclass(frozen=True)
class Late:
    """In place of a lie's value: the sender's state of so many rounds before, as `lag` allows."""

    rounds: int


_Told = ArrayLike | Missed | Late | None
Lie = tuple[Hashable, Hashable, _Told] | tuple[Hashable, Hashable, int, _Told]
"""A sender, a receiver, perhaps the number of one of their parallel links (default 1), and a value.

None drops the message, and one number stands for every coordinate.
"""
LieTables = tuple[NDArray[np.uint32], list[int], NDArray[np.float64], list[int]]


def _code(told: object) -> int:
    """0 for a value, -1 for a drop, -2 for a miss, and otherwise the age."""
    if not isinstance(told, Late):
        return -1 if told is None else -2 if isinstance(told, Missed) else 0
    if not (is_whole(told.rounds) and 0 < told.rounds < 2**31):
        raise InputError(f"a value is late by 1 round or more, not by {shown(told.rounds)}")
    return int(told.rounds)


def lie_tables(lies: Iterable[Lie], network: Network, width: int) -> LieTables:
    if not np.iterable(lies):
        raise TypeError(f"an adversary must return a list of lies, not {shown(lies)}")
    listed = list(lies)
    pairs, values = np.zeros((len(listed), 2), np.uint32), np.zeros((len(listed), width))
    numbers = []
    for row, lie in enumerate(listed):
        if not hasattr(lie, "__len__") or len(lie) not in (3, 4):
            raise InputError(
                f"a lie is a sender, a receiver, perhaps a link's number, and a value, not {shown(lie)}"
            )
        sender, receiver, number, value = lie if len(lie) == 4 else (lie[0], lie[1], 1, lie[2])
        if not (is_whole(number) and 0 < number < 2**32):
            raise InputError(
                f"there is no link {shown(number)} from {sender!r} to {receiver!r}; they count from 1"
            )
        pairs[row] = network._number(sender), network._number(receiver)
        numbers.append(number)
        try:
            told = np.asarray(0 if value is None or isinstance(value, Missed | Late) else value, dtype=float)
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"the lie from {sender!r} to {receiver!r} is no number: {shown(value)}"
            ) from None
        if told.ndim > 0 and told.shape != (width,):
            raise InputError(
                f"the lie from {sender!r} to {receiver!r} has the shape {told.shape}, not ({width},)"
            )
        values[row] = told
    return pairs, numbers, values, [_code(lie[-1]) for lie in listed]
