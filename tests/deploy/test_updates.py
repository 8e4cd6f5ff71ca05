"""Changing a deployment while it runs: deploy --update, and node --reload."""

import itertools
import json
import os
import shutil
import socket
import time
from contextlib import ExitStack
from pathlib import Path

import iabc
import networkx as nx
import pytest
from nodes import PERIODS, deploy, next_result, node, stop
from program import ORCHARD, answer, generate, refusal, run, write


def network(names, without=(), copies=1):
    pairs = [pair for pair in itertools.permutations(names, 2) if "".join(pair) not in without]
    return write("links.csv", "from,to\n" + "".join(f"{a},{b}\n" for a, b in pairs * copies))


def files(folder):
    return {path.stem: json.loads(path.read_text()) for path in Path(folder).glob("*.json")}


def peer(configuration, side, name):
    return next((each for each in configuration[side] if each["name"] == name), None)


@pytest.fixture
def old():
    run(
        "deploy",
        network("abcdef", ["af", "fa"]),
        "-f 1 --model node --epsilon 0.01 --range 0 9 --every 60 -o old",
    )
    return files("old")


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--rounds 9 --no-keys --dimensions 2",
        "--loss 0.2 --burst 3 --lag 1 --lose 1 --every 99",
        "--confirm --miss 1",
        "--firmware --frame-limit 51 --bit-rate 1e6 --frame-overhead 30 --dimensions 2",
    ],
)
def test_the_same_network_changes_no_file_and_keeps_every_option(options):
    first = answer("deploy", *ORCHARD, "-f 1 --epsilon 0.1 --model malicious --time-limit 2 -o old", options)
    for number, repeated in enumerate(["", f"-f 1 --epsilon 0.1 --model malicious {options}"]):
        again = answer("deploy", *ORCHARD, "--update old --time-limit 2 -o", f"new{number}", repeated)
        kept = ["model", "lose", "miss", "lag", "loss", "burst", "rounds", "check_slots", "start_us", "keys"]
        kept += ["frame_bytes", "airtime_seconds"]
        assert again["changed"] == [] and [again.get(key) for key in kept] == [first.get(key) for key in kept]
        assert all(
            path.read_text() == Path(f"new{number}", path.name).read_text() for path in Path("old").iterdir()
        )


def test_a_new_node_changes_only_its_neighbours_and_ids_are_never_used_again(old):
    done = answer("deploy", network("zabcde", ["za", "az"]), "--update old -o new")
    new = files("new")
    assert (done["changed"], done["added_nodes"], done["removed"]) == (list("zbcde"), ["z"], ["f"])
    assert done["rollout_verdict"] == "holds" and new["a"] == old["a"]
    assert all(new[name]["id"] == old[name]["id"] for name in "abcde") and new["z"]["id"] == 6
    assert new["z"]["listen"] not in {each["listen"] for each in old.values()}
    assert peer(new["b"], "senders", "c") == peer(old["b"], "senders", "c")
    assert peer(new["b"], "senders", "f") is None
    assert peer(new["b"], "receivers", "f")["until_us"] == done["overlap_ends_us"]
    assert {each["version"] for each in new.values()} == {2}
    run("deploy", network("abcde"), "--update new --overlap 0 -o third")
    run("deploy", network("abcdey"), "--update third -o fourth")
    assert files("fourth")["y"]["id"] == 7


def test_rotation_keeps_the_old_keys_for_the_overlap_only(old):
    done = answer("deploy links.csv --update old --rotate-keys --overlap 1 -o new")
    link, before = peer(files("new")["a"], "senders", "b"), peer(old["a"], "senders", "b")
    assert link["old_key"] == before["key"] != link["key"] == peer(files("new")["b"], "receivers", "a")["key"]
    assert len(done["changed"]) == 6 and files("new")["a"]["version"] == 4
    time.sleep(max(0, done["overlap_ends_us"] / 1e6 - time.time()))
    assert answer("deploy links.csv --update new -o third")["changed"] == []


@pytest.mark.parametrize("names", ["abcdef", "abcde"])
def test_nothing_that_a_revoked_device_holds_is_in_any_new_file(old, names):
    run("deploy links.csv --update old --rotate-keys -o rotated")
    stolen = {
        each[kind]
        for side in ("senders", "receivers")
        for each in files("rotated")["f"][side]
        for kind in ("key", "old_key")
    }
    done = answer("deploy", network(names, ["af", "fa"]), "--update rotated --revoke f -o new")
    assert "a" not in done["changed"] and done["revoked"] == ["f"]
    assert not any(key in path.read_text() for key in stolen for path in Path("new").iterdir())


def test_what_is_guaranteed_meanwhile():
    ring = [f"{(node + gap) % 8},{node}\n" for node in range(8) for gap in (1, 2, 3, 4)]
    forwards = write("forwards.csv", "from,to\n" + "".join(ring))
    for number, confirm in enumerate(["", "--confirm"]):
        run("deploy", forwards, "--directed -f 1 --epsilon 0.1 -o", f"old{number}", confirm)
    backwards = (forwards, "--directed --transpose -o new")
    assert "in one update" in refusal("deploy", *backwards, "--update old1")
    assert "only the range is guaranteed" in run("deploy", *backwards, "--update old0").stdout
    assert run("deploy", generate("ring -n 8 -k 1"), "--update old0 -o weak", code=1).stdout.startswith("No")
    assert not Path("weak").exists()


