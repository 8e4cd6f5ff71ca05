"""The module beside other threads and processes."""

import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import iabc
import networkx as nx
import pytest
from program import IABC, ROOT, write

CALLS = [
    "iabc.check(hard, 4, time_limit=0)",
    "iabc.check(small, 1)",
    "iabc.simulate(small, 1, rounds=10**9, trace=False, adversary=lambda view: [])",
    "iabc.step(hard, numpy.zeros((150, 2000)), 1)",
    "iabc.generate('regular', 3000, k=8)",
]


@pytest.mark.parametrize("call", CALLS)
def test_the_interpreter_exits_while_a_daemon_thread_is_at_work(call):
    script = f"""
import threading, time, numpy, iabc
hard, small = iabc.generate("regular", 150, k=12), iabc.generate("complete", 5)

class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)  # Draws the exit out, so that the thread wakes up during it.

def work():
    while True:
        {call}

threading.Thread(target=work, daemon=True).start()
time.slow = Slow()
time.sleep(0.2)
"""
    done = subprocess.run(
        [sys.executable, "-c", script],
        env={"PYTHONPATH": IABC.parent / "python"},
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert (done.returncode, done.stderr) == (0, "")


def copy_of(value):
    return pickle.loads(pickle.dumps(value))


def facts(network):
    return (
        network.nodes,
        network.links,
        network.added,
        network.positions,
        network.directed,
        network.parallel,
        network.time,
        iabc.info(network).json,
    )


def test_networks_survive_pickling():
    orchard = iabc.read(ROOT / "examples/orchard.csv", radius=25)
    cables = iabc.read(nx.MultiDiGraph([((0, 0), 1), ((0, 0), 1), (1, "1")]), parallel=True)
    for network in orchard, cables, iabc.harden(orchard, 1, time_limit=0.2).network:
        assert facts(copy_of(network)) == facts(network)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ((ROOT / "examples/patrol.csv").read_text(), {"time": "time", "radius": 47}),
        ("from,to,start,end\na,b,0,3\nb,c,2,5\nc,a,0.5,1\n", {"time": "start"}),
        (
            "time,from,to,weight\n2026-01-01T00:00:00Z,a,b,1\n2026-01-01T00:00:01Z,b,a,3\n2026-01-01T00:00:09Z,a,b,5\n",
            {"time": "time", "step": 2.5, "min_weight": 2},
        ),
    ],
    ids=["positions", "intervals", "dates"],
)
def test_snapshots_survive_pickling_without_their_file(text, options):
    path = write("moving.csv", text)
    snapshots = iabc.read(path, **options)
    path.unlink()
    copy = copy_of(snapshots)
    assert list(map(facts, copy)) == list(map(facts, snapshots))
    assert iabc.check(copy).json == iabc.check(snapshots).json
    last = list(snapshots)[-1]
    assert facts(copy.at(last.time)) == facts(copy_of(last)) == facts(last)


def test_a_process_pool_takes_networks_and_returns_repairs():
    rings = [iabc.generate("ring", nodes, k=1) for nodes in (4, 6)]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        repairs = list(pool.map(iabc.harden, rings, [1, 1]))
    assert [len(repair.added) for repair in repairs] == [2, 3]
    assert all(iabc.check(repair.network, 1) and "<svg" in repair.svg for repair in repairs)
