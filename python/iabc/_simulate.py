"""Runs under attack, and how long they take."""

import json
import os
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._arguments import takes
from ._keywords import Counting
from ._options import Question, for_library
from ._read import read
from ._results import Matrices, Rounds, Run, Trials
from ._run_setup import Experiment, PlainRunSettings, RunSetup
from ._values import FilePath

if TYPE_CHECKING:
    from typing_extensions import Unpack


@takes(Experiment)
def simulate(
    network: Any,
    faults: int,
    *,
    record: FilePath = "",
    plot: FilePath = "",
    trace: bool = True,
    **options: "Unpack[Experiment]",
) -> Run:
    """Runs the protocol under attack. `inputs` is by node, in the order of the nodes, or a path.

    The states are vectors if the inputs are rows, if `columns` picks those of a file or a DataFrame, or if
    `dimensions` asks for seeded ones. Under the rules that trim, they stay in the inputs' bounding box, and
    may leave their convex hull.
    `network` may also be `Snapshots`, or a function of the round and the states that returns a network.
    `leaders` keep their inputs. `kill` gives the round from which each of some nodes is dead, or lists nodes
    that are dead from the start. With `lose`, the split adversary kills so many nodes of its choice.
    Each node may `miss` so many messages in a round, and the others may `lag` so many rounds. Links lose the
    share `loss` by chance, or their own with "measured". With `memory`, nodes keep old values.

    `rule` may be a function of `own`, `received`, `senders` and `round`. `after(round, states)` returns the
    states that the next round starts from. `weights` is "metropolis", or a matrix whose rows receive, and
    `node_faults` says by node how many faults each assumes.

    `script` is a file of faults to replay, and `record` one to write them to. `plot` names an SVG file for
    the run beside plain averaging.
    """
    setup = RunSetup(network, faults, options, compared=bool(plot))
    graph = setup.network
    reply, figure, states, sent = _core.simulate(
        graph._core, setup.core, trace, os.fspath(record), os.fspath(plot), setup.given
    )
    run = Run._parse(reply, graph, nodes=graph.nodes, trace=states.reshape(-1, *setup.shape), _sent=sent)
    return (
        run._with_figure(graph, lambda: figure.draw(graph._core, graph._added_pairs(), states))
        if trace
        else run
    )


@takes(Experiment)
def trials(network: Any, faults: int, count: int, **options: "Unpack[Experiment]") -> Trials:
    """Makes `count` runs with consecutive seeds, across threads. Other keywords are those of `simulate`."""
    setup = RunSetup(network, faults, options)
    reply, rows = _core.trials(setup.network._core, setup.core, setup.given | {"count": count})
    taken, agreed, valid, spread, variance, squared_distance, hull_distance = rows.reshape(-1, 7).T
    seeds = np.arange(count, dtype=np.uint64) + np.uint64(setup.given.get("seed", 1))
    return Trials._parse(
        reply,
        setup.network,
        seeds=seeds,
        rounds=taken.astype(np.int64),
        agreed=agreed > 0,
        valid=valid > 0,
        spread=spread,
        variance=variance,
        squared_distance=squared_distance,
        hull_distance=hull_distance if setup.shape[1:] == (2,) else None,
    )


@takes(PlainRunSettings)
def matrices(network: Any, faults: int, **options: "Unpack[PlainRunSettings]") -> Matrices:
    """A run as the paper's proof sees it: a matrix for each round. Other keywords are those of `simulate`."""
    setup = RunSetup(read(network), faults, options)
    graph = setup.network
    reply = _core.matrices(graph._core, setup.core, setup.given)
    steps = json.loads(reply[0])["steps"]
    stack = np.array([step.pop("matrix") for step in steps]).reshape(-1, len(graph.nodes), len(graph.nodes))
    return Matrices._parse(reply, graph, nodes=graph.nodes, matrices=stack, steps=steps)


class RoundsQuestion(Question, Counting):
    pass


@takes(RoundsQuestion, unset=["time_limit"])
def rounds(
    network: Any,
    faults: int,
    *,
    record: FilePath = "",
    record_inputs: FilePath = "",
    **options: "Unpack[RoundsQuestion]",
) -> Rounds:
    """How many rounds bring inputs in this range within epsilon of each other?

    `record` and `record_inputs` name files for the slowest run's faults and inputs. With no `time_limit`,
    the limit is 60 s, and only 5 of them go to lowering the count.
    """
    graph = read(network)
    given = for_library(options, graph, faults=faults)
    return Rounds._parse(_core.rounds(graph._core, os.fspath(record), os.fspath(record_inputs), given), graph)
