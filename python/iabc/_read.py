"""Networks, from whatever Python users have."""

import os
import warnings
from typing import Any

from . import _core
from ._arrays import from_array
from ._core import InputError
from ._graphs import from_objects
from ._network import Network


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
    variable: str = "",
    sheet: str = "",
    coordinates: str = "",
    header: bool | None = None,
    delimiter: str = "",
) -> Network:
    """Reads a path, a NetworkX graph, a matrix (rows send), a table, a dictionary of neighbours, or pairs.

    The options are the command line's, and `directed=False` is its --undirected. A graph, a dictionary and
    pairs take only `directed` and `transpose`. A file's notes arrive as warnings.
    """
    options = _core.Reading(directed, coordinates, delimiter)
    options.format, options.transpose, options.radius = format, transpose, radius
    options.source, options.target, options.header = source_column, target_column, header
    options.weight, options.min_weight, options.variable, options.sheet = weight, min_weight, variable, sheet
    if isinstance(source, str | os.PathLike):
        core, notes = _core.read(os.fspath(source), options)
        for note in notes:
            warnings.warn(f"{source}: {note}", stacklevel=2)
        return Network(core, core.names())
    if variable or sheet or delimiter or header is not None:
        raise InputError("`variable`, `sheet`, `header` and `delimiter` apply only to a file")
    if hasattr(source, "shape"):
        return from_array(source, options)
    if any((format, source_column, target_column, weight, coordinates)) or (radius, min_weight) != (
        None,
        None,
    ):
        raise InputError("only `directed` and `transpose` apply to a graph, a dictionary or pairs")
    if isinstance(source, Network):
        if directed is not None or transpose:
            raise InputError("pass `directed` and `transpose` when the network is first read")
        return source
    return from_objects(source, directed, transpose)
