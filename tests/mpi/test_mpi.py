import json
import os
import signal
import subprocess
from pathlib import Path

import pytest
from program import IABC, ORCHARD, answer, children_of, generate, has_ended, run, started, wait_until, write

PROGRAM = IABC.with_name("iabc-mpi")
pytestmark = pytest.mark.skipif(not PROGRAM.exists(), reason="iabc-mpi was not built")


def on(ranks):
    """Shared memory between the ranks, and loopback for the launcher."""
    return (
        "mpirun --allow-run-as-root --oversubscribe",
        "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo -n",
        ranks,
        PROGRAM,
    )


@pytest.mark.parametrize("ranks", [1, 2, 4])
def test_ranks_give_what_one_process_gives(ranks):
    graphs = write(
        "graphs.g6",
        subprocess.run(["nauty-geng", "-q", "8"], capture_output=True, text=True, check=True).stdout,
    )
    script = write("script.csv", "1,A1,A2,7\n")
    for arguments in (
        ["check", graphs, "-f 1"],
        ["robustness", graphs],
        ["robustness", graphs, "-r 2 -s 3"],
        ["simulate", *ORCHARD, "-f 2 --adversary random --trials 3000"],
        ["simulate", *ORCHARD, "-f 1 --trials 50 --script", script],
        ["simulate", *ORCHARD, "-f 1 --adversary random --trials 50 --kill A1@3 --leaders A2 A3 A4"],
        ["check", graphs, "-f 1 --lose 1 --model node-local"],
        ["robustness", graphs, "--leaders 0 1"],
        ["check", graphs, "-f 1 --miss 1 --lag 1 --trusted 0 --model malicious"],
        ["simulate", *ORCHARD, "-f 1 --trials 50 --model node --loss 0.3 --burst 2 --memory 2 --trusted A1"],
    ):
        alone = run(*arguments, "--json", code=None)
        assert run(*arguments, "--json", program=on(ranks), code=alone.returncode).stdout == alone.stdout
    network = generate("regular -n 90 -k 8")
    assert answer("check", network, program=on(ranks))["tolerates"] == answer("check", network)["tolerates"]
    assert (
        answer("check", generate("regular -n 400 -k 8"), "-f 2 --time-limit 1", program=on(ranks), code=3)[
            "verdict"
        ]
        == "undecided"
    )


def test_ranks_use_symmetry():
    network = generate("ring -n 60 -k 10")
    alone, shared = (answer("robustness", network, program=program) for program in ([IABC], on(3)))
    assert (alone["r"], alone["s"]) == (shared["r"], shared["s"]) == (10, 4)


def test_a_message_of_many_pieces_arrives_whole():
    question = ["simulate", generate("k-in -n 40000 -k 9"), "-f 1 --adversary random --trials 6 --json"]
    assert run(*question, program=on(2)).stdout == run(*question).stdout


def test_a_bad_file_is_reported_once():
    done = run("check", write("bad.txt", "a b\nb c\nd\n"), program=on(4), code=2)
    assert done.stderr.count("bad.txt:3") == 1


def test_a_lost_rank_gives_no_verdict_and_the_search_resumes():
    question = [
        "check",
        generate("regular -n 116 -k 8"),
        "-f 2 --time-limit 0 --checkpoint saved.json --checkpoint-every 0",
    ]

    def is_split():
        return Path("saved.json").exists() and any(
            len(entry["open"]) > 1 for entry in json.loads(Path("saved.json").read_text())["questions"]
        )

    with started(*question, program=on(4)) as launcher:
        wait_until(is_split)
        ranks = children_of(launcher)
        os.kill(ranks[-1], signal.SIGKILL)
        output, _ = launcher.communicate(timeout=120)
    assert launcher.returncode != 0 and "Yes" not in output
    wait_until(lambda: all(map(has_ended, ranks)))
    assert answer(*question, program=on(2))["verdict"] == "holds"
