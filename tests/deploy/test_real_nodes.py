"""Real processes on loopback, or in network namespaces made here. No outcome depends on their timing."""

import json
import math
import os
import random
import signal
import socket
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from namespaces import can_make_namespaces, drop_in, namespaces
from nodes import INPUTS, PACKET, configuration, deploy, events, free_address, node, replace, stop
from program import (
    IABC,
    answer,
    children_of,
    generate,
    has_ended,
    refusal,
    run,
    started,
    wait_until,
    write,
)


def finish(processes):
    results = [json.loads(process.communicate(timeout=120)[0]) for process in processes]
    assert all(
        process.returncode == (0 if result["settled"] or result["interrupted"] else 1)
        and 0 <= result["value"] <= 9
        for process, result in zip(processes, results, strict=True)
    )
    return {result["name"]: result["value"] for result in results}


def replayed_from_logs(rounds):
    """What the simulator makes of the drops that the nodes logged."""
    heard = {
        (event["round"], sender, name)
        for name in INPUTS
        for event in events(name)
        for sender, value in event["received"].items()
        if value is not None
    }
    every = [
        (round_, sender, name)
        for round_ in range(1, rounds + 1)
        for sender in INPUTS
        for name in INPUTS
        if sender != name
    ]
    drops = "".join("{},{},{},drop\n".format(*message) for message in every if message not in heard)
    write("drops.csv", "round,from,to,value\n" + drops)
    write("inputs.csv", "".join(f"{name},{value}\n" for name, value in INPUTS.items()))
    assert heard
    return answer(
        "simulate network.txt -f 1 --inputs inputs.csv --script drops.csv --rounds", rounds, code=None
    )["values"]


def test_deploy_writes_private_files_with_a_key_for_each_link():
    result = deploy("--epsilon 0.001")
    assert result["rounds"] == 10 and result["rounds_proved"]
    files = sorted(Path("site").iterdir())
    assert all(path.stat().st_mode & 0o077 == 0 for path in [Path("site"), *files])
    assert (
        len(
            {
                peer["key"]
                for path in Path("site").glob("*.json")
                for peer in json.loads(path.read_text())["senders"]
            }
        )
        == 12
    )
    assert "not an empty folder" in refusal("deploy network.txt -f 1 -o site")
    run("deploy network.txt -f 2 -o weak", code=1)
    assert not Path("weak").exists()
    assert not answer("deploy network.txt -f 2 -o weak --force")["rounds_proved"]
    assert "the run ended" in refusal("node site/0.json --input 1 --start 1000")
    run("deploy", write("odd.txt", "../a b\nb ../a\n"), "-f 0 -o odd")
    assert sorted(os.listdir("odd")) == ["deployment.info", "node-0.json", "node-1.json"]


@pytest.mark.parametrize("hosts", [["127.0.0.1"] * 4, ["::1", "::1", "127.0.0.1", "::1"]])
def test_nodes_match_the_simulator(hosts):
    deploy("--rounds 25 --slot 40 --start +0.7", [free_address(host) for host in hosts])
    with ExitStack() as stack:
        assert finish([stack.enter_context(node(name)) for name in INPUTS]) == replayed_from_logs(25)
    assert json.loads(Path("site/0.json").read_text())["senders"][0]["key"] not in Path("0.log").read_text()


def test_a_node_that_does_not_settle_fails_and_says_why():
    deploy("--rounds 3 --slot 100 --epsilon 0.5 --range 0 9")
    done = run("node site/0.json --input 1e9 --json --start +0.1", code=1)
    result = json.loads(done.stdout)
    assert (result["settled"], result["local_spread"], result["silent"]) == (False, None, ["1", "2", "3"])
    assert result["out_of_range"] and "outside the range 0 to 9" in done.stderr
    assert "not settled: it did not hear enough to tell; 3 senders were silent ('1', '2', '3')" in done.stderr

    with ExitStack() as stack:
        start = time.time() + 1
        processes = [stack.enter_context(node(name, "--epsilon 0.01 --start", start)) for name in INPUTS]
        finish(processes)
    assert processes[3].returncode == 1
    before, last = events("3")[-2:]
    distances = sorted(
        math.inf if value is None else abs(value - before["value"]) for value in last["received"].values()
    )
    assert (events("3", "end")[0]["local_spread"] or math.inf) == distances[-2]


def test_a_waiting_node_has_its_input_as_its_value():
    deploy("--start +1000")
    with node("2") as process:
        assert wait_until(lambda: events("2", "start"))[0]["value"] == 5
        output, notes = stop(process)
    assert json.loads(output)["value"] == 5 and "outside the range 0 to 1" in notes


