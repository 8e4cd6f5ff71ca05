"""One round, for the caller's own loop."""

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import checked
from ._by_node import labelled, places_of_nodes
from ._errors import InputError
from ._lies import Lie, lie_tables
from ._network import Network
from ._remembered import prepared
from ._rules import prepare_rule
from ._values import Nodes, OwnRule


def _in_order_of_nodes(states: Any, network: Network) -> NDArray[Any]:
    labels, rows = labelled(states, "state") or (None, states)
    try:
        table = np.asarray(rows)
    except ValueError:
        raise InputError("the states must be numbers, or rows of equally many numbers") from None
    # The index that pandas gives by default names no node.
    if labels is None or (
        hasattr(states, "iloc") and labels == list(range(len(labels))) and set(labels) != set(network.nodes)
    ):
        return table
    return table[places_of_nodes(labels, network, "state")]


def _torch_of(states: Any) -> Any:
    """The module, if the states are its tensor. Whoever has one has imported it."""
    torch = sys.modules.get("torch")
    return torch if isinstance(states, getattr(torch, "Tensor", ())) else None


def _view_of(tensor: Any) -> NDArray[Any]:
    try:
        return np.from_dlpack(tensor.detach())
    except (BufferError, RuntimeError, TypeError) as error:
        raise InputError(
            f"the states must be a dense tensor on the CPU, of a type that NumPy has: {error}"
        ) from None


@checked
def step(
    network: Any,
    states: ArrayLike,
    faults: int,
    rule: str | OwnRule | None = None,
    *,
    lies: Iterable[Lie] = (),
    threads: int = 0,
    trusted: Nodes = (),
    clip_radius: float | None = None,
    weights: Any = None,
    node_faults: Any = None,
    round: int = 1,
) -> Any:
    """The states after one round, as a new array of the shape (n,) or (n, k), in float32 or else float64.

    Rows are in the order of `read(network).nodes`. A Series, a DataFrame or a dictionary goes in by node, and
    comes out in that order too. A CPU tensor of PyTorch is read in place, and gives one with no gradient.
    Under the rules that trim, the states stay in their bounding box, and may leave their convex hull. A NaN
    or an infinity counts as the receiver's own value. `lies` are the sender, receiver and value of each
    faulty link. The GIL is released, and a network that has not changed since an earlier call is not read
    again.

    What `trusted` nodes send is never trimmed. `rule` is then "wmsr" by default, and else "trimmed".
    Rules and their options are as for `simulate`, and a function gets the `round`.
    """
    graph = prepared(network)
    torch = _torch_of(states)
    given = _in_order_of_nodes(states, graph) if torch is None else _view_of(states)
    if given.dtype.kind not in "biuf":
        raise InputError(f"the states must be real numbers, not {given.dtype}")
    if given.ndim not in (1, 2) or len(given) != len(graph.nodes) or given.size == 0:
        raise InputError(
            f"the states need the shape ({len(graph.nodes)},) or ({len(graph.nodes)}, k), not {given.shape}"
        )
    single = given.dtype.type is np.float32
    table = np.ascontiguousarray(given, np.float32 if single else np.float64)
    told = lie_tables(listed, graph, table.size // len(table)) if (listed := list(lies)) else None
    spared = [graph._number(node) for node in graph._listed(trusted)]
    rule = ("wmsr" if spared else "trimmed") if rule is None else rule
    keywords = {
        "faults": faults,
        "rule": rule,
        "trusted": spared or None,
        "threads": threads,
        "rounds": round,
    }
    tuning = {"clip_radius": clip_radius, "weights": weights, "node_faults": node_faults}
    keywords, function = prepare_rule(keywords | tuning, graph, table.shape)
    after = (_core.step_floats if single else _core.step_doubles)(
        graph._core, table, told, function, keywords
    )
    return after if torch is None else torch.from_dlpack(after)
