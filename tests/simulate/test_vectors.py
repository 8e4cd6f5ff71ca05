"""Vector states, from the command line and from Python, and `iabc.step`."""

import copy
import csv
import json
import os
import pickle
import re
import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import iabc
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from nodes import deploy, events, status
from program import IABC, ORCHARD, ROOT, answer, generate, refusal, run, started, wait_until, write

PLACES = ["--inputs", ORCHARD[0], "--columns x y"]


def rows(path):
    return list(csv.reader(Path(path).read_text().splitlines()))


def test_a_recorded_run_replays_whole_and_coordinate_by_coordinate():
    whole = answer("simulate", *ORCHARD, "-f 2 --record faults.csv --trace trace.csv --plot run.svg", *PLACES)
    assert whole["agreed"] and whole["columns"] == ["x", "y"] and "Paths" in Path("run.svg").read_text()
    assert answer("simulate", *ORCHARD, "-f 2 --script faults.csv", *PLACES)["values"] == whole["values"]
    swapped = answer("simulate", *ORCHARD, "-f 2 --script faults.csv --inputs", ORCHARD[0], "--columns y x")
    assert swapped["values"]["A1"] == whole["values"]["A1"][::-1]
    header, *_, last = rows("trace.csv")
    assert header[:3] == ["round", "A1:x", "A1:y"] and list(map(float, last[1:3])) == whole["values"]["A1"]
    spreads = []
    for column, name in enumerate("xy"):
        write(
            "one.csv", "".join(",".join([*row[:3], row[3 + column]]) + "\n" for row in rows("faults.csv")[1:])
        )
        alone = answer(
            "simulate",
            *ORCHARD,
            "-f 2 --script one.csv --rounds",
            whole["rounds"],
            "--inputs",
            ORCHARD[0],
            "--columns",
            name,
        )
        assert alone["values"] == {node: [values[column]] for node, values in whole["values"].items()}
        spreads.append(alone["spread"])
    assert whole["spread"] == max(spreads)
    assert "convex hull" in run("simulate", *ORCHARD, "-f 2", *PLACES).stdout


@pytest.mark.parametrize(
    "inputs, columns, cause",
    [
        ("name,x,y\n0,1,2\n1,3\n", "x y", "in.csv:3: 2 columns here, but 3 on line 2"),
        ("name,x,y\n0,1,2\n1,3,4,5\n", "x y", "in.csv:3: .* more columns"),
        ("name,x,y\n0,1,2\n1,3,\n", "x y", "in.csv:3: .* column 'y' is missing"),
        (
            "name,x,y\n0,1,2\n1,3,4\n",
            "x z",
            "in.csv:1: there is no column 'z'; the header has 'name', 'x', 'y'",
        ),
        ("name,x,y\n0,1,2\n1,3,4\n", "x x", "in.csv:1: .* twice"),
        ("0,1,2\n1,3,4\n", "x y", "in.csv:1: .* give a number from 1 to 3"),
    ],
)
def test_bad_inputs(inputs, columns, cause):
    assert re.search(
        cause,
        refusal(
            "simulate",
            generate("complete -n 2"),
            "-f 0 --inputs",
            write("in.csv", inputs),
            "--columns",
            columns,
        ),
    )


def test_scripts_must_fit_the_vectors():
    words = ["simulate", generate("complete -n 4"), "-f 1 --dimensions 2 --script"]
    assert (
        answer(*words, write("s.csv", "round,from,to,a,b\n1,0,1,drop\n2,0,1,5,drop\n"))["first_excess_round"]
        is None
    )
    assert "s.csv:1: the script has 1 value" in refusal(
        *words, write("s.csv", "round,from,to,value\n1,0,1,5\n")
    )
    assert "s.csv:2: the value" in refusal(*words, write("s.csv", "1,0,1,5,6\n2,0,1,5\n"))
    assert "single values" in refusal("matrices", *words[1:], write("s.csv", "1,0,1,5,6\n"))


@pytest.mark.parametrize(
    "options", ["--adversary greedy", "--adversary random --model node --loss 0.1", "--keys"]
)
def test_the_cluster_replays_to_the_bit(options):
    words = [generate("paper"), "-f 1 --rounds 12 --dimensions 128"]
    real = answer("cluster", *words, "--record faults.csv", options, code=None)
    assert real["values"] == answer("simulate", *words, "--script faults.csv", code=None)["values"]
    assert len(real["values"]["A"]) == 128 and real["packets"]["accepted"] > 0


def test_real_nodes_agree_on_positions():
    deploy("--dimensions 2 --epsilon 0.1 --range 0 9 --slot 25 --every 0.25 --start +0")
    assert "takes 2 finite numbers, and --input has 1" in refusal("node site/0.json --input 1")
    with ExitStack() as stack:
        for name, reading in zip("0123", ["0,9\n", "1 8\n", "[5, 2]\n", "7\n"], strict=True):
            stack.enter_context(
                started(f"node site/{name}.json --log {name}.log --input-file", write(f"{name}.txt", reading))
            )
        result = wait_until(lambda: next((each for each in events("3", "result") if each["settled"]), None))
        assert (
            result["reading"] == "garbled" and 0 <= result["value"][0] <= 5 and 2 <= result["value"][1] <= 9
        )
        assert wait_until(lambda: status("2")["last_result"])["input"] == [5, 2]
    node = iabc.Node("site/0.json", start=0)
    node.set_reading(np.array([1.5, 2]), now=0)
    assert node.dimensions == 2 and len(node.advance(0).packets[0].data) == 44 + 8 + 32
    assert "from 1 to 128" in refusal("deploy network.txt -f 1 -o other --dimensions 129")


