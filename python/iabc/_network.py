"""A network whose nodes are the caller's own objects."""

from collections.abc import Hashable, Sequence

from . import _core
from ._core import InputError

Link = tuple[Hashable, Hashable]


class Network:
    """An immutable network whose nodes are the caller's own objects. `read` makes one."""

    def __init__(self, core: _core.Network, nodes: Sequence[Hashable]) -> None:
        self._core = core
        self.nodes = tuple(nodes)
        self._by_name = dict(zip(core.names(), nodes, strict=True))
        self._numbers = {node: number for number, node in enumerate(nodes)}

    @property
    def directed(self) -> bool:
        return self._core.directed()

    @property
    def assumptions(self) -> list[str]:
        """What the reading took for granted. Every result repeats them."""
        return self._core.assumptions()

    @property
    def links(self) -> list[Link]:
        """Pairs of sender and receiver. A two-way link appears in both directions."""
        return [(self.nodes[sender], self.nodes[receiver]) for sender, receiver in self._core.links()]

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return f"<iabc.Network: {len(self.nodes)} nodes, {self._core.link_count()} links, {kind}>"

    def _number(self, node: Hashable) -> int:
        if node not in self._numbers:
            raise InputError(f"the network has no node {node!r}")
        return self._numbers[node]


def names_of(nodes: Sequence[Hashable]) -> list[str]:
    """Distinct text for distinct nodes, even for 1 and "1"."""
    names = [str(node).encode(errors="backslashreplace").decode() for node in nodes]
    return (
        names if len(set(names)) == len(names) else [f"{name} #{number}" for number, name in enumerate(names)]
    )
