"""Real nodes on UDP."""

import json
import os
import shutil
import sysconfig
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import checked, numbers, shown, takes
from ._errors import InputError
from ._keywords import Clustering, Deploying, Serving
from ._network import names_of
from ._node import NodeResult, NodeStatus, parse_result, parse_status
from ._options import for_library
from ._read import read
from ._result import Result, Verdict, Witness
from ._results import Run
from ._run_setup import RunSettings, RunSetup
from ._simulate import RoundsQuestion
from ._values import FilePath, Nodes, Start

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, repr=False)
class Deployment(Result):
    """True if files were written. Otherwise the network is not proved, and `witness` may say why."""

    verdict: Verdict
    files: dict[Hashable, str] = field(default_factory=dict)
    rounds: int | None = None
    rounds_proved: bool | None = None
    start_us: int | None = None
    witness: Witness | None = None
    rounds_after_a_loss: int | None = None
    """A count that is proved for runs with any one node dead. `rounds` may be too few for those."""
    check_slots: int | None = None
    memory: int | None = None
    availability: float | None = None
    """With `loss`: an estimate of the share of periods in which all nodes settle."""
    confirmed_availability: float | None = None
    changed: list[Hashable] | None = None
    """With `update`: the nodes that need their new file."""
    removed: list[str] | None = None
    rollout_verdict: Verdict | None = None
    """For the links that both networks have."""
    frame_bytes: int | None = None
    """The longest frame, or the size of a packet without `broadcast`."""
    frames_per_period: int | None = None
    bytes_per_period: int | None = None
    airtime_seconds: float | None = None
    """With `bit_rate`: how long `busiest` and its senders are on the air in a slot."""
    busiest: Hashable | None = None
    headers: dict[Hashable, str] | None = None
    """With `firmware`: each node's C header."""
    certified: bool = False

    def __bool__(self) -> bool:
        return bool(self.files)


class _Plan(RoundsQuestion, Deploying):
    pass


@takes(_Plan, unset=["time_limit", "lag"])
def deploy(
    network: Any,
    faults: int | None,
    folder: FilePath,
    *,
    revoke: Nodes | None = None,
    **options: "Unpack[_Plan]",
) -> Deployment:
    """Writes a configuration for each node into a new folder, if the network passes or with `force`.

    With `every`, the nodes agree afresh in every period of so many seconds. `hosts` names their addresses.
    With `loss`, it plans for links that lose that share, and are up to `lag` slots late (default 3).
    With `broadcast`, a node sends one frame for all its receivers, and `firmware` adds headers for C.

    With `update`, it changes the deployment in that folder to this network, and keeps its options;
    `faults` may then be None. The nodes of `revoke` need not be in the network any more.
    """
    if faults is None and not options.get("update"):
        raise TypeError("faults= must be a whole number, unless update= names a deployment that has it")
    graph = read(network)
    given = for_library(options, graph, faults=faults)
    if revoke is not None:
        nodes = [revoke] if isinstance(revoke, str) else list(revoke)
        if not all(isinstance(node, Hashable) for node in nodes):
            raise TypeError(f"revoke= must list nodes, not {shown(revoke)}")
        names = dict(zip(graph.nodes, names_of(graph.nodes), strict=True))
        given["revoke"] = [names.get(node) or names_of([node])[0] for node in nodes]
    return Deployment._parse(_core.deploy(graph._core, os.fspath(folder), given), graph)


@takes(Serving)
def serve(
    configuration: FilePath,
    input: ArrayLike | None = None,
    *,
    on_result: Callable[[NodeResult], object] | None = None,
    start: Start | None = None,
    **options: "Unpack[Serving]",
) -> NodeResult | None:
    """Runs one real node, as `iabc node` does, and returns its last result.

    With periods it goes on until there have been `periods`, or Ctrl-C. A slow `on_result` delays no round.
    """
    value = None if input is None else numbers("input", input)
    last = None

    def take(line: str) -> None:
        nonlocal last
        last = parse_result(json.loads(line))
        if on_result is not None:
            on_result(last)

    _core.serve(os.fspath(configuration), for_library(options, input=value, start=start), take)
    return last


@checked
def status(configuration: FilePath) -> NodeStatus:
    """Asks the node that runs this configuration on this device whom it hears, and why not."""
    return parse_status(_core.status(os.fspath(configuration)))


@dataclass(frozen=True, repr=False)
class ClusterRun(Run):
    """With check slots, the last two list the honest nodes that settled, and those that were confirmed."""

    check_slots: int = 0
    settled_nodes: list[Hashable] | None = None
    confirmed_nodes: list[Hashable] | None = None


class _Cluster(Clustering, RunSettings):
    pass


@takes(_Cluster)
def cluster(
    network: Any, faults: int, *, program: FilePath | None = None, **options: "Unpack[_Cluster]"
) -> ClusterRun:
    """A real process for each node, on loopback and under attack. Other keywords are those of `simulate`.

    `program` is the iabc command; by default, the one installed with this module. The result has no trace.
    """
    program = program or shutil.which("iabc", path=sysconfig.get_path("scripts")) or shutil.which("iabc")
    if program is None:
        raise InputError("the iabc command was not found; give its path as program=")
    setup = RunSetup(read(network), faults, options)
    graph = setup.network
    reply = _core.cluster(graph._core, setup.core, os.fspath(program), setup.given)
    return ClusterRun._parse(reply, graph, nodes=graph.nodes, trace=np.zeros((0, *setup.shape)))
