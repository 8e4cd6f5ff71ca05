"""Python can do what the command line does, and gets the same answers."""

import json
import pickle
import subprocess
import threading
from pathlib import Path
from xml.etree import ElementTree

import iabc
import nbclient
import nbformat
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from program import IABC, ORCHARD, ROOT, TEMPERATURES, answer, generate, links_read, run, wait_until, write


@pytest.fixture
def orchard():
    return iabc.read(ORCHARD[0], radius=40)


def test_dir_shows_only_the_api():
    assert set(dir(iabc)) == {*iabc.__all__, "__version__"}
    assert {"os", "Any", "_core"}.isdisjoint(dir(iabc)) and all(hasattr(iabc, name) for name in dir(iabc))


def test_generating_and_writing():
    network = iabc.generate("small-world", 30, k=3, probability=0.2, seed=5)
    assert network.nodes == tuple(range(30))
    iabc.write(network, "ours.gml")
    assert links_read("ours.gml") == links_read(
        generate("small-world -n 30 -k 3 -p 0.2 --seed 5", "theirs.gml")
    )
    assert json.loads(iabc.info("ours.gml").json) == answer("info ours.gml")
    with pytest.warns(UserWarning):
        iabc.write(iabc.generate("geometric", 20, radius=0.1), "places.txt")
    with pytest.raises(iabc.InputError):
        iabc.write(network, "network.png", format="csv")
    sizes = []
    iabc.read_each(write("two.g6", "C~\nBw\n"), lambda each: sizes.append(len(each.nodes)))
    assert sizes == [4, 3]


def test_verifying_and_formulas(orchard):
    failure = iabc.check(orchard, 3)
    assert iabc.verify(orchard, failure) and iabc.verify(orchard, write("answer.json", failure.json))
    assert iabc.verify(orchard, failure.json, 2).flaw
    assert (
        iabc.cnf(orchard, 1, model="node") == run("check", *ORCHARD, "-f 1 --model node --emit-cnf -").stdout
    )
    assert iabc.cnf(orchard, r=3, s=2) == run("robustness", *ORCHARD, "-r 3 -s 2 --emit-cnf -").stdout
    with pytest.raises(iabc.InputError):
        iabc.cnf(orchard, 1, r=2)


def test_trials_scripts_and_matrices(orchard):
    trials = iabc.trials(orchard, 2, 20, adversary="random", seed=7)
    assert json.loads(trials.json) == answer(
        "simulate", *ORCHARD, "-f 2 --adversary random --seed 7 --trials 20"
    )
    first = iabc.simulate(orchard, 2, adversary="random", seed=9, record="faults.csv", plot="run.svg")
    assert trials.to_pandas().loc[9, "rounds"] == first.rounds and "averaging" in Path("run.svg").read_text()
    assert iabc.simulate(orchard, 2, script="faults.csv", seed=9).values == first.values
    result = iabc.matrices(orchard, 2, inputs=TEMPERATURES, rounds=3)
    trace = iabc.simulate(orchard, 2, inputs=TEMPERATURES, rounds=3).trace
    assert np.allclose(np.einsum("tij,tj->ti", result.matrices, trace[:-1]), trace[1:])
    assert result.to_pandas()["row_stochastic"].tolist() == [True] * 3


def test_a_repair_goes_back_to_networkx_and_pandas():
    graph = nx.grid_2d_graph(2, 3)
    offers = pd.DataFrame([(one, other, 2.5) for one, other in nx.non_edges(graph)])
    repair = iabc.harden(graph, 1, candidates=offers, time_limit=1)
    hardened = repair.network.to_networkx()
    assert iabc.check(hardened, 1) and repair.cost == 2.5 * len(repair.to_pandas())
    marked = [(one, other) for one, other, added in hardened.edges(data="added") if added]
    assert set(map(frozenset, marked)) == set(map(frozenset, repair.added))
    assert set(map(frozenset, iabc.read(hardened).added)) == set(map(frozenset, marked))
    assert len(iabc.read(hardened, directed=True).added) == 2 * len(marked)
    hardened.remove_edges_from(marked)
    assert nx.utils.graphs_equal(hardened, graph)
    assert repair.network.to_pandas()["added"].sum() == len(marked)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_every_kind_of_graph_comes_back(kind):
    graph = kind([("a", "b"), ("a", "b"), ("b", 3)])
    graph.add_node("alone")
    back = iabc.read(graph, parallel=graph.is_multigraph()).to_networkx()
    assert type(back) is kind and nx.utils.graphs_equal(back, graph)


