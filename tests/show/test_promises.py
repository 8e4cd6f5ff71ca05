"""Whatever an answer promises, a run under that threat bears out. docs/promises.md lists the sentences."""

import itertools
import json
import random
import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import pytest
from program import answer, generate, run, write

MODELS = ["link", "link-local", "node", "node-local", "malicious"]
FOR_EVER = 200_000
EPSILON = "--epsilon 0.001"


@dataclass
class Case:
    """A small network with a threat. `options` go to every command."""

    draw: random.Random
    size: int
    model: str
    faults: int
    options: str

    @classmethod
    def of(cls, seed, snapshots=0):
        draw = random.Random(seed)
        model, faults = MODELS[seed % len(MODELS)], draw.choice([0, 1, 1, 1])
        size, density = draw.randint(4, 7), draw.choice([0.75, 0.9, 1])
        pairs = list(itertools.permutations(range(size), 2))
        parallel = not snapshots and draw.random() < 0.25
        rows = [
            f"{time},n{a},n{b}\n" if snapshots else f"n{a},n{b}\n"
            for time in range(snapshots or 1)
            for a, b in pairs * (1 + parallel)
            if b == a + 1 or draw.random() < density
        ]
        write("net.csv", "time," * bool(snapshots) + "from,to\n" + "".join(rows))
        extra = " --parallel" * parallel + " --time time" * bool(snapshots)
        return cls(draw, size, model, faults, f"-f {faults} --model {model}{extra}")

    def bears_out(self, rounds=None, dead=(), network="net.csv", extra=""):
        """From inputs at both ends of the range, under the two strongest attacks."""
        for adversary in "greedy", "split", "greedy":
            ones = self.draw.sample(range(self.size), self.draw.randint(1, self.size - 1))
            write("in.csv", "".join(f"n{node},{int(node in ones)}\n" for node in range(self.size)))
            deaths = "--kill " + " ".join(dead) if dead else ""
            limit = f"--max-rounds {FOR_EVER if rounds is None else rounds}"
            run(
                "simulate",
                network,
                self.options,
                EPSILON,
                "--inputs in.csv --adversary",
                adversary,
                limit,
                deaths,
                extra,
            )

    def nodes(self):
        return [f"n{node}" for node in range(self.size)]


def count_in(pattern, text):
    found = re.search(pattern, text)
    return found and int(found[1].replace(",", ""))


@pytest.mark.parametrize("seed", range(15))
def test_a_deployment(seed):
    case, lose = Case.of(seed), seed % 3 == 0
    text = run(
        "deploy net.csv", case.options, EPSILON, f"--lose {lose:d} --time-limit 0.5 -o site", code=None
    ).stdout
    if not text.startswith("Wrote"):
        assert text.startswith("No: ")
        return
    case.bears_out()
    rounds = count_in(r"([\d,]+) rounds? of .*: proved", text)
    if rounds is not None:
        case.bears_out(rounds)
    fatal = re.search(r"The guarantee ends if .* dies: (.*)", text)
    after_loss = count_in(r"With one node dead, ([\d,]+) are proved", text)
    if "The count is for nodes that are dead" in text or "The count is proved for that too" in text:
        after_loss = rounds
    assert "guarantee survives" not in text
    for node in case.nodes() if "Agreement survives" in text else []:
        if not fatal or node not in fatal[1].split(", "):
            case.bears_out(after_loss, [node])


@pytest.mark.parametrize("seed", range(20, 30))
def test_a_report_and_its_cure(seed):
    case = Case.of(seed)
    page = answer("report net.csv", case.options, EPSILON, "--time-limit 1 -o page.html", code=None)
    notes = {figure["note"]: figure["value"] for figure in page["page"]["figures"]}
    if page["verdict"] == "fails":
        if "is proved to tolerate" in json.dumps(page["page"]):
            write(
                "cured.csv",
                Path("net.csv").read_text() + "".join(f"{a},{b}\n" for a, b in page["cure"]["added"]),
            )
            case.bears_out(page["cure"]["proved"], network="cured.csv")
        return
    assert "values come together" in page["page"]["meaning"]
    case.bears_out(page["rounds"]["proved"])
    for note, value in notes.items():
        if note.startswith("Proved, for"):
            case.bears_out(int(value.replace(",", "")))
        for node in case.nodes() if note.startswith("Agreement survives") else []:
            assert count_in(r"take ([\d,]+) round", note) == page["rounds_after_a_loss"]
            case.bears_out(page["rounds_after_a_loss"], [node])


