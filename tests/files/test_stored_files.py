"""Files that version 1 wrote. They must open in every later release, so never regenerate them."""

import json
import shutil
import time
from pathlib import Path

from program import answer, generate, run

STORED = Path(__file__).parent / "version1"


def test_an_answer():
    assert answer("verify", generate("paper"), STORED / "answer.json")["valid"]


def test_a_script():
    assert (
        answer("simulate", generate("paper"), "-f 1 --rounds 3 --script", STORED / "script.csv", code=1)[
            "values"
        ]["E"]
        == 0.43105496387115133
    )


def test_checkpoints_with_dead_nodes():
    shutil.copy(STORED / "checkpoint-with-losses.json", "old.json")
    assert (
        answer("check", generate("complete -n 30"), "-f 9 --lose 10 --checkpoint old.json")["verdict"]
        == "holds"
    )
    # iabc 0.2 must refuse this one, which it would take for a proof.
    generate("regular -n 150 -k 14", "hard.txt")
    for _ in range(2):
        run("check hard.txt -f 4 --lose 1 --time-limit 0.2 --checkpoint new.json", code=3)
        assert json.loads(Path("new.json").read_text())["version"] == 2


def test_a_checkpoint():
    shutil.copy(STORED / "checkpoint.json", "checkpoint.json")
    assert (
        answer("check", generate("ring -n 200 -k 6"), "-f 4 --checkpoint checkpoint.json")["verdict"]
        == "holds"
    )


def test_a_configuration():
    options = ["--input 3 --listen 127.0.0.1:0 --start", time.time() + 1]
    result = answer("node", STORED / "node.json", *options, code=1)
    assert result["silent"] == ["B", "C", "D"]
    assert (result["name"], result["round"], result["value"]) == ("E", 2, 3)
