"""Typed results. Their fields are those of the command line's JSON, with the caller's node objects."""

import html
import json
from collections.abc import Hashable
from dataclasses import dataclass, field, fields
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from ._network import Link, Network

Verdict = Literal["holds", "fails", "undecided"]


@dataclass(frozen=True)
class Witness:
    """Two groups that the faults can keep apart."""

    left: list[Hashable]
    right: list[Hashable]
    faulty_links: list[Any]
    """Each is a sender and a receiver, and then its number if the network has parallel links."""
    faulty_nodes: list[Hashable]
    lost_nodes: list[Hashable] = field(default_factory=list)


def _with_nodes(key: str, value: Any, network: Network) -> Any:
    node = network._by_name.__getitem__
    if value is None:
        return None
    if key.endswith("witness"):
        return Witness(**{part: _with_nodes(part, names, network) for part, names in value.items()})
    if (
        key in ("left", "right", "leaders", "fatal")
        or key.endswith("_nodes")
        or (key == "undecided" and isinstance(value, list))
    ):
        return list(map(node, value))
    if key in ("faulty_links", "added"):
        return [(node(sender), node(receiver), *number) for sender, receiver, *number in value]
    return {node(name): state for name, state in value.items()} if key == "values" else value


@dataclass(frozen=True, repr=False)
class Result:
    text: str
    """The answer in words."""
    json: str
    """As --json prints it; `iabc verify` reads this."""
    assumptions: list[str] = field(default_factory=list, kw_only=True, compare=False)
    """What the reading of the network took for granted."""

    @classmethod
    def _parse(cls, reply: tuple[str, str], network: Network, **known: Any) -> Self:
        answer = json.loads(reply[0]) | known | {"json": reply[0], "text": reply[1]}
        return cls(
            **{
                part.name: _with_nodes(part.name, answer[part.name], network)
                for part in fields(cls)
                if part.name in answer
            }
        )

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_html_(self) -> str:
        answer, _, details = self.text.partition("\n")
        return f"<p><strong>{html.escape(answer)}</strong></p><pre>{html.escape(details)}</pre>"


@dataclass(frozen=True, repr=False)
class Check(Result):
    """True only if the verdict is "holds"."""

    model: str
    faults: int
    verdict: Verdict
    method: str
    witness: Witness | None
    lose: int = 0

    def __bool__(self) -> bool:
        return self.verdict == "holds"


@dataclass(frozen=True, repr=False)
class Tolerance(Result):
    """`tolerates` is proved, and equals `at_most` once exact. None means not even 0."""

    model: str
    tolerates: int | None
    at_most: int | None
    witness: Witness
    lose: int = 0


@dataclass(frozen=True, repr=False)
class SingleLosses(Result):
    """Without any one node of `fatal`, the rest fails. Without any one that is in neither list, it passes."""

    fatal: list[Hashable]
    undecided: list[Hashable]


@dataclass(frozen=True, repr=False)
class Robustness(Result):
    r: int
    r_at_most: int
    s: int | None
    s_at_most: int | None
    witness: Witness
    s_witness: Witness | None
    leaders: list[Hashable] | None = None


@dataclass(frozen=True, repr=False)
class RobustnessCheck(Result):
    """True only if the verdict is "holds". When undecided, `proved` is a weaker r and s that do hold."""

    r: int
    s: int
    verdict: Verdict
    method: str
    witness: Witness | None
    proved: list[int] | None
    leaders: list[Hashable] | None = None

    def __bool__(self) -> bool:
        return self.verdict == "holds"


