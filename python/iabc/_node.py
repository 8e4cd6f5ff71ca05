"""A real node for programs that bring their own transport. Times are seconds since 1970."""

import json
import math
import os
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from numpy.typing import ArrayLike

from . import _core
from ._arguments import checked, numbers, shown
from ._errors import InputError


class Packet(NamedTuple):
    receiver: str
    address: str
    """The receiver's "host:port" in the configuration."""
    data: bytes


@dataclass(frozen=True)
class SenderRecord:
    """What came from one sender in a period. `distance` is that of its final value from the node's own."""

    delivery: float
    late: int
    distance: float | None
    out_of_range: bool


@dataclass(frozen=True)
class NodeResult:
    """One period's result, with the fields of `iabc node --json`."""

    period: int
    value: float | list[float] | None
    settled: bool | None
    local_spread: float
    silent: list[str]
    reading: Literal["fresh", "stale", "constant", "expired", "missing", "garbled"]
    input: float | list[float] | None
    input_age_s: float | None
    out_of_range: bool
    confirmed: bool | None = None
    """Any two honest nodes that are confirmed in one period are within epsilon. None without `confirm`."""
    excused: list[str] = field(default_factory=list)
    cause: Literal["disagrees", "unheard"] | None = None
    senders: dict[str, SenderRecord] = field(default_factory=dict)


class NodeOutput(NamedTuple):
    packets: list[Packet]
    """To be sent now."""
    results: list[NodeResult]
    notes: list[str]

    @property
    def frames(self) -> list[bytes]:
        """For a radio. With `broadcast`, several of the packets are the same frame, which is here once."""
        return list(dict.fromkeys(packet.data for packet in self.packets))


@dataclass(frozen=True)
class SenderStatus:
    heard: float | None
    clock_offset_ms: float | None
    problem: str | None
    delivery: float | None = None
    late: int | None = None
    distance: float | None = None


@dataclass(frozen=True)
class NodeStatus:
    """With the fields of `iabc status --json`."""

    period: int
    round: int
    value: float | list[float] | None
    last_result: NodeResult | None
    senders: dict[str, SenderStatus]
    text: str = field(repr=False)
    wait_s: float = 0
    problem: str | None = None

    def __str__(self) -> str:
        return self.text.rstrip()


def _microseconds(seconds: float | None) -> int:
    if seconds is None:
        return time.time_ns() // 1000
    if not 0 <= seconds < 9e9:
        raise InputError(f"a time is in seconds since 1970, and {seconds} is negative or too large")
    return round(seconds * 1e6)


def _source(configuration: str | os.PathLike[str] | Mapping[str, Any]) -> tuple[str, bool]:
    """And whether it is a path."""
    source = (
        json.dumps(dict(configuration)) if isinstance(configuration, Mapping) else os.fspath(configuration)
    )
    return source, isinstance(configuration, os.PathLike) or not source.lstrip().startswith("{")


def parse_result(fields: dict[str, Any]) -> NodeResult:
    if fields["local_spread"] is None:
        fields["local_spread"] = math.inf
    fields["senders"] = {name: SenderRecord(**sender) for name, sender in fields["senders"].items()}
    return NodeResult(**fields)


def parse_status(reply: tuple[str, str]) -> NodeStatus:
    fields = json.loads(reply[0])
    last_result = fields["last_result"] and parse_result(fields["last_result"])
    senders = {name: SenderStatus(**sender) for name, sender in fields["senders"].items()}
    return NodeStatus(
        fields["period"],
        fields["round"],
        fields["value"],
        last_result,
        senders,
        reply[1],
        fields["wait_s"],
        fields["problem"],
    )


class Node:
    """What `iabc node` runs, keys included, with no socket. `now` is the wall clock unless you give it."""

    @checked
    def __init__(
        self,
        configuration: str | os.PathLike[str] | Mapping[str, Any],
        *,
        start: float | None = None,
        epsilon: float | None = None,
        max_age: float | None = None,
    ) -> None:
        """Takes the path of a file that `iabc deploy` wrote, its text, or its parsed JSON."""
        self._core = _core.Node(
            *_source(configuration), None if start is None else _microseconds(start), epsilon, max_age
        )

    @checked
    def reload(self, configuration: str | os.PathLike[str] | Mapping[str, Any]) -> None:
        """Takes up this node's file from `deploy(update=...)`, from the next period on.

        Any other raises InputError, and the node keeps the one that it has.
        """
        self._core.reload(*_source(configuration))

    @property
    def name(self) -> str:
        return self._core.name()

    @property
    def due(self) -> float:
        """When `advance` next has work; 0 before its first call."""
        return self._core.due_us() / 1e6

    @property
    def finished(self) -> bool:
        """Only a single run ever finishes."""
        return self._core.finished()

    @property
    def dimensions(self) -> int:
        """The coordinates of its value; 1 for a single number."""
        return self._core.dimensions()

    @checked
    def set_reading(self, value: ArrayLike, now: float | None = None) -> None:
        """Each period starts from the latest reading: a number, or one for each coordinate."""
        self._core.set_reading(numbers("value", value), _microseconds(now))

    @checked
    def receive(self, packet: bytes | bytearray | memoryview, now: float | None = None) -> bool:
        """Takes any bytes. True if they were a packet that counts."""
        try:
            data = memoryview(packet).tobytes()
        except TypeError:
            raise TypeError(f"packet= must be bytes, not {shown(packet)}") from None
        return self._core.receive(data, _microseconds(now))

    @checked
    def advance(self, now: float | None = None) -> NodeOutput:
        """Does what is due. Call it at `due`, after passing in the packets that have come."""
        packets, results, notes = self._core.advance(_microseconds(now))
        return NodeOutput(
            [Packet(*parts) for parts in packets], [parse_result(json.loads(line)) for line in results], notes
        )

    @checked
    def status(self, now: float | None = None) -> NodeStatus:
        return parse_status(self._core.status(_microseconds(now)))
