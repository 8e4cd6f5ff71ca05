"""Deployments that expect loss: what deploy plans and says, and what its nodes and the cluster then do."""

import itertools
import json
import random
import re
import shutil
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path

import iabc
import networkx as nx
import pytest
from nodes import configuration, deploy, edit, next_result, node
from program import IABC, ORCHARD, answer, generate, refusal, run, write

SIX = "-f 1 --model node --epsilon 0.01"


def play(folder, periods, gets_through, readings, absent=()):
    """The results by period and name, of nodes on a transport that the test controls."""
    nodes = {
        path.stem: iabc.Node(path) for path in sorted(Path(folder).glob("*.json")) if path.stem not in absent
    }
    for name, each in nodes.items():
        each.set_reading(readings(int(name)), now=0)
    now, results = 0.0, defaultdict(dict)
    while len(results[periods]) < len(nodes):
        for sender, output in [(name, each.advance(now)) for name, each in nodes.items()]:
            for result in output.results:
                results[result.period][sender] = result
            for packet in output.packets:
                if packet.receiver in nodes and gets_through(int(sender), int(packet.receiver)):
                    nodes[packet.receiver].receive(packet.data, now)
        now = min(each.due for each in nodes.values())
    return [results[period] for period in range(1, periods + 1)]


def test_with_loss_nodes_settle_and_name_the_dead():
    plan = iabc.deploy(
        nx.complete_graph(6), 1, "site", model="node", lose=1, epsilon=0.01, loss=0.3, every=60, start=0
    )
    assert plan.availability >= 0.99 and plan.check_slots > 1 and plan.memory > 0 and not plan.rounds_proved
    dice = random.Random(1)
    for results in play("site", 10, lambda *_: dice.random() > 0.3, lambda number: number / 5, absent="5"):
        assert {(each.settled, each.cause, each.confirmed, *each.excused) for each in results.values()} == {
            (True, None, None, "5")
        }


def test_in_a_partition_nodes_may_settle_and_are_not_confirmed():
    # Nodes 0 and 5 hear nobody in the other half.
    halves = nx.complete_graph(10)
    halves.remove_edges_from([(0, far) for far in range(5, 10)] + [(5, far) for far in range(1, 5)])
    plan = iabc.deploy(halves, 1, "site", epsilon=0.01, loss=0.1, confirm=True, every=60, start=0)
    assert plan.confirmed_availability >= 0.99
    (whole,) = play("site", 1, lambda *_: True, lambda number: number // 5)
    assert all(each.confirmed for each in whole.values())
    (apart,) = play(
        "site", 1, lambda sender, receiver: sender // 5 == receiver // 5, lambda number: number // 5
    )
    assert [(apart[name].settled, apart[name].value) for name in "05"] == [(True, 0), (True, 1)]
    assert not any(each.confirmed for each in apart.values()) and apart["1"].cause == "unheard"


def test_a_node_that_disagrees_says_so():
    iabc.deploy(nx.complete_graph(5), 1, "site", epsilon=1e-6, rounds=2, every=60, start=0)
    (results,) = play("site", 1, lambda *_: True, lambda number: number / 5)
    assert (results["0"].settled, results["0"].cause, results["0"].excused) == (False, "disagrees", [])


def test_only_new_options_make_a_file_that_older_nodes_refuse():
    six = generate("complete -n 6")
    new = ["--loss 0", "--confirm", "--miss 1", "--follow-out-of-range", "--check-slots 2"]
    for options in ["", "--lose 1", "--rounds 5 --every 9", *new]:
        text = run("deploy", six, SIX, options, "-o site").stdout
        assert ("assumes links that lose nothing" in text) == ("--loss" not in options)
        written = configuration("0")
        assert (written["version"] == 4) == (options in new) == ("memory" in written)
        shutil.rmtree("site")


def test_a_period_that_is_too_short_gets_the_length_that_would_do():
    question = (*ORCHARD, "-f 1 --epsilon 0.1 --range 15 35 --loss 0.2 --slot 40 -o site")
    enough = re.search(r"Use --every ([\d.]+),", refusal("deploy", *question, "--every 1"))[1]
    assert not Path("site").exists()
    assert answer("deploy", *question, "--every", enough)["availability"] >= 0.99


def test_more_loss_and_more_availability_take_more_slots():
    def slots(options):
        plan = answer("deploy", generate("complete -n 6"), SIX, options, "-o site")
        shutil.rmtree("site")
        return plan["rounds"] + plan["check_slots"]

    steps = ["0.05 --lag 0", "0.05", "0.4", "0.4 --burst 5", "0.4 --burst 5 --availability 0.99999"]
    assert all(fewer < more for fewer, more in itertools.pairwise(slots(f"--loss {step}") for step in steps))


def test_too_few_rounds_are_written_with_a_low_estimate():
    plan = answer("deploy", *ORCHARD, "-f 1 --epsilon 0.01 --loss 0.2 --rounds 5 -o site")
    assert plan["availability"] < 0.1 and plan["availability_without_faults"] < 0.9


def test_measured_loss_plans_for_the_worst_link():
    def table(worst):
        pairs = itertools.permutations(range(5), 2)
        return write(
            "ratios.csv",
            "from,to,pdr\n" + "".join(f"{a},{b},{0.99 if a + b > 1 else worst}\n" for a, b in pairs),
        )

    good, poor = (
        answer("deploy", table(worst), f"-f 1 --loss measured -o {worst}")["check_slots"]
        for worst in (0.9, 0.1)
    )
    assert good < 10 < 50 < poor
    assert "deliver too little" in refusal("deploy", table(1e-5), "-f 1 --loss measured -o site")
    assert (
        answer("deploy", table(1e-5), "-f 1 --loss measured --miss 1 -o site", code=None)["verdict"]
        == "holds"
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--loss 0.1 --no-keys", "needs keys"),
        ("--confirm --no-keys", "needs keys"),
        ("--burst 3", "add --loss"),
        ("--lag 1", "add --loss"),
        ("--loss 1", "--lose 1"),
        ("--loss 0.1 --availability 99", "below 1"),
        ("--loss measured", "delivery ratio"),
        ("--confirm --check-slots 2", "at least 3"),
        ("--confirm --force", "unless the network passes"),
    ],
)
def test_what_deploy_refuses(options, words):
    assert words in refusal("deploy", generate("complete -n 3"), "-f 1 -o site", options)
    assert not Path("site").exists()


