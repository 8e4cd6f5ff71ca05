"""The ARM build against this machine's. scripts/try-arm64 runs this."""

import json
import time
from contextlib import ExitStack

import pytest
from program import IABC, ORCHARD, ROOT, answer, generate, run, started

ARM = ROOT / "build" / "arm64"


def emulated(program="iabc", processor="cortex-a72"):
    return ["qemu-aarch64 -cpu", processor, "-L", ROOT / "build" / "arm64-root", ARM / program]


def same_on_both(*arguments, processor="cortex-a72"):
    """Numbers are printed with the digits that read back to the same bits."""
    ours = run(*arguments, code=None)
    theirs = run(*arguments, code=ours.returncode, program=emulated(processor=processor))
    assert ours.returncode < 2 and ours.stdout and theirs.stdout == ours.stdout


@pytest.mark.parametrize("model", ["link", "link-local", "node", "node-local", "malicious"])
@pytest.mark.parametrize("adversary", ["drop", "random", "extreme", "greedy", "split"])
def test_runs(model, adversary):
    same_on_both(
        "simulate", *ORCHARD, f"-f 2 --model {model} --adversary {adversary} --rounds 50 --threads 1 --json"
    )


@pytest.mark.parametrize("processor", ["cortex-a53", "cortex-a76", "a64fx", "max"])
@pytest.mark.parametrize(
    "options", ["", "--dimensions 19", "--adversary random --trials 40", "--rule average"]
)
def test_kernels_on_each_processor(processor, options):
    network = generate("random -n 300 -p 0.1")
    same_on_both("simulate", network, "-f 3 --rounds 20 --json", options, processor=processor)


@pytest.mark.parametrize(
    "recipe",
    [
        "random -p 0.1",
        "regular -k 8",
        "geometric --radius 0.3",
        "nearest -k 9",
        "small-world -k 4 -p 0.3",
        "preferential -k 5",
    ],
)
def test_networks_and_verdicts(recipe):
    same_on_both("generate", recipe, "-n 60 --to graphml")
    network = generate(f"{recipe} -n 30", "network.gml")
    for question in ("check", "check --model node", "robustness"):
        same_on_both(question, network, "--threads 1 --json")


def test_analysis():
    network = generate("paper")
    same_on_both("matrices", network, "-f 1 --rounds 5 --json")
    same_on_both("rounds", network, "-f 1 --epsilon 0.001 --threads 1 --time-limit 0 --json")


def test_nodes_of_both_kinds_agree_with_each_other_and_the_simulator():
    network = generate("complete -n 4")
    answer("deploy", network, "-f 1 --epsilon 0.001 --rounds 12 --slot 200 --base-port 17960 -o site")
    start = round(time.time()) + 3
    programs = [[IABC, "node"], emulated("iabc-node"), [f"{IABC}-node"], [*emulated(), "node"]]
    inputs = [0.1, 0.7, 1 / 3, 0.9]
    with ExitStack() as stack:
        nodes = [
            stack.enter_context(
                started(f"site/{node}.json --input {inputs[node]} --start {start} --json", program=program)
            )
            for node, program in enumerate(programs)
        ]
        results = [json.loads(node.communicate(timeout=60)[0]) for node in nodes]
    assert all(result["settled"] for result in results)
    table = "".join(f"{node},{value}\n" for node, value in enumerate(inputs))
    simulated = answer(
        "simulate", network, "-f 1 --adversary none --rounds 12 --epsilon 0.001 --inputs -", input=table
    )
    assert [result["value"] for result in results] == list(simulated["values"].values())
