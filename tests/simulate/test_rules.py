"""The rules that researchers compare with, against their definitions."""

import json
import random
from fractions import Fraction
from itertools import product

import exact_rules
import iabc
import numpy as np
import pytest
from program import answer, generate, refusal, run, write

UNPROVED = ["median", "clip", "nearest", "ios"]


def at_one_node(rule, own, received, faults, kind=float, weights=None, **options):
    matrix = np.zeros((len(received) + 1,) * 2)
    matrix[1:, 0] = 1
    if weights is not None:
        options["weights"] = matrix.T * np.array([0, *weights], float)
    return iabc.step(matrix, np.array([own, *received], kind), faults, rule, **options)[0]


def exactly(rule, own, received, faults, weights=None, **options):
    own, *received = ([Fraction(float(value)) for value in point] for point in (own, *received))
    weights = weights or [Fraction(1, len(received) + 1)] * len(received)
    return np.array(getattr(exact_rules, rule)(own, received, faults, weights, **options), float)


@pytest.mark.parametrize(
    ("rule", "options", "expected"),
    [
        ("trimmed", {}, (1 / 3, 2)),
        ("median", {}, (0, 2)),
        ("clip", {"clip_radius": 5}, (0.2, 2)),
        ("clip", {}, (0.2, 1.04)),
        ("nearest", {}, (1, 1.5)),
    ],
)
def test_worked_values_in_the_plane(rule, options, expected):
    assert at_one_node(rule, (0, 0), [(1, 0), (0, 2), (3, 4), (-6, 8)], 1, **options) == pytest.approx(
        expected
    )


def test_other_worked_values():
    assert [at_one_node(rule, 0, [4, 4, 4, -3], 1) for rule in ("nearest", "ios")] == [1.25, 3]
    assert at_one_node("nearest", 1, [1, 1, 0, 1.9], 1) == pytest.approx(1.225)
    assert at_one_node("hull", (0, 0), [(4, 0), (0, 4), (1, 1), (2, 1), (9, 9)], 1) == pytest.approx(
        (106 / 75, 16 / 15)
    )
    assert at_one_node("hull", (0, 0), [(1, 0), (0, 1), (1, 1)], 1).tolist() == [0.4, 0.4]
    assert at_one_node("hull", (0, 0), [(1, 0), (0, 1)], 1).tolist() == [0, 0]


@pytest.mark.parametrize("kind", [np.float64, np.float32])
@pytest.mark.parametrize("rule", [*UNPROVED, "average", "trimmed"])
def test_a_rule_is_its_definition_at_any_scale_and_beside_huge_lies(rule, kind):
    chance, limits = random.Random(1), np.finfo(kind)
    for _ in range(80):
        degree, width, faults = chance.randrange(1, 30), chance.choice([1, 2, 8, 19]), chance.randrange(4)
        scale = chance.choice([1, 1, float(limits.tiny) * 2**40, float(limits.max) / 2])
        points = np.array(
            [[chance.uniform(-1, 1) * scale for _ in range(width)] for _ in range(degree + 1)], kind
        )
        if rule != "average" and degree > 2 * faults > 0 and chance.random() < 0.3:
            points[-1] = chance.choice([limits.max, max(scale, 1e13)]) if scale >= 1 else 1
        weights = [Fraction(chance.randrange(1, 9), 256) for _ in range(degree)]
        weights = weights if rule not in ("median", "nearest") and chance.random() < 0.5 else None
        found = at_one_node(rule, points[0], points[1:], faults, kind, weights)
        expected = exactly(rule, points[0], points[1:], faults, weights)
        assert found.dtype == kind
        assert found / scale == pytest.approx(expected / scale, abs=20 * float(limits.eps), rel=0)


