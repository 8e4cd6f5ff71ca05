import hmac
import json
import os
import signal
import threading
from pathlib import Path

import iabc
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from program import ORCHARD, TEMPERATURES, answer, generate, run, write


def test_every_kind_of_network_gives_the_same_answer():
    graph = nx.complete_graph(6)
    matrix = nx.to_numpy_array(graph)
    for network in (
        graph,
        matrix,
        scipy.sparse.csr_array(matrix),
        list(graph.to_directed().edges),
        iabc.read(list(graph.edges), directed=False),
    ):
        assert iabc.check(network).tolerates == 2
    assert iabc.read(np.array([[0, 1], [0, 0]])).links == [(0, 1)]
    assert iabc.read(np.array([[0, 1], [0, 0]]), transpose=True).links == [(1, 0)]


def test_node_objects_are_kept():
    graph = nx.relabel_nodes(nx.cycle_graph(4), {0: (0, 0), 2: "1", 3: frozenset("a")})
    result = iabc.check(graph, 1)
    assert not result and set(result.witness.left + result.witness.right) == set(graph)
    graph.add_edges_from(iabc.harden(graph, 1).added)
    assert iabc.check(graph, 1) and iabc.robustness(graph).r == 2
    assert iabc.robustness(graph, 2, 4) and set(iabc.robustness(graph, r=3).witness.left) < set(graph)
    assert iabc.rounds(graph, 1, epsilon=0.001).proved == 10


def test_rounds_in_another_model_with_its_slowest_run():
    graph = nx.complete_graph(5)
    result = iabc.rounds(graph, 1, epsilon=0.01, model="node", record="f.csv", record_inputs=Path("in.csv"))
    assert result.suggested_is_proved and result.pair_rounds == result.proved and result.paper_log10 is None
    assert result.slowest_faulty_nodes[0] in graph
    replay = answer(
        "simulate",
        generate("complete -n 5"),
        "-f 1 --model node --epsilon 0.01 --script f.csv --inputs in.csv",
    )
    assert replay["rounds"] == result.worst_seen
    assert iabc.rounds(graph, 1, range=(1e15, 2e15)).least_epsilon > 0.25


def test_a_run_matches_the_command_line():
    run = iabc.simulate(iabc.read(ORCHARD[0], radius=40), 2, inputs=TEMPERATURES)
    assert run.values == answer("simulate", *ORCHARD, "-f 2 --inputs", TEMPERATURES)["values"]
    assert run.trace.shape == (run.rounds + 1, 24) and list(run.trace[-1]) == [
        run.values[node] for node in run.nodes
    ]
    assert repr(run).startswith("Agreed on")


def test_an_adversary_can_be_a_function():
    graph = nx.complete_graph("abcd")
    run = iabc.simulate(
        graph,
        1,
        inputs={"a": 0, "b": 2, "c": 4, "d": 6},
        rounds=1,
        adversary=lambda view: [("b", "a", view.states.max() + 1)],
    )
    assert run.values["a"] == 3
    with pytest.raises(ZeroDivisionError):
        iabc.simulate(graph, 1, adversary=lambda view: [("b", "a", 1 / 0)])


@pytest.mark.parametrize(
    "call",
    [
        lambda: iabc.check("missing.txt"),
        lambda: iabc.check([(1, 2)], -1),
        lambda: iabc.check([(1, 2)], model="x"),
        lambda: iabc.check(np.ones((2, 3))),
        lambda: iabc.simulate([(1, 2)], 0, inputs={1: 0}),
        lambda: iabc.check([[0, 1, 1]]),
    ],
)
def test_errors_are_ordinary_exceptions(call):
    with pytest.raises(ValueError):
        call()


def test_a_long_call_releases_the_gil_and_answers_ctrl_c():
    hard = iabc.read(nx.random_regular_graph(8, 400, seed=1))
    # The timer's thread can only run if the call has let go of the GIL.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        iabc.check(hard, 2, time_limit=0)


def test_notebook_output_escapes_names():
    assert "<i>" not in iabc.check([("<i>", "b")], 1)._repr_html_()


