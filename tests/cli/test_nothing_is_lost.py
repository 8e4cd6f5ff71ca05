"""Ways in which a command could spoil a file or leave one behind."""

import os
import signal
from pathlib import Path

import pytest
from program import generate, refusal, run, started, wait_until, write


def test_the_answer_does_not_land_in_a_file_when_standard_output_is_closed():
    done = run(
        "simulate", generate("complete -n 4"), "-f 1 --trace t.csv", code=2, preexec_fn=lambda: os.close(1)
    )
    assert "cannot write to standard output" in done.stderr
    assert all(line[0].isdigit() for line in Path("t.csv").read_text().splitlines()[1:])


@pytest.mark.parametrize("output", ["in.txt", "/dev/stdin", "/dev/fd/0"])
def test_standard_input_is_not_replaced(output):
    text = "# Kept by hand.\na b\nb c\n"
    with write("in.txt", text).open() as source:
        assert "already uses" in refusal("convert - --to edgelist -o", output, stdin=source)
    assert Path("in.txt").read_text() == text


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGHUP, signal.SIGTERM, signal.SIGINT])
def test_a_deployment_that_is_ended_leaves_no_folder(number):
    network = generate("tolerant -n 20000 -f 1")
    with started(
        "deploy", network, "-f 1 --rounds 9 --time-limit 0.1 --force -o site", start_new_session=True
    ) as process:
        wait_until(lambda: any(Path().glob("site.part-*/*.json")))
        os.killpg(process.pid, number)
        process.communicate()
    assert list(Path().iterdir()) == [network]


def test_a_record_that_could_not_be_replayed_is_refused():
    network = write("net.json", '{"x\\ry": ["p"], "p": ["x\\ry"]}')
    assert "could not be read back" in refusal("simulate", network, "-f 1 --record faults.csv")
    assert "will be read back changed" in run("convert", network, "net.csv").stderr
