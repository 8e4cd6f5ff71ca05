"""Whether a network passes, and the evidence."""

import os
from collections.abc import Hashable, Iterable
from typing import Any, overload

from . import _core
from ._errors import InputError
from ._network import Snapshots
from ._options import FilePath, Progress, not_negative, search_options
from ._read import read
from ._result import Result
from ._results import Check, Robustness, RobustnessCheck, SingleLosses, Timeline, Tolerance, Verification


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
    progress: Progress = ...,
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
    progress: Progress = ...,
    checkpoint: FilePath = ...,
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
    progress: Progress = ...,
    checkpoint: FilePath = ...,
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
    progress: Progress = False,
    checkpoint: FilePath = "",
) -> Check | Tolerance | Timeline:
    """Is agreement guaranteed with this many faults? Without `faults`: how many are tolerated?

    The answer also holds after any `lose` nodes have died. A `checkpoint` file saves and resumes a search.
    """
    search = search_options(time_limit, threads, seed, progress, checkpoint, faults=faults, lose=lose)
    inquiry = _core.Inquiry.of_faults(faults, model, lose)
    kind = Tolerance if faults is None else Check
    if isinstance(network, Snapshots):
        return Timeline._assemble(_core.timeline(network._core, inquiry, search), kind, network._bare)
    graph = read(network)
    return kind._drawn(_core.ask(graph._core, inquiry, search), graph)


def single_losses(
    network: Any,
    faults: int,
    *,
    model: str = "link",
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
    progress: Progress = False,
) -> SingleLosses:
    """Without which one node would the others not be guaranteed to agree?"""
    graph, search = read(network), search_options(time_limit, threads, seed, progress, faults=faults)
    return SingleLosses._drawn(_core.single_losses(graph._core, faults, model, search), graph)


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
    progress: Progress = ...,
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
    progress: Progress = ...,
    checkpoint: FilePath = ...,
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
    progress: Progress = ...,
    checkpoint: FilePath = ...,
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
    progress: Progress = False,
    checkpoint: FilePath = "",
) -> Robustness | RobustnessCheck | Timeline:
    """Is the network (r, s)-robust? Without `r`: the largest r, and then the largest s, for which it is.

    With `leaders`, the question is one of strong robustness with respect to them, which has no s.
    """
    search = search_options(time_limit, threads, seed, progress, checkpoint, r=r, s=s)
    if r is None and s is not None:
        raise InputError("s needs r")
    graph = network._bare if isinstance(network, Snapshots) else read(network)
    inquiry = _core.Inquiry.of_robustness(r, 1 if s is None else s, r_only, graph._leaders(leaders))
    kind = Robustness if r is None else RobustnessCheck
    if isinstance(network, Snapshots):
        return Timeline._assemble(_core.timeline(network._core, inquiry, search), kind, graph)
    return kind._drawn(_core.ask(graph._core, inquiry, search), graph)


def verify(
    network: Any,
    answer: Result | FilePath,
    faults: int | None = None,
    *,
    model: str | None = None,
    lose: int | None = None,
) -> Verification:
    """Is the witness real? `answer` is a result, its JSON, or a file of that. The rest replace its claim."""
    not_negative(faults=faults, lose=lose)
    graph = read(network)
    source = answer.json if isinstance(answer, Result) else os.fspath(answer)
    is_path = isinstance(answer, os.PathLike) or not source.lstrip().startswith("{")
    return Verification._parse(_core.verify(graph._core, source, is_path, faults, model, lose), graph)


def cnf(
    network: Any,
    faults: int | None = None,
    *,
    model: str = "link",
    lose: int = 0,
    r: int | None = None,
    s: int = 1,
    leaders: Iterable[Hashable] | None = None,
) -> str:
    """The question of `check` or `robustness` in DIMACS form: unsatisfiable exactly if the answer is yes."""
    not_negative(faults=faults, lose=lose, r=r, s=s)
    if (
        (faults is None) == (r is None)
        or (r is None and (s != 1 or leaders is not None))
        or (faults is None and (lose or model != "link"))
    ):
        raise InputError("give either `faults` with `model` and `lose`, or `r` with `s` or `leaders`")
    graph = read(network)
    if faults is not None:
        return _core.cnf(graph._core, _core.Inquiry.of_faults(faults, model, lose))
    return _core.cnf(graph._core, _core.Inquiry.of_robustness(r, s, False, graph._leaders(leaders)))
