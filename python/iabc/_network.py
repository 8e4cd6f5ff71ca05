"""Networks, from whatever Python users have."""

import math
import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._core import Coordinates, InputError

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


def _names(nodes: Sequence[Hashable]) -> list[str]:
    """Distinct text for distinct nodes, even for 1 and "1"."""
    names = [str(node).encode(errors="backslashreplace").decode() for node in nodes]
    return (
        names if len(set(names)) == len(names) else [f"{name} #{number}" for number, name in enumerate(names)]
    )


def _placement(attributes: Iterable[Mapping[str, Any]]) -> tuple[Coordinates, list[list[float]]]:
    kind = Coordinates.none
    positions = []
    for node in attributes:
        found = {str(key).lower(): value for key, value in node.items()}
        on_globe = [found[key] for key in ("longitude", "lon", "latitude", "lat") if key in found]
        flat = found.get("pos", [found[axis] for axis in "xyz" if axis in found])
        position = [math.nan, 0.0, 0.0]
        try:
            given = [float(value) for value in (on_globe if len(on_globe) == 2 else flat)]
        except (TypeError, ValueError):
            given = []  # An attribute that merely shares a coordinate's name.
        if len(given) in (2, 3) and all(map(math.isfinite, given)):
            position[: len(given)] = given
            kind = Coordinates.globe if len(on_globe) == 2 else Coordinates.space
        positions.append(position)
    return kind, [] if kind == Coordinates.none else positions


def _matrix_links(matrix: Any) -> tuple[list[Hashable], Any]:
    labels = list(matrix.index) if hasattr(matrix, "columns") else None
    if labels is not None:
        if set(labels) != set(matrix.columns):
            raise InputError("a table is read as a matrix, so its rows and columns need the same labels")
        matrix = matrix[labels].to_numpy()
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a matrix must be square, not {matrix.shape}; for pairs, pass array.tolist()")
    entries = matrix.tocoo().data if hasattr(matrix, "tocoo") else np.asarray(matrix)
    if entries.dtype.kind not in "biuf" or not np.isfinite(entries).all():
        raise InputError("a matrix must hold finite numbers, with 0 for no link")
    return labels or list(range(matrix.shape[0])), np.column_stack(matrix.nonzero())


def _from_memory(source: Any, directed: bool | None, transpose: bool) -> Network:
    placement: tuple[Coordinates, list[list[float]]] = (Coordinates.none, [])
    two_way = False
    if hasattr(source, "is_directed") and hasattr(source, "adj"):
        nodes = list(source.nodes)
        numbers = {node: number for number, node in enumerate(nodes)}
        pairs: Any = [
            (numbers[sender], numbers[receiver]) for sender in nodes for receiver in source.adj[sender]
        ]
        placement = _placement(source.nodes.values())
        two_way = not source.is_directed()
    elif hasattr(source, "shape"):
        nodes, pairs = _matrix_links(source)
    else:
        links = list(source)
        if any(isinstance(link, str) or not hasattr(link, "__len__") or len(link) != 2 for link in links):
            raise InputError("expected pairs of sender and receiver; for a matrix, pass numpy.array(rows)")
        nodes = list(dict.fromkeys(end for link in links for end in link))
        numbers = {node: number for number, node in enumerate(nodes)}
        pairs = [(numbers[sender], numbers[receiver]) for sender, receiver in links]
    table = np.array(pairs, dtype=np.uint32).reshape(-1, 2)
    one_way = not two_way if directed is None else directed
    return Network(
        _core.Network(_names(nodes), table[:, ::-1] if transpose else table, one_way, *placement), nodes
    )


def read(
    source: Any,
    *,
    format: str = "",
    directed: bool | None = None,
    transpose: bool = False,
    radius: float | None = None,
    source_column: str = "",
    target_column: str = "",
    weight: str = "",
    min_weight: float | None = None,
) -> Network:
    """Reads a path, a NetworkX graph, a NumPy, SciPy or pandas matrix (rows send), or pairs.

    The options are the command line's, and `directed=False` is its --undirected. All but `directed` and
    `transpose` need a path. The reader's notes arrive as warnings.
    """
    if isinstance(source, str | os.PathLike):
        core, notes = _core.read(
            os.fspath(source),
            format,
            directed,
            transpose,
            radius,
            source_column,
            target_column,
            weight,
            min_weight,
        )
        for note in notes:
            warnings.warn(f"{source}: {note}", stacklevel=2)
        return Network(core, core.names())
    if format or source_column or target_column or weight or radius is not None or min_weight is not None:
        raise InputError("only `directed` and `transpose` apply to a network that is not in a file")
    if isinstance(source, Network):
        if directed is not None or transpose:
            raise InputError("pass `directed` and `transpose` when the network is first read")
        return source
    return _from_memory(source, directed, transpose)
