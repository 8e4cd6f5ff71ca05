"""The kinds of value that keywords take."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._lies import Lie
from ._network import Network

FilePath = str | os.PathLike[str]
Nodes = Iterable[Hashable]
Deaths = Mapping[Any, int] | Iterable[Hashable]
"""The round from which each of some nodes is dead, or a list of nodes that are dead from the start."""
Conditions = str | Iterable[str] | Mapping[str, Any]
"""Such as "status=closed" or "type!=planned", a list of these, or a value or values for each column."""
Progress = Callable[[str], object] | bool
Candidates = Iterable[tuple[Any, ...]] | FilePath | None
NodeCandidates = Iterable[Hashable] | Mapping[Any, Any] | FilePath | None
Start = str | float | datetime
"""An ISO time, "+SECONDS" from now, seconds since 1970, or a datetime."""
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
"""Returns one round's faults as sender, receiver and value. None drops the message.

`Missed()` or `Late(rounds)` in place of the value is no fault.
"""
