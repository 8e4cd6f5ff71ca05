"""Making, describing and writing networks."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from . import _core
from ._arguments import checked, takes
from ._errors import warn_of
from ._keywords import Generating
from ._network import Network
from ._options import for_library
from ._read import read
from ._results import Info
from ._values import FilePath

if TYPE_CHECKING:
    from typing_extensions import Unpack


@takes(Generating)
def generate(family: str, nodes: int | None = None, **options: "Unpack[Generating]") -> Network:
    """A seeded network of a family of `iabc generate`. Nodes that have only numbers are integers."""
    core = _core.generate(family, for_library(options, nodes=nodes))
    return Network(core, [int(name) if name.isdecimal() else name for name in core.names()])


@checked
def read_each(path: FilePath, visit: Callable[[Network], object]) -> None:
    """Calls `visit` with each network of a file, such as a graph6 stream of any length."""
    _core.read_each(os.fspath(path), lambda core: visit(Network(core, core.names())))


@checked
def write(network: Any, path: FilePath, *, format: str = "") -> None:
    """Writes the file whole or not at all, in the format of its extension. Losses arrive as warnings."""
    graph = read(network)
    warn_of(path, _core.write(graph._core, os.fspath(path), format, graph._added_pairs()))


def info(network: Any) -> Info:
    """What was read: its size, degrees and components."""
    graph = read(network)
    return Info._parse(_core.info(graph._core, graph._format), graph)._with_figure(graph, lambda: graph.svg)
