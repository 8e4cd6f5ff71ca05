"""Links to add."""

from typing import Any

from . import _core
from ._errors import InputError
from ._options import Candidates, Progress, link_limits, search_options
from ._read import read
from ._results import Hardening, LeastRadius


def harden(
    network: Any,
    faults: int | None = None,
    *,
    r: int | None = None,
    s: int | None = None,
    model: str = "link",
    lose: int = 0,
    max_distance: float | None = None,
    candidates: Candidates = None,
    max_degree: int | None = None,
    rounds: int | None = None,
    epsilon: float = 1e-6,
    range: tuple[float, float] = (0, 1),
    time_limit: float | None = None,
    threads: int = 0,
    seed: int = 1,
    progress: Progress = False,
) -> Hardening:
    """Which links should be added, to tolerate `faults` or to be (r, s)-robust?

    `candidates` is a file, a DataFrame or a list, each entry a sender, a receiver and perhaps a cost.
    With `rounds`, inputs in `range` must also come
    within `epsilon` that soon. With no `time_limit`, the search ends when progress stalls, or after 60 s.
    """
    if (faults is None) == (r is None) or (r is None and s is not None):
        raise InputError("give the goal with either `faults`, or `r` and perhaps `s`")
    counts = {"faults": faults, "r": r, "s": s, "lose": lose, "rounds": rounds}
    search = search_options(60 if time_limit is None else time_limit, threads, seed, progress, **counts)
    graph = read(network)
    options = link_limits(graph, model, max_distance, candidates, max_degree)
    options.lose = lose
    options.rounds, options.epsilon, (options.low, options.high) = rounds, epsilon, range
    options.until_stalled = time_limit is None
    reply = _core.harden(graph._core, faults or 0, r, 1 if s is None else s, options, search)
    return Hardening._drawn(reply, graph)


def least_radius(
    network: Any,
    faults: int,
    *,
    model: str = "link",
    lose: int = 0,
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
    progress: Progress = False,
) -> LeastRadius:
    """The least radio range at which the nodes' positions tolerate the faults. Their links do not matter."""
    graph = read(network)
    search = search_options(time_limit, threads, seed, progress, faults=faults, lose=lose)
    return LeastRadius._parse(_core.least_radius(graph._core, faults, lose, model, search), graph)
