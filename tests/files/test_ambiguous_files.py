"""No verdict on a guessed network, and no answer without its assumptions."""

import csv
import json
import os
import pty
import random
import re
import resource
import shlex
import subprocess
import xml.dom.minidom
from pathlib import Path

import networkx as nx
import pytest
from program import IABC, answer, links_read, refusal, run, shared, write


def reference_rows():
    with shared("readings/expected.tsv").open() as table:
        return list(csv.DictReader(table, delimiter="\t"))


def test_every_reference_reading():
    for row in reference_rows():
        done = run("info", shared("readings") / row["file"], row["options"], "--json", code=None)
        if done.returncode == 2:
            assert row["must"] != "read", done.stderr
            continue
        read = json.loads(done.stdout)
        assert (str(read["nodes"]), str(read["links"])) == (row["nodes"], row["links"]), row["file"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("0 1 1\n1 0 1\n2 1 0\n", ""),
        ("1 2 3\n2 3 1\n3 1 2\n4 1 2\n", ""),
        ("4 3\n1 2\n2 3\n3 1\n", ""),
        ("Alder Beech\nAsh Birch\nBirch Cedar\nCedar Ash\n", ""),
        ("1 -1 0\n0 1 -1\n0 0 0\n", ""),
        ("a,47.300,8.100\nb,47.300,8.110\nc,47.310,8.100\n", "--radius 1"),
        ("from,to,status\na,b,up\nb,c,down\n", ""),
        ("A = [0 1 0; 0 0 1; 0 0 0];\nA = [0 1 1; 1 0 1; 1 1 0];", ""),
        ("1 -> 2 3\n2 -> 3 1\n3 -> 1 2\n", ""),
        ("p,q,r\nx,y,z\ny,z,x\nz,y,w\nx,w,y\n", "--header"),
    ],
)
def test_each_offered_option_gives_the_counts_that_it_shows(text, options):
    question = refusal("check", write("file", text), options)
    offers = re.findall(r"^  (--.*?)  +.*: (\d+) nodes?, (\d+) links?$", question, re.M)
    assert len(offers) >= 2, question
    for option, nodes, links in offers:
        read = answer("info file", options, *shlex.split(option))
        assert (read["nodes"], read["links"]) == (int(nodes), int(links)), question


def test_every_answer_states_its_assumptions():
    nx.write_edgelist(nx.complete_graph(5, nx.DiGraph), "network", data=False)
    assumed = answer("info network")["assumptions"]
    assert len(assumed) == 2
    write("answer.json", run("check network --json").stdout)
    for command in (
        "info network",
        "check network",
        "check network -f 2",
        "robustness network",
        "verify network answer.json",
        "simulate network -f 1",
        "simulate network -f 2 --max-rounds 5",
        "simulate network -f 1 --trials 3",
        "matrices network -f 1 --rounds 1",
        "rounds network -f 1",
        "harden network -f 1",
        "cluster network -f 1 --rounds 2",
        "report network -o page.html",
        "deploy network -f 2 -o refused",
        "deploy network -f 1 -o {}",
    ):
        assert answer(command.format("first"), code=None)["assumptions"] == assumed, command
        text = run(command.format("second"), code=None).stdout
        assert all(f"Assumed: {assumption}" in text for assumption in assumed), command
    assert all(assumption in Path("page.html").read_text() for assumption in assumed)


def test_errors_about_the_whole_network_name_its_file():
    write("lonely.dot", "graph { a }")
    for command in ("check", "robustness", "rounds -f 0", "report -o page.html"):
        assert "lonely.dot: the network has one node" in refusal(command, "lonely.dot")
    done = run("check", write("stream.g6", "Bw\n@\nBw\n"), code=2)
    assert "line 1:" in done.stdout and "stream.g6:2: the network has one node" in done.stderr


