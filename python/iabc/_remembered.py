"""Networks that `step` has read before, for as long as their sources are unchanged."""

import os
import pickle
from pathlib import Path
from typing import Any

import numpy as np

from . import _core
from ._errors import warn_of
from ._link_states import may_leave_out
from ._network import Network
from ._read import read

_MOST_REMEMBERED = 8
_remembered: dict[object, Network] = {}


def _fingerprint(source: Any) -> object:
    """Changes whenever the network does. None if there is no quick way to tell."""
    if isinstance(source, str | os.PathLike):
        return (
            ("file", Path(source).read_bytes())
            if os.path.isfile(source) and os.access(source, os.R_OK)
            else None
        )
    if isinstance(source, np.ndarray | list | tuple | dict) or hasattr(source, "tocoo"):
        try:
            return pickle.dumps(source)
        except (pickle.PicklingError, TypeError, AttributeError):
            return None
    return None


def _has_weights(source: Any, network: Network) -> bool:
    if not hasattr(source, "shape") or source.shape != (len(network.nodes),) * 2:
        return False
    entries = source.tocoo().data if hasattr(source, "tocoo") else np.asarray(source)
    return entries.dtype.kind == "f" and bool(np.any((entries > 0) & (entries < 1)))


def _read_anew(source: Any) -> Network:
    """An array has no room for the assumptions that other results list, so those that matter are warnings."""
    network = read(source)
    names = list(map(str, network.nodes))
    for first in (0, 1):
        numbers = [str(number) for number in range(first, first + len(names))]
        if names != numbers and set(names) == set(numbers):
            order = f"the order in which the nodes first appear ({', '.join(names[:4])}, ...)"
            warn_of(
                "step", [f"the rows go by {order}, and not by their numbers; see iabc.read(network).nodes"]
            )
    if _has_weights(source, network):
        warn_of(
            "step",
            [
                "the weights are ignored, since a node averages evenly over the links that it keeps; "
                "if that is meant, pass iabc.read(network)"
            ],
        )
    return network


class _Kept:
    """Sits in a graph's cache, which NetworkX empties for a change of links, but not of their attributes."""

    def __init__(self, graph: Any, network: Network) -> None:
        self.network = network
        self._attributes = [attributes for _, _, attributes in graph.edges(data=True)]

    def is_current(self) -> bool:
        return not any(map(may_leave_out, _core.keys_in(self._attributes)))

    def __reduce_ex__(self, protocol: object) -> tuple[type[dict[str, Network]], tuple[()]]:
        """A graph that is pickled or copied gets an empty dictionary in its place."""
        return dict, ()


def prepared(source: Any) -> Network:
    if isinstance(source, Network):
        return source
    # The cache of a view is not emptied when the graph under it changes.
    cache = None if hasattr(source, "_graph") else getattr(source, "__networkx_cache__", None)
    if cache is not None and isinstance(kept := cache.get("iabc"), _Kept) and kept.is_current():
        return kept.network
    key = _fingerprint(source)
    if (network := _remembered.get(key)) is not None:
        return network
    network = _read_anew(source)
    if cache is not None:
        kept = _Kept(source, network)
        cache["iabc"] = kept if kept.is_current() else None
    if key is not None:
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        _remembered[key] = network
    return network
