"""Runs the built program as a user would."""

import json
import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
IABC = Path(os.environ.get("IABC", ROOT / "build" / "release" / "iabc"))
ORCHARD = [ROOT / "examples" / "orchard.csv", "--radius", 40]
TEMPERATURES = ROOT / "examples" / "orchard-temperatures.csv"


def words(*arguments):
    """Strings are split at spaces; paths and numbers are one word each."""
    return [word for item in arguments for word in (item.split() if isinstance(item, str) else [str(item)])]


def after_each_run(done, options):
    """For a folder of tests to replace."""


def run(*arguments, code=0, program=(IABC,), **options):
    done = subprocess.run(words(*program, *arguments), capture_output=True, text=True, timeout=300, **options)
    assert code is None or done.returncode == code, done.stdout + done.stderr
    after_each_run(done, options)
    return done


def answer(*arguments, **options):
    return json.loads(run(*arguments, "--json", **options).stdout)


def refusal(*arguments, **options):
    done = run(*arguments, code=2, **options)
    assert done.stdout == ""
    return done.stderr


def links_read(*arguments):
    """As pairs of names, with a two-way link in both directions."""
    graph = json.loads(run("convert", *arguments, "--to json").stdout)
    pairs = {(link["source"], link["target"]) for link in graph["edges"]}
    return pairs if graph["directed"] else pairs | {(receiver, sender) for sender, receiver in pairs}


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def generate(recipe, name="network.txt"):
    run("generate", recipe, "-o", name)
    return Path(name)


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is missing")
    return path


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return result


@contextmanager
def started(*arguments, program=(IABC,), **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    with subprocess.Popen(words(*program, *arguments), **options) as process:
        try:
            yield process
        finally:
            process.kill()


def children_of(process):
    tasks = Path(f"/proc/{process.pid}/task").iterdir()
    return [int(child) for task in tasks for child in (task / "children").read_text().split()]


def has_ended(process_id):
    try:
        return "State:\tZ" in Path(f"/proc/{process_id}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True
