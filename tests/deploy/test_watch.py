"""iabc watch, its page and its metrics, and what nodes say of each sender."""

import dataclasses
import json
import os
import random
import shlex
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path

import iabc
import networkx as nx
import pytest
from nodes import PERIODS, deploy, next_result, node, status
from program import IABC, ROOT, refusal, run, started, wait_until, write

HOSTILE = '<img src=x onerror=alert(1)>"\\\n\x1b[2J'
NAMES = ["a", "b", "c", "d", "e", HOSTILE]


def results_of(periods, readings=(), gets_through=lambda sender, receiver: True, absent=()):
    """The JSON lines of six nodes that all hear each other, as dictionaries."""
    plan = iabc.deploy(
        nx.complete_graph(NAMES),
        1,
        "site",
        model="node",
        epsilon=0.1,
        range=(15, 35),
        loss=0.1,
        every=60,
        start=0,
    )
    nodes = {name: iabc.Node(path) for name, path in plan.files.items() if name not in absent}
    for number, (name, each) in enumerate(nodes.items()):
        each.set_reading(dict(readings).get(name, 20 + number), now=0)
    now, lines = 0.0, []
    while len(lines) < periods * len(nodes):
        for sender, output in [(name, each.advance(now)) for name, each in nodes.items()]:
            lines += [
                {"event": "result", "name": sender} | dataclasses.asdict(each) for each in output.results
            ]
            for packet in output.packets:
                if packet.receiver in nodes and gets_through(sender, packet.receiver):
                    nodes[packet.receiver].receive(packet.data, now)
        now = min(each.due for each in nodes.values())
    return [line | {"local_spread": None} for line in lines]


def as_text(lines):
    return "".join(f"{line if isinstance(line, str) else json.dumps(line)}\n" for line in lines)


def watched(lines, options=""):
    return [
        json.loads(line)
        for line in run("watch site --json", options, input=as_text(lines)).stdout.splitlines()
    ]


def check_metrics(path):
    text = Path(path).read_text()
    done = run("check metrics", program=["promtool"], input=text)
    assert done.stdout + done.stderr == ""
    return text


def test_any_order_gaps_and_a_folder_without_keys():
    lines = results_of(4)
    expected = watched(lines)
    for period in expected:
        values = [line["value"] for line in lines if line["period"] == period["period"]]
        assert (
            period["spread"] == max(values) - min(values)
            and period["agreed"]
            and period["verdict"] == "holds"
        )
    for path in Path("site").glob("*.json"):
        configuration = json.loads(path.read_text())
        for peer in configuration["senders"] + configuration["receivers"]:
            del peer["key"]
        path.write_text(json.dumps(configuration))
    files = [write(f"{place}.jsonl", as_text(lines[place::6][::-1])) for place in range(6)]
    in_order = sorted(iabc.watch("site", files), key=lambda each: each.period)
    assert [each.spread for each in in_order] == [each["spread"] for each in expected]
    gappy = watched(
        line for line in lines if line["period"] != 2 and (line["period"], line["name"]) != (3, "b")
    )
    assert [(each["period"], each["missing"], each["dead"]) for each in gappy] == [
        (1, [], []),
        (3, ["b"], []),
        (4, [], []),
    ]


def test_the_network_as_it_stands():
    lines = results_of(
        1, gets_through=lambda sender, receiver: receiver != "a" or sender in "bc", absent=["e"]
    )
    (period,) = watched(lines)
    assert (period["dead"], period["silent_links"], period["verdict"]) == (["e"], 2, "fails")
    assert period["unsettled"] == ["a"]
    os.remove("site/deployment.info")
    assert watched(lines)[0]["verdict"] is None and watched(lines, "--model link")[0]["verdict"] == "fails"


def test_a_node_of_which_nothing_is_known_leaves_the_verdict_open():
    run("generate ring -n 12 -k 3 -o ring.txt")
    run("deploy ring.txt -f 1 --rounds 9 --every 60 -o site")
    (period,) = watched([{"event": "result", "name": "0", "period": 1, "value": 1, "silent": []}])
    assert (period["agreed"], len(period["missing"]), len(period["dead"])) == (None, 11, 5)
    assert period["verdict"] in ("holds", "undecided")
    run("deploy ring.txt -f 2 --rounds 9 --every 60 -o strong")
    line = json.dumps({"event": "result", "name": "0", "period": 1, "value": 1})
    assert iabc.watch("strong", write("one.jsonl", line))[0].verdict == "undecided"