@dataclass(frozen=True, repr=False, eq=False)
class Run(Result):
    rounds: int
    agreed: bool
    valid: bool
    spread: float
    values: dict[Hashable, Any]
    """A number for each node, or a list if the states are vectors."""
    faulty_nodes: list[Hashable]
    first_invalid_round: int | None
    first_excess_round: int | None
    nodes: tuple[Hashable, ...]
    trace: NDArray[np.float64]
    """Row t holds the states after round t, in the order of `nodes`. Vectors add an axis.

    It has no rows with trace=False.
    """
    dead_nodes: list[Hashable] = field(default_factory=list)
    leaders: list[Hashable] | None = None
    reached_leaders: bool | None = None
    leader_gap: float | None = None


@dataclass(frozen=True, repr=False)
class Rounds(Result):
    """`proved` is a guarantee, and `worst_seen` is not. The counts are None unless the verdict is "holds"."""

    verdict: Verdict
    witness: Witness | None
    paper_log10: float | None
    one_round_rate: float | None
    proved_log10: float | None
    proved: int | None
    worst_seen: int | None
    suggested: int | None
    suggested_is_proved: bool | None = None
    model: str = "link"
    proved_by: str | None = None
    pair_rounds: int | None = None
    pair_note: str | None = None
    estimate: int | None = None
    epsilon_too_fine: bool | None = None
    least_epsilon: float | None = None
    slowest_ending: Literal["agreed", "stuck", "unfinished"] | None = None
    slowest_faulty_nodes: list[Hashable] | None = None
    lose: int = 0
    slowest_lost_nodes: list[Hashable] | None = None


@dataclass(frozen=True, repr=False)
class Hardening(Result):
    """`added` is None unless the verdict is "holds"."""

    verdict: Verdict
    added: list[Link] | None
    cost: float | None
    lower_bound: float | None
    optimal: bool
    witness: Witness | None
    lose: int = 0
    reason: str | None = None
    ending: Literal["finished", "stalled", "time limit", "interrupted"] = "finished"
    rounds: int | None = None
    """The lower of `proved`, which is a guarantee, and twice `worst_seen`."""
    rounds_proved: bool | None = None
    proved: int | None = None
    worst_seen: int | None = None
    greatest_degree: int | None = None
    longest_link: float | None = None
    total_length: float | None = None


@dataclass(frozen=True)
class Outage:
    """Snapshots in a row that fail, or that are as weak as the weakest if the question has no verdict."""

    first: float | str
    last: float | str
    over: float | str | None
    """The time of the next snapshot, if there is one."""
    duration: float
    snapshots: int


@dataclass(frozen=True, repr=False, eq=False)
class Timeline(Result):
    """A question's answers over snapshots. True only if the verdict is "holds", which it must be in each."""

    snapshots: int
    verdict: Verdict | None
    """None unless `faults` or `r` was given."""
    undecided: int
    weakest: Check | Tolerance | Robustness | RobustnessCheck | None
    weakest_time: float | str | None
    outages: list[Outage]
    """The 1,000 longest of `outage_count`."""
    outage_count: int
    times: NDArray[np.float64]
    """Of each snapshot. Dates are seconds since 1970."""
    proved: NDArray[np.int64]
    """In each: the faults tolerated (-1 for not even 0), or r, or 1 for "holds" and 0 otherwise."""
    at_most: NDArray[np.int64]
    svg: str

    @classmethod
    def _assemble(
        cls,
        parts: tuple[tuple[str, str], str, str, NDArray[np.float64]],
        kind: type[Result],
        network: Network,
    ) -> Self:
        reply, weakest_text, svg, rows = parts
        answer = json.loads(reply[0])
        weakest = answer["weakest"]
        times, proved, at_most = rows.reshape(-1, 3).T
        return cls._parse(
            reply,
            network,
            weakest=weakest and kind._parse((json.dumps(weakest), weakest_text), network),
            weakest_time=weakest and weakest["time"],
            outages=[Outage(**outage) for outage in answer["outages"]],
            times=times,
            proved=proved.astype(np.int64),
            at_most=at_most.astype(np.int64),
            svg=svg,
        )

    def __bool__(self) -> bool:
        return self.verdict == "holds"
