"""Networks from NetworkX's graphs and views, dictionaries of neighbours, and pairs."""

import math
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Number, Real
from typing import Any

import numpy as np

from . import _core
from ._arguments import shown
from ._core import Coordinates
from ._errors import InputError
from ._link_states import SIFTING, delivery_ratios, raises_doubt, says_if_alive, sift
from ._network import Link, Network, names_of

_MOST_PARALLEL = 100


@dataclass
class _Found:
    nodes: list[Hashable] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    two_way: bool | None = None
    placement: tuple[Coordinates, list[list[float]]] = (Coordinates.none, [])
    assumptions: list[str] = field(default_factory=list)
    dead_links: int = 0
    added: list[Link] = field(default_factory=list)
    listed: list[tuple[Hashable, Hashable, Any]] = field(default_factory=list)
    in_doubt: bool = False

    def add(self, sender: Hashable, receiver: Hashable, attributes: Any = None) -> None:
        self.listed.append((sender, receiver, attributes))
        if attributes is not None and not self.in_doubt and isinstance(attributes, Mapping):
            self.in_doubt = raises_doubt(attributes)
        if attributes is not None and _is_dead(attributes):
            self.dead_links += 1
            self.nodes += (sender, receiver)
        else:
            self.links.append((sender, receiver))
            if isinstance(attributes, Mapping) and attributes.get("added") is True:
                self.added.append((sender, receiver))


