"""Four real nodes on loopback, and what they log."""

import json
import os
import socket
import struct
from pathlib import Path

import pytest
from program import IABC, answer, generate, run, started, wait_until, write

PACKET = struct.Struct(">8sQQIIId")
INPUTS = {"0": 0.0, "1": 1.0, "2": 5.0, "3": 9.0}
PERIODS = "--epsilon 0.1 --range 0 9 --slot 25 --every 0.25 --start +0"


def free_address(host):
    with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_DGRAM) as probe:
        try:
            probe.bind((host, 0))
        except OSError:
            pytest.skip(f"{host} is not available")
        return f"[{host}]:{probe.getsockname()[1]}"


def deploy(options, addresses=None):
    addresses = addresses or [free_address(f"127.0.0.{1 + node}") for node in range(4)]
    write(
        "hosts.csv",
        "node,address\n" + "".join(f"{node},{address}\n" for node, address in enumerate(addresses)),
    )
    return answer("deploy", generate("complete -n 4"), "-f 1 -o site --hosts hosts.csv", options)


def node(name, *options, **keywords):
    reading = "" if any("--input-file" in str(option) for option in options) else f"--input {INPUTS[name]}"
    return started(f"node site/{name}.json --log {name}.log --json", reading, *options, **keywords)


def events(name, kind="round"):
    lines = Path(f"{name}.log").read_text().split("\n")[:-1] if Path(f"{name}.log").exists() else []
    return [event for event in map(json.loads, lines) if event["event"] == kind]


def configuration(name):
    return json.loads(Path(f"site/{name}.json").read_text())


def edit(name, **fields):
    replace(f"site/{name}.json", json.dumps(configuration(name) | fields))
    os.chmod(f"site/{name}.json", 0o600)


def replace(path, text):
    write("part", text).rename(path)


def results(name):
    return events(name, "result")


def next_result(name, condition=lambda result: result["settled"]):
    """A busy machine may spoil any one period, so tests wait for one that shows what they look for."""
    seen = len(results(name))
    return wait_until(lambda: next(filter(condition, results(name)[seen:]), None))


def status(name):
    done = run(f"status site/{name}.json --json", code=None)
    return json.loads(done.stdout) if done.returncode == 0 else None


def stop(process):
    process.terminate()
    output, notes = process.communicate(timeout=60)
    assert process.returncode == 0, notes
    return output, notes


def mocked(clock="clock", hosts="hosts"):
    """An environment in which these files are the wall clock's lead and the resolver's table."""
    library = str(IABC.parent / "tests" / "liboutside_world.so")
    return os.environ | {"LD_PRELOAD": library, "MOCK_CLOCK": clock, "MOCK_HOSTS": hosts}