def test_single_runs_keep_the_first_version_of_the_configuration():
    deploy("--epsilon 0.5 --range 0 9 --slot 50")
    stored = json.loads((Path(__file__).parents[1] / "files" / "version1" / "node.json").read_text())
    assert configuration("0")["version"] == 1 and configuration("0").keys() >= stored.keys()
    replace("site/0.json", json.dumps({key: configuration("0")[key] for key in stored}))
    with ExitStack() as stack:
        start = time.time() + 1
        processes = [stack.enter_context(node(name, "--start", start)) for name in INPUTS]
        ends = [json.loads(process.communicate(timeout=60)[0]) for process in processes]
    assert ends[0]["settled"] is (False if ends[0]["local_spread"] is None else None)
    assert processes[0].returncode == (ends[0]["local_spread"] is None)
    assert {end["name"]: end["value"] for end in ends} == replayed_from_logs(configuration("0")["rounds"])


def test_a_killed_node_rejoins_at_the_current_round():
    deploy("--rounds 100000 --slot 20 --start +0")
    with ExitStack() as stack:
        processes = [stack.enter_context(node(name)) for name in INPUTS]
        wait_until(lambda: len(events("3")) > 3)
        processes[3].kill()
        processes[3].wait()
        processes[3] = stack.enter_context(node("3"))
        wait_until(
            lambda: (
                len(events("3", "start")) == 2
                and events("3")[-1]["round"] > events("3", "start")[1]["round"]
                and abs(events("3")[-1]["value"] - events("0")[-1]["value"]) < 1e-9
            )
        )
        for process in processes:
            process.terminate()
        finish(processes)
    assert events("3", "start")[1]["round"] > 4


def test_junk_and_replays_change_nothing():
    deploy("--rounds 100000 --slot 50 --start +0 --no-keys")
    settings = configuration("0")
    host, port = settings["listen"].split(":")
    with node("0") as process, socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as own:
        wait_until(lambda: len(events("0")) > 2)

        def resident_kib():
            return int(Path(f"/proc/{process.pid}/status").read_text().split("VmRSS:")[1].split()[0])

        before = resident_kib()
        dice = random.Random(1)
        for count in range(100_000):
            old = PACKET.pack(
                b"iabc\1",
                int(settings["deployment"], 16),
                settings["start_us"] - count % 3,
                1,
                1,
                0,
                7.0,
            )
            own.sendto(old if count % 2 else dice.randbytes(dice.randrange(200)), (host, int(port)))
        assert resident_kib() - before < 512
        process.send_signal(signal.SIGINT)
        output, notes = process.communicate(timeout=60)
    result = json.loads(output)
    assert result["value"] == 0 and result["packets"]["accepted"] == 0 and "guarantee may not hold" in notes
    assert all(result["packets"][kind] > 0 for kind in ("malformed", "other_run", "old_round"))


def test_a_partition_heals_across_namespaces_with_real_loss():
    if not can_make_namespaces():
        pytest.skip("network namespaces need root")
    with namespaces(4) as hosts, ExitStack() as stack:
        for index, host in enumerate(hosts):
            drop_in(
                host,
                "ip saddr { 10.77.0.3, 10.77.0.4 }" if index < 2 else "ip saddr { 10.77.0.1, 10.77.0.2 }",
            )
        deploy("--rounds 200 --slot 25 --start +0.7", [f"10.77.0.{1 + index}" for index in range(4)])
        processes = [
            stack.enter_context(node(name, program=("ip netns exec", host, IABC)))
            for name, host in zip(INPUTS, hosts, strict=True)
        ]
        wait_until(lambda: len(events("0")) >= 10)
        assert events("0")[-1]["value"] <= 1
        for host in hosts:
            drop_in(host, "meta l4proto udp numgen random mod 10 == 0")
        values = finish(processes)
    assert values == replayed_from_logs(200) and max(values.values()) - min(values.values()) < 1e-3


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--keys",
        "--loss 0.2 --duplicate 0.3 --reorder 0.5 --delay 3",
        "--slot 0.3",
        "--model node --adversary random",
    ],
)
def test_the_cluster_replays_to_the_bit(options):
    network = generate("paper")
    real = answer("cluster", network, "-f 1 --rounds 20 --record faults.csv", options, code=None)
    simulated = answer("simulate", network, "-f 1 --rounds 20 --script faults.csv", code=None)
    assert real["values"] == simulated["values"] and real["rounds"] == 20
    faults = Path("faults.csv").read_text().splitlines()[1:]
    if options == "--keys":
        assert real["packets"]["forged"] > 0 and all(fault.endswith("drop") for fault in faults)
    if options == "":
        assert not all(fault.endswith("drop") for fault in faults)


def test_the_cluster_stops_at_agreement():
    result = answer("cluster", generate("complete -n 5"), "-f 1 --epsilon 0.01")
    assert result["agreed"] and result["rounds"] < 100


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_the_cluster_leaves_no_process_behind(stop):
    with started("cluster", generate("paper"), "-f 1 --rounds 2000") as process:
        wait_until(lambda: len(children_of(process)) == 5)
        nodes = children_of(process)
        time.sleep(0.3)
        process.send_signal(stop)
        process.wait(timeout=60)
    wait_until(lambda: all(map(has_ended, nodes)))
