"""Missed and late messages, memory, random loss and trust, on the command line and in Python."""

import itertools
import json
import os
import pickle
import re
import subprocess
import sys
from pathlib import Path

import iabc
import networkx as nx
import pytest
from program import IABC, ORCHARD, ROOT, answer, generate, refusal, run, write


def rotating_ring():
    rows = (
        f"{time},{(node + gap) % 10},{node}\n"
        for time, gap in enumerate([1, 2, -1, -2])
        for node in range(10)
    )
    return write("ring.csv", "time,from,to\n" + "".join(rows))


def test_a_witness_names_its_missed_links_and_split_keeps_it_apart():
    five = (generate("complete -n 5"), "-f 1 --model node --miss 1")
    saved = write("answer.json", run("check", *five, "--json", code=1).stdout)
    failure = json.loads(saved.read_text())
    assert failure["miss"] == 1 and len(failure["witness"]["missed_links"]) == 4
    assert answer("verify", five[0], saved)["valid"]
    assert not answer("verify", five[0], saved, "--miss 0", code=1)["valid"]
    assert answer("simulate", *five, "--adversary split --rounds 200", code=1)["spread"] == 1
    assert answer("check", generate("complete -n 6"), five[1])["verdict"] == "holds"


def test_one_round_of_lag_stops_a_network_that_tolerates_a_malicious_node():
    three = (generate("complete -n 3"), "-f 1 --model malicious")
    run("check", *three)
    assert answer("check", *three, "--lag 1", code=1)["decided_as"] == "node"
    stopped = answer("simulate", *three, "--lag 1 --adversary split --rounds 200", code=1)
    assert (stopped["spread"], stopped["valid"], stopped["first_excess_round"]) == (1, True, None)


@pytest.mark.parametrize("threat", ["--miss 1", "--lag 2", "--miss 1 --lag 1 --trusted A1 --model malicious"])
def test_a_script_replays_what_was_missed_late_and_lost(threat):
    question = (*ORCHARD, "-f 1 --rounds 12", threat)
    first = answer("simulate", *question, "--loss 0.1 --record faults.csv", code=1)
    again = answer("simulate", *question, "--script faults.csv", code=1)
    counts = ("values", "missed_messages", "late_messages")
    assert [first.get(field) for field in counts] == [again.get(field) for field in counts]
    assert first["lost_messages"] == Path("faults.csv").read_text().count(",lost") > 0


def test_one_verdict_for_snapshots_that_all_fail():
    rows = (
        f"{time},{a},{b}\n" for time in range(4) for a, b in itertools.permutations(range(4), 2) if b != time
    )
    deaf = (write("deaf.csv", "time,from,to\n" + "".join(rows)), "--time time -f 1 --model node")
    assert "add --repeating" in run("check", *deaf, code=1).stdout
    assert answer("check", *deaf, "--repeating")["verdict"] == "holds"
    assert answer("report", *deaf, "-o page.html", code=1)["whole_sequence"]["verdict"] == "holds"


@pytest.mark.parametrize(("memory", "code"), [(0, 1), (1, 1), (2, 0)])
def test_memory_decides_the_rotating_ring_in_every_front(memory, code):
    question = (rotating_ring(), "--time time -f 1 --model node --rule wmsr --memory", memory)
    found = run("check", *question, "--repeating --emit-cnf ring.cnf --json", code=code).stdout
    assert subprocess.run(["cadical", "-q", "ring.cnf"], capture_output=True).returncode == 20 - 10 * code
    run("simulate", *question, "--adversary split --max-rounds 3000", code=code)
    ring = iabc.read("ring.csv", time="time", directed=True)
    ours = iabc.check(ring, 1, repeating=True, model="node", rule="wmsr", memory=memory)
    assert ours.verdict == json.loads(found)["verdict"] == pickle.loads(pickle.dumps(ours)).verdict
    if code == 1:
        assert iabc.verify(ring, ours) and not iabc.verify(ring, ours, memory=2)
        assert answer("verify ring.csv", write("answer.json", found), "--time time")["valid"]


def test_a_combination_without_a_condition_is_refused_with_the_nearest():
    ring = (rotating_ring(), "--time time -f 1 --repeating --memory 1")
    assert "--model node" in refusal("check", *ring)
    assert "--model node-local" in refusal("check", *ring, "--model link-local")
    assert "leave out either" in refusal("check", *ring, "--model node --miss 1")
    assert "--time and --repeating" in refusal("check", *ORCHARD, "--memory 1")