def test_views_and_dictionaries_are_the_graph_that_they_show():
    graph = nx.grid_2d_graph(2, 3)
    graph.add_node((9, 9))
    whole = set(graph.to_directed().edges)
    for source in (
        graph.edges,
        graph.edges(data=True),
        nx.MultiGraph(graph).edges,
        graph.to_directed().in_edges,
        graph.adj,
        nx.to_dict_of_lists(graph),
        nx.to_dict_of_dicts(graph),
    ):
        network = iabc.read(source)
        assert set(network.links) == whole and set(network.nodes) == set(graph)
    for kind in (nx.DiGraph, nx.MultiDiGraph):
        assert iabc.read(kind([(0, 1), (1, 2, {"pdr": 0})]).in_edges).links == [(0, 1)]
        assert iabc.read(kind([(0, 1), (1, 2)]).edges(0)).links == [(0, 1)]
    assert set(iabc.read(nx.path_graph(3).edges(0)).links) == {(0, 1), (1, 0)}
    assert iabc.read({("a", "b"): 0.5, ("b", "c"): 2}).links == [("a", "b"), ("b", "c")]
    assert iabc.read(nx.DiGraph([(0, 1, {"pdr": 0.0}), (1, 0, {"pdr": 0.5})])).links == [(1, 0)]
    for source in (graph.nodes, graph.degree, nx.circular_layout(nx.path_graph(3)), {"a": "bc"}, 7):
        with pytest.raises(iabc.InputError):
            iabc.read(source)


def test_tables_of_pandas():
    graph = nx.gnp_random_graph(8, 0.5, seed=2, directed=True)
    matrix, pairs = nx.to_pandas_adjacency(graph), nx.to_pandas_edgelist(graph)
    for table in (
        matrix.astype("Int64"),
        matrix.astype("Int64").replace(0, pd.NA),
        matrix.astype("boolean"),
        matrix.rename(columns=str),
        matrix[matrix.columns[::-1]],
        pairs.astype("Int64"),
        pairs[["target", "source"]],
    ):
        assert set(iabc.read(table).links) == set(graph.edges)


def test_a_matrix_whose_rows_may_receive_raises_a_question():
    laplacian = np.array([[1, -1, 0], [0, 1, -1], [0, 0, 0]])
    with pytest.raises(iabc.InputError, match="Laplacian"):
        iabc.read(laplacian)
    assert iabc.read(laplacian, transpose=True).links == [(1, 0), (2, 1)]
    assert iabc.read(laplacian, format="matrix").links == [(0, 1), (1, 2)]


def test_results_state_the_assumptions():
    path = write("links.m", "A = [0 1 1; 1 0 1; 1 1 0];\nB = [0 1 0; 0 0 1; 1 0 0];")
    network = iabc.read(path, variable="A")
    assert network.assumptions == answer("info", path, "--variable A")["assumptions"] != []
    for result in (
        iabc.check(network),
        iabc.rounds(network, 0),
        iabc.simulate(network, 0),
        iabc.harden(network, 0),
    ):
        assert result.assumptions == network.assumptions and network.assumptions[0] in repr(result)
    assert "one way" in iabc.check([(1, 2)]).assumptions[0]
    assert iabc.check(nx.path_graph(2)).assumptions == []


def test_nodes_agree_over_the_callers_own_transport():
    run("deploy", generate("complete -n 4"), "-f 1 -o site --epsilon 0.01 --every 5 --start 1000")
    sources = [
        Path("site/0.json"),
        "site/1.json",
        Path("site/2.json").read_text(),
        json.loads(Path("site/3.json").read_text()),
    ]
    nodes = {node.name: node for node in map(iabc.Node, sources)}
    senders = {name: json.loads(Path(f"site/{name}.json").read_text())["senders"] for name in nodes}
    keys = {(peer["id"], name): bytes.fromhex(peer["key"]) for name in nodes for peer in senders[name]}
    inputs = [0.1, 0.9, 0.4, 0.2]
    for node, value in zip(nodes.values(), inputs, strict=True):
        node.set_reading(value, 999)
    results, now = [], 999
    while len(results) < 4:
        outputs = [node.advance(now) for node in nodes.values()]
        for packet in (packet for output in outputs for packet in output.packets):
            assert (
                packet.data[44:]
                == hmac.digest(keys[packet.data[31], packet.receiver], packet.data[:44], "sha512")[:32]
            )
            assert not nodes[packet.receiver].receive(packet.data[:-1], now)
            assert nodes[packet.receiver].receive(bytearray(packet.data), now)
        results += [result for output in outputs for result in output.results]
        now = nodes["0"].due
    expected = iabc.simulate(nx.complete_graph(4), 1, inputs=inputs, adversary="none", rounds=7)
    assert [result.value for result in results] == list(expected.values.values())
    assert all(result.settled and result.reading == "fresh" for result in results)
    status = nodes["0"].status(now)
    assert (
        status.last_result == results[0]
        and status.senders["1"].problem is None
        and "waits for period 2" in str(status)
    )
    alone = nodes["0"].advance(1005).results + nodes["0"].advance(1009).results
    assert (alone[0].settled, alone[0].local_spread, alone[0].reading) == (False, float("inf"), "stale")
    with pytest.raises(iabc.InputError, match="is missing"):
        iabc.Node({"version": 1})
