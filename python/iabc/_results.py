"""The results of the questions about a network."""

import json
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._arguments import checked
from ._axes import draw_run
from ._errors import InputError
from ._network import Link, Network, data_frame
from ._result import Result, Verdict, Witness


@dataclass(frozen=True, repr=False)
class Check(Result):
    """True only if the verdict is "holds"."""

    model: str
    faults: int
    verdict: Verdict
    method: str
    witness: Witness | None
    lose: int = 0
    miss: int = 0
    lag: int = 0
    trusted: list[Hashable] | None = None
    repeating: bool = False
    memory: int = 0
    rule: str | None = None
    reason: str | None = None
    """With rule="hull": why it is undecided."""
    certified: bool | None = None
    """Whether an independent checker accepted what is proved. None unless that was asked for."""

    def __bool__(self) -> bool:
        return self.verdict == "holds"


@dataclass(frozen=True, repr=False)
class Tolerance(Result):
    """`tolerates` is proved, and equals `at_most` once exact. None means not even 0.

    With trusted nodes, no number may be known to fail. `at_most` and `witness` are then None, and `unlimited`
    says whether every number is proved.
    """

    model: str
    tolerates: int | None
    at_most: int | None
    witness: Witness
    lose: int = 0
    miss: int = 0
    lag: int = 0
    trusted: list[Hashable] | None = None
    unlimited: bool = False
    repeating: bool = False
    memory: int = 0
    rule: str | None = None
    certified: bool | None = None
    """Whether an independent checker accepted what is proved. None unless that was asked for."""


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
    lose: int = 0
    certified: bool | None = None
    """Whether an independent checker accepted what is proved. None unless that was asked for."""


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
    lose: int = 0
    certified: bool | None = None
    """Whether an independent checker accepted what is proved. None unless that was asked for."""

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
    missed_messages: int = 0
    late_messages: int = 0
    lost_messages: int = 0
    variance: float | None = None
    squared_distance: float | None = None
    """Like `variance`, a mean over the honest nodes; but of the distance from their inputs' mean."""
    hull_distance: float | None = None
    """In the plane: the furthest that an honest node ever was from the convex hull of the honest inputs."""
    _sent: NDArray[np.float64] | None = field(default=None, compare=False)

    @property
    def sent(self) -> NDArray[np.float64]:
        """The trace, with what a faulty node sent its first listener in place of its state. A drop is NaN."""
        sent = self.trace.copy()
        if self._sent is not None:
            sent.flat[self._sent[::2].astype(np.int64)] = self._sent[1::2]
        return sent

    @checked
    def plot(self, ax: Any = None, *, coordinate: int | None = None) -> Any:
        """Draws the run on matplotlib axes, and returns them. What a faulty node sent is dashed.

        States in the plane are drawn as paths, and otherwise a `coordinate`, by default the first, by round.
        """
        return draw_run(self, ax, coordinate)

    def to_pandas(self) -> Any:
        """The trace: a row for each round, and a column for each node, or for each node and coordinate."""
        names = json.loads(self.json).get("columns")
        if names is None:
            table = data_frame(self.trace)
            table.columns = list(self.nodes)
        else:
            table = data_frame(
                {
                    (node, name): self.trace[:, place, axis]
                    for place, node in enumerate(self.nodes)
                    for axis, name in enumerate(names)
                }
            )
        return table.rename_axis("round")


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
    miss: int = 0
    lag: int = 0
    trusted: list[Hashable] | None = None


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
    miss: int = 0
    lag: int = 0
    trusted: list[Hashable] | None = None
    certified: bool = False

    @property
    def network(self) -> Network:
        """The network with the links added, and marked so."""
        if self.added is None or "_network" not in vars(self):
            raise InputError("this result has no repaired network")
        given: Network = vars(self)["_network"]
        return given._with_added(self.added)

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {
            name: kept for name, kept in vars(self).items() if name == "_network"
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if self.added is not None and "_network" in state:
            self._with_figure(state["_network"], lambda: self.network.svg)

    def to_pandas(self) -> Any:
        """The links to add."""
        return data_frame(self.added or [], columns=["source", "target"])


@dataclass(frozen=True, repr=False)
class Trusting(Result):
    """`trusted` has the `chosen` nodes and any that were given. Both are None unless it holds."""

    verdict: Verdict
    trusted: list[Hashable] | None
    chosen: list[Hashable] | None
    cost: float | None
    lower_bound: float | None
    optimal: bool
    witness: Witness | None
    ending: Literal["finished", "stalled", "time limit", "interrupted"]
    certified: bool = False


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
    certified: bool | None = None
    """Whether an independent checker accepted what is proved. None unless that was asked for."""

    @classmethod
    def _assemble(
        cls,
        parts: tuple[tuple[str, str], str, str, NDArray[np.float64]],
        kind: type[Result],
        network: Network,
    ) -> "Timeline":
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
        )._with_figure(network, lambda: svg)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def to_pandas(self) -> Any:
        """A row for each snapshot."""
        return data_frame({"time": self.times, "proved": self.proved, "at_most": self.at_most}).set_index(
            "time"
        )


@dataclass(frozen=True, repr=False)
class Verification(Result):
    """True if the witness is valid."""

    valid: bool
    flaw: str | None
    faults: int | None = None
    """This and the rest are the question that a certificate was checked for."""
    model: str | None = None
    r: int | None = None
    s: int | None = None
    lose: int = 0
    miss: int = 0
    lag: int = 0
    trusted: list[Hashable] | None = None
    leaders: list[Hashable] | None = None
    memory: int | None = None
    rule: str | None = None

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True, repr=False)
class LeastRadius(Result):
    """`least_radius` is proved to be enough, and nothing below `radius_lower_bound` is."""

    verdict: Verdict
    least_radius: float | None
    radius_lower_bound: float
    radius_certified: bool = False


@dataclass(frozen=True, repr=False)
class Info(Result):
    format: str
    directed: bool
    min_in_degree: int
    max_in_degree: int
    weak_components: int
    strong_components: int
    source_components: int
    has_positions: bool


@dataclass(frozen=True, repr=False, eq=False)
class Trials(Result):
    """The arrays have an entry for each trial. With leaders, `agreed` means that they were reached."""

    worst_seed: int
    seeds: NDArray[np.uint64]
    rounds: NDArray[np.int64]
    agreed: NDArray[np.bool_]
    valid: NDArray[np.bool_]
    spread: NDArray[np.float64]
    variance: NDArray[np.float64] | None = None
    squared_distance: NDArray[np.float64] | None = None
    hull_distance: NDArray[np.float64] | None = None
    """These three are as for a `Run`."""

    def agreed_within(self, rounds: int) -> float:
        """The share of the trials that agreed in at most so many rounds."""
        return float(np.mean(self.agreed & (self.rounds <= rounds)))

    def to_pandas(self) -> Any:
        columns = {name: getattr(self, name) for name in ("rounds", "agreed", "valid", "spread")}
        return data_frame({"seed": self.seeds, **columns}).set_index("seed")


@dataclass(frozen=True, repr=False, eq=False)
class Matrices(Result):
    """`matrices[t]` takes the states after round t, in the order of `nodes`, to the next ones."""

    nodes: tuple[Hashable, ...]
    matrices: NDArray[np.float64]
    beta: float
    steps: list[dict[str, Any]]
    """For each round: lambda, delta and the checks."""
    values: dict[Hashable, Any]

    def to_pandas(self) -> Any:
        return data_frame(self.steps, index=range(1, len(self.steps) + 1)).rename_axis("round")
