from collections.abc import Callable, Sequence
from typing import Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Reply: TypeAlias = tuple[str, str]
_States: TypeAlias = NDArray[np.float64]
_Lies: TypeAlias = tuple[NDArray[np.uint32], list[int], _States, list[bool]]
_Adversary: TypeAlias = Callable[[int, _States, _States, Network | None], _Lies]
_Motion: TypeAlias = Snapshots | Callable[[int, _States], Network] | None
_Timeline: TypeAlias = tuple[_Reply, str, str, _States]

version: str

class Coordinates:
    none: ClassVar[Coordinates]
    plane: ClassVar[Coordinates]
    space: ClassVar[Coordinates]
    globe: ClassVar[Coordinates]

class Moment:
    value: float
    text: str
    is_date: bool

class Network:
    def __init__(
        self,
        names: Sequence[str],
        pairs: NDArray[np.uint32],
        directed: bool,
        coordinates: Coordinates,
        positions: Sequence[Sequence[float]],
        assumptions: Sequence[str],
        parallel: bool,
        /,
    ) -> None: ...
    def directed(self) -> bool: ...
    def parallel(self) -> bool: ...
    def assumptions(self) -> list[str]: ...
    def with_links(self, pairs: NDArray[np.uint32], /) -> Network: ...
    def time(self) -> Moment | None: ...
    def with_added(self, pairs: NDArray[np.uint32], /) -> Network: ...
    def coordinates(self) -> Coordinates: ...
    def positions(self) -> list[list[float]]: ...
    def listed_links(self) -> list[tuple[int, int]]: ...
    def draw(self, added: NDArray[np.uint32], /) -> str: ...
    def link_count(self) -> int: ...
    def names(self) -> list[str]: ...
    def links(self) -> list[tuple[int, int]]: ...

class Cursor:
    def next(self) -> Network | None: ...

class Snapshots:
    def nodes(self) -> Network: ...
    def notes(self) -> list[str]: ...
    def size(self) -> int: ...
    def cursor(self) -> Cursor: ...
    def at(self, time: str, /) -> Network: ...
    def merged(self) -> Network: ...

class Figure:
    def draw(self, network: Network, added: NDArray[np.uint32], states: _States, /) -> str: ...

class Search:
    def __init__(
        self,
        seconds: float,
        threads: int,
        seed: int,
        progress: Callable[[str], object] | None,
        checkpoint: str,
        /,
    ) -> None: ...

class RoundsQuestion:
    def __init__(
        self,
        faults: int,
        epsilon: float,
        low: float,
        high: float,
        model: str,
        lose: int,
        slot_ms: float,
        use_all_time: bool,
        /,
    ) -> None: ...

class Recipe:
    nodes: int | None
    k: int | None
    probability: float | None
    radius: float | None
    offsets: list[int]
    faults: int | None
    r: int | None
    s: int | None
    seed: int
    def __init__(self, family: str, model: str, directed: bool | None, /) -> None: ...

class Plan:
    rounds: int | None
    every_seconds: float | None
    dimensions: int
    hosts_path: str
    base_port: int
    keyed: bool
    force: bool
    seconds_for_losses: float
    def __init__(self, question: RoundsQuestion, start: str, /) -> None: ...

class Service:
    input: list[float]
    input_path: str
    periods: int | None
    listen: str
    log_path: str
    def __init__(
        self, start: str | None, epsilon: float | None, max_age: float | None, quiet: bool, /
    ) -> None: ...

class Inquiry:
    @staticmethod
    def of_faults(faults: int | None, model: str, lose: int, /) -> Inquiry: ...
    @staticmethod
    def of_robustness(r: int | None, s: int, r_only: bool, leaders: Sequence[int], /) -> Inquiry: ...

class Run:
    faults: int
    actual_faults: int | None
    inputs: list[float]
    dimensions: int
    columns: list[str]
    epsilon: float
    rounds: int | None
    max_rounds: int
    faulty_nodes: list[int]
    leaders: list[int]
    def follow_script(self, path: str, network: Network, /) -> None: ...
    def kill(self, node: int, round: int, /) -> None: ...
    def __init__(self, model: str, rule: str | None, attack: str, /) -> None: ...

class RunSetup:
    def __init__(self, run: Run, adversary: _Adversary | None, motion: _Motion, lose: int, /) -> None: ...

class Page:
    title: str
    faults: int | None
    lose: int
    max_rounds: int | None
    range: tuple[float, float] | None
    by_radius: bool
    def __init__(self, limits: Repair, added: NDArray[np.uint32], attack: str | None, /) -> None: ...

