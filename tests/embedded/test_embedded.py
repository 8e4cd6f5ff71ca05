"""The embedded example on emulated Cortex-M boards, as node 3 of a simulated run under attack."""

import csv
import struct
from pathlib import Path

import numpy as np
import pytest
from devices import BOARDS, HERE, QEMU
from program import ROOT, generate, run, write

PACKET = struct.Struct(">8sQQIIId")
ROUNDS = 30


def simulated(adversary, options=""):
    """The states before and after each round, and what node 3 received in each; None is a drop."""
    write("inputs.csv", "0,0.1\n1,7.3\n2,-2.7\n3,21.9\n")
    run(
        "simulate",
        generate("complete -n 4"),
        "-f 1 --inputs inputs.csv --trace trace.csv --record faults.csv --rounds",
        ROUNDS,
        "--adversary",
        adversary,
        options,
        code=None,
    )
    states = [
        [float(row[name]) for name in "0123"]
        for row in csv.DictReader(Path("trace.csv").read_text().splitlines())
    ]
    received = [row[:3] for row in states[:-1]]
    faults = [
        fault for fault in csv.DictReader(Path("faults.csv").read_text().splitlines()) if fault["to"] == "3"
    ]
    assert faults
    for fault in faults:
        received[int(fault["round"]) - 1][int(fault["from"])] = (
            None if fault["value"] in ("drop", "lost") else float(fault["value"])
        )
    return [row[3] for row in states], received


def in_float(first, received):
    states = [np.float32(first)]
    for values in received:
        own = states[-1]
        with np.errstate(over="ignore"):
            narrowed = [np.float32(np.nan if value is None else value) for value in values]
        kept = sorted(value if np.isfinite(value) else own for value in narrowed)[1]
        states.append(own + (kept - own) / np.float32(2))
    return list(map(float, states))


def emulated(board, first, received, epsilon):
    """The values that the node sent and ended with, and its verdict. Check packets have the top level."""
    records = [
        struct.pack("<I", round_)
        + PACKET.pack(b"iabc\1" if round_ <= ROUNDS else b"iabc\3\1\0\4", 7, 9, round_, sender, 3, value)
        for round_, values in enumerate(received, 1)
        for sender, value in enumerate(values)
        if value is not None
    ]
    Path("heard").write_bytes(struct.pack("<QQQdd", 7, 9, ROUNDS, epsilon, first) + b"".join(records))
    run("-M", board, "-kernel image.elf", program=QEMU)
    sent = Path("sent").read_bytes()
    packets = list(PACKET.iter_unpack(sent[:-16]))
    assert [packet[1:6] for packet in packets] == [
        (7, 9, 1 + index // 3, 3, index % 3) for index in range(3 * len(received))
    ]
    value, settled = struct.unpack("<dd", sent[-16:])
    return [packet[6] for packet in packets[::3]] + [value], bool(settled)


def build(example, board, real):
    options = "-mthumb -std=c++17 -Os -Wall -Wextra -Werror -ffreestanding -fno-exceptions -ffp-contract=off"
    sources = [ROOT / "examples/embedded" / example, HERE / "board.cpp", HERE / "host_qemu.c"]
    paths = ["-I", ROOT, "-I", ROOT / "include", "-T", HERE / "board.ld", *sources]
    run(
        BOARDS[board],
        f"-DSENSOR_REAL={real}",
        options,
        *paths,
        "-nostdlib -lgcc -o image.elf",
        program=["arm-none-eabi-g++"],
    )


@pytest.mark.parametrize("real", ["double", "float"])
@pytest.mark.parametrize("board", BOARDS)
def test_the_example_matches_to_the_bit(board, real):
    build("sensor.cpp", board, real)
    for adversary in ("greedy", "random"):
        states, received = simulated(adversary)
        expected = states if real == "double" else in_float(states[0], received)
        assert emulated(board, states[0], received, 0.01) == (expected, True)
    received[-1][:2] = [None, None]
    assert not emulated(board, states[0], received, 0.01)[1]


@pytest.mark.parametrize("board", BOARDS)
def test_with_loss_and_memory_it_matches_to_the_bit_and_is_confirmed(board):
    build("lossy_sensor.cpp", board, "double")
    states, received = simulated("none", "--loss 0.4 --memory 4")
    for heard, confirmed in ([0, 2], True), ([0], False):
        checks = [
            [states[-1] if slot == 5 * sender and sender in heard else None for sender in range(3)]
            for slot in range(12)
        ]
        assert emulated(board, states[0], received + checks, 0.01) == (states + states[-1:] * 12, confirmed)
