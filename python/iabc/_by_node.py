"""Values that a Series, a DataFrame or a dictionary gives by node."""

from collections.abc import Hashable, Sequence
from typing import Any

from ._errors import InputError
from ._network import Network


def labelled(values: Any, noun: str) -> tuple[list[Hashable], Any] | None:
    """The labels and their rows. None if the values go by place."""
    if hasattr(values, "iloc"):
        if not values.index.is_unique:
            raise InputError(f"the {noun}s' index names a node twice")
        return list(values.index), values.to_numpy()
    return (list(values), list(values.values())) if hasattr(values, "items") else None


def places_of_nodes(labels: Sequence[Hashable], network: Network, noun: str) -> list[int]:
    """Where each node stands among the labels."""
    places = {network._number(label): place for place, label in enumerate(labels)}
    if len(places) < len(labels):
        raise InputError(f"the {noun}s' index names a node twice")
    for number, node in enumerate(network.nodes):
        if number not in places:
            raise InputError(f"node {node!r} has no {noun}")
    return [places[number] for number in range(len(labels))]