def awkward_points(chance, count):
    shape = chance.randrange(5)
    if shape == 0:
        return [(chance.random(), chance.random()) for _ in range(count)]
    if shape == 1:
        return [(chance.randrange(3), chance.randrange(3)) for _ in range(count)]
    steps = [chance.randrange(9) for _ in range(count)]
    if shape == 2:
        return [(step * 0.1, 1 - step * 0.1) for step in steps]
    return (
        [(step, 3 * step) for step in steps]
        if shape == 3
        else [(7 + step * 2**-50, chance.random()) for step in steps]
    )


def test_the_hull_rule_is_its_definition_on_lines_grids_and_beside_huge_lies():
    chance = random.Random(2)
    for _ in range(250):
        faults, scale = chance.randrange(3), chance.choice([1, 1, 2.0**-900, 2.0**900])
        points = (
            np.array(awkward_points(chance, 3 * faults + chance.randrange(1, 4) + (faults == 0)), float)
            * scale
        )
        for liar in range(chance.randint(0, faults)):
            points[-1 - liar] = [chance.choice([1e300, -1e308, 1e-300, 0.5]) for _ in range(2)]
        found = at_one_node("hull", points[0], points[1:], faults)
        assert found / scale == pytest.approx(
            exactly("hull", points[0], points[1:], faults) / scale, abs=2e-14, rel=0
        )


@pytest.mark.parametrize("adversary", ["greedy", "extreme", "random", "drop", "alie", "ipm", "dissensus"])
def test_under_any_attack_the_hull_rule_agrees_in_the_hull(adversary):
    on_a_line = [(step / 7, 1 - step / 7) for step in range(7)]
    for inputs in on_a_line, np.random.default_rng(1).random((7, 2)):
        run = iabc.simulate(
            iabc.generate("complete", 7), 1, model="node", rule="hull", adversary=adversary, inputs=inputs
        )
        assert run.agreed and run.valid and run.hull_distance < 1e-14


def test_a_run_in_the_plane_says_how_far_it_left_the_hull():
    inputs = [(1, 0), (1, 0), (0, 1), (0, 1), (9, 9)]
    setting = {"model": "malicious", "inputs": inputs, "adversary": lambda view: view.broadcast(4, (9, 9))}
    run = iabc.simulate(np.ones((5, 5)) - np.eye(5), 1, rule="trimmed", **setting)
    honest = run.trace[:, :4]
    assert (
        run.hull_distance == pytest.approx(np.abs(honest.sum(axis=2) - 1).max() / 2**0.5)
        and run.hull_distance > 0.2
    )
    assert run.variance == pytest.approx(honest[-1].var(axis=0).sum(), abs=1e-20)
    assert run.squared_distance == pytest.approx(2 * (2 / 3 - 1 / 2) ** 2, rel=1e-4)
    assert "left the convex hull of the honest inputs by up to 0.2" in run.text
    assert iabc.simulate(iabc.generate("complete", 4), 1, dimensions=3).hull_distance is None


def test_the_distance_from_the_hull_is_that_from_its_nearest_edge():
    corners = [(0, 0), (4, 0), (6, 3), (4, 6), (0, 6), (2, 3), (2, 0)]
    for point, distance in [
        ((3, 3), 0),
        ((0, 2), 0),
        ((-3, -4), 5),
        ((2, 8), 2),
        ((8, 3), 2),
        ((0, 7), 1),
        ((5, 0), 3 / 13**0.5),
    ]:
        run = iabc.simulate(
            iabc.generate("ring", 7), 0, inputs=corners, rounds=1, after=lambda *_, to=point: [to] * 7
        )
        assert run.hull_distance == pytest.approx(distance)