def test_loss_and_lose_point_to_each_other():
    assert "--lose 1" in refusal("simulate", *ORCHARD, "-f 1 --loss 1")
    assert "--loss 0.2" in refusal("check", *ORCHARD, "--lose 0.2")
    orchard = iabc.read(ORCHARD[0], radius=40)
    with pytest.raises(iabc.InputError, match="lose=1"):
        iabc.simulate(orchard, 1, loss=1)
    with pytest.raises((iabc.InputError, TypeError), match=r"loss=0\.2"):
        iabc.check(orchard, 1, lose=0.2)


def test_trials_give_the_share_that_agree_within_some_rounds():
    shares = answer("simulate", *ORCHARD, "-f 1 --loss 0.3 --burst 4 --trials 60")["agreed_within"]
    trials = iabc.trials(iabc.read(ORCHARD[0], radius=40), 1, 60, loss=0.3, burst=4)
    assert len(shares) > 3 and shares[-1][1] == 1
    assert all(trials.agreed_within(rounds) == pytest.approx(share) for rounds, share in shares)


def test_measured_loss_comes_from_a_table_or_a_graph():
    graph = nx.complete_graph(4)
    nx.set_edge_attributes(graph, 1.0, "pdr")
    graph.edges[0, 1]["pdr"] = 0.5
    table = write(
        "ratios.csv", "from,to,pdr\n" + "".join(f"{a},{b},{p}\n" for a, b, p in graph.edges(data="pdr"))
    )
    lost = answer("simulate", table, "--undirected -f 0 --loss measured --rounds 1000")["lost_messages"]
    ours = iabc.simulate(graph, 0, loss="measured", rounds=1000)
    assert 900 < lost < 1100 and json.loads(ours.json)["lost_messages"] == lost
    assert "delivery ratio" in refusal("simulate", *ORCHARD, "-f 1 --loss measured")


def test_a_function_chooses_what_is_late_and_missed():
    def adversary(view):
        return [(1, 0, iabc.Late(1)), (0, 1, iabc.Missed())] if view.round == 2 else []

    result = iabc.simulate(nx.path_graph(2), 0, inputs=[0, 1], lag=1, miss=1, adversary=adversary, rounds=2)
    assert result.trace[2].tolist() == [0.75, 0.5] and result.valid
    with pytest.raises(iabc.InputError):
        iabc.simulate(nx.path_graph(2), 0, adversary=adversary, rounds=2)


def test_the_fewest_and_the_cheapest_nodes_to_trust():
    cycle = (generate("ring -n 6 -k 1"), "-f 1 --model node")
    fewest = answer("harden", *cycle, "--trust")
    assert len(fewest["trusted"]) == 4 and fewest["optimal"]
    assert answer("check", cycle[0], "--model node --trusted", *fewest["trusted"])["unlimited"]
    costs = {0: 5, 1: 1, 2: 1, 3: 1, 4: 1, 5: 0.5}
    table = write("costs.csv", "node,cost\n" + "".join(f"{node},{cost}\n" for node, cost in costs.items()))
    assert answer("harden", *cycle, "--trust --candidates", table)["cost"] == 3.5
    ours = iabc.harden(nx.cycle_graph(6), 1, model="node", trust=True, candidates=costs)
    assert sorted(ours.trusted) == [2, 3, 4, 5] and "<svg" in ours.svg
    assert iabc.harden(nx.cycle_graph(6), 1, trust=True, candidates=[0, 1]).witness


def test_a_checkpoint_is_for_its_own_misses_and_trust():
    question = (generate("regular -n 150 -k 12"), "-f 4 --time-limit 0.2 --checkpoint saved.json")
    run("check", *question, code=3)
    for other in "--miss 1", "--trusted 0":
        assert "another question" in refusal("check", *question, other)


@pytest.mark.parametrize("name", ["asynchrony", "sliding_window", "trusted_nodes"])
def test_in_an_example_runs_agree_where_the_verdict_says_so(name):
    environment = os.environ | {"PYTHONPATH": str(IABC.parent / "python"), "MPLBACKEND": "agg"}
    printed = subprocess.check_output(
        [sys.executable, ROOT / "examples" / f"{name}.py"], env=environment, text=True
    )
    endings = {
        (verdict, float(spread) == 0) for verdict, spread in re.findall(r": (\w+), .* at (.*)", printed)
    }
    assert endings == {("holds", True), ("fails", False)}
    assert printed in (ROOT / "docs" / "timing.md").read_text() and Path(f"{name}.svg").stat().st_size > 0
