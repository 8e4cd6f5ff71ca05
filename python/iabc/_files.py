"""Making, describing and writing networks."""

import os
from collections.abc import Callable, Iterable
from typing import Any

from . import _core
from ._errors import warn_of
from ._network import Network
from ._options import FilePath, not_negative
from ._read import read
from ._results import Info


def generate(
    family: str,
    nodes: int | None = None,
    *,
    k: int | None = None,
    probability: float | None = None,
    radius: float | None = None,
    offsets: Iterable[int] = (),
    faults: int | None = None,
    model: str = "link",
    r: int | None = None,
    s: int | None = None,
    directed: bool | None = None,
    seed: int = 1,
) -> Network:
    """A seeded network of a family of `iabc generate`. Nodes that have only numbers are integers."""
    steps = list(offsets)
    not_negative(nodes=nodes, k=k, faults=faults, r=r, s=s, seed=seed, offsets=min(steps, default=0))
    recipe = _core.Recipe(family, model, directed)
    recipe.nodes, recipe.k, recipe.probability, recipe.radius = nodes, k, probability, radius
    recipe.offsets, recipe.faults, recipe.r, recipe.s, recipe.seed = steps, faults, r, s, seed
    core = _core.generate(recipe)
    return Network(core, [int(name) if name.isdecimal() else name for name in core.names()])


def read_each(path: FilePath, visit: Callable[[Network], object]) -> None:
    """Calls `visit` with each network of a file, such as a graph6 stream of any length."""
    _core.read_each(os.fspath(path), lambda core: visit(Network(core, core.names())))


def write(network: Any, path: FilePath, *, format: str = "") -> None:
    """Writes the file whole or not at all, in the format of its extension. Losses arrive as warnings."""
    graph = read(network)
    warn_of(path, _core.write(graph._core, os.fspath(path), format, graph._added_pairs()))


def info(network: Any) -> Info:
    """What was read: its size, degrees and components."""
    graph = read(network)
    return Info._parse(_core.info(graph._core, graph._format), graph)._with_figure(graph, lambda: graph.svg)