@pytest.mark.parametrize("seed", range(30, 40))
def test_a_count_of_rounds_and_a_repair(seed):
    case, lose = Case.of(seed), seed % 2
    question = (case.options, EPSILON, f"--lose {lose} --time-limit 0.4")
    repair = run("harden net.csv", *question, "-o cured.graphml", code=None).stdout
    if not repair.startswith("Add"):
        assert repair.startswith("No choice")
        return
    counts = run("rounds cured.graphml", *question).stdout
    promised = [
        count_in(r"Allow ([\d,]+) rounds?; that is a guarantee", repair),
        count_in(r"Guaranteed: ([\d,]+) round", counts),
    ]
    for text, rounds in zip((repair, counts), promised, strict=True):
        assert rounds is None or bool(lose) == ("dead when a run begins" in text)
        case.bears_out(rounds, case.draw.sample(case.nodes(), lose), "cured.graphml")


@pytest.mark.parametrize("seed", range(500, 520))
def test_a_count_of_rounds_and_a_choice_of_trust_out_of_lock_step(seed):
    case = Case.of(seed)
    case.options += " " + case.draw.choice(["--miss 1", "--lag 1", "--miss 1 --lag 2", "--trusted n0"])
    choice = answer("harden net.csv --trust", case.options, code=None)
    if choice["verdict"] == "fails":
        assert choice["witness"]
        return
    if choice["trusted"]:
        case.options = case.options.replace("--trusted n0", "") + " --trusted " + " ".join(choice["trusted"])
    proved = answer("rounds net.csv", case.options, EPSILON, "--time-limit 0.4")["proved"]
    case.bears_out(proved and min(proved, FOR_EVER))


@pytest.mark.parametrize("seed", range(520, 540))
def test_a_verdict_for_snapshots_that_repeat(seed):
    case = Case.of(seed, snapshots=3)
    if case.model in ("node", "node-local"):
        case.options += f" --memory {seed % 3}"
    if answer("check net.csv --repeating", case.options, code=None)["verdict"] == "holds":
        case.bears_out()
    else:
        stuck = answer("simulate net.csv", case.options, "--adversary split --rounds 50", code=1)
        assert stuck["spread"] == 1


def twists(case):
    """Ways in which the rest of a run may differ from its first rounds."""
    draw, (first, second, third) = case.draw, case.draw.sample(case.nodes(), 3)
    write("late.csv", "".join(f"{time},n{a},n{a + 1},{(-9) ** a}\n" for time in range(4, 99) for a in (0, 1)))
    every = [
        f"--kill {first}@{draw.randint(1, 6)}",
        f"--rule {draw.choice(['trimmed', 'wmsr', 'average'])}",
        f"--leaders {second} {third}",
        "--dimensions 2",
        draw.choice(["--miss 1", "--lag 2", f"--trusted {second}", "--loss 0.3", "--memory 2"]),
        draw.choice(["--script late.csv", "--actual-faults 2", "--adversary split", "--adversary drop"]),
        *[f"--faulty-nodes {first} {second}"] * (not case.model.startswith("link")),
    ]
    return " ".join(twist for twist in every if draw.random() < 0.22)


def test_a_run_that_is_cut_short():
    kept = set()
    for seed in range(100, 250):
        case = Case.of(seed, snapshots=3 * (seed % 7 == 0))
        command = ("simulate net.csv", case.options, EPSILON, twists(case), "--time-limit 0.1")
        text = run(*command, "--max-rounds", case.draw.choice([0, 1, 2]), code=None).stdout
        for promise in (
            "agreement will come.",
            "every follower despite these faults.",
            "says what is guaranteed",
        ):
            if promise in text and "unless" not in text:
                run(*command, "--max-rounds", count_in(r"([\d,]+) rounds? are enough", text) or FOR_EVER)
                kept.add(promise)
    assert len(kept) == 3


@pytest.mark.parametrize("seed", range(40, 60))
def test_a_timeline(seed):
    case = Case.of(seed, snapshots=3)
    text = run("check net.csv", case.options, code=None).stdout
    assert "keep coming" not in text or "bounded gaps" in text
    if case.model != "node-local" and (text.startswith("Yes:") or "keep coming" in text):
        case.bears_out()


@pytest.mark.parametrize("seed", range(60, 80))
def test_a_report_of_a_moving_network(seed):
    case = Case.of(seed, snapshots=3)
    found = answer("report net.csv", case.options, EPSILON, "--time-limit 1 -o page.html", code=None)
    text = json.dumps(found["page"])
    assert "faults keep coming" not in text or "bounded gaps" in text
    some_pass = any(level == 1 for level, _ in found["levels"])
    if "are sure to agree" in text or (case.model != "node-local" and some_pass):
        case.bears_out()


