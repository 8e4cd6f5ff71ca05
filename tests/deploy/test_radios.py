"""deploy --broadcast: its frames, its budget, and real nodes that send them."""

import hmac
import json
import re
import socket
import struct
from contextlib import ExitStack
from pathlib import Path

import iabc
import pytest
from nodes import PERIODS, deploy, edit, next_result, node, status
from program import ORCHARD, ROOT, answer, generate, refusal, run, wait_until, write


def first_slot(path, dimensions=1):
    real = iabc.Node(path)
    start = json.loads(Path(path).read_text())["start_us"] / 1e6
    real.set_reading([0.5] * dimensions, start)
    return real.advance(start)


def test_the_manuals_example_is_what_a_node_sends_and_what_its_rules_give():
    page = (ROOT / "docs/radios.md").read_text().split("## The frame")[1]
    message, frame = (
        bytes.fromhex("".join(line.split("|")[0] for line in block.splitlines()))
        for block in re.findall(r"```text\n(.*?)```", page, re.S)
    )
    start_us = 1_800_000_000_000_000
    header = struct.pack(">BHBHHHH", 0xB1, 3, 258 % 256, 2, 0, 1, 7)
    front = header + struct.pack(">d", 21.5)
    assert message == struct.pack(">QQII", 0x0123456789ABCDEF, start_us + 257 * 60_000_000, 2, 36) + front
    assert frame == front + b"".join(
        hmac.digest(bytes([key]) * 32, message, "sha256")[:8] for key in (0x11, 0x77)
    )

    plan = answer(
        "deploy", generate("complete -n 4"), "-f 1 --broadcast --every 60 --start 1800000000 -o site"
    )
    receivers = [{"name": str(id_), "id": id_, "address": "host:1", "key": str(id_) * 64} for id_ in (1, 7)]
    changes = {"deployment": "0123456789abcdef", "receivers": receivers}
    write("3.json", json.dumps(json.loads(Path(plan["files"]["3"]).read_text()) | changes))
    real, begins = iabc.Node("3.json"), start_us / 1e6 + 257 * 60
    real.set_reading(21.5, begins)
    real.advance(begins)
    output = real.advance(begins + 0.15)
    assert output.frames == [frame] and [packet.receiver for packet in output.packets] == ["1", "7"]


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--no-keys",
        "--broadcast",
        "--firmware --frame-limit 51",
        "--broadcast --dimensions 3 --frame-limit 99",
    ],
)
def test_the_budget_is_what_the_nodes_send(options):
    radio = "--bit-rate 1e6 --frame-overhead 9"
    plan = answer("deploy", *ORCHARD, "-f 1 --rounds 7 --check-slots 1 --slot 500 -o site", radio, options)
    sent = {name: first_slot(path, plan["dimensions"]).frames for name, path in plan["files"].items()}
    sizes = [len(frame) for frames in sent.values() for frame in frames]
    assert plan["broadcast"] == ("--b" in options or "--f" in options)
    assert (plan["frames_per_period"], plan["bytes_per_period"]) == (8 * len(sizes), 8 * sum(sizes))
    assert plan["frame_bytes"] == max(sizes)
    around = {
        name: [name, *(sender["name"] for sender in json.loads(Path(path).read_text())["senders"])]
        for name, path in plan["files"].items()
    }
    bits = {name: sum(8 * (len(frame) + 9) for each in around[name] for frame in sent[each]) for name in sent}
    assert plan["airtime_seconds"] == max(bits.values()) / 1e6 == bits[plan["busiest"]] / 1e6


def test_eight_receivers_take_84_bytes_and_three_frames_of_lorawan():
    network = iabc.generate("complete", 9)
    assert iabc.deploy(network, 1, "whole", broadcast=True).frame_bytes == 84
    split = iabc.deploy(network, 1, "split", broadcast=True, frame_limit=51, bit_rate=1e6)
    output = first_slot(split.files[network.nodes[0]])
    assert list(map(len, output.frames)) == [44, 44, 36] and len(output.packets) == 8
    assert (split.frame_bytes, split.busiest, split.headers) == (44, network.nodes[0], None)


