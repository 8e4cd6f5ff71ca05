"""Real nodes on UDP."""

import json
import os
import shutil
import sysconfig
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._errors import InputError
from ._node import NodeResult, NodeStatus, parse_result, parse_status
from ._options import FilePath, Progress, not_negative, search_options
from ._read import read
from ._result import Result, Verdict, Witness
from ._results import Run
from ._run_setup import RunSettings, RunSetup

Start = str | float | datetime
"""An ISO time, "+SECONDS" from now, seconds since 1970, or a datetime."""


@dataclass(frozen=True, repr=False)
class Deployment(Result):
    """True if files were written. Otherwise the network is not proved, and `witness` may say why."""

    verdict: Verdict
    files: dict[Hashable, str] = field(default_factory=dict)
    rounds: int | None = None
    rounds_proved: bool | None = None
    start_us: int | None = None
    witness: Witness | None = None

    def __bool__(self) -> bool:
        return bool(self.files)


def _start_text(start: Start) -> str:
    return str(start.timestamp() if isinstance(start, datetime) else start)


def deploy(
    network: Any,
    faults: int,
    folder: FilePath,
    *,
    epsilon: float = 1e-6,
    range: tuple[float, float] = (0, 1),
    model: str = "link",
    lose: int = 0,
    slot_ms: float = 100,
    rounds: int | None = None,
    every: float | None = None,
    dimensions: int = 1,
    start: Start = "+10",
    hosts: FilePath = "",
    base_port: int = 17400,
    keys: bool = True,
    force: bool = False,
    time_limit: float | None = None,
    threads: int = 0,
    seed: int = 1,
    progress: Progress = False,
) -> Deployment:
    """Writes a configuration for each node into a new folder, if the network passes or with `force`.

    With `every`, the nodes agree afresh in every period of so many seconds. `hosts` names their addresses.
    """
    counts = {
        "faults": faults,
        "lose": lose,
        "rounds": rounds,
        "dimensions": dimensions,
        "base_port": base_port,
    }
    search = search_options(60 if time_limit is None else time_limit, threads, seed, progress, **counts)
    graph = read(network)
    question = _core.RoundsQuestion(faults, epsilon, *range, model, lose, slot_ms, time_limit is not None)
    plan = _core.Plan(question, _start_text(start))
    plan.rounds, plan.every_seconds, plan.dimensions = rounds, every, dimensions
    plan.hosts_path, plan.base_port, plan.keyed, plan.force = os.fspath(hosts), base_port, keys, force
    if time_limit is not None:
        plan.seconds_for_losses = time_limit
    return Deployment._parse(_core.deploy(graph._core, os.fspath(folder), plan, search), graph)


def serve(
    configuration: FilePath,
    input: ArrayLike | None = None,
    *,
    input_file: FilePath = "",
    periods: int | None = None,
    on_result: Callable[[NodeResult], object] | None = None,
    start: Start | None = None,
    epsilon: float | None = None,
    max_age: float | None = None,
    listen: str = "",
    log: FilePath = "",
    quiet: bool = False,
) -> NodeResult | None:
    """Runs one real node, as `iabc node` does, and returns its last result.

    With periods it goes on until there have been `periods`, or Ctrl-C. A slow `on_result` delays no round.
    """
    not_negative(periods=periods)
    service = _core.Service(None if start is None else _start_text(start), epsilon, max_age, quiet)
    service.input = [] if input is None else np.asarray(input, dtype=float).ravel().tolist()
    service.input_path, service.log_path = os.fspath(input_file), os.fspath(log)
    service.periods, service.listen = periods, listen
    last = None

    def take(line: str) -> None:
        nonlocal last
        last = parse_result(json.loads(line))
        if on_result is not None:
            on_result(last)

    _core.serve(os.fspath(configuration), service, take)
    return last


def status(configuration: FilePath) -> NodeStatus:
    """Asks the node that runs this configuration on this device whom it hears, and why not."""
    return parse_status(_core.status(os.fspath(configuration)))


def cluster(
    network: Any,
    faults: int,
    *,
    slot_ms: float | None = None,
    keys: bool = False,
    delay_ms: float = 0,
    loss: float = 0,
    duplicate: float = 0,
    reorder: float = 0,
    program: FilePath | None = None,
    time_limit: float = 60,
    seed: int = 1,
    progress: Progress = False,
    **run: Any,
) -> Run:
    """A real process for each node, on loopback and under attack. Other keywords are those of `simulate`.

    `program` is the iabc command; by default, the one installed with this module. The result has no trace.
    """
    program = program or shutil.which("iabc", path=sysconfig.get_path("scripts")) or shutil.which("iabc")
    if program is None:
        raise InputError("the iabc command was not found; give its path as `program`")
    setup = RunSetup(read(network), faults, RunSettings(**run))
    graph, search = setup.network, search_options(time_limit, 0, seed, progress)
    weather = delay_ms, loss, duplicate, reorder
    reply = _core.cluster(graph._core, setup.core, os.fspath(program), slot_ms, keys, weather, search)
    return Run._parse(reply, graph, nodes=graph.nodes, trace=np.zeros((0, *setup.shape)))
