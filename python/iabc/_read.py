"""Networks, from whatever Python users have."""

import os
from typing import Any, overload

from . import _core
from ._arrays import from_array, from_timed_table
from ._errors import InputError, warn_of
from ._graphs import from_objects
from ._network import Network, Snapshots


def _read_snapshots(source: Any, options: _core.Reading) -> Snapshots:
    if isinstance(source, str | os.PathLike):
        core = _core.read_snapshots(os.fspath(source), options)
        snapshots, name = Snapshots(core, core.nodes().names()), source
    elif hasattr(source, "to_csv"):
        snapshots, name = from_timed_table(source, options), "the table"
    else:
        raise InputError("`time` and `step` apply only to a file or a DataFrame")
    warn_of(name, snapshots._core.notes())
    snapshots._bare._by_radius = options.radius is not None
    return snapshots


@overload
def read(
    source: Any,
    *,
    format: str = ...,
    directed: bool | None = ...,
    transpose: bool = ...,
    parallel: bool = ...,
    radius: float | None = ...,
    source_column: str = ...,
    target_column: str = ...,
    weight: str = ...,
    min_weight: float | None = ...,
    variable: str = ...,
    sheet: str = ...,
    coordinates: str = ...,
    header: bool | None = ...,
    delimiter: str = ...,
) -> Network: ...
@overload
def read(
    source: Any,
    *,
    format: str = ...,
    directed: bool | None = ...,
    transpose: bool = ...,
    parallel: bool = ...,
    radius: float | None = ...,
    source_column: str = ...,
    target_column: str = ...,
    weight: str = ...,
    min_weight: float | None = ...,
    variable: str = ...,
    sheet: str = ...,
    coordinates: str = ...,
    header: bool | None = ...,
    delimiter: str = ...,
    time: str,
    step: float | None = ...,
) -> Snapshots: ...
def read(
    source: Any,
    *,
    format: str = "",
    directed: bool | None = None,
    transpose: bool = False,
    parallel: bool = False,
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
    time: str = "",
    step: float | None = None,
) -> Network | Snapshots:
    """Reads a path, a NetworkX graph, a matrix (rows send), a table, a dictionary of neighbours, or pairs.

    The options are the command line's, and `directed=False` is its --undirected. A graph, a dictionary and
    pairs take only `directed`, `transpose` and `parallel`. A file's notes arrive as warnings.
    With `time`, the column of the times, a file or a table gives `Snapshots`.
    """
    options = _core.Reading(directed, coordinates, delimiter)
    options.format, options.transpose, options.radius = format, transpose, radius
    options.source, options.target, options.header = source_column, target_column, header
    options.weight, options.min_weight, options.variable, options.sheet = weight, min_weight, variable, sheet
    options.time, options.step, options.parallel = str(time), step, parallel
    if options.time or step is not None:
        return _read_snapshots(source, options)
    if isinstance(source, Snapshots):
        raise InputError("this takes one network, and not snapshots; choose one with `at`")
    if isinstance(source, str | os.PathLike):
        core, notes, added, name = _core.read(os.fspath(source), options)
        warn_of(source, notes)
        network = Network(core, core.names())
        network._added, network._by_radius, network._format = added, radius is not None, name
        return network
    if variable or sheet or delimiter or header is not None:
        raise InputError("`variable`, `sheet`, `header` and `delimiter` apply only to a file")
    if hasattr(source, "shape"):
        return from_array(source, options)
    if any((format, source_column, target_column, weight, coordinates)) or (radius, min_weight) != (
        None,
        None,
    ):
        raise InputError(
            "only `directed`, `transpose` and `parallel` apply to a graph, a dictionary or pairs"
        )
    if isinstance(source, Network):
        if directed is not None or transpose or (parallel and not source.parallel):
            raise InputError("pass `directed`, `transpose` and `parallel` when the network is first read")
        return source
    return from_objects(source, directed, transpose, parallel)
