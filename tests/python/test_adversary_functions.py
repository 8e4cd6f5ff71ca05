"""A function in place of a built-in adversary."""

import json

import iabc
import numpy as np
import pytest
from program import write

K5 = iabc.generate("complete", 5)
INPUTS = [9, 1, 2, 3, 4]


def lying_from(senders, first_round=1):
    return lambda view: [
        (a, b, 50.0) for a in senders for b in range(5) if a != b and view.round >= first_round
    ]


@pytest.mark.parametrize("model", ["node", "node-local", "malicious"])
@pytest.mark.parametrize("first_round", [1, 3])
def test_the_node_that_lies_is_faulty_as_in_a_script(model, first_round):
    run = iabc.simulate(
        K5, 1, model=model, inputs=INPUTS, adversary=lying_from([0], first_round), record="faults.csv"
    )
    replay = iabc.simulate(K5, 1, model=model, inputs=INPUTS, script="faults.csv")
    assert (run.faulty_nodes, run.first_excess_round, run.agreed, run.valid) == ([0], None, True, True)
    assert json.loads(run.json) == json.loads(replay.json) | {"adversary": "function"}
    assert run.text == replay.text.replace("script", "function")


def test_liars_beyond_the_model_are_too_many_faults():
    assert iabc.simulate(K5, 1, model="node", adversary=lying_from([0, 1]), rounds=3).first_excess_round == 1
    named = iabc.simulate(K5, 1, model="node", adversary=lying_from([0]), faulty_nodes=[1], rounds=3)
    assert (named.faulty_nodes, named.first_excess_round) == ([1], 1)


def test_a_picture_asks_each_function_once_a_round():
    lies, moves = [], []
    liar = lambda view: lies.append(view.round) or []  # noqa: E731
    motion = lambda round, states: moves.append(round) or np.ones((5, 5))  # noqa: E731
    iabc.simulate(motion, 1, inputs=INPUTS, adversary=liar, rounds=4, plot=write("run.svg", ""))
    assert lies == moves == [1, 2, 3, 4]
    iabc.report(K5, 1, adversary=liar, rounds=2, time_limit=1)
    assert lies[4:] == [1, 2]
