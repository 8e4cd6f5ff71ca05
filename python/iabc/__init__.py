"""Approximate consensus on networks whose links can lie.

Every function takes its network as anything that `read` takes. Searches stop after `time_limit` seconds
(0 for no limit) with an undecided result, and `threads=0` uses every core.
"""

import os
from collections.abc import Hashable, Iterable
from typing import Any, overload

from . import _core
from ._core import InputError
from ._network import Network, Snapshots
from ._node import Node, NodeOutput, NodeResult, NodeStatus, Packet, SenderStatus
from ._options import link_limits, search_options
from ._read import read
from ._report import Report, report
from ._results import (
    Check,
    Hardening,
    Outage,
    Robustness,
    RobustnessCheck,
    Rounds,
    Run,
    SingleLosses,
    Timeline,
    Tolerance,
    Witness,
)
from ._run_setup import Adversary, RoundView
from ._simulate import simulate
from ._step import step

__version__ = _core.version
__all__ = [
    "Adversary",
    "Check",
    "Hardening",
    "InputError",
    "Network",
    "Node",
    "NodeOutput",
    "NodeResult",
    "NodeStatus",
    "Outage",
    "Packet",
    "Report",
    "Robustness",
    "RobustnessCheck",
    "RoundView",
    "Rounds",
    "Run",
    "SenderStatus",
    "SingleLosses",
    "Snapshots",
    "Timeline",
    "Tolerance",
    "Witness",
    "check",
    "harden",
    "read",
    "report",
    "robustness",
    "rounds",
    "simulate",
    "single_losses",
    "step",
]


@overload
def check(
    network: Snapshots,
    faults: int | None = None,
    *,
    model: str = ...,
    lose: int = ...,
    time_limit: float = ...,
    threads: int = ...,
    seed: int = ...,
) -> Timeline: ...
@overload
def check(
    network: Any,
    faults: int,
    *,
    model: str = ...,
    lose: int = ...,
    time_limit: float = ...,
    threads: int = ...,
    seed: int = ...,
) -> Check: ...
@overload
def check(
    network: Any,
    faults: None = None,
    *,
    model: str = ...,
    lose: int = ...,
    time_limit: float = ...,
    threads: int = ...,
    seed: int = ...,
) -> Tolerance: ...
def check(
    network: Any,
    faults: int | None = None,
    *,
    model: str = "link",
    lose: int = 0,
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
) -> Check | Tolerance | Timeline:
    """Is agreement guaranteed with this many faults? Without `faults`: how many are tolerated?

    The answer also holds after any `lose` nodes have died.
    """
    search = search_options(time_limit, threads, seed, faults=faults, lose=lose)
    inquiry = _core.Inquiry.of_faults(faults, model, lose)
    kind = Tolerance if faults is None else Check
    if isinstance(network, Snapshots):
        return Timeline._assemble(_core.timeline(network._core, inquiry, search), kind, network._bare)
    graph = read(network)
    return kind._parse(_core.ask(graph._core, inquiry, search), graph)


def single_losses(
    network: Any, faults: int, *, model: str = "link", time_limit: float = 60, threads: int = 0, seed: int = 1
) -> SingleLosses:
    """Without which one node would the others not be guaranteed to agree?"""
    graph, search = read(network), search_options(time_limit, threads, seed, faults=faults)
    return SingleLosses._parse(_core.single_losses(graph._core, faults, model, search), graph)


