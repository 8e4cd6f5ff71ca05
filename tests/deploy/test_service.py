"""Nodes that keep running, and `iabc status`."""

import fcntl
import json
import os
import re
import shlex
import socket
import stat
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from nodes import (
    PERIODS,
    configuration,
    deploy,
    edit,
    events,
    next_result,
    node,
    replace,
    results,
    status,
    stop,
)
from program import IABC, ROOT, answer, generate, refusal, run, started, wait_until, write


def others(stack):
    return [stack.enter_context(node(name)) for name in "123"]


def test_what_deploy_and_node_refuse():
    network = generate("complete -n 4")
    assert "10 rounds of 100 ms take 1 s" in refusal(
        "deploy", network, "-f 1 -o site --rounds 10 --every 0.99"
    )
    assert "and a check round" in refusal("deploy", network, "-f 1 -o site --epsilon 0.001 --every 1")
    assert "--every" in refusal("deploy", network, "-f 1 -o site --every 0")
    assert answer("deploy", network, "-f 1 -o site --rounds 10 --every 1")["every_us"] == 1_000_000
    assert "either --input or --input-file" in refusal("node site/0.json")
    assert "not running" in refusal("status site/0.json")
    for fields, cause in [
        ({"every_us": 5}, "too short"),
        ({"range": [2, 1]}, "lower first"),
        ({"epsilon": 0}, "above 0"),
        ({"version": 5}, "version '5'"),
    ]:
        write("broken.json", json.dumps(configuration("0") | fields, indent=1))
        assert re.search(rf"broken.json:\d+: .*{cause}", refusal("node broken.json --input 1"))
    run("deploy", network, "-f 1 -o single")
    assert "--every" in refusal("node single/0.json --input 1 --periods 2")


def test_periods_follow_a_file_through_every_kind_of_trouble():
    deploy(PERIODS)
    with ExitStack() as stack:
        others(stack)
        process = stack.enter_context(node("0", "--input-file reading --max-age 2"))

        def settled_as(reading):
            return next_result("0", lambda result: result["settled"] and result["reading"] == reading)

        result = settled_as("missing")
        assert result["input"] is None and 1 <= result["value"] <= 9

        def is_fresh():
            replace("reading", "8\n2.5\n7")
            return any(result["reading"] == "fresh" and result["input"] == 2.5 for result in results("0"))

        wait_until(is_fresh)
        assert settled_as("stale")["input"] == 2.5
        assert settled_as("expired")["input"] is None
        replace("reading", "\x1b[2Jsensor error\n")
        assert settled_as("garbled")["input"] is None
        replace("reading", "1e9\n")
        assert not next_result("0", lambda result: result["out_of_range"])["settled"]
        output, notes = stop(process)
    assert list(map(json.loads, output.splitlines())) == results("0")
    assert notes.count("is garbled") == notes.count("outside the range") == 1 and "\x1b" not in notes


@pytest.mark.parametrize("source", ["-", "fifo"])
def test_periods_follow_a_pipe_and_outlive_its_writer(source):
    deploy(PERIODS)
    os.mkfifo("fifo")
    with node("0", "--input-file", source, stdin=subprocess.PIPE) as process:
        assert next_result("0", bool)["reading"] == "missing"
        for value in (3, 4):
            if source == "-":
                print(value, file=process.stdin, flush=True)
            else:
                write("fifo", f"{value}\n")
            assert next_result("0", lambda result, value=value: result["input"] == value)
        process.stdin.close()
        assert next_result("0", lambda result: result["reading"] == "stale")["input"] == 4


def test_a_pipe_that_the_node_may_only_read_never_blocks_its_writer():
    deploy("--epsilon 0.1 --range 0 9 --slot 25 --every 3600 --start 0")
    os.mkfifo("fifo", 0o444)
    # Root may write to anything, unless it gives that up.
    as_a_reader = ["setpriv --bounding-set=-dac_override"] if os.geteuid() == 0 else []
    with node("0", "--input-file fifo", program=(*as_a_reader, IABC)):
        wait_until(lambda: events("0", "start"))
        for value in range(20):
            os.chmod("fifo", 0o644)
            # With no reader, this fails where a plain open would block.
            descriptor = os.open("fifo", os.O_WRONLY | os.O_NONBLOCK)
            os.write(descriptor, f"{value}\n".encode())
            os.close(descriptor)
            time.sleep(0.01)


def test_a_quiet_node_tells_only_of_a_lost_log():
    deploy(PERIODS)
    command = "node site/0.json --input 1 --periods 2 --quiet --log"
    assert run(command, "0.log", code=1).stderr == ""
    told = run(command, "/dev/full", code=1).stderr
    assert told == "note: cannot write to /dev/full; the run goes on without a log\n"


def test_lines_of_text_and_the_exit_code():
    deploy(PERIODS)
    done = run("node site/0.json --input 12 --periods 2", code=1)
    assert done.stdout == "12 unsettled constant out-of-range\n" * 2
    with ExitStack() as stack:
        others(stack)
        done = wait_until(
            lambda: (
                (done := run("node site/0.json --input 0 --periods 1", code=None)).returncode == 0 and done
            )
        )
    assert re.fullmatch(r"[0-9.]+ settled constant\n", done.stdout)