def test_positions_survive_networkx(orchard):
    assert iabc.read(orchard.to_networkx()).positions == orchard.positions and len(orchard.positions) == 24
    expected = answer("harden", ORCHARD[0], "-f 2 --least-radius")["least_radius"]
    assert iabc.least_radius(orchard, 2).least_radius == expected


def test_results_draw_themselves_and_can_still_be_pickled(orchard):
    patrol = iabc.read(ROOT / "examples" / "patrol.csv", radius=47, time="time")
    vectors = iabc.simulate(orchard, 1, dimensions=2)
    for result, words in (
        (iabc.check(orchard, 3), "Left group (1)"),
        (iabc.harden(orchard, 3, time_limit=1), "Link to add"),
        (iabc.single_losses(iabc.generate("complete", 4), 1), "would break it (4)"),
        (iabc.simulate(orchard, 1, model="node"), "highest input"),
        (vectors, "Paths"),
        (iabc.check(patrol), "weakest"),
    ):
        assert words in "".join(ElementTree.fromstring(result.svg).itertext())
        assert result.svg in result._repr_html_()
        assert pickle.loads(pickle.dumps(result)).json == result.json
    assert vectors.to_pandas()["A1", "2"].tolist() == vectors.trace[:, 0, 1].tolist()
    assert iabc.check(patrol).to_pandas().loc[0, "proved"] == 0
    assert "<svg" in orchard._repr_svg_()


def test_progress_comes_on_the_callers_thread_and_may_stop_the_call():
    hard = iabc.generate("regular", 200, k=30)
    threads = []

    def stop(line):
        threads.append(threading.current_thread())
        raise TimeoutError(line)

    with pytest.raises(TimeoutError, match=" s"):
        iabc.check(hard, 11, time_limit=0, progress=stop, checkpoint="search.json")
    with pytest.raises(TimeoutError, match="round"):
        iabc.simulate(hard, 1, rounds=10**12, trace=False, progress=stop)
    assert set(threads) == {threading.current_thread()} and Path("search.json").exists()


def test_deploying_and_serving():
    network = iabc.generate("complete", 4)
    assert not iabc.deploy(network, 2, "site") and not Path("site").exists()
    done = iabc.deploy(network, 1, "site", epsilon=0.01, slot_ms=30, every=1, start="+0", base_port=17950)
    assert done.rounds_proved
    results = {node: [] for node in network.nodes}
    threads = [
        threading.Thread(
            target=iabc.serve,
            args=(done.files[node], node / 3),
            kwargs={"periods": 4, "on_result": results[node].append},
        )
        for node in network.nodes
    ]
    for thread in threads:
        thread.start()
    wait_until(lambda: results[0])
    assert set(iabc.status(done.files[0]).senders) == {"1", "2", "3"}
    for thread in threads:
        thread.join()
    assert all(len(each) == 4 and any(result.settled for result in each) for each in results.values())
    assert iabc.cluster(network, 1, epsilon=0.01, program=f"{IABC}-node").agreed


def test_the_notebook(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(iabc.__file__).parents[1]))
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    shown = "".join(
        output.get("data", {}).get("text/html", "")
        for cell in notebook.cells
        for output in cell.get("outputs", [])
    )
    places = [
        shown.index(words) for words in ("No: ", "Left group", "Link to add", "Yes: ", "Agreed on", "<iframe")
    ]
    assert places == sorted(places)


def test_a_build_that_lacks_libraries_names_their_packages():
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("pugixml", "Eigen3")]
    done = subprocess.run(["cmake", "-S", ROOT, "-B", "build", *hidden], capture_output=True, text=True)
    assert done.returncode != 0 and "apt-get install libpugixml-dev libeigen3-dev\n" in done.stderr
