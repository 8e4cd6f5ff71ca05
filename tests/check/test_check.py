import json
import signal
import subprocess
from pathlib import Path

import census
import pytest
from program import answer, generate, refusal, run, shared, started, wait_until, write

MODELS = ["link", "link-local", "node", "malicious"]
HARD = "regular -n 400 -k 8"


def test_the_main_job():
    lab = shared("data/intel-lab")
    text = run("check", lab / "mote_locs.txt", "--radius 20.2").stdout
    assert "tolerates 5 faulty links" in text and "node 16 has 12, and needs 1 more" in text
    result = answer(
        "simulate",
        lab / "positions.csv",
        "--radius 20.2 -f 2 --record faults.csv --inputs",
        lab / "temperatures.csv",
    )
    assert (
        result["agreed"]
        and result["valid"]
        and all(21.81 <= value <= 30.95 for value in result["values"].values())
    )
    assert len(Path("faults.csv").read_text().splitlines()) == 1 + 2 * result["rounds"]


def test_the_settled_cases():
    for line in shared("bench/cases.tsv").read_text().splitlines()[1:]:
        name, faults, verdict, *_ = line.split("\t")
        if verdict != "open":
            assert (
                answer("check", shared("bench") / name, "-f", faults, "--time-limit 0", code=None)["verdict"]
                == verdict
            )


@pytest.mark.parametrize("certify", [False, True])
def test_the_small_rows_of_the_census(certify):
    shared("census.tsv")
    compared, wrong = census.mismatches(13_000, certify)
    assert compared > 60 and wrong == []


@pytest.mark.parametrize(
    "question",
    [f"check --model {model}" for model in MODELS]
    + ["check -f 5", "robustness", "robustness -r 8", "robustness -r 7 -s 4"],
)
def test_verify_accepts_a_witness_and_rejects_a_tampered_one(question):
    network = generate("random -n 16 -p 0.7")
    saved = answer(question, network, code=None)
    assert answer("verify", network, write("answer.json", json.dumps(saved)))["valid"]
    assert not answer("verify", generate("complete -n 16", "denser.txt"), "answer.json", code=1)["valid"]
    saved["witness"]["left"].append("stranger")
    assert (
        "no node 'stranger'" in run("verify", network, write("answer.json", json.dumps(saved)), code=1).stdout
    )


def test_verify_refuses_what_it_cannot_judge():
    network = generate("paper")
    assert "no witness" in refusal(
        "verify", network, write("a.json", run("check", network, "-f 1 --json").stdout)
    )
    assert "a.json:2" in refusal("verify", network, write("a.json", '{"version": 1,\n"witness": }'))
    assert "version" in refusal("verify", network, write("a.json", '{"version": 2}'))


@pytest.mark.parametrize("model", MODELS)
def test_another_solver_confirms_the_formula(model):
    for seed in range(5):
        network = generate(f"random -n 14 -p 0.75 --seed {seed}")
        tolerated = answer("check", network, "--model", model)["tolerates"]
        for faults, code, satisfiable in [(tolerated, 0, 20), (tolerated + 1, 1, 10)]:
            run("check", network, "--model", model, "-f", faults, "--emit-cnf question.cnf", code=code)
            assert (
                subprocess.run(["cadical", "-q", "question.cnf"], capture_output=True).returncode
                == satisfiable
            )


def test_one_level_of_robustness():
    network = generate("ring -n 30 -k 5")
    for level, code, satisfiable in [
        ("-r 0", 0, 20),
        ("-r 3 -s 2", 0, 20),
        ("-r 5 -s 5", 1, 10),
        ("-r 6", 1, 10),
    ]:
        result = answer("robustness", network, level, "--emit-cnf question.cnf", code=code)
        assert (result["verdict"], bool(result["witness"])) == [("holds", False), ("fails", True)][code]
        assert (
            subprocess.run(["cadical", "-q", "question.cnf"], capture_output=True).returncode == satisfiable
        )
    assert run("robustness", network, "-r 5 -s 4").stdout.startswith(
        "Yes: the network (30 nodes, 300 links) is (5, 4)-robust"
    )
    assert run("robustness - -r 2", input="C~\nCF\n", code=1).stdout.count("2-robust") == 2
    assert "need -r" in refusal("robustness", network, "-s 2")
    assert "at least 1" in refusal("robustness", network, "-r 2 -s 0")


