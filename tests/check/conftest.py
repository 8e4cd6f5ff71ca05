"""Each question that these tests settle is asked once more, and every yes must then be certified."""

import json
import subprocess

import iabc
import program
import pytest

# Each with its value. They would write a file again, cut the proof short, or be refused.
LEFT_OUT = {"--time-limit", "--checkpoint", "--emit-cnf", "--plot"}


def says_yes(found):
    if "verdict" in found:
        return found["verdict"] == "holds"
    return found.get("tolerates") is not None or found.get("unlimited") or "r" in found


def certify_command(done, options):
    words = done.args
    is_question = words[0] == str(program.IABC) and words[1] in ("check", "robustness")
    if not is_question or done.returncode > 1 or {"--certify", "--certificate", "hull"} & set(words):
        return
    kept = [word for before, word in zip(["", *words], words, strict=False) if not LEFT_OUT & {before, word}]
    added = ["--certify", "--time-limit", "0", *([] if "--json" in words else ["--json"])]
    again = subprocess.run(kept + added, capture_output=True, text=True, timeout=300, **options)
    assert again.returncode == done.returncode and again.stdout, again.stderr
    for found in map(json.loads, again.stdout.splitlines()):
        assert found["certified"] or not (says_yes(found) or "levels" in found), (words, found)


def certifying(ask):
    def ask_twice(network, *level, **options):
        found = ask(network, *level, **options)
        if {"certify", "certificate"} & options.keys() or options.get("rule") == "hull":
            return found
        again = ask(network, *level, **options, certify=True)
        assert again.certified or not (isinstance(found, iabc.Timeline) or says_yes(json.loads(found.json)))
        return found

    return ask_twice


@pytest.fixture(autouse=True)
def certified(monkeypatch):
    """The hull rule has no certificate of its own; test_hull.py certifies what its yes rests on."""
    monkeypatch.setattr(program, "after_each_run", certify_command)
    for name in ("check", "robustness"):
        monkeypatch.setattr(iabc, name, certifying(getattr(iabc, name)))
