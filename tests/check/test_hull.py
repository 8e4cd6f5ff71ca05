"""check --rule hull, against every way to give the nodes their roles, and against runs."""

import json
from itertools import combinations, product

import iabc
import networkx as nx
import numpy as np
import pytest
from program import answer, generate, refusal, run, write


def splits(links, groups, threshold, removed):
    """Whether the nodes can form so many groups, and a centre, whose members hear few enough."""
    size = len(links)
    for gone in (each for count in range(removed + 1) for each in combinations(range(size), count)):
        rest = np.delete(np.delete(links, gone, 0), gone, 1)
        roles = np.array(list(product(range(groups + 1), repeat=len(rest))))
        heard = [(roles == role) @ rest for role in range(groups + 1)]
        others = np.max([np.where(roles == group, 0, heard[group]) for group in range(groups)], axis=0)
        holds = ((roles == groups) | (others + heard[groups] <= threshold)).all(axis=1)
        if (holds & np.all([(roles == group).any(axis=1) for group in range(groups)], axis=0)).any():
            return True
    return False


def is_certified(network, faults, lose=0):
    """The sufficient condition is that of `node` with as many missed messages as faults."""
    return iabc.check(network, faults, model="node", miss=faults, lose=lose, certify=True).certified


def test_the_verdict_is_that_of_the_conditions_and_runs_bear_it_out():
    seen = set()
    for seed in range(120):
        chance = np.random.default_rng(seed)
        size, lose = chance.integers(4, 8), int(seed % 4 == 0)
        links = (chance.random((size, size)) < chance.uniform(0.7, 1.05)) * (1 - np.eye(size, dtype=int))
        found = iabc.check(links, 1, rule="hull", lose=lose)
        fails = splits(links, 2, 1, 1 + lose) or splits(links, 3, 1, 1 + lose)
        assert found.verdict == (
            "fails" if fails else "undecided" if splits(links, 2, 2, 1 + lose) else "holds"
        )
        witness = found.witness
        seen.add((found.verdict, bool(witness and witness.third)))
        if found:
            assert is_certified(links, 1, lose)
            assert iabc.simulate(
                links, 1, model="node", rule="hull", dimensions=2, adversary="dissensus"
            ).agreed
        if witness:
            assert iabc.verify(links, found)
            inputs = np.full((size, 2), 0.25)
            inputs[witness.left], inputs[witness.right], inputs[witness.third] = (0, 0), (1, 0), (0, 1)
            echoes = [
                (liar, int(node), inputs[node])
                for liar in witness.faulty_nodes
                for node in links[liar].nonzero()[0]
            ]
            setting = {
                "model": "node",
                "rule": "hull",
                "inputs": inputs,
                "rounds": 9,
                "kill": witness.lost_nodes,
            }
            trace = iabc.simulate(links, 1, adversary=lambda _, lies=echoes: lies, **setting).trace
            members = witness.left + witness.right + witness.third
            assert np.array_equal(trace[-1, members], inputs[members])
    assert len(seen) == 4


@pytest.mark.parametrize(
    ("nodes", "verdict", "code"),
    [(8, "fails", 1), (9, "undecided", 3), (10, "undecided", 3), (11, "holds", 0)],
)
def test_complete_networks(nodes, verdict, code):
    found = answer("check", generate(f"complete -n {nodes}"), "-f 2 --rule hull --dimensions 2", code=code)
    assert (found["verdict"], found["model"]) == (verdict, "node")
    assert ("no exact condition is known" in (found["reason"] or "")) == (verdict == "undecided")
    assert is_certified(nx.complete_graph(nodes), 2) == (verdict == "holds")


def test_the_most_faults():
    bounds = [iabc.check(nx.complete_graph(nodes), rule="hull") for nodes in (4, 6, 9, 16)]
    assert [(each.tolerates, each.at_most) for each in bounds] == [(0, 0), (1, 1), (1, 2), (3, 3)]
    for nodes, each in zip((4, 6, 9, 16), bounds, strict=True):
        assert iabc.verify(nx.complete_graph(nodes), each)
        assert is_certified(nx.complete_graph(nodes), each.tolerates)


def test_three_groups_are_no_witness_for_another_network_or_rule():
    found = answer("check", generate("complete -n 4"), "-f 1 --rule hull", code=1)
    write("hull.json", json.dumps(found))
    write("plain.json", json.dumps(found | {"rule": None}))
    assert "under the hull rule" in run("verify network.txt hull.json").stdout
    run("verify network.txt plain.json", code=1)
    run("verify", generate("complete -n 5", "five.txt"), "hull.json", code=1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--rule hull --dimensions 3", "2 dimensions, not 3"),
        ("--rule hull --model link", "only for --model node"),
        ("--rule hull --trusted 0", "without --trusted"),
        ("--rule hull --emit-cnf -", "neither"),
        ("--dimensions 2", "only with --rule hull"),
    ],
)
def test_other_questions_are_refused(options, cause):
    assert cause in refusal("check", generate("complete -n 6"), "-f 1", options)