@overload
def robustness(
    network: Snapshots,
    r: int | None = ...,
    s: int | None = ...,
    *,
    r_only: bool = ...,
    leaders: Iterable[Hashable] | None = ...,
    time_limit: float = ...,
    threads: int = ...,
    seed: int = ...,
) -> Timeline: ...
@overload
def robustness(
    network: Any,
    r: int,
    s: int = ...,
    *,
    leaders: Iterable[Hashable] | None = ...,
    time_limit: float = ...,
    threads: int = ...,
    seed: int = ...,
) -> RobustnessCheck: ...
@overload
def robustness(
    network: Any,
    *,
    r_only: bool = ...,
    leaders: Iterable[Hashable] | None = ...,
    time_limit: float = ...,
    threads: int = ...,
    seed: int = ...,
) -> Robustness: ...
def robustness(
    network: Any,
    r: int | None = None,
    s: int | None = None,
    *,
    r_only: bool = False,
    leaders: Iterable[Hashable] | None = None,
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
) -> Robustness | RobustnessCheck | Timeline:
    """Is the network (r, s)-robust? Without `r`: the largest r, and then the largest s, for which it is.

    With `leaders`, the question is one of strong robustness with respect to them, which has no s.
    """
    search = search_options(time_limit, threads, seed, r=r, s=s)
    if r is None and s is not None:
        raise InputError("s needs r")
    graph = network._bare if isinstance(network, Snapshots) else read(network)
    inquiry = _core.Inquiry.of_robustness(r, 1 if s is None else s, r_only, graph._leaders(leaders))
    kind = Robustness if r is None else RobustnessCheck
    if isinstance(network, Snapshots):
        return Timeline._assemble(_core.timeline(network._core, inquiry, search), kind, graph)
    return kind._parse(_core.ask(graph._core, inquiry, search), graph)


def rounds(
    network: Any,
    faults: int,
    *,
    epsilon: float = 1e-6,
    range: tuple[float, float] = (0, 1),
    model: str = "link",
    lose: int = 0,
    slot_ms: float = 100,
    record: str | os.PathLike[str] = "",
    record_inputs: str | os.PathLike[str] = "",
    time_limit: float | None = None,
    threads: int = 0,
    seed: int = 1,
) -> Rounds:
    """How many rounds bring inputs in this range within epsilon of each other?

    `record` and `record_inputs` name files for the slowest run's faults and inputs. With no `time_limit`,
    the limit is 60 s, and only 5 of them go to lowering the count.
    """
    graph = read(network)
    search = search_options(60 if time_limit is None else time_limit, threads, seed, faults=faults, lose=lose)
    files = os.fspath(record), os.fspath(record_inputs)
    reply = _core.rounds(
        graph._core, faults, epsilon, *range, model, lose, slot_ms, time_limit is not None, *files, search
    )
    return Rounds._parse(reply, graph)


def harden(
    network: Any,
    faults: int | None = None,
    *,
    r: int | None = None,
    s: int | None = None,
    model: str = "link",
    lose: int = 0,
    max_distance: float | None = None,
    candidates: Iterable[tuple[Any, ...]] | None = None,
    max_degree: int | None = None,
    rounds: int | None = None,
    epsilon: float = 1e-6,
    range: tuple[float, float] = (0, 1),
    time_limit: float | None = None,
    threads: int = 0,
    seed: int = 1,
) -> Hardening:
    """Which links should be added, to tolerate `faults` or to be (r, s)-robust?

    A candidate is a sender, a receiver and perhaps a cost. With `rounds`, inputs in `range` must also come
    within `epsilon` that soon. With no `time_limit`, the search ends when progress stalls, or after 60 s.
    """
    if (faults is None) == (r is None) or (r is None and s is not None):
        raise InputError("give the goal with either `faults`, or `r` and perhaps `s`")
    counts = {"faults": faults, "r": r, "s": s, "lose": lose, "rounds": rounds}
    search = search_options(60 if time_limit is None else time_limit, threads, seed, **counts)
    graph = read(network)
    options = link_limits(graph, model, max_distance, candidates, max_degree)
    options.lose = lose
    options.rounds, options.epsilon, (options.low, options.high) = rounds, epsilon, range
    options.until_stalled = time_limit is None
    reply = _core.harden(graph._core, faults or 0, r, 1 if s is None else s, options, search)
    return Hardening._parse(reply, graph)
