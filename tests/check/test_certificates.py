"""Certificates as users get them: from the commands and from Python, and checked again in both ways."""

import os
import subprocess
from pathlib import Path

import iabc
import pytest
from program import answer, generate, refusal, run, write

ROOT = Path(__file__).parents[2]
CERTIFIED = "Certified: an independent checker accepted the proof"
# Each question holds on its ring, and the last options make it one that fails.
QUESTIONS = [
    ("check", "-f 3", "-f 4"),
    ("check", "-f 2 --model link-local", "-f 3 --model link-local"),
    ("check", "-f 2 --model node --lose 2", "-f 3 --model node --lose 4"),
    ("check", "-f 2 --model malicious --lag 1 --miss 1", "-f 2 --model malicious --lag 1 --miss 3"),
    ("check", "-f 1 --model node-local --lose 1", "-f 3 --model node-local --lose 1"),
    ("check", "-f 3 --model node --trusted 3", "-f 5 --model node --trusted 3"),
    ("robustness", "-r 4 -s 3 --lose 1", "-r 6 -s 3 --lose 1"),
]


@pytest.fixture(scope="module")
def standalone(tmp_path_factory):
    """Built from a copy of its folder, with nothing else of iabc in reach."""
    folder = tmp_path_factory.mktemp("checker")
    (folder / "src/check").mkdir(parents=True)
    (folder / "src/check/certificate").symlink_to(ROOT / "src/check/certificate")
    command = "c++ -std=c++20 -Isrc src/check/certificate/*.cpp -o iabc-checker"
    subprocess.run(command, shell=True, cwd=folder, check=True)
    return (folder / "iabc-checker",)


@pytest.mark.parametrize(("command", "holding", "failing"), QUESTIONS)
def test_a_saved_certificate_proves_its_question_and_no_false_one(standalone, command, holding, failing):
    generate("ring -n 30 -k 5")
    assert answer(command, "network.txt", holding, "--certificate proof")["certified"] is True
    named = answer("verify network.txt proof")
    assert named["valid"] and (named.get("faults") or named["r"]) == int(holding.split()[1])
    assert answer(command, "network.txt", failing, "--certify", code=1)["certified"] is False
    assert "it was made to show that" in answer("verify network.txt proof", failing, code=1)["flaw"]
    # The order of the file's lines does not matter.
    write("reversed.txt", "\n".join(reversed(Path("network.txt").read_text().splitlines())))
    run("reversed.txt proof", holding, program=standalone)
    run("reversed.txt proof", failing, program=standalone, code=1)


def test_the_most_is_certified_at_its_level():
    generate("ring -n 30 -k 5")
    assert CERTIFIED in run("check network.txt --model node --certificate most").stdout
    assert "shows that the network tolerates 3 Byzantine nodes" in run("verify network.txt most").stdout
    run("robustness network.txt --certificate robust")
    assert "is (5, 4)-robust" in run("verify network.txt robust").stdout
    run("robustness network.txt --leaders 0 1 2 --certificate led")
    assert answer("verify network.txt led")["leaders"] == ["0", "1", "2"]
    assert "certified" not in answer("check network.txt")


def test_another_network_or_a_damaged_file_is_refused_with_the_cause():
    generate("ring -n 30 -k 5")
    run("check network.txt -f 3 --certificate proof")
    for recipe, cause in [("ring -n 30 -k 6", "other links"), ("ring -n 31 -k 5", "another number of nodes")]:
        assert (
            cause
            in answer("verify", generate(recipe, recipe[8:].replace(" ", "") + ".txt"), "proof", code=1)[
                "flaw"
            ]
        )
    whole = Path("proof").read_bytes()
    for content, cause in [
        (whole[:-20], "cut short"),
        (whole[:-30] + bytes([whole[-30] ^ 1]) + whole[-29:], "checksum"),
        (whole.replace(b"certificate 1", b"certificate 2"), "another version"),
        (whole[:19] + b"\xff\xff\xff\xff", "too long"),
    ]:
        Path("bad").write_bytes(content)
        assert cause in refusal("verify network.txt bad")


def test_nothing_is_written_for_a_no_and_no_input_is_replaced():
    generate("complete -n 4")
    run("check network.txt -f 2 --certificate proof", code=1)
    assert os.listdir() == ["network.txt"]
    refusal("check network.txt -f 1 --certificate network.txt")
    assert "--checkpoint" in refusal("check network.txt -f 1 --certify --checkpoint saved")
    assert "hull" in refusal("check network.txt -f 1 --certify --rule hull")
    assert "standard output" in refusal("check network.txt -f 1 --certificate -")


def test_a_sequence_is_certified_as_a_whole_or_snapshot_by_snapshot():
    rows = (f"{time},{(node + 1 + time) % 5},{node}" for time in range(4) for node in range(5))
    write("turns.csv", "time,source,target\n" + "\n".join(rows))
    moving = "turns.csv --time time --directed"
    assert answer("check", moving, "-f 1 --model node --repeating --memory 3 --certificate proof")[
        "certified"
    ]
    assert answer("verify", moving, "proof")["memory"] == 3
    assert not answer("verify", moving, "proof --memory 1", code=1)["valid"]
    assert "--time" in refusal("verify turns.csv --time time --at 0 --directed proof")
    assert "for each snapshot" in run("check", moving, "-f 0 --certify").stdout
    assert "--repeating" in refusal("check", moving, "-f 0 --certificate other")


def test_deploy_report_and_harden_certify_by_themselves():
    generate("complete -n 7")
    assert CERTIFIED in run("deploy network.txt -f 1 --lose 1 -o site").stdout
    assert answer("deploy network.txt -f 1 --loss 0.1 -o lossy")["certified"]
    run("report network.txt -f 1 -o page.html")
    assert "The proof is certified" in Path("page.html").read_text()
    generate("ring -n 8 -k 1", "ring.txt")
    for goal in ("-f 1", "-r 2", "-f 1 --model node --trust"):
        assert CERTIFIED in run("harden ring.txt", goal).stdout


def test_python_certifies_and_verifies():
    network = iabc.read(generate("ring -n 30 -k 5"))
    assert iabc.check(network, 3).certified is None
    assert iabc.check(network, 3, certify=True).certified and iabc.robustness(network, certify=True).certified
    assert iabc.check(network, lose=1, certificate=Path("proof")).certified
    verified = iabc.verify(network, "proof")
    assert verified and (verified.model, verified.lose) == ("link", 1)
    assert not iabc.verify(network, "proof", verified.faults + 1)
    assert not iabc.verify(network, "proof", r=9)


def test_robustness_after_losses_has_a_witness_that_verifies():
    generate("complete -n 9")
    found = answer("robustness network.txt --lose 2")
    assert (found["r"], found["lose"]) == (4, 2)
    write("answer.json", run("robustness network.txt --lose 2 --json").stdout)
    run("verify network.txt answer.json")
    run("verify network.txt answer.json --lose 0", code=1)
    assert iabc.robustness(iabc.read("network.txt"), 5, lose=2).verdict == "fails"
    assert "--leaders" in refusal("robustness network.txt --lose 1 --leaders 0")