def test_names_steer_no_terminal_and_break_no_xml():
    names = ["a\x1b[2J", "b\x9b31m", "c\u202ed", "e\u2066", "f\uffff", "g\x7f"]
    write("odd.json", json.dumps({"edges": [[name, names[0]] for name in names[1:]]}))
    steering = re.compile("[\x1b\x7f\x9b\u202e\u2066\uffff]")
    for command in (
        "info",
        "check",
        "check --json",
        "simulate -f 0 --json",
        "convert --to json",
        "harden -f 1",
    ):
        done = run(command, "odd.json", code=None)
        assert not steering.search(done.stdout + done.stderr), command
    assert set(answer("simulate odd.json -f 0", code=None)["values"]) == set(names)
    assert not steering.search(refusal("info", Path("missing\x1b\u202e")))
    run("convert odd.json -o odd.graphml")
    run("check odd.json --plot odd.svg", code=None)
    for name in ("odd.graphml", "odd.svg"):
        assert xml.dom.minidom.parse(name).documentElement
    screen, terminal = pty.openpty()
    subprocess.run([IABC, "convert", "odd.json"], stdout=terminal, check=True)
    shown = os.read(screen, 10_000).decode()
    assert "\\u202e" in shown and not steering.search(shown)


def test_small_files_that_ask_for_much_under_a_memory_cap():
    def info(text):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

        return run("info --json", write("file", text), code=None, preexec_fn=cap)

    def joined(count):
        left, right = (" ".join(f"{side}{node}" for node in range(count)) for side in "ab")
        return f"digraph {{ {{{left}}} -> {{{right}}} }}"

    attributes = "digraph {" + "".join(f"n{node} [k{node}=1];" for node in range(4000)) + " n0 -> n1 }"
    described = json.dumps({"graph": {"x": [{"k": 1}] * 40_000}, "nodes": [0, 1], "links": [[0, 1]]})
    for text, links in (
        (joined(6000), 36_000_000),
        (attributes, 1),
        (described, 1),
        ("*Vertices 5000000\n", 0),
    ):
        assert json.loads(info(text).stdout)["links"] == links
    banner = "%%MatrixMarket matrix coordinate pattern general\n"
    for text in (
        joined(60_000),
        "*Vertices 59999999\n",
        banner + "59999999 59999999 1\n1 2\n",
        ":~~?Bc}N~\n",
    ):
        done = info(text)
        assert done.returncode == 2 and "limit" in done.stderr


def test_dot_is_read_as_graphviz_reads_it():
    chance = random.Random(1)

    def end(depth):
        if depth < 3 and chance.random() < 0.3:
            return chance.choice(["", "subgraph ", f"subgraph s{chance.randrange(2)} "]) + body(depth + 1)
        return chance.choice(["a", "b", '"c"', "d:p", "1", "-.5", '"e" + "f"', "<g>", "a, h", '"x\\\\y"'])

    def statement(depth):
        if chance.random() < 0.15:
            return chance.choice(["edge [dir=both]", "edge [dir=back]", "rank = same", "/* a -> b */"]) + " "
        ends = [end(depth) for _ in range(chance.randrange(1, 4))]
        return " -> ".join(ends) + chance.choice(["", " [dir=forward]", " [x=1; y=2][dir=none]"]) + ";"

    def body(depth):
        return "{" + "\n".join(statement(depth) for _ in range(chance.randrange(1, 4))) + "}"

    program = 'E { printf("%s\\t%s\\t%s\\n", tail.name, head.name, hasAttr($, "dir") ? aget($, "dir") : "") }'
    for _ in range(150):
        write("file.dot", "digraph { z; " + body(0)[1:])
        listed = subprocess.run(
            ["gvpr", program, "file.dot"], capture_output=True, text=True, check=True
        ).stdout
        expected = set()
        for tail, head, way in (line.split("\t") for line in listed.splitlines()):
            expected |= {(tail, head)} if way != "back" else set()
            expected |= {(head, tail)} if way in ("back", "both", "none") else set()
        assert links_read("file.dot") == {(a, b) for a, b in expected if a != b}, Path("file.dot").read_text()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_new_formats_as_people_save_them(encoding, ending):
    for text in (
        "% Zürich\nA = [0 1 0; ...\n0 0 1\n0 0 0];\n",
        "edges = [\n  ('é', 'b'),  # one\n  ('b', 'c'),\n]\n",
        "c é\np edge 3 2\ne 1 2\ne 2 3\n",
        "é -> b\nb -> c\n",
        "é: b, c\nb: c\n",
        '{"é": ["b"],\n "b": ["é"]}\n',
        "3\nNA;90%;NA\nNA;NA;0,5\nNA;NA;NA\n",
    ):
        Path("saved").write_bytes(text.replace("\n", ending).encode(encoding))
        assert links_read("saved") == links_read(write("clean", text)) != set()
