"""Networks that move, from the command line and from Python."""

import json
from pathlib import Path
from xml.etree import ElementTree

import iabc
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from harness import run as measured
from program import IABC, ROOT, answer, refusal, run, shared, write

PATH = ROOT / "examples" / "patrol.csv"
PATROL = [PATH, "--radius 50 --time time"]


def answers(*arguments):
    return [json.loads(line) for line in run(*arguments, "--json", code=None).stdout.splitlines()]


def graphs():
    for time, rows in pd.read_csv(PATH).groupby("time"):
        graph = nx.Graph()
        graph.add_nodes_from((row.robot, {"pos": (row.x, row.y)}) for row in rows.itertuples())
        graph.add_edges_from(nx.geometric_edges(graph, 50))
        yield time, graph


def test_each_snapshot_is_answered_as_its_own_network():
    assert [(each["time"], each["tolerates"]) for each in answers("check", *PATROL)] == [
        (time, iabc.check(graph).tolerates) for time, graph in graphs()
    ]
    assert [each["r"] for each in answers("robustness", *PATROL)] == [
        iabc.robustness(graph).r for _, graph in graphs()
    ]
    assert [each["links"] for each in answers("info", *PATROL)] == [2 * graph.size() for _, graph in graphs()]


def test_the_weakest_moment_can_be_verified_and_hardened():
    summary = answer("check", *PATROL, "-f 1 --summary --plot timeline.svg", code=1)
    failing = [each["time"] for each in answers("check", *PATROL, "-f 1") if each["verdict"] == "fails"]
    assert 0 < len(failing) < 24
    assert failing == [
        time for each in summary["outages"] for time in range(each["first"], each["last"] + 1, 5)
    ]
    moment = ["--at", summary["weakest"]["time"]]
    assert answer("verify", *PATROL, write("weakest.json", json.dumps(summary["weakest"])), *moment)["valid"]
    assert answer("harden", *PATROL, "-f 1", *moment)["added"]
    assert "weakest, at time" in "".join(ElementTree.parse("timeline.svg").getroot().itertext())
    assert "--at TIME" in refusal("harden", *PATROL, "-f 1")
    assert "--time time" in refusal("check", PATH, "--radius 50")
    assert "--step needs --time" in refusal("check", PATH, "--radius 50 --step 1")


@pytest.mark.parametrize("adversary", ["drop", "random", "extreme", "greedy", "split"])
@pytest.mark.parametrize("model", ["link", "node"])
def test_round_k_uses_snapshot_k(adversary, model):
    words = ["simulate", *PATROL, "-f 1 --rounds 60 --model", model]
    result = answer(*words, "--adversary", adversary, "--trace trace.csv --record faults.csv", code=None)
    trace, faults = (
        pd.read_csv("trace.csv", index_col=0, float_precision="round_trip"),
        pd.read_csv("faults.csv", dtype={"value": str}),
    )
    networks = [graph for _, graph in graphs()]
    for round in range(1, 61):
        lies = [
            (a, b, None if value == "drop" else float(value))
            for _, a, b, value in faults[faults["round"] == round].values
        ]
        assert (
            iabc.step(networks[(round - 1) % 24], trace.loc[round - 1], 1, lies=lies) == trace.loc[round]
        ).all()
    assert result["valid"] and len(faults) > 0


def test_a_run_that_fails_promises_nothing_by_the_union():
    write(
        "turns.csv",
        "t,from,to\n" + "".join(f"{turn},{node},{node ^ turn}\n" for turn in (1, 2, 3) for node in range(4)),
    )
    assert "overstates" in run("check turns.csv -f 1").stdout
    printed = run("simulate turns.csv -f 1 --time t --max-rounds 50", code=1).stdout
    assert "No agreement" in printed and "will come" not in printed
    assert "in round 2" in refusal(
        "simulate turns.csv -f 1 --time t --script", write("s.csv", "2,0,1,drop\n")
    )
    assert answer("simulate", *PATROL, "-f 1 --trials 20 --dimensions 2")["agreed_trials"] == 20