def test_python_runs_take_every_kind_of_rows():
    graph = nx.complete_graph("abcde")
    table = np.random.default_rng(1).random((5, 2))
    frame = pd.DataFrame(table, index=list(graph), columns=["x", "y"]).assign(note="-")[::-1]
    frame.to_csv("in.csv")
    runs = [
        iabc.simulate(graph, 1, inputs=table),
        iabc.simulate(graph, 1, inputs=dict(zip(graph, map(tuple, table), strict=True))),
        iabc.simulate(graph, 1, inputs=frame, columns=["x", "y"]),
        iabc.simulate(graph, 1, inputs="in.csv", columns=["x", "y"]),
    ]
    assert all(each.agreed and each.values == runs[0].values for each in runs)
    assert (
        runs[0].trace.shape == (runs[0].rounds + 1, 5, 2)
        and runs[0].trace[-1, 0].tolist() == runs[0].values["a"]
    )
    lies = [("a", "b", [0.5, np.nan]), ("c", "d", None), ("a", "e", 0.4)]
    scripted = iabc.simulate(graph, 1, inputs=table, rounds=1, adversary=lambda view: lies)
    assert (
        scripted.trace[1] == iabc.step(graph, table, 1, lies=lies)
    ).all() and scripted.first_excess_round == 1
    with pytest.raises(iabc.InputError, match="equally many"):
        iabc.simulate(graph, 1, inputs=[[1, 2]] * 4 + [[1]])


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_step_is_the_trimmed_mean_in_any_layout(kind):
    graph = nx.complete_graph(9)
    states = np.random.default_rng(2).random((9, 37)).astype(kind)
    kept = [np.sort(np.delete(states, node, 0), 0)[2:-2].sum(0) for node in graph]
    before = states.copy()
    result = iabc.step(graph, states, 2)
    assert result.dtype == kind and np.allclose(result, (kept + states) / 5) and (states == before).all()
    assert (iabc.step(graph, np.asfortranarray(states), 2) == result).all()
    assert (iabc.step(graph, states[:, 5], 2) == result[:, 5]).all()
    for bad in (states[:5], states[:, :0], states[..., None], states.astype(complex)):
        with pytest.raises(iabc.InputError):
            iabc.step(graph, bad, 2)


def test_step_reads_a_network_once_and_again_when_it_changes(monkeypatch):
    reads = []
    monkeypatch.setattr(iabc._remembered, "read", lambda source: reads.append(1) or iabc.read(source))
    graph, matrix, pairs = nx.DiGraph([(0, 1)]), np.array([[0, 1], [0, 0]]), [(0, 1)]
    path, view = write("net.txt", "0 1\n1 0\n"), graph.subgraph([0, 1])
    for network in (graph, matrix, pairs, path):
        reads.clear()
        assert [iabc.step(network, [0, 1], 0)[1] for _ in range(3)] == [0.5] * 3 and len(reads) == 1
    assert iabc.step(view, [0, 1], 0)[0] == 0
    assert (
        iabc.step(pickle.loads(pickle.dumps(graph)), [0, 1], 0)[1]
        == iabc.step(copy.deepcopy(graph), [0, 1], 0)[1]
    )
    graph.add_edge(1, 0, pdr=1)
    matrix[1, 0] = 1
    pairs.append((1, 0))
    assert [iabc.step(network, [0, 1], 0)[0] for network in (graph, view, matrix, pairs)] == [0.5] * 4
    graph[1][0]["pdr"] = 0
    assert iabc.step(graph, [0, 1], 0)[0] == 0
    with pytest.warns(UserWarning, match="not by their numbers"):
        iabc.step([(1, 0), (0, 2)], [0, 1, 2], 0)


def test_step_releases_the_gil():
    network, states = iabc.read(nx.complete_graph(60)), np.ones((60, 20_000))
    inside, seen = threading.Event(), []
    watcher = threading.Thread(target=lambda: inside.wait() and seen.append(True))
    watcher.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        inside.set()
        ran_meanwhile = any(iabc.step(network, states, 9, threads=1) is None or seen for _ in range(50))
    finally:
        sys.setswitchinterval(interval)
    watcher.join()
    assert ran_meanwhile


def example(name, page="vectors.md"):
    environment = os.environ | {"PYTHONPATH": str(IABC.parent / "python")}
    printed = subprocess.check_output(
        [sys.executable, "-W", "error", ROOT / "examples" / name], env=environment, text=True
    )
    assert page is None or all(line in (ROOT / "docs" / page).read_text() for line in printed.splitlines())
    return [list(map(json.loads, re.findall(r"[\d.]+\d|\d", line))) for line in printed.splitlines()]


def test_the_robots_gather_unless_they_average():
    (spread, *place), (_, *dragged) = example("gathering.py")
    assert spread == 0 and max(place) < 80 < min(dragged)


def test_the_fit_survives_a_byzantine_node_unless_it_averages():
    (trimmed,), (averaged,) = example("least_squares.py")
    assert trimmed < 0.1 and averaged > 5


def test_the_robots_meet_inside_their_triangle_unless_they_trim():
    _, (*in_hull, hull_strays), (*trimmed, trimmed_strays) = example("triangle.py", "rules.md")
    assert hull_strays == 0 and sum(in_hull) <= 100 < sum(trimmed) and trimmed_strays > 1


def test_the_nodes_learn_the_digits_under_attack_unless_they_average():
    # Another processor's sums may change a guess or two, so the manual does not quote this table.
    _, averaged, *robust = example("digits.py", None)
    assert averaged[0] > 90 and min(averaged) < 30
    assert len(robust) == 5 and all(row[0] > 85 and min(row) > min(averaged) for row in robust)