def test_undecided_robustness_says_what_is_known():
    result = answer("robustness", generate(HARD), "--time-limit 1", code=3)
    assert result["r"] < result["r_at_most"] and 1 <= result["s"] <= result["s_at_most"]
    assert answer("verify", "network.txt", write("answer.json", json.dumps(result)))["valid"]
    assert answer("robustness network.txt --time-limit 0 --certify -r", result["r"], "-s", result["s"])[
        "certified"
    ]
    level = answer("robustness network.txt -r 3 -s 3 --time-limit 1", code=3)
    assert level["verdict"] == "undecided" and level["proved"] < [3, 3]


@pytest.mark.parametrize(
    ("recipe", "question"),
    [
        ("regular -n 110 -k 8", "check -f 2"),
        ("ring -n 50 -k 9", "robustness"),
        ("small-world -n 100 -k 6 -p 0.2", "check --model node"),
        ("random -n 1500 -p 0.04", "check -f 15"),
    ],
)
def test_a_job_cut_into_short_slices_finishes(recipe, question):
    command = [question, generate(recipe), "--threads 1"]
    for _ in range(3000):
        done = run(*command, "--time-limit 0.01 --checkpoint saved.json", code=None)
        if done.returncode != 3:
            break
    assert done.stdout.splitlines()[0] == run(*command).stdout.splitlines()[0]


def test_a_stream_gets_one_answer_a_line_and_the_highest_code():
    lines = run("check - -f 1", input="C~\nCF\n", code=1).stdout.splitlines()
    assert [line.split(":")[1] for line in lines] == [" Yes", " No"]
    broken = run("check - -f 1 --json", input="C~\nC~~\n", code=2)
    assert len(broken.stdout.splitlines()) == 1 and "standard input:2" in broken.stderr


def test_the_time_limit_gives_undecided_with_what_is_proved():
    result = answer("check", generate(HARD), "-f 2 --time-limit 0.2", code=3)
    assert result["verdict"] == "undecided" and result["witness"] is None and result["tolerates"] in (0, 1)
    assert answer("check network.txt -f 1 --certify")["certified"]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_prints_the_bounds_and_saves_the_checkpoint(stop):
    with started("check", generate(HARD), "--time-limit 0 --checkpoint saved.json --json") as process:
        wait_until(Path("saved.json").exists)
        process.send_signal(stop)
        result = json.loads(process.communicate(timeout=60)[0])
    assert process.returncode == 3 and result["tolerates"] < result["at_most"]
    assert json.loads(Path("saved.json").read_text())["questions"]


def test_a_checkpoint_resumes_and_is_refused_when_it_does_not_fit():
    network = generate("regular -n 90 -k 8")
    for _ in range(2000):
        result = answer("check", network, "-f 2 --time-limit 0.08 --checkpoint saved.json", code=None)
        if result["verdict"] != "undecided":
            break
    assert result["verdict"] == answer("check", network, "-f 2")["verdict"]
    before = Path("saved.json").read_text()
    assert "another question" in refusal("check", network, "-f 1 --checkpoint saved.json")
    assert "another network" in refusal(
        "check", generate("paper", "other.txt"), "-f 2 --checkpoint saved.json"
    )
    assert Path("saved.json").read_text() == before
    assert "damaged" in refusal(
        "check", network, "-f 2 --checkpoint", write("saved.json", before.replace('"turns":', '"turns":1'))
    )


@pytest.mark.parametrize(
    "arguments",
    [
        "check",
        "check - -f -1",
        "check - -f 1.5",
        "check - --model x",
        "check - --time-limit -1",
        "check missing.txt",
        "check .",
        "simulate -",
        "simulate - -f 1 --epsilon 0",
        "check - --directed --undirected",
        "frobnicate",
        "generate tolerant -n 7 -f 3",
    ],
)
def test_bad_usage_exits_with_two(arguments):
    assert refusal(arguments, input="a b\nb a\n").startswith("iabc: ")
