"""Networks, from whatever Python users have."""

import os
from typing import TYPE_CHECKING, Any, overload

from . import _core
from ._arguments import takes
from ._arrays import from_array, from_timed_table
from ._errors import InputError, warn_of
from ._graphs import from_objects
from ._keywords import Reading, Timing
from ._link_states import SIFTING, condition_texts
from ._network import Network, Snapshots
from ._options import changed

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _read_snapshots(source: Any, options: dict[str, Any]) -> Snapshots:
    if isinstance(source, str | os.PathLike):
        core = _core.read_snapshots(os.fspath(source), True, options)
        snapshots, name = Snapshots(core, core.nodes().names()), source
    elif hasattr(source, "to_csv"):
        snapshots, name = from_timed_table(source, options), "the table"
    else:
        raise InputError("time= and step= apply only to a file or a DataFrame")
    warn_of(name, snapshots._core.notes())
    snapshots._bare._by_radius = options.get("radius") is not None
    return snapshots


class _TimedReading(Reading, Timing):
    pass


@overload
def read(source: Any, **options: "Unpack[Reading]") -> Network: ...
@overload
def read(source: Any, **options: "Unpack[_TimedReading]") -> Snapshots: ...
@takes(_TimedReading)
def read(source: Any, **options: "Unpack[_TimedReading]") -> Network | Snapshots:
    """Reads a path, a NetworkX graph, a matrix (rows send), a table, a dictionary of neighbours, or pairs.

    The options are the command line's, and `directed=False` is its --undirected. A graph, a dictionary and
    pairs take only `directed`, `transpose`, `parallel`, `where` and the options on weights.
    `where` is "status=closed", a list of such, or {"status": "closed"}. A file's notes arrive as warnings.
    With `time`, the column of the times, a file or a table gives `Snapshots`.
    """
    given = dict(options)
    if (where := options.get("where")) is not None:
        given["where"] = options["where"] = condition_texts(where) or None
    if changed(options, Timing):
        return _read_snapshots(source, given | {"time": str(options.get("time", ""))})
    if isinstance(source, Snapshots):
        raise InputError("this takes one network, and not snapshots; choose one with `at`")
    chosen = changed(options, Reading)
    if isinstance(source, str | os.PathLike):
        core, notes, added, name = _core.read(os.fspath(source), given)
        warn_of(source, notes)
        network = Network(core, core.names())
        network._added, network._by_radius, network._format = added, "radius" in chosen, name
        return network
    if chosen & {"variable", "sheet", "delimiter", "header"}:
        raise InputError("variable=, sheet=, header= and delimiter= apply only to a file")
    if hasattr(source, "shape"):
        return from_array(source, given)
    if chosen - {"directed", "transpose", "parallel", *SIFTING}:
        raise InputError(
            "only directed=, transpose=, parallel=, where= and the options on weights apply to a graph, "
            "a dictionary or pairs"
        )
    if isinstance(source, Network):
        if chosen - ({"parallel"} if source.parallel else set()):
            raise InputError(
                "pass directed=, transpose=, parallel= and the like when the network is first read"
            )
        return source
    return from_objects(source, given)