def test_each_senders_delivery_and_a_reading_of_1000():
    dice = random.Random(1)
    lines = results_of(1, {"c": 1000}, lambda sender, receiver: sender != "b" or dice.random() > 0.4)
    heard = [line["senders"] for line in lines if line["name"] in "ade"]
    assert 0.4 < sum(each["b"]["delivery"] for each in heard) / 3 < 0.8
    assert all(
        each["c"]["delivery"] == 1 and each["c"]["out_of_range"] and not each["b"]["out_of_range"]
        for each in heard
    )
    assert watched(lines)[0]["suspects"] == ["c"]


@pytest.mark.parametrize("accusers", ["a", "aaa", "ab"])
def test_it_takes_more_than_f_nodes_to_make_a_suspect(accusers):
    lines = results_of(1)
    framing = [json.loads(json.dumps(lines[NAMES.index(name)])) for name in accusers]
    for line in framing:
        line["senders"]["e"] |= {"distance": 99, "out_of_range": True}
    (period,) = watched(framing + lines)
    assert period["suspects"] == (["e"] if accusers == "ab" else [])


def test_no_line_stops_it():
    lines = results_of(2)
    first = lines[0]
    garbled = [
        "note: hello",
        "{",
        "{" * 9,
        '{"a":' + "[" * 100_000,
        "x" * 3_000_000,
        '{"event":"result"}',
        "\x00{}",
    ]
    garbled += [
        first | change
        for change in ({"value": "9"}, {"value": [1, 2]}, {"period": -1}, {"period": 2**63}, {"name": 3})
    ]
    garbled += [json.dumps(first).replace('"delivery": 1.0', '"delivery": 1e999')]
    others = [
        first,
        first | {"name": "nobody"},
        {"event": "round", "name": "a"},
        "",
        "some/topic " + json.dumps(lines[1]),
    ]
    done = run("watch site", input=as_text([first, *garbled, *others, *lines[2:]]))
    assert done.stdout.count("6 of 6 nodes reported, and agreed") == 2
    assert f"lines left out: {len(garbled)} garbled, 1 repeated, 1 stranger" in done.stderr
    assert "standard input:2: this line is no result" in done.stderr
    assert "cannot read" in refusal("watch site nowhere.jsonl") and "no node's" in refusal("watch .")


def test_one_node_cannot_choose_the_latest_period_or_fill_the_memory():
    lines = results_of(1)
    flood = write(
        "flood.jsonl",
        as_text({"event": "result", "name": "a", "period": 10 + step, "value": 1} for step in range(200_000)),
    )
    done = run(
        "-f %M",
        IABC,
        "watch site",
        write("real.jsonl", as_text(lines)),
        flood,
        "--metrics fleet.prom",
        program=["/usr/bin/time"],
    )
    assert int(done.stderr.split()[-1]) < 100_000
    assert [
        line[-2:]
        for line in check_metrics("fleet.prom").splitlines()
        if line.startswith("iabc_fleet_period{")
    ] == [" 1"]


def test_the_page_and_the_metrics_keep_names_as_text(browser):
    lines = results_of(3, {HOSTILE: 1000}, absent=["e"])
    done = run("watch site --page fleet.html --metrics fleet.prom", input=as_text(lines))
    assert "\x1b" not in done.stdout
    assert 'node="<img src=x onerror=alert(1)>\\"\\\\\\n\x1b[2J"} 1' in check_metrics("fleet.prom")
    browser.get(Path("fleet.html").resolve().as_uri())
    assert browser.get_log("browser") == [] and browser.find_elements("tag name", "img") == []
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 375
    concerns = [item.text for item in browser.find_elements("css selector", "#concerns li")]
    assert "Suspect" in concerns[0] and "<img src=x" in concerns[0] and concerns[1].endswith("reported: e")
    kinds = {
        path.get_attribute("data-delivery") for path in browser.find_elements("css selector", "#map .links")
    }
    assert (
        kinds == {"90% or more", "nothing"} and len(browser.find_elements("css selector", "#map circle")) == 6
    )
    assert all(browser.find_element("id", chart).is_displayed() for chart in ("values", "spread"))


def standings(browser):
    browser.get(Path("fleet.html").resolve().as_uri())
    titles = browser.find_elements("css selector", "#map circle title")
    return sorted(title.get_attribute("textContent").rsplit(": ", 1)[1] for title in titles)