@pytest.mark.parametrize("rule", UNPROVED)
def test_nothing_is_promised_for_a_rule_without_a_proof(rule):
    network = generate("complete -n 6")
    for options in [
        "",
        "--rounds 1",
        "--adversary none",
        "--actual-faults 3",
        "--trials 3",
        "--leaders 0 1 2",
        "--dimensions 2",
    ]:
        done = run("simulate", network, "-f 1 --max-rounds 60 --rule", rule, options, code=None)
        said = done.stdout + done.stderr
        assert done.returncode in (0, 1) and "variance" in said
        assert not any(word in said.lower() for word in ("tolerate", "guarantee", "will come", "iabc check"))
    for command in "check", "report -o page.html", "cluster", "matrices":
        assert "rule" in refusal(command, network, "-f 1 --rule", rule)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--rule hull", "2 coordinates, not 1"),
        ("--rule hull --dimensions 3", "2 coordinates, not 3"),
        ("--clip-radius 1", "no use for --clip-radius"),
        ("--rule median --weights metropolis", "no use for --weights"),
        ("--strength 1", "no use for --strength"),
        ("--adversary ipm --strength inf", "--strength"),
        ("--weights bad.csv", "bad.csv:3: the network has no such link"),
        ("--weights heavy.csv", "add up to 1.2"),
        ("--node-faults counts.csv", "counts.csv:2: the value of node '1' is no number of faults"),
        ("--sent --trace t.csv", "--sent needs"),
    ],
)
def test_options_that_do_not_fit(options, cause):
    write("bad.csv", "from,to,weight\n0,1,0.5\n0,2,0.5\n")
    write("heavy.csv", "from,to,weight\n0,1,0.6\n2,1,0.6\n")
    write("counts.csv", "0,1\n1,0.5\n2,0\n3,0\n")
    assert cause in refusal("simulate", generate("ring -n 4"), "-f 1", options)


def test_the_command_line_takes_weights_and_faults_by_node():
    network = generate("barbell -n 9 -k 1")
    graph = iabc.read(network)
    links = np.zeros((9, 9))
    for sender, receiver in graph.links:
        links[graph.nodes.index(receiver), graph.nodes.index(sender)] = 1
    degrees = links.sum(axis=1)
    weights = links / (1 + np.maximum.outer(degrees, degrees))
    rows = [
        f"{graph.nodes[j]},{graph.nodes[i]},{weights[i, j]}\n"
        for i, j in zip(*weights.nonzero(), strict=True)
    ]
    write("weights.csv", "from,to,weight\n" + "".join(rows))
    inputs = np.array(list(answer("simulate", network, "-f 0 --rounds 0", code=1)["values"].values()))
    for given in "metropolis", "weights.csv":
        found = answer("simulate", network, "-f 0 --rounds 1 --rule average --weights", given, code=1)[
            "values"
        ]
        assert list(found.values()) == pytest.approx(weights @ inputs + (1 - weights.sum(axis=1)) * inputs)
    write("counts.csv", "".join(f"{node},{place % 2}\n" for place, node in enumerate(graph.nodes)))
    for rule in "trimmed", "wmsr", "nearest":
        found = answer("simulate", network, "-f 0 --rounds 1 --node-faults counts.csv --rule", rule, code=1)[
            "values"
        ]
        assert list(found.values()) == [
            iabc.step(graph, inputs, place % 2, rule)[place] for place in range(9)
        ]


@pytest.mark.parametrize("model", ["link", "link-local", "node"])
def test_each_lie_is_its_formula(model):
    graph = iabc.generate("random", 8, probability=0.7)
    for adversary in "alie", "ipm", "dissensus":
        options = {"model": model, "dimensions": 3, "rounds": 1, "rule": "clip", "weights": "metropolis"}
        start = iabc.simulate(
            graph, 2, adversary=adversary, strength=1.5, record="lies.csv", **options
        ).trace[0]
        lies = np.loadtxt("lies.csv", delimiter=",", skiprows=1)
        senders = [[int(one) for one, other in graph.links if int(other) == node] for node in range(8)]
        for _, _, node, *lie in lies:
            node = int(node)
            lying = lies[lies[:, 2] == node, 1].astype(int)
            honest = [each for each in senders[node] if each not in lying]
            weight = 1 / (1 + np.maximum(len(senders[node]), list(map(len, senders))))
            around = start[[node, *honest]]
            expected = {
                "alie": around.mean(axis=0) - 1.5 * around.std(axis=0),
                "ipm": -1.5 * around.mean(axis=0),
                "dissensus": start[node]
                - 1.5 * weight[honest] @ (start[honest] - start[node]) / weight[lying].sum(),
            }
            assert lie == pytest.approx(expected[adversary])


