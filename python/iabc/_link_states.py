"""Which links of a graph in memory work, by the rules that the readers of files follow."""

import json
import math
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np

from . import _core
from ._values import Conditions

SIFTING = ("where", "weight", "min_weight", "max_weight")


def condition_texts(where: Conditions) -> list[str]:
    """A dictionary has a value or a list of values for each column."""
    if not isinstance(where, Mapping):
        return ([where] if where else []) if isinstance(where, str) else list(where)
    return [
        f"{column}={value}"
        for column, values in where.items()
        for value in (values if isinstance(values, list | tuple | set | frozenset) else [values])
    ]


def _is_plain(word: object) -> bool:
    return isinstance(word, str) and word.isascii()


@lru_cache(maxsize=1000)
def says_if_alive(key: object) -> bool:
    """Of a link's attribute, such as a delivery ratio."""
    return _is_plain(key) and _core.is_liveness_name(str(key))


@lru_cache(maxsize=1000)
def _is_ratio(key: object) -> bool:
    return _is_plain(key) and _core.is_ratio_name(str(key))


def delivery_ratios(details: list[Any], options: Mapping[str, Any]) -> dict[int, float]:
    """By the place of each link that has one. Without a named ratio, it is the weight that bounds go by."""

    def numbers_under(fits: Callable[[object], bool]) -> dict[int, float]:
        return {
            place: float(value)
            for place, attributes in enumerate(details)
            if isinstance(attributes, Mapping)
            for key, value in attributes.items()
            if fits(key) and isinstance(value, Real)
        }

    if named := numbers_under(_is_ratio):
        whole = 100 if 1 < max(named.values()) <= 100 else 1
        return {place: ratio / whole for place, ratio in named.items()}
    if options.get("min_weight") is None:
        return {}
    return numbers_under(lambda key: key == (options.get("weight") or "weight"))


@lru_cache(maxsize=1000)
def may_leave_out(key: object) -> bool:
    """Whether a value of this attribute can take its link away. An odd `weight` only raises a question."""
    return says_if_alive(key) or (
        key != "weight" and _is_plain(key) and _core.may_switch_off(str(key), "inf")
    )


@lru_cache(maxsize=1000)
def _may_switch_off(key: str, value: str) -> bool:
    return _is_plain(key) and _is_plain(value) and not says_if_alive(key) and _core.may_switch_off(key, value)


def raises_doubt(attributes: Mapping[Any, Any]) -> bool:
    """Whether the link may be switched off in a way that `says_if_alive` does not cover."""
    for key, value in attributes.items():
        # No ordinary number says more than 1 does.
        is_ordinary = isinstance(value, float | int) and 0 < value < math.inf
        if isinstance(key, str) and _may_switch_off(key, "1" if is_ordinary else str(_scalar(value))):
            return True
    return False


def _scalar(value: Any) -> object:
    if isinstance(value, np.generic):
        value = value.item()
    return value if value is None or isinstance(value, str | int | float) else ""


def sift(
    node_count: int, links: Iterable[tuple[int, int, Any]], two_way: bool, options: Mapping[str, Any]
) -> tuple[list[tuple[int, int]], list[str]]:
    """The links that stay, and what was assumed. Raises the question that a file would raise."""
    rows = [
        {str(key): _scalar(value) for key, value in (details if isinstance(details, Mapping) else {}).items()}
        | {"source": sender, "target": receiver}
        for sender, receiver, details in links
    ]
    nodes = [{"id": node} for node in range(node_count)]
    text = json.dumps({"directed": not two_way, "multigraph": True, "nodes": nodes, "links": rows})
    core = _core.read_table(text, "the graph", {name: options.get(name) for name in (*SIFTING, "parallel")})
    kept = [(a, b) for a, b in core.links() if a < b or not two_way]
    return kept, [text for text in core.assumptions() if not text.startswith("repeated links")]
