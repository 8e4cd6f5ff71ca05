"""The quickest ways that we found to write the rules in NumPy, for nodes that all have 16 senders."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Rule = Callable[[Array, Array, int], Array]
Shares = Callable[[Array, int], Array]
# So many nodes' rows stay in the cache.
BLOCK = 4


def in_blocks(
    rule: Callable[[Array, Array, int], Array], senders: Array, states: Array, faults: int
) -> Array:
    after = np.empty_like(states)
    for first in range(0, len(states), BLOCK):
        block = slice(first, first + BLOCK)
        after[block] = rule(states[block], states.take(senders[block], axis=0), faults)
    return after


def median_by_sort(own: Array, received: Array, faults: int) -> Array:
    columns = received.transpose(0, 2, 1).copy()
    columns.sort(axis=2)
    return np.clip(own, columns[..., 7], columns[..., 8])


def median_by_network(senders: Array, states: Array, faults: int) -> Array:
    """Sorts each half by Batcher's network; the middle two of the whole are then a maximum and a minimum."""
    layers = ["01 23 45 67", "02 13 46 57", "12 56", "04 15 26 37", "24 35", "12 34 56"]
    pairs = [(int(pair[0]), int(pair[1])) for layer in layers for pair in layer.split()]
    after = np.empty_like(states)
    for first in range(0, len(states), BLOCK):
        block = slice(first, first + BLOCK)
        rows = list(states.take(senders[block].T.reshape(8, 2, -1), axis=0))
        spare = np.empty_like(rows[0])
        for low, high in pairs:
            np.minimum(rows[low], rows[high], out=spare)
            np.maximum(rows[low], rows[high], out=rows[high])
            rows[low], spare = spare, rows[low]
        lower, upper = np.minimum(rows[0][0], rows[7][1]), np.maximum(rows[0][0], rows[7][1])
        for place in range(1, 8):
            np.maximum(lower, np.minimum(rows[place][0], rows[7 - place][1], out=spare[0]), out=lower)
            np.minimum(upper, np.maximum(rows[place][0], rows[7 - place][1], out=spare[0]), out=upper)
        np.minimum(np.maximum(states[block], lower, out=lower), upper, out=after[block])
    return after


def clip_shares(squares: Array, faults: int) -> Array:
    radii = np.sort(squares, axis=1)[:, -2 * faults - 1, None]
    return np.asarray(np.sqrt(np.minimum(1, radii / squares)) / 17)


def nearest_shares(squares: Array, faults: int) -> Array:
    kept = squares <= np.sort(squares, axis=1)[:, -faults - 1, None]
    return np.asarray(kept.astype(squares.dtype) / (17 - faults))


def ios_shares(products: Array, faults: int) -> Array:
    """Of the inner products of the ways from a node to its senders."""
    kept = np.ones(products.shape[:2], products.dtype)
    for left in range(17, 17 - faults, -1):
        squares = products.diagonal(axis1=1, axis2=2) - 2 * (products @ kept[..., None])[..., 0] / left
        kept[np.arange(len(kept)), np.where(kept > 0, squares, -np.inf).argmax(axis=1)] = 0
    return kept / (17 - faults)


def mix_of_ways(shares_of: Shares, own: Array, ways: Array, faults: int) -> Array:
    ways -= own[:, None]
    measured = ways @ ways.transpose(0, 2, 1) if shares_of is ios_shares else np.vecdot(ways, ways)
    return np.asarray(own + (shares_of(measured, faults)[:, None] @ ways)[:, 0])


def mix_by_products(shares_of: Shares, senders: Array, states: Array, faults: int) -> Array:
    """With the inner products of all pairs of nodes. That is quick, but cancels once the states are close."""
    products = states @ states.T
    nodes = np.arange(len(states))[:, None]
    own, across = products[nodes, nodes], products[nodes, senders]
    if shares_of is ios_shares:
        measured = (
            products[senders[..., None], senders[:, None]]
            - across[..., None]
            - across[:, None]
            + own[..., None]
        )
    else:
        measured = products[senders, senders] - 2 * across + own
    shares = shares_of(measured, faults)
    mixing = np.diag(1 - shares.sum(axis=1))
    mixing[nodes, senders] = shares
    return np.asarray(mixing @ states)


def at_once(rule: Callable[[Array, Array, int], Array], senders: Array, states: Array, faults: int) -> Array:
    return rule(states, states.take(senders, axis=0), faults)


def mixes(shares_of: Shares) -> dict[str, Rule]:
    return {
        "at once": partial(at_once, partial(mix_of_ways, shares_of)),
        "blocks": partial(in_blocks, partial(mix_of_ways, shares_of)),
        "products": partial(mix_by_products, shares_of),
    }


PEERS: dict[str, dict[str, Rule]] = {
    "median": {"at once": partial(at_once, median_by_sort), "blocks": median_by_network},
    "clip": mixes(clip_shares),
    "nearest": mixes(nearest_shares),
    "ios": mixes(ios_shares),
}