def test_a_folder_of_an_earlier_release_is_asked_for_its_model(old):
    os.remove("old/deployment.info")
    assert "give --model" in refusal("deploy links.csv --update old -o new")
    assert "wmsr" in refusal("deploy links.csv --update old --model malicious -o new")
    assert answer("deploy", network("abcdefg"), "--update old --model node -o new")["added_nodes"] == ["g"]
    assert answer("deploy links.csv --update new -o third")["model"] == "node"


def test_addresses_stay_and_a_new_node_needs_one():
    write("hosts.csv", "".join(f"{name},10.0.0.{number}\n" for number, name in enumerate("abcd", 1)))
    run("deploy", network("abcd"), "-f 1 --hosts hosts.csv -o old")
    assert "'e' needs an address" in refusal("deploy", network("abcde"), "--update old -o new")
    assert "already taken" in refusal(
        "deploy links.csv --update old -o new --hosts", write("more.csv", "e,10.0.0.1:17400\n")
    )
    run("deploy links.csv --update old -o new --hosts", write("more.csv", "e,10.0.0.5\nd,10.0.0.9\n"))
    addresses = [each["address"] for each in files("new")["a"]["receivers"]]
    assert addresses == ["10.0.0.2:17401", "10.0.0.3:17402", "10.0.0.9:17403", "10.0.0.5:17404"]
    assert files("new")["d"]["listen"] == "10.0.0.9:17403"


def test_parallel_links_keep_their_keys():
    run("deploy", network("abc", copies=2), "--parallel -f 1 -o old")
    run("deploy", network("abcd", copies=2), "--parallel --update old -o new")
    assert files("new")["a"]["senders"][:4] == files("old")["a"]["senders"] and files("new")["d"]["id"] == 6
    assert "leave room" in refusal("deploy", network("abc", copies=3), "--parallel --update old -o third")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        *(
            (f"--update old {option}", "cannot change")
            for option in ("-f 0", "--rounds 7", "--every 70", "--epsilon 1", "--loss 0.1")
        ),
        ("--update old --revoke nobody", "no node 'nobody'"),
        ("--update nowhere", "cannot read this folder"),
        ("-f 1 --rotate-keys", "--update"),
        ("", "--faults is required"),
    ],
)
def test_what_an_update_refuses(old, options, words):
    assert words in refusal("deploy links.csv -o new", options)
    assert not Path("new").exists() and files("old") == old


def test_a_damaged_folder_is_refused_with_its_file(old):
    info = Path("old/deployment.info").read_text()
    write("old/deployment.info", info.replace('"node"', '"nodes"'))
    assert 'deployment.info:4: "model"' in refusal("deploy links.csv --update old -o new")
    write("old/deployment.info", info)
    os.remove("old/c.json")
    assert "file of node 'c' is missing" in refusal("deploy links.csv --update old -o new")
    run("deploy links.csv -f 1 -o other")
    shutil.copy("other/c.json", "old")
    assert "c.json: this is from another deployment" in refusal("deploy links.csv --update old -o new")


def test_python_updates_and_reloads():
    iabc.deploy(nx.complete_graph(5), 1, "old", every=60, start=0, epsilon=0.01)
    done = iabc.deploy(nx.complete_graph(4), None, "new", update=Path("old"), revoke=[4])
    assert (done.changed, done.removed, done.rollout_verdict) == ([0, 1, 2, 3], ["4"], "holds")
    first = iabc.Node("old/0.json")
    with pytest.raises(iabc.InputError, match="another node"):
        first.reload("new/1.json")
    first.reload("new/0.json")
    first.set_reading(0.5, now=0)
    assert [packet.receiver for packet in first.advance(0).packets] == ["1", "2", "3"]


def test_real_nodes_rotate_their_keys_one_by_one_and_shrug_off_a_bad_file():
    deploy(PERIODS)
    run("deploy network.txt --update site --rotate-keys -o new")
    with ExitStack() as stack, socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        path = os.path.join(os.environ["RUNTIME_DIRECTORY"], "notify")
        systemd.bind(path)
        systemd.settimeout(60)
        supervised = os.environ | {"NOTIFY_SOCKET": path, "WATCHDOG_USEC": "300000"}
        nodes = [
            stack.enter_context(node(name, "--reload", env=supervised if name == "0" else None))
            for name in "0123"
        ]
        assert [systemd.recv(100) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]

        def all_are_heard():
            for name in "0123":
                next_result(name, lambda result: result["settled"] and not result["silent"])

        write("site/0.json", "{")
        all_are_heard()
        for name in "2031":
            os.replace(f"new/{name}.json", f"site/{name}.json")
            all_are_heard()
        notes = [stop(process)[1] for process in nodes]
    assert all(text.count("the new configuration is in use") == 1 for text in notes)
    assert "the old configuration stays in use: site/0.json" in notes[0]
