"""The command line as a new user meets it."""

import json
import os
import pty
import re
import shutil
import signal
import subprocess
from pathlib import Path

import iabc
import pytest
from program import (
    IABC,
    ORCHARD,
    ROOT,
    answer,
    generate,
    links_read,
    refusal,
    run,
    started,
    wait_until,
    words,
    write,
)

WITH_IABC = os.environ | {"PATH": f"{IABC.parent}:{os.environ['PATH']}"}


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("check n.csv --raduis 40", "--radius"),
        ("check n.csv -radius 40", "--radius"),
        ("check n.csv --timelimit=4", "--time-limit"),
        ("simulate n.csv --fualts 1", "--faults"),
        ("harden n.csv -f1 --distance 4", "--max-distance"),
        ("chekc n.csv", "check"),
        ("help sim", "simulate"),
        ("--verison", "--version"),
    ],
)
def test_a_slip_gets_the_nearest_word(typed, meant):
    assert f"Did you mean {meant}?" in refusal(typed)


def test_nonsense_gets_no_suggestion():
    assert "no option --zzzzzz\n" in refusal("check n.csv --zzzzzz")
    assert "--faults is required" in refusal("rounds n.csv --range -1 1")


def test_every_command_has_an_example_that_works():
    shutil.copytree(ROOT / "examples", ".", dirs_exist_ok=True)
    commands = re.findall(r"^  ([a-z]+)  ", run("help").stdout, re.M)
    assert len(commands) == 17
    for command in commands:
        text = run("help", command).stdout
        assert text == run(command, "--help").stdout and "{}" not in text
        (example,) = re.findall(rf"Example:\n  (iabc {command} .*)", text)
        example += " --start 0" if command == "node" else ""
        done = subprocess.run(
            example, shell=True, env=WITH_IABC, input="", capture_output=True, text=True, timeout=120
        )
        # These two get as far as they can with no run under way.
        is_understood = command in ("node", "status") and "Try `" not in done.stderr
        assert done.returncode < 2 or is_understood, done.stderr


@pytest.mark.parametrize("extension", ["graphml", "gml", "dot", "json", "csv"])
def test_convert_takes_two_names_and_keeps_the_marks(extension):
    added = answer("harden", generate("ring -n 8 -k 1", "ring.gml"), "-f 1 --time-limit 1 -o first.gml")[
        "added"
    ]
    run(f"convert first.gml second.{extension}")
    assert links_read(f"second.{extension}") == links_read("first.gml")
    marked = iabc.read(f"second.{extension}", directed=False).added
    assert sorted(map(sorted, marked)) == sorted(map(sorted, added))
    assert "once" in refusal("convert first.gml a.gml -o b.gml")


def test_only_a_yes_marks_a_link_as_added():
    table = write("n.csv", "source,target,added\na,b,2021-04-01\nb,c,1\nc,a,0\n")
    assert iabc.read(table, transpose=True).added == [("c", "b")]


@pytest.mark.parametrize(
    ("line", "offers"),
    [
        ("che", "check"),
        ("help ha", "harden"),
        ("check --rad", "--radius"),
        ("check --model no", "node node-local"),
        ("generate hy", "hypercube"),
    ],
)
def test_bash_completion(line, offers):
    script = f"""source {ROOT}/packaging/completion/iabc; COMP_WORDS=(iabc {line})
        COMP_CWORD={len(line.split())}; _iabc; echo "${{COMPREPLY[@]}}" """
    assert subprocess.check_output(["bash", "-c", script], env=WITH_IABC, text=True).strip() == offers


def test_zsh_completion():
    script = f"""zmodload zsh/zpty; zpty shell zsh -f -i
        zpty -w shell 'fpath=({ROOT}/packaging/completion $fpath); autoload compinit; compinit -u -D'
        zpty -w shell 'iabc() {{ [[ $1 == completion ]] && command iabc $@ || echo $@ >>typed }}'
        zpty -w shell $'iabc che\\tnetw\\t--rad\\t4 --mod\\tmal\\t'
        zpty -w shell exit; zpty -r shell >/dev/null"""
    write("network.csv", "")
    subprocess.run(["zsh", "-f", "-c", script], env=WITH_IABC | {"TERM": "xterm"}, timeout=60)
    assert Path("typed").read_text() == "check network.csv --radius 4 --model malicious\n"


