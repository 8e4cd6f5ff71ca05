"""Whether a network passes, and the evidence."""

import os
from typing import TYPE_CHECKING, Annotated, Any, Literal, overload

from . import _core
from ._arguments import shown, takes
from ._errors import InputError
from ._keywords import Certifying, Repeating, Saving, Threats
from ._network import Snapshots
from ._options import Question, Search, changed, for_library, repeated
from ._read import read
from ._result import Result
from ._results import Check, Robustness, RobustnessCheck, SingleLosses, Timeline, Tolerance, Verification
from ._values import FilePath, Nodes

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Snapshots(Question, Certifying):
    pass


class _Check(_Snapshots, Saving):
    pass


class _Sequence(_Snapshots, Repeating):
    pass


class _AnyCheck(_Check, Repeating, total=False):
    dimensions: Annotated[int | None, None]


class _Claim(Threats, Repeating):
    pass


class _Robustness(Search, Saving, Certifying, total=False):
    leaders: Annotated[Nodes | None, None]
    lose: Annotated[int, 0]


@overload
def check(
    network: Snapshots, faults: int, *, repeating: Literal[True], **options: "Unpack[_Sequence]"
) -> Check: ...
@overload
def check(
    network: Snapshots, faults: None = None, *, repeating: Literal[True], **options: "Unpack[_Sequence]"
) -> Tolerance: ...
@overload
def check(network: Snapshots, faults: int | None = None, **options: "Unpack[_Snapshots]") -> Timeline: ...
@overload
def check(network: Any, faults: int, **options: "Unpack[_AnyCheck]") -> Check: ...
@overload
def check(network: Any, faults: None = None, **options: "Unpack[_AnyCheck]") -> Tolerance: ...
@takes(_AnyCheck)
def check(
    network: Any, faults: int | None = None, *, repeating: bool = False, **options: "Unpack[_AnyCheck]"
) -> Check | Tolerance | Timeline:
    """Is agreement guaranteed with this many faults? Without `faults`: how many are tolerated?

    The answer also holds after any `lose` nodes have died. A `checkpoint` file saves and resumes a search.
    With `certify`, an independent checker accepts the proof of a yes, and a `certificate` file saves it.
    Each node may `miss` so many messages in a round, values may `lag`, and `trusted` nodes never lie.

    Snapshots are answered one by one. With `repeating`, they get one answer, for being played over and over
    by nodes with this `memory` and `rule`.

    With rule="hull", the question is about states in the plane and the node model, and may stay undecided.
    """
    graph = network._bare if isinstance(network, Snapshots) else read(network)
    given = for_library(options, graph, faults=faults)
    inquiry, kind = _core.Inquiry.of_faults(given), Tolerance if faults is None else Check
    if given.get("rule") == "hull" and not repeating and not given.get("memory"):
        if isinstance(network, Snapshots):
            raise InputError('rule="hull" is about one network; choose a snapshot')
        return kind._parse(_core.ask_hull(graph._core, {"model": "node"} | given), graph)
    if "dimensions" in given:
        raise InputError('dimensions= makes a difference only with rule="hull"')
    if (sequence := repeated(network, repeating, options)) is not None:
        return kind._drawn(_core.ask_repeating(sequence._core, inquiry, given), graph)
    if isinstance(network, Snapshots):
        return Timeline._assemble(_core.timeline(network._core, inquiry, given), kind, graph)
    return kind._drawn(_core.ask(graph._core, inquiry, given), graph)


@takes(Search)
def single_losses(
    network: Any,
    faults: int,
    *,
    model: str = "link",
    miss: int = 0,
    lag: int = 0,
    trusted: Nodes | None = None,
    **options: "Unpack[Search]",
) -> SingleLosses:
    """Without which one node would the others not be guaranteed to agree?"""
    graph = read(network)
    given = for_library(options, graph, faults=faults, model=model, miss=miss, lag=lag, trusted=trusted)
    return SingleLosses._drawn(_core.single_losses(graph._core, given), graph)


