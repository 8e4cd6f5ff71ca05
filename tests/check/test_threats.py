"""Parallel links, dead nodes, local Byzantine nodes and leaders, from the command line and from Python."""

import json
from pathlib import Path

import iabc
import networkx as nx
import numpy as np
import pytest
from nodes import free_address
from program import answer, generate, refusal, run, write


def cables(count):
    return [write("cables.csv", "from,to\n" + "a,b\n" * count), "--undirected --parallel"]


def verified(network, found):
    return run("verify", *network, write("answer.json", json.dumps(found)), code=None).returncode == 0


def test_a_witness_and_a_script_name_the_parallel_link():
    network = cables(3)
    assert answer("check", *network)["tolerates"] == 1
    merged = answer("check", network[0], "--undirected")
    assert merged["tolerates"] == 0
    assert "--parallel" in run("info", network[0], "--undirected").stderr
    failing = answer("check", *network, "-f 2", code=1)
    assert [link[2] for link in failing["witness"]["faulty_links"]] == [3, 3]
    assert verified(network, failing)
    first = answer("simulate", *network, "-f 1 --adversary random --rounds 30 --record lies.csv", code=None)
    assert {row.split(",")[3] for row in Path("lies.csv").read_text().split()} == {"link", "1", "2", "3"}
    assert (
        answer("simulate", *network, "-f 1 --rounds 30 --script lies.csv", code=None)["values"]
        == first["values"]
    )
    steps = answer("matrices", *network, "-f 1 --rounds 3", code=None)["steps"]
    assert [step["reproduces_states"] and step["at_least_beta"] for step in steps] == [True] * 3


def test_harden_doubles_a_link_and_writes_both():
    assert (
        answer("harden", *cables(1), "-f 2 --model link-local -o more.graphml")["added"] == [["a", "b"]] * 4
    )
    assert answer("check more.graphml --parallel --model link-local")["tolerates"] == 2


def test_real_nodes_use_one_host_for_each_parallel_link():
    port = free_address("127.0.0.1").split(":")[-1]
    other = free_address("127.0.0.3")
    write("hosts.csv", f"name,address\na,127.0.0.1:{port}\na,127.0.0.2\nb,{other}\n")
    answer("deploy", *cables(3), "-f 1 --epsilon 0.1 --hosts hosts.csv -o site")
    b = json.loads(Path("site/b.json").read_text())
    assert [peer["address"] for peer in b["receivers"]] == [f"127.0.0.{host}:{port}" for host in (1, 2, 1)]
    assert [peer["name"] for peer in b["senders"]] == ["a (link 1)", "a (link 2)", "a (link 3)"]
    assert len({peer["key"] for peer in b["senders"]}) == 3
    assert json.loads(Path("site/a.json").read_text())["listen"] == f"*:{port}"
    write("hosts.csv", "a,127.0.0.1:5000\na,127.0.0.2:5001\nb,127.0.0.3\n")
    assert "hosts.csv:2" in refusal("deploy", *cables(3), "-f 1 --hosts hosts.csv -o other")


@pytest.mark.parametrize(
    "options", ["--parallel", "--kill 2@3 4", "--leaders 0 1 2", "--model node-local --kill 5@2"]
)
def test_a_cluster_does_what_the_simulator_does(options):
    links = [f"{a} {b}\n" for a in range(7) for b in range(a)]
    network = [write("links.txt", "".join(links + links[::3])), "--undirected -f 1 --rounds 6", options]
    real = answer("cluster", *network, "--slot 120 --record lies.csv", code=None)
    faulty = ["--faulty-nodes", *real["faulty_nodes"]] if real["faulty_nodes"] else []
    replayed = answer("simulate", *network, "--script lies.csv", *faulty, code=None)
    assert real["rounds"] == 6 and real["valid"]
    for field in ("values", "spread", "dead_nodes", "leader_gap"):
        assert real.get(field) == replayed.get(field)


def test_one_loss_splits_what_harden_then_mends():
    network = generate("complete -n 4")
    assert answer("deploy", network, "-f 1 -o site")["single_losses"]["fatal"] == ["0", "1", "2", "3"]
    ring = generate("ring -n 9 -k 2")
    assert answer("check", ring, "-f 1")["verdict"] == "holds"
    failing = answer("check", ring, "-f 1 --lose 2", code=1)
    assert failing["witness"]["lost_nodes"] and verified([ring], failing)
    assert not verified([ring], failing | {"lose": 0})
    assert answer("simulate", ring, "-f 1 --lose 2 --adversary split --rounds 50", code=1)["spread"] == 1
    run("deploy", ring, "-f 1 --lose 2 -o other", code=1)
    assert not Path("other").exists()
    answer("harden", ring, "-f 1 --lose 2 --time-limit 2 -o strong.graphml")
    assert (
        "survives the loss of any one"
        in run("deploy strong.graphml -f 1 --lose 2 --rounds 50 -o other").stdout
    )
    run("report", ring, "-f 1 --lose 2 -o page.html", code=1)
    assert "after losing any 2 nodes" in Path("page.html").read_text()