def test_dissensus_holds_a_path_still():
    path = [(0, 1), (1, 2), (2, 3), *((4, node) for node in range(4))]
    run = iabc.simulate(
        path + [pair[::-1] for pair in path],
        1,
        model="node",
        faulty_nodes=[4],
        rule="average",
        inputs=[0, 0, 200, 200, 7],
        adversary="dissensus",
        strength=1,
        rounds=20,
    )
    assert run.trace[-1, :4].tolist() == [0, 0, 200, 200]


@pytest.mark.parametrize("rule", ["nearest", "ios"])
def test_the_search_finds_a_strength_that_is_just_kept(rule):
    def harm(strength):
        options = {
            "model": "node",
            "faulty_nodes": [0, 1],
            "dimensions": 30,
            "rounds": 1,
            "strength": strength,
        }
        honest = iabc.simulate(
            iabc.generate("complete", 12), 2, rule=rule, adversary="alie", **options
        ).trace[:, 2:]
        return np.linalg.norm(honest[1] - honest[0].mean(axis=0), axis=1).sum()

    assert harm(None) >= 0.99 * max(map(harm, np.arange(0.1, 4, 0.1))) > 2 * harm(30)


def test_every_rule_goes_with_every_adversary_and_threat_and_replays():
    graph = iabc.generate("random", 9, probability=0.8)
    threats = [
        {"model": "malicious"},
        {"model": "node", "miss": 1, "lag": 2},
        {"model": "node-local", "loss": 0.2, "memory": 2},
        {"kill": {1: 3}, "leaders": [2]},
        {"model": "link-local", "trusted": [3]},
    ]
    attacks = ["greedy", "split", "random", "alie", "ipm", "dissensus"]
    for rule, adversary, threat in product([*UNPROVED, "hull", "wmsr"], attacks, threats):
        setting = {"rule": rule, "inputs": np.random.default_rng(1).random((9, 2)), "rounds": 5, **threat}
        first = iabc.simulate(graph, 1, adversary=adversary, record="lies.csv", **setting)
        assert first.first_excess_round is None
        if "loss" not in threat:
            again = iabc.simulate(graph, 1, script="lies.csv", faulty_nodes=first.faulty_nodes, **setting)
            assert np.array_equal(first.trace, again.trace), (rule, adversary, threat)
        if rule == "hull":
            assert first.valid and first.hull_distance < 1e-14, (adversary, threat)


def test_the_trace_can_show_what_a_faulty_node_sent():
    write("lies.csv", "round,from,to,value\n1,0,1,42\n1,0,2,43\n2,0,1,drop\n")
    command = [
        "simulate",
        generate("complete -n 4"),
        "-f 1 --model node --rounds 3 --script lies.csv --trace",
    ]
    run(*command, "own.csv", code=None)
    run(*command, "sent.csv --sent", code=None)
    own, sent = (np.loadtxt(name, delimiter=",", skiprows=1)[:, 1:] for name in ("own.csv", "sent.csv"))
    in_python = iabc.simulate("network.txt", 1, model="node", rounds=3, script="lies.csv")
    assert np.array_equal(in_python.trace, own) and np.array_equal(in_python.sent, sent, equal_nan=True)
    own[1:3, 0] = 42, np.nan
    assert np.array_equal(own, sent, equal_nan=True) and json.loads(in_python.json)["faulty_nodes"] == ["0"]
