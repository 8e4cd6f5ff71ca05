"""Links to add."""

from typing import TYPE_CHECKING, Any

from . import _core
from ._arguments import takes
from ._errors import InputError
from ._keywords import LinkLimits, Quickening
from ._options import Question, for_library, offers
from ._read import read
from ._results import Hardening, LeastRadius
from ._values import Candidates

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Repair(Question, LinkLimits, Quickening):
    pass


@takes(_Repair, unset=["time_limit"])
def harden(
    network: Any,
    faults: int | None = None,
    *,
    r: int | None = None,
    s: int | None = None,
    candidates: Candidates = None,
    **options: "Unpack[_Repair]",
) -> Hardening:
    """Which links should be added, to tolerate `faults` or to be (r, s)-robust?

    `candidates` is a file, a DataFrame or a list, each entry a sender, a receiver and perhaps a cost.
    With `rounds`, inputs in `range` must also come within `epsilon` that soon.
    With no `time_limit`, the search ends when progress stalls, or after 60 s.
    """
    if (faults is None) == (r is None) or (r is None and s is not None):
        raise InputError("give the goal with either faults=, or r= and perhaps s=")
    graph = read(network)
    reply = _core.harden(
        graph._core, offers(graph, candidates), for_library(options, graph, faults=faults, r=r, s=s)
    )
    return Hardening._drawn(reply, graph)


@takes(Question)
def least_radius(network: Any, faults: int, **options: "Unpack[Question]") -> LeastRadius:
    """The least radio range at which the nodes' positions tolerate the faults. Their links do not matter."""
    graph = read(network)
    return LeastRadius._parse(
        _core.least_radius(graph._core, for_library(options, graph, faults=faults)), graph
    )
