"""The module beside other threads and processes."""

import subprocess
import sys

import pytest
from program import IABC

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