def test_leaders():
    network = generate("ring -n 12 -k 3")
    found = answer("robustness", network, "--leaders 0 1 2")
    assert found["r"] == 3 and verified([network], found)
    assert answer("simulate", network, "-f 1 --model node-local --leaders 0 1 2")["reached_leaders"]
    apart = answer("robustness", network, "--leaders 0 4 8 -r 3", code=1)
    assert len(apart["witness"]["left"]) == 9
    run("report", network, "--leaders 0 4 8 -f 1 -o page.html", code=1)
    assert "not strongly 3-robust" in Path("page.html").read_text()


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("robustness --leaders 0 nobody", "no node"),
        ("robustness --leaders 0 1 2 3", "none can follow"),
        ("robustness --leaders 0 -r 1 -s 2", "no -s"),
        ("check --lose 3", "fewer than two"),
        ("harden -f 1 --lose 3", "fewer than two"),
        ("deploy -f 0 --lose 3 -o site", "fewer than two"),
        ("simulate -f 1 --lose 1", "--kill"),
        ("simulate -f 1 --kill 9", "no node"),
        ("simulate -f 1 --kill 1@0", "round"),
        ("simulate -f 0 --kill 0 1 2 3", "alive"),
        ("report --leaders 0 --lose 1 -o page.html", "cannot be combined"),
    ],
)
def test_questions_without_meaning_are_refused(command, cause):
    name, _, options = command.partition(" ")
    assert cause in refusal(name, generate("complete -n 4"), options)


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (nx.MultiGraph([(0, 1)] * 3), {}),
        (nx.MultiGraph([(0, 1)] * 3).edges, {}),
        (nx.MultiDiGraph([(0, 1), (1, 0)] * 3), {}),
        (nx.MultiDiGraph([(0, 1), (1, 0)] * 3), {"directed": False}),
        (nx.to_dict_of_dicts(nx.MultiGraph([(0, 1)] * 3)), {"directed": False}),
        ({0: [1, 1, 1], 1: [0, 0, 0]}, {}),
        ({0: {1: 3}, 1: {0: 3}}, {}),
        ([(0, 1)] * 3, {"directed": False}),
        (np.array([[0, 3], [3, 0]]), {}),
    ],
)
def test_python_reads_parallel_links(source, options):
    assert iabc.read(source, parallel=True, **options).links == [(0, 1)] * 3 + [(1, 0)] * 3
    assert iabc.read(source, **options).links == [(0, 1), (1, 0)]


def test_python_names_parallel_links():
    network = iabc.read(nx.MultiGraph([(0, 1)] * 3), parallel=True)
    assert iabc.check(network, 2).witness.faulty_links == [(1, 0, 3), (0, 1, 3)]
    assert iabc.step(network, [0, 4], 0, lies=[(1, 0, 2, 8), (1, 0, 12)]).tolist() == [6, 1]
    with pytest.raises(iabc.InputError):
        iabc.step(network, [0, 4], 0, lies=[(1, 0, 4, 8)])
    assert iabc.rounds(network, 1, epsilon=0.01).proved is not None


def test_python_has_losses_and_leaders():
    ring = nx.circulant_graph(9, [1, 2])
    failing = iabc.check(ring, 1, lose=2)
    assert failing.lose == 2 and not iabc.check(ring.subgraph(set(ring) - set(failing.witness.lost_nodes)), 1)
    assert iabc.single_losses(nx.complete_graph(4), 1).fatal == [0, 1, 2, 3]
    ring.add_edges_from(iabc.harden(ring, 1, lose=2, time_limit=2).added)
    assert iabc.check(ring, lose=2).tolerates == 1
    killed = iabc.simulate(ring, 1, kill={3: 2, 5: 1})
    assert killed.agreed and killed.dead_nodes == [3, 5] and killed.trace[1, 3] == killed.values[3]
    assert iabc.robustness(ring, 3, leaders=[0, 1, 2]).leaders == [0, 1, 2]
    led = iabc.simulate(ring, 1, model="node-local", leaders=[0, 1, 2])
    assert led.reached_leaders and led.trace[0, :3].tolist() == led.trace[-1, :3].tolist()
    with pytest.raises(iabc.InputError, match="at least one"):
        iabc.robustness(ring, leaders=[])


def test_a_shortfall_is_not_claimed_where_links_may_be_doubled():
    pair = (write("pair.txt", "a b\n"), "--undirected --parallel -f 1")
    assert "more" not in run("check", *pair, code=1).stdout.split("Left group")[0]
    assert answer("check", *pair, code=1)["missing_in_links"] == {}
    assert len(answer("harden", *pair)["added"]) == 1


def test_parallel_links_count_towards_a_degree_in_every_model():
    links = write("links.txt", "a b\n" * 3 + "a c\na d\nb c\nb d\n")
    question = (links, "--undirected --parallel -f 1 --model node")
    assert answer("harden", *question)["greatest_degree"] == 5
    assert "needs 3 senders" in run("check", *question, code=1).stdout
    crowded = (write("crowded.txt", "a b\n" * 3 + "a c\nb c\nb d\nc d\n"), *question[1:])
    assert (
        "needs 5 incoming links, and the limit is 4"
        in run("harden", *crowded, "--max-degree 4", code=1).stdout
    )
