"""What the benchmarks share: the program, timing, and generated networks."""

import json
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "release"
IABC = BUILD / "iabc"
SHARED = ROOT.parent / "shared"


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    output: str

    @property
    def answer(self) -> Any:
        return json.loads(self.output)


def run(*command: object, expected: Sequence[int] = (0, 1, 3)) -> Run:
    """Times a whole process."""
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, command)], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode not in expected:
        raise RuntimeError(f"{command}: {done.stderr}")
    return Run(seconds, 1024 * int(done.stderr.split()[-1]), done.stdout)


def fastest(*command: object, repeats: int = 3) -> Run:
    """Noise only ever adds time, so the least of a few runs is the best estimate."""
    return min((run(*command) for _ in range(repeats)), key=lambda result: result.seconds)


def resident_bytes(process_id: int, field: str) -> int:
    """VmRSS is the memory that a running process holds now, and VmHWM the most that it has held."""
    return 1024 * int(Path(f"/proc/{process_id}/status").read_text().split(f"{field}:")[1].split()[0])


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def generate(path: Path, *arguments: object) -> Path:
    run(IABC, "generate", *arguments, "-o", path, expected=[0])
    return path


def sensors(folder: Path) -> list[object]:
    """The arguments for the Intel lab's 52 sensors, or for a generated network like theirs."""
    lab = SHARED / "data" / "intel-lab" / "positions.csv"
    if lab.exists():
        return [lab, "--radius", 20.2]
    print(f"{lab} is missing, so this is a generated network of the same size")
    return [generate(folder / "generated.txt", "geometric", "-n", 52, "--radius", 0.55)]


def read_links(path: Path) -> list[tuple[int, int]]:
    """From an edge list of node numbers."""
    return [(int(a), int(b)) for a, b in (line.split() for line in path.read_text().splitlines())]


def table_rows(path: Path) -> list[dict[str, str]]:
    """The rows of a reference table, or none with a message if it is not there."""
    if not path.exists():
        print(f"skipped: {path} is missing")
        return []
    header, *lines = (line.split("\t") for line in path.read_text().splitlines())
    return [dict(zip(header, line, strict=False)) for line in lines]


def show(*cells: object) -> None:
    """Prints a row of a Markdown table."""
    print(
        "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |",
        flush=True,
    )
