"""One round, for the caller's own loop."""

import os
import pickle
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import InputError
from ._graphs import may_die_unseen
from ._lies import Lie, lie_tables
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


def _read_anew(source: Any) -> Network:
    network = read(source)
    names = list(map(str, network.nodes))
    for first in (0, 1):
        numbers = [str(number) for number in range(first, first + len(names))]
        if names != numbers and set(names) == set(numbers):
            warnings.warn(
                f"the rows go by the order in which the nodes first appear ({', '.join(names[:4])}, ...), "
                "and not by their numbers; see iabc.read(network).nodes",
                stacklevel=4,
            )
    return network


class _Kept(dict[str, Network]):
    """Sits in a graph's cache. A graph that is pickled or copied gets an empty dictionary in its place."""

    def __reduce_ex__(self, protocol: object) -> tuple[type[dict[str, Network]], tuple[()]]:
        return dict, ()


def _prepared(source: Any) -> Network:
    if isinstance(source, Network):
        return source
    # NetworkX empties this when a graph changes, but not when the graph under a view does.
    cache = None if hasattr(source, "_graph") else getattr(source, "__networkx_cache__", None)
    if cache is not None and isinstance(kept := cache.get("iabc"), _Kept):
        return kept["network"]
    key = _fingerprint(source)
    if (network := _remembered.get(key)) is not None:
        return network
    network = _read_anew(source)
    if cache is not None and not may_die_unseen(source):
        cache["iabc"] = _Kept(network=network)
    if key is not None:
        if len(_remembered) >= _MOST_REMEMBERED:
            _remembered.clear()
        _remembered[key] = network
    return network


def step(
    network: Any,
    states: ArrayLike,
    faults: int,
    rule: str = "trimmed",
    *,
    lies: Iterable[Lie] = (),
    threads: int = 0,
) -> NDArray[Any]:
    """The states after one round, as a new array of the shape (n,) or (n, k), in float32 or else float64.

    Rows are in the order of `read(network).nodes`. Each coordinate is treated alone, so the states stay
    in their bounding box, and may leave their convex hull. A NaN or an infinity counts as the receiver's
    own value. `lies` are the sender, receiver and value of each faulty link. The GIL is released, and a
    network that has not changed since an earlier call is not read again.
    """
    graph = _prepared(network)
    if faults < 0 or threads < 0:
        raise InputError(f"faults= and threads= must be at least 0, not {min(faults, threads)}")
    given = np.asarray(states)
    if given.dtype.kind not in "biuf":
        raise InputError(f"the states must be real numbers, not {given.dtype}")
    if given.ndim not in (1, 2) or len(given) != len(graph.nodes) or given.size == 0:
        raise InputError(
            f"the states need the shape ({len(graph.nodes)},) or ({len(graph.nodes)}, k), not {given.shape}"
        )
    single = given.dtype.type is np.float32
    table = np.ascontiguousarray(given, np.float32 if single else np.float64)
    told = lie_tables(listed, graph, table.size // len(table)) if (listed := list(lies)) else None
    return (_core.step_floats if single else _core.step_doubles)(
        graph._core, table, faults, rule, told, threads
    )
