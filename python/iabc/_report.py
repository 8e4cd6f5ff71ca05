"""One page for people who will not run iabc."""

import html
import json
import os
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _core
from ._arguments import checked, takes
from ._errors import InputError
from ._keywords import LinkLimits, Reporting
from ._options import offers
from ._result import Result, Verdict
from ._run_setup import RunSettings, RunSetup, is_function
from ._values import Candidates

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, repr=False)
class Report(Result):
    """True only if the verdict is "holds". Without `faults`, that takes at least one tolerated fault."""

    verdict: Verdict
    html: str
    certified: bool = False

    @checked
    def save(self, path: str | os.PathLike[str]) -> None:
        _core.save(os.fspath(path), self.html, True)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def _repr_html_(self) -> str:
        frame = 'sandbox="allow-scripts allow-downloads" width="100%" height="640" frameborder="0"'
        return f'<iframe title="iabc report" {frame} srcdoc="{html.escape(self.html)}"></iframe>'


class _Page(Reporting, LinkLimits, RunSettings):
    pass


@takes(_Page, unset=["adversary", "max_rounds"])
def report(
    network: Any, faults: int | None = None, *, candidates: Candidates = None, **options: "Unpack[_Page]"
) -> Report:
    """The page of `iabc report`, which shows itself in a notebook; `save` writes it.

    `max_distance`, `candidates` and `max_degree` limit the cure, as for `harden`, and rounds are counted for
    inputs in `range`. Other keywords, such as `model`, `inputs` and `epsilon`, are those of `simulate`.
    """
    if is_function(network):
        raise InputError("a report needs a network or snapshots, and not a function")
    setup = RunSetup(network, faults, options, compared=True)
    graph = setup.network
    reply, text = _core.report(
        graph._core,
        setup.core,
        offers(graph, candidates),
        graph._added_pairs(),
        graph._by_radius,
        setup.given,
    )
    return Report._parse(reply, graph, verdict=json.loads(reply[0])["page"]["verdict"], html=text)
