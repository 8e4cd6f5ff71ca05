"""Links that are switched off, in whatever Python users have."""

import math

import iabc
import networkx as nx
import numpy as np
import pandas as pd
import pytest

ROWS = [("a", "b", {"status": "closed", "cost": 1}), ("b", "c", {"status": "open", "cost": 5})]


def sources():
    table = pd.DataFrame({"source": a, "target": b, **details} for a, b, details in ROWS)
    table.to_csv("a.csv", index=False)
    return [ROWS, nx.DiGraph(ROWS), nx.to_dict_of_dicts(nx.DiGraph(ROWS)), table, "a.csv"]


@pytest.mark.filterwarnings("ignore")
def test_each_kind_of_source_asks_and_takes_the_answer():
    for source in sources():
        with pytest.raises(iabc.InputError, match="where=") as asked:
            iabc.read(source)
        assert {"where": "status=closed"} in asked.value.choices
        for where in (
            "status=closed",
            ["status!=open"],
            {"status": "closed"},
            {"status": "*", "cost": [1, 2]},
        ):
            network = iabc.read(source, where=where)
            assert (network.links, network.nodes) == ([("a", "b")], ("a", "b", "c"))
        assert iabc.read(source, where="status=*", weight="cost", max_weight=2).links == [("a", "b")]


def test_two_way_and_parallel_links_are_sifted_one_by_one():
    graph = nx.MultiGraph([(2, 1, {"u": 1}), (2, 1, {"u": 0}), (2, 1, {"u": 1}), (1, 0, {"u": 0})])
    assert sorted(iabc.read(graph, where={"u": 1}, parallel=True).links) == [(1, 2), (1, 2), (2, 1), (2, 1)]
    assert sorted(iabc.read(graph, where={"u": 1}).links) == [(1, 2), (2, 1)]


def test_step_sees_a_cost_that_became_infinite():
    graph = nx.complete_graph(3)
    nx.set_edge_attributes(graph, 1.0, "cost")
    states = np.array([0.0, 3.0, 6.0])
    assert iabc.step(graph, states, 0)[0] == 3
    graph[0][2]["cost"] = math.inf
    assert iabc.step(graph, states, 0)[0] == 1.5


def test_nan_is_no_node():
    with pytest.raises(iabc.InputError, match="NaN"):
        iabc.read([(1.0, 2.0), (2.0, math.nan)])


@pytest.mark.filterwarnings("ignore")
def test_a_choice_of_several_tables_is_a_list(tmp_path):
    path = tmp_path / "a.json"
    path.write_text('{"one": [{"from": 1, "to": 2}], "two": [{"from": 2, "to": 3}]}')
    with pytest.raises(iabc.InputError) as asked:
        iabc.read(path)
    assert [len(iabc.read(path, **choice).links) for choice in asked.value.choices] == [1, 1, 2]
