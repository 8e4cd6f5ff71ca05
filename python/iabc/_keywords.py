"""The keywords' types and defaults. Written by scripts/write-keywords; do not edit."""

from collections.abc import Iterable
from typing import Annotated, TypedDict

from ._values import Adversary, Conditions, Deaths, FilePath, Nodes, OwnRule, Start


class Reading(TypedDict, total=False):
    format: Annotated[str | None, ""]
    radius: Annotated[float | None, None]
    variable: Annotated[str | Iterable[str] | None, ""]
    sheet: Annotated[str | Iterable[str] | None, ""]
    directed: Annotated[bool | None, None]
    transpose: Annotated[bool | None, False]
    parallel: Annotated[bool | None, False]
    coordinates: Annotated[str | None, None]
    header: Annotated[bool | None, None]
    delimiter: Annotated[str | None, None]
    source_column: Annotated[str | None, ""]
    target_column: Annotated[str | None, ""]
    weight: Annotated[str | None, ""]
    min_weight: Annotated[float | None, None]
    max_weight: Annotated[float | None, None]
    where: Annotated[Conditions | None, ""]
    phases: Annotated[bool | None, False]


class Timing(TypedDict, total=False):
    time: Annotated[str | None, ""]
    step: Annotated[float | None, None]


class Threats(TypedDict, total=False):
    model: Annotated[str | None, "link"]
    lose: Annotated[int | None, 0]
    miss: Annotated[int | None, 0]
    lag: Annotated[int | None, 0]
    trusted: Annotated[Nodes | None, None]


class Searching(TypedDict, total=False):
    time_limit: Annotated[float | None, 60.0]
    threads: Annotated[int | None, 0]
    seed: Annotated[int | None, 1]


class Saving(TypedDict, total=False):
    checkpoint: Annotated[FilePath | None, ""]
    checkpoint_every: Annotated[float | None, 10.0]


class Certifying(TypedDict, total=False):
    certify: Annotated[bool | None, False]
    certificate: Annotated[FilePath | None, ""]


class Running(TypedDict, total=False):
    leaders: Annotated[Nodes | None, None]
    columns: Annotated[Iterable[str] | None, None]
    dimensions: Annotated[int | None, None]
    epsilon: Annotated[float | None, 1e-06]
    rounds: Annotated[int | None, None]
    max_rounds: Annotated[int | None, 10000]
    rule: Annotated[str | OwnRule | None, None]
    adversary: Annotated[str | Adversary | None, "greedy"]
    actual_faults: Annotated[int | None, None]
    faulty_nodes: Annotated[Nodes | None, None]
    kill: Annotated[Deaths | None, None]
    strength: Annotated[float | None, None]


class Losing(TypedDict, total=False):
    memory: Annotated[int | None, 0]
    loss: Annotated[float | str | None, 0.0]
    burst: Annotated[float | None, None]


class Repeating(TypedDict, total=False):
    memory: Annotated[int | None, None]
    rule: Annotated[str | OwnRule | None, None]


class Counting(TypedDict, total=False):
    epsilon: Annotated[float | None, 1e-06]
    range: Annotated[tuple[float, float] | None, (0.0, 1.0)]
    slot_ms: Annotated[float | None, 100.0]


class LinkLimits(TypedDict, total=False):
    max_distance: Annotated[float | None, None]
    max_degree: Annotated[int | None, None]


class Quickening(TypedDict, total=False):
    rounds: Annotated[int | None, None]
    epsilon: Annotated[float | None, 1e-06]
    range: Annotated[tuple[float, float] | None, (0.0, 1.0)]


class Generating(TypedDict, total=False):
    k: Annotated[int | None, None]
    probability: Annotated[float | None, None]
    radius: Annotated[float | None, None]
    offsets: Annotated[Iterable[int] | None, None]
    faults: Annotated[int | None, None]
    model: Annotated[str | None, "link"]
    r: Annotated[int | None, None]
    s: Annotated[int | None, None]
    directed: Annotated[bool | None, None]
    seed: Annotated[int | None, 1]


class Deploying(TypedDict, total=False):
    rounds: Annotated[int | None, None]
    every: Annotated[float | None, None]
    dimensions: Annotated[int | None, 1]
    start: Annotated[Start | None, None]
    hosts: Annotated[FilePath | None, ""]
    base_port: Annotated[int | None, 17400]
    keys: Annotated[bool | None, True]
    force: Annotated[bool | None, False]
    loss: Annotated[float | str | None, None]
    burst: Annotated[float | None, None]
    availability: Annotated[float | None, None]
    memory: Annotated[int | None, None]
    check_slots: Annotated[int | None, None]
    confirm: Annotated[bool | None, False]
    follow_out_of_range: Annotated[bool | None, False]
    update: Annotated[FilePath | None, ""]
    rotate_keys: Annotated[bool | None, False]
    overlap: Annotated[float | None, None]
    broadcast: Annotated[bool | None, False]
    frame_limit: Annotated[int | None, None]
    bit_rate: Annotated[float | None, None]
    frame_overhead: Annotated[int | None, 17]
    firmware: Annotated[bool | None, False]


class Serving(TypedDict, total=False):
    input_file: Annotated[FilePath | None, ""]
    max_age: Annotated[float | None, None]
    periods: Annotated[int | None, None]
    epsilon: Annotated[float | None, None]
    listen: Annotated[str | None, ""]
    log: Annotated[FilePath | None, ""]
    reload: Annotated[bool | None, False]
    metrics: Annotated[FilePath | None, ""]
    status: Annotated[bool | None, True]
    quiet: Annotated[bool | None, False]


class Watching(TypedDict, total=False):
    model: Annotated[str | None, None]
    metrics: Annotated[FilePath | None, ""]
    page: Annotated[FilePath | None, ""]


class Clustering(TypedDict, total=False):
    slot_ms: Annotated[float | None, None]
    keys: Annotated[bool | None, False]
    delay_ms: Annotated[float | None, 0.0]
    check_slots: Annotated[int | None, None]
    confirm: Annotated[bool | None, False]
    duplicate: Annotated[float | None, 0.0]
    reorder: Annotated[float | None, 0.0]


class Reporting(TypedDict, total=False):
    title: Annotated[str | None, ""]
    range: Annotated[tuple[float, float] | None, None]