@pytest.mark.parametrize(
    "command",
    [
        "check --plot out.png",
        "simulate -f 1 --plot out.PDF",
        "report -o out.pdf",
        "report -o out.svg",
        "simulate -f 1 --trace out.xlsx",
        "rounds -f 1 --record out.json",
        "convert --to csv -o out.gz",
    ],
)
def test_a_name_that_promises_another_format_is_refused(command):
    assert "The file would be" in refusal(command, *ORCHARD)
    assert os.listdir() == []


def test_a_replaced_file_is_named():
    write("temps.csv", "precious\n")
    assert "replaced" not in refusal("simulate", *ORCHARD, "-f 1 --trace temps.csv --kill nobody")
    assert "note: replaced temps.csv" in run("simulate", *ORCHARD, "-f 1 --trace temps.csv").stderr
    assert run("simulate", *ORCHARD, "-f 1 --trace temps.csv --overwrite").stderr == ""
    assert run("simulate", *ORCHARD, "-f 1 --trace new.data").stderr == ""


@pytest.mark.parametrize(("reply", "code"), [(b"\n", 2), (b"\x04", 2), (b"y\n", 0)])
def test_a_terminal_is_asked_first(reply, code):
    write("temps.csv", "precious\n")
    controller, terminal = pty.openpty()
    command = words("setsid --ctty --wait", IABC, "simulate", *ORCHARD, "-f 1 --trace temps.csv")
    with subprocess.Popen(command, stdin=terminal, stderr=terminal, stdout=subprocess.DEVNULL) as process:
        assert b"temps.csv exists" in os.read(controller, 1000)
        os.write(controller, reply)
        assert process.wait(60) == code
    os.close(controller)
    os.close(terminal)
    assert (Path("temps.csv").read_text() == "precious\n") == (code == 2)


def test_several_files_get_a_line_each():
    files = [
        generate("complete -n 4", "full.gml"),
        generate("ring -n 6 -k 1", "ring.gml"),
        write("two.g6", "C~\nBw\n"),
    ]
    lines = run("check", *files, "-f 1", code=1).stdout.splitlines()
    assert [line.split(" the ")[0] for line in lines] == [
        "full.gml: Yes:",
        "ring.gml: No:",
        "two.g6: line 1: Yes:",
        "two.g6: line 2: No:",
    ]
    done = run("robustness full.gml missing.gml ring.gml --json", code=2)
    assert [(each["file"], each["r"]) for each in map(json.loads, done.stdout.splitlines())] == [
        ("full.gml", 2),
        ("ring.gml", 1),
    ]
    assert "missing.gml" in done.stderr
    assert "one network" in refusal("check full.gml ring.gml --plot both.svg")
    assert "list.txt: links run one way" in run("check full.gml", generate("paper", "list.txt")).stderr


def test_a_yes_has_its_reason_and_only_the_json_its_method():
    network = generate("complete -n 30")
    text = run("check", network, "-f 2").stdout
    assert "Why: " in text and answer("check", network, "-f 2")["method"] not in text


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize(
    "command",
    ["generate ring -n 2000000 -k 5 -o big.graphml", "simulate ring.txt -f 3 --rounds 1e9 --trace big.csv"],
)
def test_a_signal_leaves_no_part_file(command, number):
    generate("ring -n 50 -k 3", "ring.txt")

    def is_writing():
        try:
            return any(part.stat().st_size > 0 for part in Path().glob("*.part"))
        except FileNotFoundError:
            return False

    with started(command) as process:
        wait_until(is_writing)
        process.send_signal(number)
        assert process.wait(60) != 0
    assert list(Path().glob("*.part")) == []