def test_python_has_the_timeline_and_plays_it():
    snapshots = iabc.read(PATH, radius=50, time="time")
    assert [network.time for network in snapshots] == list(range(0, 120, 5)) and len(snapshots) == 24
    timeline = iabc.check(snapshots)
    assert timeline.proved.tolist() == [iabc.check(network).tolerates for network in snapshots]
    assert timeline.weakest.witness == iabc.check(snapshots.at(timeline.weakest_time)).witness
    assert not iabc.check(snapshots, 1) and iabc.check(snapshots, 0) and iabc.robustness(snapshots, 1)
    framed = iabc.read(pd.read_csv(PATH), radius=50, time="time")
    assert iabc.robustness(framed).outages == iabc.robustness(snapshots).outages
    assert iabc.simulate(snapshots, 1).values == answer("simulate", *PATROL, "-f 1")["values"]
    with pytest.raises(iabc.InputError, match="`at`"):
        iabc.harden(snapshots, 1)


@pytest.mark.parametrize(
    "form", [lambda hears: hears, nx.from_numpy_array, lambda hears: np.argwhere(hears).tolist()[::-1]]
)
def test_the_network_may_be_a_function_of_the_states(form):
    places = np.random.default_rng(3).uniform(0, 80, (10, 2))

    def hears(states):
        return np.linalg.norm(states[:, None] - states, axis=2) < 60

    def cut_one(view):
        assert len(view.network.links) == hears(view.states).sum() - 10
        return [(*view.network.links[0], None)]

    result = iabc.simulate(lambda round, states: form(hears(states)), 1, inputs=places, adversary=cut_one)
    first = np.argwhere(hears(places) & ~np.eye(10, dtype=bool))[0]
    assert (
        result.agreed
        and (result.trace[1] == iabc.step(hears(places), places, 1, lies=[(*first, None)])).all()
    )
    assert iabc.simulate(lambda round, states: [], 0, inputs={"a": 1, "b": 2}, rounds=3).values == {
        "a": 1,
        "b": 2,
    }


def test_networkx_writes_dynamic_gexf_that_is_read():
    graph = nx.Graph(mode="dynamic")
    graph.add_edge("a", "b", start=1, end=2)
    graph.add_edge("b", "c", spells=[(1, 1), (4, 6)])
    nx.write_gexf(graph, "moving.gexf")
    assert [(each["time"], each["links"]) for each in answers("info moving.gexf --time time")] == [
        (1, 4),
        (2, 2),
        (3, 0),
        (4, 2),
    ]


def test_a_real_radio_trace():
    path = shared("data/wireless/grenoble_4.k7.gz")
    rows = pd.read_csv(path, skiprows=1, parse_dates=["datetime"]).dropna(subset=["src", "dst"])
    step = (rows.datetime - rows.datetime.min()) // pd.Timedelta(hours=4)
    reliable = (rows.groupby([step, "src", "dst"]).pdr.mean() >= 0.5 - 1e-12).groupby(level=0).sum()
    found = answers("info", path, "--time datetime --step 14400 --weight pdr --min-weight 0.5")
    assert {index: each["links"] for index, each in enumerate(found) if each["links"]} == reliable.to_dict()


def test_memory_does_not_grow_with_the_snapshots():
    peaks = []
    for count in (20_000, 200_000):
        rows = (
            f"{time},r{robot},{robot * (1 + time % 2)},0\n" for robot in range(4) for time in range(count)
        )
        Path("long.csv").write_text("t,name,x,y\n" + "".join(rows))
        done = measured(
            IABC,
            "check",
            "long.csv",
            "--time",
            "t",
            "--radius",
            3,
            "-f",
            1,
            "--json",
            "--summary",
            "--threads",
            1,
        )
        assert done.answer["outage_count"] == count // 2
        peaks.append(done.peak_bytes)
    assert answer("check long.csv --time t --radius 3 -f 1 --summary --certify", code=1)["certified"]
    assert peaks[1] < peaks[0] + 2**21


def test_a_snapshot_with_an_absent_node_can_be_hardened():
    rows = [
        f"{time},{name},{x},0\n" for time in (0, 1) for x, name in enumerate("abcde") if (time, x) != (1, 4)
    ]
    path = write("robots.csv", "time,name,x,y\n" + "".join(rows))
    found = answer("harden", path, "--radius 9 --time time --at 1 -f 1 --time-limit 1")
    assert len(found["added"]) == 3 and "least_radius" not in found
