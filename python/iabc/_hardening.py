"""Links to add, or nodes to trust."""

from typing import TYPE_CHECKING, Any, Literal, cast, overload

from . import _core
from ._arguments import takes
from ._errors import InputError
from ._keywords import LinkLimits, Quickening, Repeating
from ._options import Question, changed, for_library, node_offers, offers, repeated
from ._read import read
from ._results import Hardening, LeastRadius, Trusting
from ._values import Candidates, NodeCandidates

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Repair(Question, LinkLimits, Quickening):
    pass


class _Protection(Question, Repeating):
    pass


class _AnyRepair(_Repair, Repeating):
    pass


@overload
def harden(
    network: Any,
    faults: int,
    *,
    trust: Literal[True],
    repeating: bool = ...,
    candidates: NodeCandidates = ...,
    **options: "Unpack[_Protection]",
) -> Trusting: ...
@overload
def harden(
    network: Any,
    faults: int | None = ...,
    *,
    r: int | None = ...,
    s: int | None = ...,
    candidates: Candidates = ...,
    **options: "Unpack[_Repair]",
) -> Hardening: ...


@takes(_AnyRepair, unset=["time_limit"])
def harden(
    network: Any,
    faults: int | None = None,
    *,
    r: int | None = None,
    s: int | None = None,
    candidates: Candidates | NodeCandidates = None,
    trust: bool = False,
    repeating: bool = False,
    **options: "Unpack[_AnyRepair]",
) -> Hardening | Trusting:
    """Which links should be added, to tolerate `faults` or to be (r, s)-robust?

    `candidates` is a file, a DataFrame or a list, each entry a sender, a receiver and perhaps a cost.
    With `rounds`, inputs in `range` must also come within `epsilon` that soon.
    With no `time_limit`, the search ends when progress stalls, or after 60 s.

    With `trust`, it chooses nodes to trust in place of links. `candidates` is then a file, a list of nodes,
    or a dictionary of their costs. With `repeating`, the network may be snapshots, as for `check`.
    """
    if (faults is None) == (r is None) or (r is None and s is not None):
        raise InputError("give the goal with either faults=, or r= and perhaps s=")
    if repeating and not trust:
        raise InputError("repeating=True goes with trust=True; to add links, choose one snapshot")
    sequence = repeated(network, repeating, options)
    graph = read(network) if sequence is None else sequence._bare
    if trust:
        if r is not None or changed(options, LinkLimits) or options.get("rounds") is not None:
            raise InputError(
                "trust=True goes with faults= and adds no link, so leave out r=, rounds= and limits on links"
            )
        given = for_library(options, graph, faults=faults)
        moving = None if sequence is None else sequence._core
        return Trusting._drawn(
            _core.harden_trust(graph._core, moving, node_offers(graph, candidates), given), graph
        )
    reply = _core.harden(
        graph._core,
        offers(graph, cast(Candidates, candidates)),
        for_library(options, graph, faults=faults, r=r, s=s),
    )
    return Hardening._drawn(reply, graph)


@takes(Question)
def least_radius(network: Any, faults: int, **options: "Unpack[Question]") -> LeastRadius:
    """The least radio range at which the nodes' positions tolerate the faults. Their links do not matter."""
    graph = read(network)
    return LeastRadius._parse(
        _core.least_radius(graph._core, for_library(options, graph, faults=faults)), graph
    )