def test_a_reader_that_never_reads_holds_up_nothing():
    deploy("--rounds 1 --slot 2 --every 0.002 --start +0")
    reader, writer = os.pipe()
    fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
    os.write(writer, b"\n" * 4096)
    with node("0", stdout=writer, stderr=writer) as process:
        wait_until(lambda: len(results("0")) > 100)
        stop(process)
    os.close(reader)
    assert (
        "cannot write to standard output"
        in subprocess.run(
            [IABC, "node", "site/0.json", "--input=1"],
            stdout=writer,
            stderr=subprocess.PIPE,
            text=True,
            timeout=60,
        ).stderr
    )
    os.close(writer)


def test_status_names_each_senders_trouble():
    deploy(PERIODS)
    edit("2", keys=False)
    with ExitStack() as stack:
        process = stack.enter_context(node("0"))
        for name in "12":
            stack.enter_context(node(name))
        expected = {"1": None, "2": "no key", "3": "silent"}

        def diagnosed():
            now = status("0")
            return (
                now
                and {name: sender["problem"] for name, sender in now["senders"].items()} == expected
                and now
            )

        now = wait_until(diagnosed)
        assert now["period"] >= 1 and now["value"] is not None and now["senders"]["3"]["heard"] is None
        assert now["senders"]["1"]["heard"] <= now["time"] and now["senders"]["1"]["clock_offset_ms"] <= 0
        assert re.search(r"2 +never +unknown +no key", run("status site/0.json").stdout)
        (path,) = Path(os.environ["RUNTIME_DIRECTORY"]).glob("*-0")
        assert stat.S_IMODE(path.stat().st_mode) == 0o600
        for _ in range(3):
            next_result("0", bool)
        notes = stop(process)[1]
    assert len(re.findall(r"note: \d{4}-\d\d-\d\dT[\d:.]+Z sender '2': no key", notes)) == 1
    changes = [change for event in events("0") for change in event.get("link_changes", [])]
    assert [change["sender"] for change in changes if change["problem"] == "no key"] == ["2"]
    assert not path.exists()


def test_the_status_socket_survives_a_kill_and_refuses_an_open_folder():
    deploy(PERIODS)
    for _ in range(2):
        with node("0"):
            wait_until(lambda: status("0"))
    os.chmod(os.environ["RUNTIME_DIRECTORY"], 0o777)
    assert "will not reach this node" in run("node site/0.json --input 1 --periods 1", code=1).stderr


def test_the_systemd_unit_is_valid_and_its_command_runs():
    unit = (ROOT / "packaging" / "iabc-node.service").read_text()
    installed = write("iabc-node.service", unit.replace("ExecStart=iabc", f"ExecStart={IABC}"))
    done = run("verify --man=no", installed.resolve(), program=["systemd-analyze"])
    assert done.stdout + done.stderr == ""
    assert "\nBindReadOnlyPaths=/tmp /var/tmp\n" in unit or "\nDynamicUser=" not in unit
    deploy(PERIODS)
    Path("site/0.json").rename("site/node.json")
    command = (
        re.search("ExecStart=iabc-node (.*)", unit)[1]
        .replace("%t/iabc-node", "site")
        .replace("${READINGS}", str(write("reading", "4\n")))
    )
    assert json.loads(run(command, "--periods 1", code=1, program=[f"{IABC}-node"]).stdout)["input"] == 4
    assert "not running" in run("status site/node.json", code=2, program=[f"{IABC}-node"]).stderr


def test_the_node_program_needs_few_libraries():
    headers = run("--private-headers", f"{IABC}-node", program=["objdump"]).stdout
    needed = set(re.findall(r"NEEDED +lib([a-z0-9_+]+)", headers))
    assert "sodium" in needed and needed <= {"c", "m", "stdc++", "gcc_s", "fmt", "sodium", "utf8proc", "z"}


def test_the_manuals_mqtt_pipeline():
    deploy(PERIODS)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    broker = f"-h 127.0.0.1 -p {port}"
    pipeline = re.search(
        r"^mosquitto_sub .*?mosquitto_pub [^\n]*", (ROOT / "docs" / "running.md").read_text(), re.S | re.M
    )[0]
    pipeline = pipeline.replace("-h broker", broker).replace(
        "iabc node A1.json", f"{shlex.quote(str(IABC))} node site/0.json"
    )
    with ExitStack() as stack:
        settings = write("broker.conf", f"listener {port} 127.0.0.1\nallow_anonymous true\n")
        stack.enter_context(started("-c", settings, program=["/usr/sbin/mosquitto"]))
        publish = [broker, "-t orchard/A1/reading -r -m 4.25"]
        wait_until(lambda: run(*publish, program=["mosquitto_pub"], code=None).returncode == 0)
        others(stack)
        shell = stack.enter_context(subprocess.Popen(["sh", "-c", pipeline], start_new_session=True))
        stack.callback(os.killpg, shell.pid, 15)

        def published():
            result = json.loads(
                run(broker, "-t orchard/A1/agreed -C 1 -W 60", program=["mosquitto_sub"]).stdout
            )
            return result["settled"] and result["input"] == 4.25 and result

        assert 1 <= wait_until(published)["value"] <= 9
