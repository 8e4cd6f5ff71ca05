"""Approximate consensus on networks whose links can lie.

Every function takes its network as anything that `read` takes. Searches stop after `time_limit` seconds
(0 for no limit) with an undecided result, and `threads=0` uses every core. `progress=True` shows how far a
long call has come, and a function in its place gets those lines.
"""

from . import _core
from ._checking import check, cnf, robustness, single_losses, verify
from ._deploying import ClusterRun, Deployment, cluster, deploy, serve, status
from ._errors import InputError
from ._files import generate, info, read_each, write
from ._hardening import harden, least_radius
from ._lies import Late, Missed
from ._network import Network, Snapshots
from ._node import Node, NodeOutput, NodeResult, NodeStatus, Packet, SenderRecord, SenderStatus
from ._read import read
from ._report import Report, report
from ._result import Witness
from ._results import (
    Check,
    Hardening,
    Info,
    LeastRadius,
    Matrices,
    Outage,
    Robustness,
    RobustnessCheck,
    Rounds,
    Run,
    SingleLosses,
    Timeline,
    Tolerance,
    Trials,
    Trusting,
    Verification,
)
from ._rules import batched
from ._simulate import matrices, rounds, simulate, trials
from ._step import step
from ._values import Adversary, RoundView
from ._watching import WatchedPeriod, Watcher, watch

__version__ = _core.version
__all__ = [
    "Adversary",
    "Check",
    "ClusterRun",
    "Deployment",
    "Hardening",
    "Info",
    "InputError",
    "Late",
    "LeastRadius",
    "Matrices",
    "Missed",
    "Network",
    "Node",
    "NodeOutput",
    "NodeResult",
    "NodeStatus",
    "Outage",
    "Packet",
    "Report",
    "Robustness",
    "RobustnessCheck",
    "RoundView",
    "Rounds",
    "Run",
    "SenderRecord",
    "SenderStatus",
    "SingleLosses",
    "Snapshots",
    "Timeline",
    "Tolerance",
    "Trials",
    "Trusting",
    "Verification",
    "WatchedPeriod",
    "Watcher",
    "Witness",
    "batched",
    "check",
    "cluster",
    "cnf",
    "deploy",
    "generate",
    "harden",
    "info",
    "least_radius",
    "matrices",
    "read",
    "read_each",
    "report",
    "robustness",
    "rounds",
    "serve",
    "simulate",
    "single_losses",
    "status",
    "step",
    "trials",
    "verify",
    "watch",
    "write",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
