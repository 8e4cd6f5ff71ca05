"""What faulty links deliver, as the library takes it."""

from collections.abc import Hashable, Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import InputError
from ._network import Network

Lie = tuple[Hashable, Hashable, ArrayLike | None]
"""A sender, a receiver and a value. None drops the message, and one number stands for every coordinate."""


def lie_tables(
    lies: Iterable[Lie], network: Network, width: int
) -> tuple[NDArray[np.uint32], NDArray[np.float64], list[bool]]:
    listed = list(lies)
    pairs, values = np.zeros((len(listed), 2), np.uint32), np.zeros((len(listed), width))
    for row, (sender, receiver, value) in enumerate(listed):
        pairs[row] = network._number(sender), network._number(receiver)
        told = np.asarray(0 if value is None else value, dtype=float)
        if told.ndim > 0 and told.shape != (width,):
            raise InputError(
                f"the lie from {sender!r} to {receiver!r} has the shape {told.shape}, not ({width},)"
            )
        values[row] = told
    return pairs, values, [value is None for _, _, value in listed]