def _is_dead(attributes: Any) -> bool:
    return isinstance(attributes, Mapping) and any(
        says_if_alive(key) and np.all(value == 0) for key, value in attributes.items()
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
            is_in_space = len(given) == 3 or kind == Coordinates.space
            kind = (
                Coordinates.globe
                if len(on_globe) == 2
                else Coordinates.space
                if is_in_space
                else Coordinates.plane
            )
        positions.append(position)
    return kind, [] if kind == Coordinates.none else positions


def _from_graph(graph: Any) -> _Found:
    found = _Found(list(graph.nodes), [], not graph.is_directed(), _placement(graph.nodes.values()))
    for sender, receiver, attributes in graph.edges(data=True):
        found.add(sender, receiver, attributes)
    return found


def _from_view(view: Any) -> _Found:
    """A view of an undirected graph's edges lists each two-way link once."""
    viewer = getattr(view, "_viewer", view)
    if "Edge" not in type(view).__name__ or not hasattr(viewer, "_adjdict"):
        raise InputError(f"a {type(view).__name__} is not a network; pass the graph")
    found = _Found(two_way=not type(viewer).__name__.startswith(("In", "Out")))
    if getattr(view, "_nbunch", None) is None:
        try:
            return _from_graph(viewer._graph)
        except ReferenceError:  # From NetworkX 3.7 on, a view outlives its graph.
            found.nodes, view = list(viewer._adjdict), viewer(data=True)
    for link in view:
        found.add(link[0], link[1], link[-1])
    return found


def _from_pairs(pairs: Iterable[Any]) -> _Found:
    found = _Found()
    for link in pairs:
        size = 0 if isinstance(link, str | bytes | Mapping) or not hasattr(link, "__len__") else len(link)
        parts = tuple(link) if size else ()
        if size != 2 and not (size == 3 and isinstance(parts[2], Mapping)):
            raise InputError("expected pairs of sender and receiver; for a matrix, pass numpy.array(rows)")
        found.add(*parts)
        if isinstance(link, set | frozenset):
            found.add(parts[1], parts[0])  # A set has no first member.
    return found


def _lists_neighbours(source: Mapping[Any, Any]) -> bool:
    """With pairs for keys, either the keys are the links, or they are nodes such as a grid's."""
    if not all(isinstance(key, tuple) and len(key) == 2 for key in source):
        return True
    lists = [
        value for value in source.values() if isinstance(value, Collection) and not isinstance(value, str)
    ]
    members = [member for value in lists for member in value]
    if members:
        return any(isinstance(member, tuple | list) for member in members)
    return any(not isinstance(value, Mapping) for value in lists)


def _parallel_details(details: Any) -> list[Any]:
    """The attributes of each link that a dictionary's entry stands for, where repeats count."""
    if isinstance(details, Real):
        if not (0 < float(details) <= _MOST_PARALLEL and float(details).is_integer()):
            raise InputError(
                f"with parallel=True, an entry is a number of links up to {_MOST_PARALLEL}, not {details}"
            )
        return [None] * int(float(details))
    is_keyed = (
        isinstance(details, Mapping)
        and details
        and all(isinstance(link, Mapping) for link in details.values())
    )
    return list(details.values()) if is_keyed else [details]


def _paired_up(links: list[Link]) -> list[Link]:
    """A two-way link may be listed from one end or from both."""
    counts = Counter(links)
    kept: Counter[Link] = Counter()
    for (sender, receiver), count in counts.items():
        if (receiver, sender) not in kept:
            kept[sender, receiver] = max(count, counts[receiver, sender])
    return list(kept.elements())


def _from_dictionary(source: Mapping[Any, Any], parallel: bool) -> _Found:
    if not _lists_neighbours(source):
        found = _from_pairs(
            (*key, value) if isinstance(value, Mapping) else key for key, value in source.items()
        )
        found.assumptions.append("every key is a link, whatever its value")
        return found
    found = _Found(list(source), assumptions=["each key sends to the nodes that it lists"])
    for sender, receivers in source.items():
        if isinstance(receivers, str) or not isinstance(receivers, Iterable):
            raise InputError(f"expected the neighbours of node {sender!r}, but found {receivers!r}")
        for receiver in receivers:
            details = receivers[receiver] if isinstance(receivers, Mapping) else None
            is_tuple_of_other_kind = isinstance(receiver, tuple) and not isinstance(sender, tuple)
            if not isinstance(receiver, Hashable) or (
                receiver not in source
                and (isinstance(receiver, float | np.floating) or is_tuple_of_other_kind)
            ):
                raise InputError(f"node {sender!r} lists {receiver!r}, which is not among the nodes")
            if isinstance(details, Number) and not details:
                found.nodes.append(receiver)  # A dictionary of numbers is a matrix by rows.
            else:
                for attributes in _parallel_details(details) if parallel else [details]:
                    found.add(sender, receiver, attributes)
    if source and found.links and not any(receiver in source for _, receiver in found.links):
        found.assumptions.append("what the keys list are nodes, though none of them is a key")
    return found


def _keep_working_links(found: _Found, nodes: list[Hashable], options: Mapping[str, Any]) -> None:
    numbers = {node: number for number, node in enumerate(nodes)}
    listed = ((numbers[sender], numbers[receiver], details) for sender, receiver, details in found.listed)
    kept, assumptions = sift(len(nodes), listed, bool(found.two_way), options)
    found.links = [(nodes[sender], nodes[receiver]) for sender, receiver in kept]
    present = {*found.links, *((b, a) for a, b in found.links if found.two_way)}
    found.added = [link for link in found.added if link in present]
    found.assumptions += assumptions
    found.dead_links = 0


def from_objects(source: Any, options: Mapping[str, Any]) -> Network:
    directed, transpose, parallel = (
        options.get("directed"),
        options.get("transpose"),
        bool(options.get("parallel")),
    )
    if hasattr(source, "is_directed") and hasattr(source, "adj"):
        found = _from_graph(source)
    elif type(source).__module__ == "networkx.classes.reportviews":
        found = _from_view(source)
    elif isinstance(source, Mapping):
        found = _from_dictionary(source, parallel)
    elif isinstance(source, Iterable):
        found = _from_pairs(source)
    else:
        raise InputError(f"{shown(source)} is not a network")
    nodes = list(dict.fromkeys([*found.nodes, *(end for link in found.links for end in link)]))
    if any(isinstance(node, float | np.floating) and math.isnan(node) for node in nodes):
        raise InputError("NaN is a missing value, and no node; leave out the links that have it")
    if found.in_doubt or any(options.get(name) not in (None, "") for name in SIFTING):
        _keep_working_links(found, nodes, options)
    numbers = {node: number for number, node in enumerate(nodes)}
    repeats = 0 if parallel else len(found.links) - len(set(found.links))
    if parallel and directed is False and not found.two_way:
        found.links = _paired_up(found.links)
    pairs = np.array([(numbers[a], numbers[b]) for a, b in found.links], dtype=np.uint32).reshape(-1, 2)
    if found.two_way and directed:
        pairs = np.vstack([pairs, pairs[:, ::-1]])
    dead = found.dead_links
    stated = {
        "links run one way, since nothing says otherwise (directed=False adds the other)": found.two_way
        is None
        and directed is None,
        "every link runs both ways (directed=False)": directed is False,
        "every link is turned round (transpose=True)": transpose,
        f"dead links (a delivery ratio of 0, or out of service) left out: {dead}": dead,
        f"repeated links merged (parallel=True keeps them as links of their own): {repeats}": repeats,
        "repeated links are links of their own, and fail independently (parallel=True)": parallel,
    }
    assumptions = found.assumptions + [text for text, holds in stated.items() if holds]
    one_way = not found.two_way if directed is None else directed
    table = pairs[:, ::-1] if transpose else pairs
    network = Network(
        _core.Network(names_of(nodes), table, one_way, *found.placement, assumptions, parallel), nodes
    )
    if ratios := delivery_ratios([details for _, _, details in found.listed], options):
        ends = np.array([[numbers[end] for end in found.listed[place][:2]] for place in ratios], np.uint32)
        ends = ends[:, ::-1] if transpose else ends
        both_ways = found.two_way and directed
        network._core = network._core.with_ratios(
            np.vstack([ends, ends[:, ::-1]]) if both_ways else ends,
            [*ratios.values()] * (2 if both_ways else 1),
        )
    added = [(numbers[b], numbers[a]) if transpose else (numbers[a], numbers[b]) for a, b in found.added]
    if found.two_way and directed:
        added += [(b, a) for a, b in added]
    if not parallel:
        added = list(dict.fromkeys(link if one_way else (min(link), max(link)) for link in added))
    network._added = added
    return network
