"""One page for people who will not run iabc."""

import html
import json
import os
from dataclasses import dataclass
from typing import Any

from . import _core
from ._errors import InputError
from ._options import Candidates, Progress, link_limits, search_options
from ._result import Result, Verdict
from ._run_setup import RunSettings, RunSetup, is_function


@dataclass(frozen=True, repr=False)
class Report(Result):
    """True only if the verdict is "holds". Without `faults`, that takes at least one tolerated fault."""

    verdict: Verdict
    html: str

    def save(self, path: str | os.PathLike[str]) -> None:
        _core.save(os.fspath(path), self.html, True)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def _repr_html_(self) -> str:
        frame = 'sandbox="allow-scripts allow-downloads" width="100%" height="640" frameborder="0"'
        return f'<iframe title="iabc report" {frame} srcdoc="{html.escape(self.html)}"></iframe>'


def report(
    network: Any,
    faults: int | None = None,
    *,
    title: str = "",
    lose: int = 0,
    range: tuple[float, float] | None = None,
    max_distance: float | None = None,
    candidates: Candidates = None,
    max_degree: int | None = None,
    time_limit: float = 60,
    threads: int = 0,
    seed: int = 1,
    progress: Progress = False,
    **run: Any,
) -> Report:
    """The page of `iabc report`, which shows itself in a notebook; `save` writes it.

    `max_distance`, `candidates` and `max_degree` limit the cure, as for `harden`, and rounds are counted for
    inputs in `range`. Other keywords, such as `model`, `inputs` and `epsilon`, are those of `simulate`.
    """
    if is_function(network):
        raise InputError("a report needs a network or snapshots, and not a function")
    search = search_options(time_limit, threads, seed, progress, faults=faults, lose=lose)
    setup = RunSetup(network, faults or 0, RunSettings(**run))
    graph = setup.network
    attack = run.get("adversary")
    limits = link_limits(graph, "link", max_distance, candidates, max_degree)
    page = _core.Page(limits, graph._added_pairs(), attack if isinstance(attack, str) else None)
    page.title, page.faults, page.lose, page.range = title, faults, lose, range
    page.max_rounds, page.by_radius = run.get("max_rounds"), graph._by_radius
    reply, text = _core.report(graph._core, setup.core, page, search)
    return Report._parse(reply, graph, verdict=json.loads(reply[0])["page"]["verdict"], html=text)
