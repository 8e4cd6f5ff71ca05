"""A rule of one's own, and what an experiment needs around it."""

import pickle
import sys
import types
from itertools import product

import iabc
import matplotlib.figure
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

GRAPH = nx.gnp_random_graph(9, 0.8, seed=1, directed=True)


def median(own, received, senders, round):
    return np.median([own, *received], axis=0)


@iabc.batched
def all_medians(own, received, senders, round):
    return np.ma.median(np.ma.concatenate([own[:, None], received], axis=1), axis=1)


def moving(round, states):
    return nx.gnp_random_graph(9, 0.7, seed=round, directed=True)


def inputs_of(*shape):
    return np.random.default_rng(1).random((9, *shape))


@pytest.mark.parametrize("rule", [median, all_medians])
def test_it_runs_as_a_built_in_rule_does_under_any_adversary_threat_and_network(rule):
    def noise(view):
        return view.broadcast(0, view.undisturbed[0] + view.rng.random())

    threats = [
        {},
        {"model": "node", "lag": 1, "loss": 0.2, "memory": 1},
        {"model": "node", "kill": {1: 2}, "leaders": [2]},
    ]
    attacks = ["random", "drop", "extreme", "alie", noise]
    for network, adversary, threat, shape in product([GRAPH, moving], attacks, threats, [(), (2,)]):
        setting = {"adversary": adversary, "inputs": inputs_of(*shape), "rounds": 3, **threat}
        own, built_in = (iabc.simulate(network, 1, rule=each, **setting) for each in (rule, "median"))
        assert np.array_equal(own.trace, built_in.trace), setting
    assert "Rule: function" in own.text and "Nothing is proved" in own.text
    many = [
        iabc.trials(GRAPH, 1, 40, rule=each, adversary="random", rounds=2).spread for each in (rule, "median")
    ]
    assert np.array_equal(*many)
    lies = [(*next(iter(GRAPH.edges)), 9)]
    assert np.array_equal(*(iabc.step(GRAPH, inputs_of(3), 1, each, lies=lies) for each in (rule, "median")))


@pytest.mark.parametrize("adversary", ["greedy", "split"])
def test_it_is_asked_once_for_each_node_and_round_with_what_really_came(adversary):
    graph, calls = nx.relabel_nodes(GRAPH, str), []

    def listen(own, received, senders, round, *, node, faults, weights):
        calls.append((round, node, faults, senders, received.max()))
        assert weights == pytest.approx([1 / (len(senders) + 1)] * len(senders))
        return own

    run = iabc.simulate(
        graph, 1, rule=listen, adversary=adversary, rounds=2, node_faults={"3": 2}, model="link-local"
    )
    assert [call[:3] for call in calls] == [
        (round, node, 1 + (node == "3")) for round in (1, 2) for node in run.nodes
    ]
    assert (
        all(call[3] == sorted(graph.predecessors(call[1])) for call in calls)
        and max(call[4] for call in calls) > 9
    )


def test_a_batch_is_masked_beyond_each_nodes_senders():
    def look(own, received, senders, round, weights):
        assert (senders.tolist(), round) == ([[1, 2], [0, None], [None, None]], 7)
        assert received.tolist() == [[20, 30], [10, None], [None, None]] and weights.tolist() == [
            [1 / 3] * 2,
            [0.5, 0],
            [0, 0],
        ]
        return -own

    assert iabc.step([(0, 1), (1, 0), (2, 0)], [10, 20, 30], 0, iabc.batched(look), round=7).tolist() == [
        -10,
        -20,
        -30,
    ]


def test_an_exception_arrives_as_it_is():
    error = iabc.InputError("mine")

    def fail(*_):
        raise error

    for options in {"rule": fail}, {"rule": iabc.batched(fail)}, {"after": fail}:
        for network, count in product([GRAPH, moving], [(), (50,)]):
            with pytest.raises(iabc.InputError) as raised:
                (iabc.trials if count else iabc.simulate)(network, 1, *count, inputs=inputs_of(), **options)
            assert raised.value is error


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"rule": lambda *_: 1.0}, r"for node 0, rule= returned the shape \(\), and not \(2,\)"),
        ({"rule": lambda *_: None}, "returned None"),
        ({"rule": lambda *_: ["a", "b"]}, "not made of real numbers"),
        ({"rule": lambda *_: [np.nan, 0]}, "in round 1, your rule gave node '0' the value nan"),
        ({"rule": iabc.batched(lambda own, *_: own.T)}, r"the shape \(2, 9\), and not \(9, 2\)"),
        ({"rule": iabc.batched(lambda own, received, *_: received[:, -1])}, "masked values"),
        ({"after": lambda round, states: states[1:]}, r"after= returned the shape \(8, 2\)"),
        ({"after": lambda round, states: states + np.inf}, "states must be finite"),
        ({"weights": np.eye(3)}, r"needs the shape \(9, 9\)"),
        ({"weights": np.full((9, 9), 1 / 9)}, "is on no link"),
        ({"node_faults": [1, 2]}, "2 numbers for 9 nodes"),
    ],
)
def test_a_wrong_result_or_table_gets_a_clear_error(options, said):
    with pytest.raises(iabc.InputError, match=said):
        iabc.simulate(GRAPH, 1, inputs=inputs_of(2), **options)