def test_what_is_promised_of_leaders():
    kept = Counter()
    for seed in range(300, 340):
        case = Case.of(seed, snapshots=3 * (seed % 4 == 0))
        leaders = "--leaders " + " ".join(case.draw.sample(case.nodes(), 3))
        reading = case.options.split(case.model)[1]
        page = answer("report net.csv", case.options, leaders, "--time-limit 1 -o page.html", code=None)
        if "guarantees that the followers end up" in page["page"]["meaning"]:
            case.bears_out(extra=leaders)
            kept["report", case.faults, "--time" in reading] += 1
        text = run("robustness net.csv", reading, leaders, code=None).stdout
        if found := re.search(r"Followers reach the honest leaders' range despite (\d+) (.*)", text):
            model = "link-local" if "link" in found[2] else "node-local"
            replace(case, options=f"-f {found[1]} --model {model}{reading}").bears_out(extra=leaders)
            kept["robustness", int(found[1]), False] += 1
    assert {("report", 1, False), ("report", 1, True), ("robustness", 1, False)} <= set(kept)


def test_a_cluster_that_is_cut_short():
    promises = 0
    for seed in range(400, 410):
        case = Case.of(seed)
        command = ("cluster net.csv", case.options, "--epsilon 0.01 --time-limit 0.2")
        text = run(*command, "--max-rounds 1", code=None).stdout
        if "agreement will come." in text:
            run(*command, "--max-rounds", count_in(r"([\d,]+) rounds? are enough", text))
            promises += 1
    assert promises > 1


def test_the_count_of_five_nodes_does_not_survive_a_loss():
    five = generate("complete -n 5")
    text = run("deploy", five, "-f 1", EPSILON, "-o site").stdout
    assert "7 rounds of 100 ms: proved" in text and "does not cover that. With one node dead, 18 are" in text
    assert "no check round" not in text
    assert "no check round" in run("deploy", five, "-f 1 --rounds 30 -o other").stdout


def test_a_death_that_is_yet_to_come():
    text = run("simulate", generate("complete -n 4"), "-f 1 --kill 0@5 --max-rounds 3", code=1).stdout
    assert (
        "will come" not in text and "Without the nodes that are to die, the network does not tolerate" in text
    )


def test_snapshots_that_all_fail_may_still_agree():
    rows = (
        f"{time},{a},{b}\n" for time in range(4) for a, b in itertools.permutations(range(4), 2) if b != time
    )
    deaf = (write("deaf.csv", "time,from,to\n" + "".join(rows)), "--time time -f 1 --model node")
    assert "in 4 of 4 snapshots" in run("check", *deaf, code=1).stdout
    assert "though not necessary" in run("simulate", *deaf, "--max-rounds 2", code=1).stdout
    run("simulate", *deaf)


def test_a_yes_for_links_from_different_times_has_its_condition():
    rows = (
        f"{time},{(node + gap) % 10},{node}\n"
        for time, gap in enumerate([1, 2, -1, -2])
        for node in range(10)
    )
    ring = (write("ring.csv", "time,from,to\n" + "".join(rows)), "-f 1 --model malicious")
    run("simulate", *ring, "--time time --adversary split", code=1)
    for merging in "--time time --step 4", "--time time --step 4 --at 0", "":
        for command in "check", "report -o page.html --time-limit 1":
            assert run(command, *ring, merging).stdout.startswith("Yes, if links from different times")
        assert "if links from different times" in Path("page.html").read_text()
        assert answer("check", *ring, merging)["merges_times"]
    assert "merges_times" not in answer("check", *ring, "--time time --step 1 --summary", code=1)


def test_a_level_that_is_not_proved_has_no_number():
    rows = (f"0,{a},{b}\n" for a, b in itertools.combinations(range(30), 2))
    clique = write("clique.csv", "time,from,to\n" + "".join(rows))
    text = run("check", clique, "--undirected --time time --lose 20 --time-limit 1e-9", code=3).stdout
    assert text.startswith("Undecided: nothing is proved") and "not even 0" not in text


@pytest.mark.parametrize("level", [2**30, 2**31 - 1])
def test_huge_levels_fail_and_are_repeated_as_given(level):
    four = generate("complete -n 4")
    moving = (write("moving.csv", "time,from,to\n0,a,b\n0,b,a\n1,a,b\n"), "--time time")
    commands = [
        f"{command} -f {level} --model {model}"
        for command in ("check", "rounds", "harden", "simulate --max-rounds 2")
        for model in MODELS
    ]
    commands += [
        f"robustness -r {level}",
        f"robustness -r {level} -s {level}",
        f"harden -r {level} -s {level}",
        f"report -o page.html -f {level}",
    ]
    answers = [run(command, four, code=None) for command in commands]
    answers += [
        run(command, *moving, code=None)
        for command in commands
        if command.startswith(("check", "robust", "report"))
    ]
    for done in answers:
        # A run with so many faulty nodes has one honest node left, which agrees with itself.
        assert done.returncode == 1 or "simulate" in done.args, done
        assert str(level) in done.stdout.replace(",", "") and not re.search(
            r" -\d|18,?446,?744", done.stdout
        ), done
