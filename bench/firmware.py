"""The C node's code and memory on Cortex-M cores, and the orchard's bytes on the air."""

import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from harness import IABC, ROOT, scratch, show

CORES = {"M4": ["-mcpu=cortex-m4", "-mfloat-abi=hard"], "M0+": ["-mcpu=cortex-m0plus"]}
FLAGS = ["-mthumb", "-Os", "-ffreestanding", "-ffp-contract=off", "-ffunction-sections"]
PROTOCOL = ROOT / "include/iabc/protocol"


@dataclass
class Footprint:
    own_code: int
    linked_code: int
    """With the compiler's routines for arithmetic."""
    memory: int
    memory_for_two_periods: int
    stack: int


def output(*command: object, folder: Path | None = None) -> str:
    return subprocess.run(
        list(map(str, command)), cwd=folder, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def size_of(image: Path) -> int:
    """Its code, constants and variables."""
    return int(output("arm-none-eabi-size", image).splitlines()[1].split()[3])


def deepest_stack(call_graph: str) -> int:
    frames = dict(re.findall(r'node: \{ title: "([^"]+)" label: "[^"]*\\n(\d+) bytes \(static\)', call_graph))
    calls = re.findall(r'edge: \{ sourcename: "([^"]+)" targetname: "([^"]+)"', call_graph)

    def depth(function: str) -> int:
        below = [depth(callee) for caller, callee in set(calls) if caller == function]
        return int(frames.get(function, 0)) + max(below, default=0)

    return max(map(depth, frames))


def footprint(core: str, real: str) -> Footprint:
    """For 12 senders, f = 2 and one value. Receivers take no memory."""
    compiler = ["arm-none-eabi-gcc", *CORES[core], *FLAGS, *["-DIABC_FLOAT"] * (real == "float")]
    with scratch() as folder:
        options = ["-std=c++17", "-fno-exceptions", "-fno-rtti", "-fcallgraph-info=su", "-c"]
        output(*compiler, *options, PROTOCOL / "iabc.cpp", folder=folder)
        functions = re.findall(r" T (iabc_\w+)", output("arm-none-eabi-nm", folder / "iabc.o"))
        linking = ["--gc-sections", "--entry=iabc_advance", "--defsym=memset=1", "--defsym=memcpy=1"]
        linking += [f"--undefined={function}" for function in functions]
        output(*compiler, "iabc.o", "-nostdlib", "-lgcc", f"-Wl,{','.join(linking)}", folder=folder)
        memory = []
        for periods in (1, 2):
            (folder / "node.c").write_text(f"iabc_node node[IABC_LENGTH_FOR(12, 2, 1, {periods})];\n")
            output(*compiler, "-include", PROTOCOL / "iabc.h", "-c", "node.c", folder=folder)
            memory.append(size_of(folder / "node.o"))
        stack = deepest_stack((folder / "iabc.ci").read_text())
        return Footprint(size_of(folder / "iabc.o"), size_of(folder / "a.out"), memory[0], memory[1], stack)


def orchard_round(*options: object) -> tuple[int, int, float]:
    """Frames, bytes, and the busiest neighbourhood's milliseconds on 802.15.4."""
    with scratch() as folder:
        question = ["--radius=40", "-f", 1, "--rounds=1", "--slot=1000", "--bit-rate=250000", "--json"]
        plan = json.loads(
            output(IABC, "deploy", ROOT / "examples/orchard.csv", *question, *options, "-o", folder)
        )
    return plan["frames_per_period"], plan["bytes_per_period"], 1000 * plan["airtime_seconds"]


if __name__ == "__main__":
    for core in CORES:
        for real in ("float", "double"):
            show(core, real, *vars(footprint(core, real)).values())
    for options in ("", "--broadcast", "--broadcast --frame-limit 51"):
        show(options, *orchard_round(*options.split()))