def test_the_map_says_of_each_node_only_what_is_known(browser):
    lines = results_of(1)
    assert "no result of a node" in run("watch site --page fleet.html", input="").stderr
    assert standings(browser) == ["nothing known yet"] * 6
    run("watch site --page fleet.html", input=as_text(lines[:1]))
    assert standings(browser) == ["nothing known yet"] * 6
    lines[0]["confirmed"] = False
    lines[1]["settled"] = False
    run("watch site --page fleet.html", input=as_text(lines[:-1]))
    assert standings(browser) == ["missing", "not confirmed", "not settled"] + ["settled"] * 3


def test_a_silent_link_needs_attention_though_the_network_holds():
    lines = results_of(1, gets_through=lambda sender, receiver: (sender, receiver) != ("a", "b"))
    answer = run("watch site --page fleet.html", input=as_text(lines)).stdout
    assert "tolerates f = 1" in answer and "Nothing came on 1 link " in answer
    assert "Needs attention" in Path("fleet.html").read_text()


def test_python_takes_lines_one_by_one():
    lines = results_of(2)
    watcher = iabc.Watcher("site")
    closed = [watcher.add(json.dumps(line)) for line in lines[:-1]]
    assert [len(each) for each in closed] == [0] * 5 + [1] + [0] * 5 and closed[5][0].agreed
    assert watcher.close_quiet() == [] and watcher.finish()[0].missing == [HOSTILE]
    assert "iabc_fleet_agreed" in watcher.metrics() and "Needs attention" in watcher.page()
    with pytest.warns(UserWarning):
        assert iabc.watch("site", write("junk", "junk\n")) == []


def test_the_alert_rules_are_valid_and_name_metrics_that_exist():
    rules = ROOT / "packaging" / "iabc-alerts.yml"
    run("check rules", rules, program=["promtool"])
    run("watch site --metrics fleet.prom", input=as_text(results_of(1)))
    os.rename("site", "watched")
    deploy(PERIODS)
    run("node site/0.json --input 1 --periods 1 --metrics node.prom", code=1)
    metrics = check_metrics("fleet.prom") + check_metrics("node.prom")
    names = {
        word.strip("()").split("[")[0].split("(")[-1] for word in rules.read_text().split() if "iabc_" in word
    }
    assert len(names) == 7 and all(f"\n{name}{{" in metrics for name in names)


def test_over_mqtt_it_names_a_liar_and_a_dead_node_while_keys_rotate():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        broker = f"-h 127.0.0.1 -p {probe.getsockname()[1]}"
    deploy(PERIODS)
    run("deploy network.txt --update site --rotate-keys -o new")
    with ExitStack() as stack, Path("periods.jsonl").open("w") as output:

        def pipeline(command, **options):
            shell = stack.enter_context(
                subprocess.Popen(["sh", "-c", command], start_new_session=True, **options)
            )
            stack.callback(os.killpg, shell.pid, 15)

        def period_with(**fields):
            def periods():
                return [json.loads(line) for line in Path("periods.jsonl").read_text().split("\n")[:-1]]

            seen = len(periods())
            wait_until(lambda: any(fields.items() <= period.items() for period in periods()[seen:]))

        settings = write("broker.conf", f"listener {broker.split()[-1]} 127.0.0.1\nallow_anonymous true\n")
        stack.enter_context(started("-c", settings, program=["/usr/sbin/mosquitto"]))
        wait_until(lambda: run(broker, "-t ready -n", program=["mosquitto_pub"], code=None).returncode == 0)
        pipeline(
            f"mosquitto_sub {broker} -v -t 'fleet/#' | {shlex.quote(str(IABC))} watch site --json",
            stdout=output,
        )
        nodes = {}
        for name in "0123":
            write(f"{name}.reading", "4\n")
            nodes[name] = stack.enter_context(node(name, f"--reload --input-file {name}.reading"))
            stack.enter_context(
                started(broker, f"-t fleet/{name} -l", program=["mosquitto_pub"], stdin=nodes[name].stdout)
            )
        for name in "3120":
            os.replace(f"new/{name}.json", f"site/{name}.json")
            period_with(agreed=True, missing=[], unsettled=[], silent_links=0, verdict="holds")
        write("2.reading", "1000\n")
        period_with(suspects=["2"])
        next_result("0", lambda result: result["senders"]["2"]["out_of_range"])
        wait_until(lambda: status("0")["senders"]["2"]["problem"] == "out of range")
        nodes["1"].kill()
        period_with(dead=["1"], verdict="fails")