@pytest.mark.parametrize("option", ["--loss 0.1", "--confirm"])
def test_malicious_is_checked_as_node(option):
    question = "-f 1 --model malicious -o site"
    assert (
        "checked in the node model"
        in run("deploy", generate("complete -n 3"), question, option, code=1).stdout
    )
    assert answer("deploy", generate("complete -n 4"), question, option)["decided_as"] == "node"
    assert configuration("0")["rule"] == "trimmed"


def test_a_plan_that_is_not_found_in_time_is_undecided():
    ring = generate("ring -n 3000 -k 3")
    assert answer("deploy", ring, "-f 0 --loss 0.2 --time-limit 0.3 -o site", code=3)["unplanned"]
    assert not Path("site").exists()


def test_real_nodes_are_confirmed_and_say_so():
    deploy("--epsilon 0.1 --range 0 9 --slot 10 --every 1 --start +0 --loss 0.05 --lag 1 --confirm")
    with ExitStack() as stack:
        for name in "0123":
            stack.enter_context(node(name))
        assert next_result("0", lambda result: result["confirmed"])["cause"] is None
    alone = run("node site/0.json --input 1 --periods 1", code=1)
    assert alone.stdout == "1 unsettled constant unconfirmed\n" and "did not hear enough" in alone.stderr
    assert "same epsilon" in refusal("node site/0.json --input 1 --epsilon 5")
    edit("0", levels=1)
    assert '"levels" must be' in refusal("node site/0.json --input 1")


@pytest.mark.parametrize(
    ("shared", "weather"),
    [
        ("--memory 3 --model node", "--loss 0.3 --burst 3 --duplicate 0.2"),
        ("--memory 2 --lag 2 --model malicious --kill 1@6", "--loss 0.2 --slot 15"),
        ("--memory 4 --kill 2@5 --dimensions 2", "--loss 0.2 --slot 10 --delay 25"),
        ("--memory 2 --miss 1 --model node", "--slot 0.5 --confirm"),
        ("--miss 1", "--keys --check-slots 2"),
    ],
)
def test_the_cluster_replays_to_the_bit(shared, weather):
    question = (generate("complete -n 6"), "-f 1 --rounds 20", shared)
    real = answer("cluster", *question, weather, "--record faults.csv", code=None)
    simulated = answer("simulate", *question, "--script faults.csv", code=None)
    assert real["values"] == simulated["values"] and real["rounds"] == 20


def test_the_cluster_chooses_its_slots_and_is_confirmed():
    result = iabc.cluster(
        nx.complete_graph(6),
        1,
        model="node",
        epsilon=0.01,
        loss=0.2,
        memory=6,
        lag=1,
        confirm=True,
        program=IABC,
    )
    honest = set(range(6)) - set(result.faulty_nodes)
    assert result.agreed and set(result.confirmed_nodes) == set(result.settled_nodes) == honest
    assert json.loads(result.json)["lost_messages"] > 0 and result.first_excess_round is None