def test_a_slot_that_is_too_short_is_refused_with_one_that_does():
    question = [*ORCHARD, "-f 1 --epsilon 0.1 --rounds 20 --broadcast --bit-rate 50000 --every 5"]
    said = refusal("deploy", *question, "-o site")
    assert not Path("site").exists()
    slot, every = re.search(r"Use --slot (\d+) and --every (\d+) or more", said).groups()
    question[-1] = question[-1].replace("--every 5", f"--every {every}")
    assert "too short" in refusal("deploy", *question, "-o site --slot", int(slot) - 1)
    assert "Forced: that does not fit" in " ".join(
        run("deploy", *question, "-o forced --force").stdout.split()
    )
    assert "rotation of keys doubles" in " ".join(
        run("deploy", *question, "-o site --slot", slot).stdout.split()
    )
    assert "while old keys count" in refusal("deploy", *ORCHARD, "--update site --rotate-keys -o new")
    run("deploy", *ORCHARD, "--update site --rotate-keys --overlap 0 -o new")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--broadcast --no-keys", "--broadcast needs keys"),
        ("--firmware --no-keys", "--firmware needs keys"),
        ("--broadcast --parallel", "no parallel links"),
        ("--frame-limit 51", "needs --broadcast"),
        ("--broadcast --frame-limit 27", "from 28 to 1,232 bytes"),
        ("--broadcast --frame-limit 1233", "from 28 to 1,232 bytes"),
        ("--broadcast --frame-limit 51 --dimensions 4", "4 coordinates is from 52"),
        ("--bit-rate 0", "bits a second"),
        ("--frame-overhead 3", "needs --bit-rate"),
        ("--bit-rate 9600", "send less with --broadcast"),
        ("--update old --broadcast", "--broadcast cannot change"),
    ],
)
def test_options_that_do_not_fit(options, cause):
    links = write("links.txt", 2 * generate("complete -n 4").read_text())
    run("deploy", links, "-f 1 --every 60 -o old")
    assert cause in refusal("deploy", links, "-f 1 -o site", options)
    assert not Path("site").exists()


@pytest.mark.parametrize("change", [{"frame_limit": 20}, {"keys": False}, {"id": 65536}])
def test_a_configuration_that_frames_cannot_carry_is_refused_with_its_line(change):
    path = Path(answer("deploy", generate("complete -n 4"), "-f 1 --broadcast -o site")["files"]["0"])
    path.write_text(json.dumps(json.loads(path.read_text()) | change, indent=2))
    assert re.search(r'0\.json:\d+: "frame_limit"', refusal("node", path, "--input 1"))


def test_real_nodes_agree_by_frames_and_name_a_sender_whose_tags_are_wrong():
    deploy(f"--broadcast --frame-limit 36 {PERIODS}")
    edit("3", deployment="0" * 16)
    with ExitStack() as stack:
        for name in "0123":
            stack.enter_context(node(name))
        for name in "012":
            assert next_result(name)["silent"] == ["3"]
        wait_until(lambda: status("0")["senders"]["3"]["problem"] == "wrong tag")


def test_sensors_behind_one_bridge_get_each_frame_once():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as bridge:
        bridge.bind(("127.0.0.1", 0))
        bridge.settimeout(60)
        sensors = "".join(f"{name},127.0.0.1:{bridge.getsockname()[1]}\n" for name in "123")
        write("hosts.csv", f"name,address\n0,127.0.0.1:9\n{sensors}")
        options = "-f 1 --firmware --hosts hosts.csv --rounds 3 --slot 400 -o site"
        plan = answer("deploy", generate("complete -n 4"), options)
        run("node", plan["files"]["0"], "--input 0.5 --start +0.5 --listen 127.0.0.1:0", code=1)
        frames = [bridge.recv(2000) for _ in range(3)]
    assert [(frame[5], len(frame)) for frame in frames] == [(1, 44), (2, 44), (3, 44)]
