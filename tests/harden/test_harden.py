import json
import math

import iabc
import networkx as nx
import pytest
from program import ORCHARD, answer, generate, refusal, run, write


def test_a_dear_link_does_not_hide_the_cheap_ones():
    rows = "a,b,1000000000000.01\nb,c,0.1\nc,d,0.2\nb,d,0.31\n"
    network = write("empty.dot", "graph { a; b; c; d }")
    found = answer("harden", network, "-f 0 --candidates", write("costs.csv", "from,to,cost\n" + rows))
    assert found["optimal"] and found["cost"] == found["lower_bound"] == 1000000000000.31
    assert "costing 1000000000000.31," in run("harden", network, "-f 0 --candidates costs.csv").stdout
    assert "costs.csv:1" in refusal(
        "harden", network, "-f 0 --candidates", write("costs.csv", "a,b,9007199254740993\n")
    )


def test_the_answer_says_what_it_buys():
    found = answer("harden", ORCHARD[0], "--radius 25 -f 1 --epsilon 0.1 -o cured.graphml")
    graph = nx.read_graphml("cured.graphml")
    places = {node: (data["x"], data["y"]) for node, data in graph.nodes(data=True)}
    lengths = [math.dist(places[a], places[b]) for a, b in found["added"]]
    assert (found["longest_link"], found["total_length"]) == pytest.approx((max(lengths), sum(lengths)))
    assert found["greatest_degree"] == max(degree for _, degree in graph.degree)
    assert found["rounds"] == min(2 * found["worst_seen"], found["proved"] or math.inf)


def test_a_second_repair_keeps_the_marks_of_the_first():
    first = answer("harden", generate("ring -n 7 -k 1", "ring.gml"), "-f 1 -o once.graphml")["added"]
    second = answer("harden once.graphml -f 2 -o twice.graphml")["added"]
    marked = [link[:2] for link in nx.read_graphml("twice.graphml").edges(data="added") if link[2]]
    assert first and second and set(map(frozenset, marked)) == set(map(frozenset, first + second))


def test_a_large_network_is_repaired_without_hubs():
    network = generate("ring -n 160 -k 1", "ring.gml")
    found = answer("harden", network, "-f 1 --max-degree 6 --time-limit 3 -o cured.gml")
    assert found["greatest_degree"] <= 6 and found["ending"] == "time limit"
    assert answer("check cured.gml -f 1")["verdict"] == "holds"


def test_without_a_time_limit_it_stops_when_it_stalls():
    done = run("harden", generate("random -n 14 -p 0 --undirected", "empty.gml"), "-r 7").stdout
    assert "no longer made progress" in done and "--time-limit" in done


def test_limits_that_cannot_be_met():
    ring = generate("ring -n 9 -k 1", "ring.gml")
    assert "needs 3 incoming links" in answer("harden", ring, "-f 1 --max-degree 2", code=1)["reason"]
    # Nine nodes cannot all have three two-way links.
    assert "every choice" in answer("harden", ring, "-f 1 --max-degree 3", code=1)["reason"]
    slow = answer("harden", ring, "-f 1 --rounds 2", code=3)
    assert slow["added"] is None and slow["rounds"] > 2
    assert answer("harden", ring, "-r 6", code=1)["witness"]
    for options in (
        "",
        "-f 1 -r 2",
        "-f 1 -s 2",
        "-r 0",
        "-r 2 --lose 1",
        "-r 2 --model node",
        "-f 1 --rounds 0",
    ):
        assert refusal("harden", ring, options)


@pytest.mark.parametrize(("r", "s"), [(1, 1), (1, 3), (3, 1), (3, 2), (4, 6), (6, 20)])
def test_generate_is_as_robust_as_asked(r, s):
    network = generate(f"tolerant -n 14 -r {r} -s {s}")
    assert answer("robustness", network, f"-r {r} -s {s}")["verdict"] == "holds"


def test_python_has_the_same_goals_and_limits():
    graph = nx.cycle_graph(8)
    found = iabc.harden(graph, r=2, s=2, max_degree=5, rounds=400, epsilon=0.01)
    graph.add_edges_from(found.added)
    assert iabc.robustness(graph, 2, 2) and found.rounds <= 400
    assert found.greatest_degree == max(degree for _, degree in graph.degree) <= 5
    with pytest.raises(iabc.InputError, match="either"):
        iabc.harden(graph)
    with pytest.raises(iabc.InputError, match="digits"):
        iabc.harden(graph, 1, candidates=[(0, 2, 2**53 + 1)])


def test_the_added_links_keep_awkward_names_in_json():
    names = ["plain", 'q"uote', "back\\slash", "\x1b[2J", "\u202eé"]
    network = write("names.json", json.dumps({"nodes": [{"id": name} for name in names], "links": []}))
    printed = run("harden", network, "-f 0 --undirected --json").stdout
    assert "\x1b" not in printed and "\u202e" not in printed and printed.count("\n") == 1
    added = json.loads(printed)["added"]
    assert len(added) == 4 and {name for link in added for name in link} == set(names)
    assert answer("harden", generate("complete -n 4"), "-f 1")["added"] == []


@pytest.mark.parametrize("goal", ["-f 1", "-r 2"])
def test_a_single_node_is_certified(goal):
    assert answer("harden", write("one.dot", "graph { a }"), goal)["certified"]


def test_the_least_radius_is_certified():
    assert "Certified" in run("harden", ORCHARD[0], "-f 2 --least-radius").stdout
    assert answer("harden", ORCHARD[0], "-f 2 --least-radius --lose 1")["radius_certified"]
    assert iabc.least_radius(iabc.read(ORCHARD[0], radius=1), 2, model="node").radius_certified


def test_the_least_radius_assumes_no_radius():
    assert "within" not in run("harden", ORCHARD[0], "-f 2 --least-radius").stdout
    assert answer("harden", ORCHARD[0], "-f 2 --least-radius")["assumptions"] == []
