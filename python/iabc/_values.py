"""The kinds of value that keywords take."""

import os
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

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
    faulty_nodes: list[Hashable] = field(default_factory=list)
    """Unless `faulty_nodes=` names them, they are those that have lied so far."""
    seed: int = 1

    @cached_property
    def rng(self) -> np.random.Generator:
        """The same for the same seed and round, and unrelated to any other."""
        return np.random.default_rng([self.seed, self.round])

    def broadcast(self, node: Hashable, value: ArrayLike | None) -> list[Lie]:
        """The lies by which a node tells all its listeners this value."""
        listeners = [
            self.network.nodes[each] for each in self.network._core.listeners(self.network._number(node))
        ]
        counts = Counter(listeners)
        return [(node, each, number + 1, value) for each in counts for number in range(counts[each])]


Adversary = Callable[[RoundView], Iterable[Lie]]
"""Returns one round's faults as sender, receiver and value. None drops the message.

`Missed()` or `Late(rounds)` in place of the value is no fault.
"""
OwnRule = Callable[..., ArrayLike]
"""Of `own`, `received`, `senders` and `round`; it returns one node's next state. See also `batched`.

`received` has a row for each sender, with the own value for whatever is missing. A parameter that is named
`node`, `faults` or `weights` gets the node, the faults that it assumes, or its links' weights.
"""
After = Callable[[int, States], ArrayLike]
"""Of the round and the states that it has left; it returns those that the next round starts from."""
