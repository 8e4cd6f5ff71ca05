"""What `step` makes of labelled states, of graphs that change, and of weights."""

import warnings

import iabc
import networkx as nx
import numpy as np
import pandas as pd
import pytest

PATH = nx.path_graph("abc")


def test_labelled_states_go_by_node_as_in_a_run():
    series = pd.Series({"c": 9.0, "a": 0.0, "b": 3.0})
    expected = iabc.simulate(PATH, 0, inputs=series, rounds=1).trace[1].tolist()
    assert expected == [1.5, 4, 6]
    assert iabc.step(PATH, series, 0).tolist() == iabc.step(PATH, dict(series), 0).tolist() == expected
    assert iabc.step(PATH, series.to_frame(), 0)[:, 0].tolist() == expected
    assert iabc.step(PATH, pd.Series([0.0, 3.0, 9.0]), 0).tolist() == expected
    numbered = nx.relabel_nodes(PATH, {"a": 2, "b": 0, "c": 1})
    with pytest.warns(UserWarning, match="first appear"):
        assert iabc.step(numbered, pd.Series([3.0, 9.0, 0.0]), 0).tolist() == expected


@pytest.mark.parametrize(
    ("index", "cause"), [("abz", "no node 'z'"), ("abb", "twice"), ("ab", "'c' has no state")]
)
def test_an_index_must_name_each_node_once(index, cause):
    with pytest.raises(iabc.InputError, match=cause):
        iabc.step(PATH, pd.Series(0.0, list(index)), 0)
    with pytest.raises(iabc.InputError, match=cause.replace("state", "input")):
        iabc.simulate(PATH, 0, inputs=pd.Series(0.0, list(index)))


def test_a_delivery_ratio_counts_from_the_moment_that_it_is_set():
    graph = nx.path_graph(2)
    graph[0][1].update({f"key{number}": 0 for number in range(20)})
    assert iabc.step(graph, [0, 2], 0).tolist() == [1, 1]
    graph[0][1]["pdr"] = 0
    assert iabc.step(graph, [0, 2], 0).tolist() == [0, 2]
    del graph[0][1]["pdr"]
    assert iabc.step(graph, [0, 2], 0).tolist() == [1, 1]


def test_mixing_weights_are_not_taken_for_links_in_silence():
    weights = np.array([[0.9, 0.1], [0.1, 0.9]])
    with pytest.warns(UserWarning, match="weights are ignored"):
        assert iabc.step(weights, [0, 2], 0).tolist() == [1, 1]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for plain in iabc.read(weights), np.ones((2, 2)):
            iabc.step(plain, [0, 2], 0)