@overload
def robustness(
    network: Snapshots,
    r: int | None = ...,
    s: int | None = ...,
    *,
    r_only: bool = ...,
    **options: "Unpack[_Robustness]",
) -> Timeline: ...
@overload
def robustness(network: Any, r: int, s: int = ..., **options: "Unpack[_Robustness]") -> RobustnessCheck: ...
@overload
def robustness(network: Any, *, r_only: bool = ..., **options: "Unpack[_Robustness]") -> Robustness: ...
@takes(_Robustness)
def robustness(
    network: Any,
    r: int | None = None,
    s: int | None = None,
    *,
    r_only: bool = False,
    **options: "Unpack[_Robustness]",
) -> Robustness | RobustnessCheck | Timeline:
    """Is the network (r, s)-robust? Without `r`: the largest r, and then the largest s, for which it is.

    The answer also holds after any `lose` nodes have died. `certify` and `certificate` are as in `check`.
    With `leaders`, the question is one of strong robustness with respect to them, which has no s.
    """
    if r is None and s is not None:
        raise InputError("s= needs r=")
    graph = network._bare if isinstance(network, Snapshots) else read(network)
    given = for_library(options, graph, r=r, s=s)
    inquiry, kind = _core.Inquiry.of_robustness(given, r_only), Robustness if r is None else RobustnessCheck
    if isinstance(network, Snapshots):
        return Timeline._assemble(_core.timeline(network._core, inquiry, given), kind, graph)
    return kind._drawn(_core.ask(graph._core, inquiry, given), graph)


@takes(_Claim, unset=_Claim.__annotations__)
def verify(
    network: Any,
    answer: Result | FilePath,
    faults: int | None = None,
    *,
    r: int | None = None,
    s: int | None = None,
    **options: "Unpack[_Claim]",
) -> Verification:
    """Is the witness real, or the certificate valid?

    `answer` is a result, its JSON, a file of that, or a certificate's file. The rest replace its claim.
    """
    sequence = repeated(network, isinstance(network, Snapshots), options)
    graph = read(network) if sequence is None else sequence._bare
    if not isinstance(answer, Result | str | os.PathLike):
        raise TypeError(f"answer= must be a result, its JSON or a path, not {shown(answer)}")
    source = answer.json if isinstance(answer, Result) else os.fspath(answer)
    is_path = isinstance(answer, os.PathLike) or not source.lstrip().startswith("{")
    given = for_library(options, graph, faults=faults, r=r, s=s)
    if sequence is not None:
        return Verification._parse(_core.verify_repeating(sequence._core, source, is_path, given), graph)
    return Verification._parse(_core.verify(graph._core, source, is_path, given), graph)


@takes(_Claim)
def cnf(
    network: Any,
    faults: int | None = None,
    *,
    r: int | None = None,
    s: int = 1,
    leaders: Nodes | None = None,
    repeating: bool = False,
    **options: "Unpack[_Claim]",
) -> str:
    """The question of `check` or `robustness` in DIMACS form: unsatisfiable exactly if the answer is yes."""
    if (
        (faults is None) == (r is None)
        or (r is None and (s != 1 or leaders is not None))
        or (faults is None and (changed(options, Threats) - {"lose"} or repeating))
    ):
        raise InputError("give either faults= with model= and lose=, or r= with s=, lose= or leaders=")
    if (sequence := repeated(network, repeating, options)) is not None:
        return _core.repeating_cnf(sequence._core, for_library(options, sequence._bare, faults=faults))
    graph = read(network)
    given = for_library(options, graph, faults=faults, r=r, s=s, leaders=leaders)
    return _core.cnf(
        graph._core,
        _core.Inquiry.of_faults(given) if r is None else _core.Inquiry.of_robustness(given, False),
    )
