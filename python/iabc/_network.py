"""A network whose nodes are the caller's own objects."""

import copy
import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import shown
from ._errors import InputError

Link = tuple[Hashable, Hashable]
MOST_DRAWN_NODES = 2000
"""A notebook shows no picture of more, since their layout takes seconds."""

_AXES = {
    _core.Coordinates.plane: ("x", "y"),
    _core.Coordinates.space: ("x", "y", "z"),
    _core.Coordinates.globe: ("longitude", "latitude"),
}


def data_frame(*data: Any, **options: Any) -> Any:
    import pandas  # Only those who ask for a table need it.

    return pandas.DataFrame(*data, **options)


class Network:
    """An immutable network whose nodes are the caller's own objects. `read` makes one."""

    def __init__(self, core: _core.Network, nodes: Sequence[Hashable]) -> None:
        self._core = core
        self.nodes = tuple(nodes)
        self._by_name = dict(zip(core.names(), nodes, strict=True))
        self._numbers = {node: number for number, node in enumerate(nodes)}
        self._added: list[tuple[int, int]] = []
        self._by_radius = False
        self._format = "an object"

    @property
    def directed(self) -> bool:
        return self._core.directed()

    @property
    def assumptions(self) -> list[str]:
        """What the reading took for granted. Every result repeats them."""
        return self._core.assumptions()

    @property
    def parallel(self) -> bool:
        """Whether repeated links are links of their own. Those between two nodes are numbered from 1."""
        return self._core.parallel()

    @property
    def time(self) -> float | str | None:
        """Of a snapshot: a number, or a date in ISO form."""
        moment = self._core.time()
        return None if moment is None else moment.text if moment.is_date else moment.value

    @property
    def links(self) -> list[Link]:
        """Pairs of sender and receiver. A two-way link appears in both directions."""
        return [(self.nodes[sender], self.nodes[receiver]) for sender, receiver in self._core.links()]

    @property
    def added(self) -> list[Link]:
        """The links that are marked as added by `harden`. A two-way link appears once."""
        return [(self.nodes[sender], self.nodes[receiver]) for sender, receiver in self._added]

    @property
    def positions(self) -> dict[Hashable, tuple[float, ...]]:
        """Of the nodes that have one: x, y and perhaps z, or longitude and latitude."""
        width = len(_AXES.get(self._core.coordinates(), ()))
        placed = zip(self.nodes, self._core.positions(), strict=False)
        return {node: tuple(at[:width]) for node, at in placed if not math.isnan(at[0])}

    @property
    def svg(self) -> str:
        return self._core.draw(self._added_pairs())

    def to_networkx(self) -> Any:
        """A graph of the fitting kind. Nodes have their coordinates, and added links `added=True`."""
        import networkx

        kinds = (
            (networkx.MultiGraph, networkx.MultiDiGraph)
            if self.parallel
            else (networkx.Graph, networkx.DiGraph)
        )
        graph = kinds[self.directed]()
        graph.add_nodes_from(self.nodes)
        for node, at in self.positions.items():
            graph.nodes[node].update(zip(_AXES[self._core.coordinates()], at, strict=True))
        graph.add_edges_from(
            (sender, receiver, {"added": True} if added else {}) for sender, receiver, added in self._rows()
        )
        return graph

    def to_pandas(self) -> Any:
        """A row for each link, with a two-way link once."""
        return data_frame(self._rows(), columns=["source", "target", "added"])

    def _rows(self) -> list[tuple[Hashable, Hashable, bool]]:
        marks = Counter(link if self.directed else (min(link), max(link)) for link in self._added)
        rows = []
        for link in sorted(self._core.listed_links()):
            rows.append((self.nodes[link[0]], self.nodes[link[1]], marks[link] > 0))
            marks[link] -= 1
        return rows

    def _repr_svg_(self) -> str | None:
        return self.svg if len(self.nodes) <= MOST_DRAWN_NODES else None

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return f"<iabc.Network: {len(self.nodes)} nodes, {self._core.link_count()} links, {kind}>"

    def _with(self, core: _core.Network) -> "Network":
        """The same nodes with other links."""
        other = copy.copy(self)
        other._core, other._added = core, []
        return other

    def _with_added(self, links: Iterable[Link]) -> "Network":
        added = [(self._number(sender), self._number(receiver)) for sender, receiver in links]
        other = self._with(self._core.with_added(np.array(added, np.uint32)))
        other._added, other._by_radius = self._added + added, False
        return other

    def _added_pairs(self) -> NDArray[np.uint32]:
        return np.array(self._added, np.uint32)

    def _number(self, node: Hashable) -> int:
        try:
            return self._numbers[node]
        except (KeyError, TypeError):
            raise InputError(f"the network has no node {shown(node)}") from None

    def _listed(self, nodes: Iterable[Hashable]) -> list[Hashable]:
        """One name by itself is not a list of letters."""
        return [nodes] if isinstance(nodes, str) and nodes in self._numbers else list(nodes)


class Snapshots:
    """A network that moves. `read` makes one when given `time`. Iterating gives a `Network` for each time."""

    def __init__(self, core: _core.Snapshots, nodes: Sequence[Hashable]) -> None:
        self._core = core
        self._bare = Network(core.nodes(), nodes)
        self.nodes = self._bare.nodes

    @property
    def assumptions(self) -> list[str]:
        return self._bare.assumptions

    def __len__(self) -> int:
        return self._core.size()

    def __iter__(self) -> Iterator[Network]:
        cursor = self._core.cursor()
        while (snapshot := cursor.next()) is not None:
            yield self._bare._with(snapshot)

    def at(self, time: object) -> Network:
        """The last snapshot up to this number or date."""
        return self._bare._with(self._core.at(str(time)))

    def merged(self) -> Network:
        """Every link that any snapshot has, which overstates the network at any one time."""
        return self._bare._with(self._core.merged())

    def __repr__(self) -> str:
        return f"<iabc.Snapshots: {len(self)} of {len(self.nodes)} nodes>"


def names_of(nodes: Sequence[Hashable]) -> list[str]:
    """Distinct text for distinct nodes, even for 1 and "1"."""
    names = [str(node).encode(errors="backslashreplace").decode() for node in nodes]
    return (
        names if len(set(names)) == len(names) else [f"{name} #{number}" for number, name in enumerate(names)]
    )