class Repair:
    lose: int
    max_distance: float | None
    max_degree: int | None
    rounds: int | None
    epsilon: float
    low: float
    high: float
    until_stalled: bool
    def __init__(self, model: str, candidates: Sequence[tuple[int, int, float]] | None, /) -> None: ...

class Reading:
    format: str
    transpose: bool
    parallel: bool
    radius: float | None
    source: str
    target: str
    weight: str
    min_weight: float | None
    variable: str
    sheet: str
    header: bool | None
    time: str
    step: float | None
    def __init__(self, directed: bool | None, coordinates: str, delimiter: str, /) -> None: ...

class Node:
    def __init__(
        self,
        source: str,
        is_path: bool,
        start_us: int | None,
        epsilon: float | None,
        max_age: float | None,
        /,
    ) -> None: ...
    def name(self) -> str: ...
    def dimensions(self) -> int: ...
    def set_reading(self, value: Sequence[float], now_us: int, /) -> None: ...
    def receive(self, packet: bytes, now_us: int, /) -> bool: ...
    def advance(self, now_us: int, /) -> tuple[list[tuple[str, str, bytes]], list[str], list[str]]: ...
    def due_us(self) -> int: ...
    def finished(self) -> bool: ...
    def status(self, now_us: int, /) -> _Reply: ...

def read(path: str, options: Reading, /) -> tuple[Network, list[str], list[tuple[int, int]], str]: ...
def read_table(text: str, options: Reading, /) -> Network: ...
def read_matrix(
    names: Sequence[str], places: NDArray[np.uint32], entries: NDArray[np.float64], options: Reading, /
) -> Network: ...
def is_liveness_name(name: str, /) -> bool: ...
def read_inputs(path: str, network: Network, columns: Sequence[str], /) -> _States: ...
def read_snapshots(path: str, options: Reading, /) -> Snapshots: ...
def read_timed_table(text: str, options: Reading, /) -> Snapshots: ...
def timeline(snapshots: Snapshots, inquiry: Inquiry, search: Search, /) -> _Timeline: ...
def step_doubles(
    network: Network, states: NDArray[Any], faults: int, rule: str, lies: _Lies | None, threads: int, /
) -> NDArray[Any]: ...
def step_floats(
    network: Network, states: NDArray[Any], faults: int, rule: str, lies: _Lies | None, threads: int, /
) -> NDArray[Any]: ...
def read_each(path: str, visit: Callable[[Network], object], /) -> None: ...
def read_candidates(path: str, network: Network, /) -> list[tuple[int, int, float]]: ...
def info(network: Network, format: str, /) -> _Reply: ...
def generate(recipe: Recipe, /) -> Network: ...
def write(network: Network, path: str, format: str, added: NDArray[np.uint32], /) -> list[str]: ...
def save(path: str, text: str, is_page: bool, /) -> None: ...
def ask(network: Network, inquiry: Inquiry, search: Search, /) -> tuple[_Reply, Figure]: ...
def cnf(network: Network, inquiry: Inquiry, /) -> str: ...
def verify(
    network: Network, source: str, is_path: bool, faults: int | None, model: str | None, lose: int | None, /
) -> _Reply: ...
def single_losses(network: Network, faults: int, model: str, search: Search, /) -> tuple[_Reply, Figure]: ...
def simulate(
    network: Network, setup: RunSetup, keep_trace: bool, record: str, plot: str, search: Search, /
) -> tuple[_Reply, Figure, _States]: ...
def trials(network: Network, setup: RunSetup, count: int, search: Search, /) -> tuple[_Reply, _States]: ...
def matrices(network: Network, setup: RunSetup, search: Search, /) -> _Reply: ...
def rounds(
    network: Network, question: RoundsQuestion, script_path: str, inputs_path: str, search: Search, /
) -> _Reply: ...
def harden(
    network: Network, faults: int, r: int | None, s: int, options: Repair, search: Search, /
) -> tuple[_Reply, Figure]: ...
def least_radius(network: Network, faults: int, lose: int, model: str, search: Search, /) -> _Reply: ...
def report(network: Network, setup: RunSetup, page: Page, search: Search, /) -> tuple[_Reply, str]: ...
def deploy(network: Network, folder: str, plan: Plan, search: Search, /) -> _Reply: ...
def serve(path: str, service: Service, on_result: Callable[[str], None], /) -> None: ...
def status(path: str, /) -> _Reply: ...
def cluster(
    network: Network,
    setup: RunSetup,
    program: str,
    slot_ms: float | None,
    keyed: bool,
    weather: Sequence[float],
    search: Search,
    /,
) -> _Reply: ...