def test_after_is_the_step_between_two_rounds_and_does_not_count_against_validity():
    def descend(round, states):
        return states + np.arange(9) / round

    run = iabc.simulate(
        GRAPH, 1, adversary="none", inputs=inputs_of(), rounds=5, after=descend, plot="run.svg"
    )
    for round in range(1, 6):
        assert np.array_equal(run.trace[round], descend(round, iabc.step(GRAPH, run.trace[round - 1], 1)))
    assert run.valid and "guarantee" not in run.text
    assert not iabc.simulate(
        GRAPH, 1, rule="average", rounds=2, after=lambda round, states: states.clip(0.4, 0.6)
    ).valid
    assert not iabc.trials(GRAPH, 1, 64, rounds=60, after=descend).agreed.any()


def test_weights_are_a_matrix_whose_rows_receive():
    weights = nx.to_numpy_array(GRAPH).T * inputs_of(9) / 9
    weights += np.diag(1 - weights.sum(axis=1))
    shuffled = pd.DataFrame(weights).iloc[::-1, ::-1]
    for given in weights, scipy.sparse.csr_array(weights), scipy.sparse.coo_matrix(weights), shuffled:
        assert iabc.step(GRAPH, inputs_of(20), 0, "average", weights=given) == pytest.approx(
            weights @ inputs_of(20)
        )


def test_the_view_has_the_faulty_nodes_and_a_seeded_generator():
    def noise(view):
        assert view.faulty_nodes == [4]
        return view.broadcast(4, view.rng.normal())

    setting = {
        "model": "malicious",
        "faulty_nodes": [4],
        "adversary": noise,
        "rounds": 4,
        "inputs": inputs_of(),
    }
    first, again, other = (iabc.simulate(GRAPH, 1, seed=seed, **setting) for seed in (1, 1, 2))
    assert first.first_excess_round is None and np.array_equal(
        first.sent, pickle.loads(pickle.dumps(again)).sent
    )
    assert len({*first.sent[1:, 4], *other.sent[1:, 4]}) == 8
    assert iabc.trials(GRAPH, 1, 2, **setting).spread.tolist() == [first.spread, other.spread]


def test_a_run_draws_itself_with_its_attackers_dashed():
    graph = nx.relabel_nodes(GRAPH, {0: r"$\oops$"})
    for dimensions, coordinate, label in [(None, None, "round"), (2, None, "1"), (2, 1, "round")]:
        run = iabc.simulate(
            graph, 1, model="node", faulty_nodes=[4], dimensions=dimensions, adversary="extreme", rounds=9
        )
        ax = matplotlib.figure.Figure().subplots()
        assert run.plot(ax, coordinate=coordinate) is ax and ax.get_xlabel() == label
        dashed = [line for line in ax.lines if line.get_linestyle() == "--"]
        assert [line.get_label() for line in dashed] == ["4"] and len(ax.lines) == 9
        assert np.abs(dashed[0].get_ydata()[1:]).min() > 9 > np.abs(ax.get_ylim()).max()
        ax.legend()
        ax.figure.savefig("run.pdf")


def test_step_reads_a_tensor_in_place_and_gives_one(monkeypatch):
    class Tensor:
        def __init__(self, array):
            self.array = array
            self.__dlpack__, self.__dlpack_device__ = array.__dlpack__, array.__dlpack_device__

        def detach(self):
            return self

    torch = types.SimpleNamespace(Tensor=Tensor, from_dlpack=lambda array: Tensor(np.from_dlpack(array)))
    monkeypatch.setitem(sys.modules, "torch", torch)
    states, passed, in_library = inputs_of(5).astype(np.float32), [], iabc._core.step_floats
    monkeypatch.setattr(
        iabc._core, "step_floats", lambda *given: passed.append(given[1]) or in_library(*given)
    )
    after = iabc.step(GRAPH, Tensor(states), 1, "clip")
    assert np.shares_memory(passed[0], states) and np.array_equal(
        after.array, iabc.step(GRAPH, states, 1, "clip")
    )


def test_the_new_families_are_networkxs():
    def graph_of(*recipe, **options):
        return iabc.generate(*recipe, **options).to_networkx()

    assert nx.is_isomorphic(graph_of("torus", 16), nx.grid_2d_graph(4, 4, periodic=True))
    assert nx.is_isomorphic(graph_of("torus", 10, k=2), nx.grid_2d_graph(5, 2, periodic=True))
    for between in 0, 3:
        assert nx.is_isomorphic(graph_of("barbell", 8 + between, k=between), nx.barbell_graph(4, between))
    hops = {(int(to) - int(sender)) % 12 for sender, to in graph_of("exponential", 12).edges}
    assert hops == {1, 2, 4, 8} and graph_of("exponential", 12).number_of_edges() == 48
    for family in "torus", "barbell":
        with pytest.raises(iabc.InputError, match="cannot generate"):
            iabc.generate(family, 7)
