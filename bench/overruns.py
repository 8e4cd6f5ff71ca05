"""How long each command goes on after its time limit, and after Ctrl-C, on inputs that are too much for it.

The clock starts at the note on a self-loop, which each input has: reading is not counted. Each case is
stopped at several moments, which reach different phases. Give words to run only the cases with them.
"""

import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import takewhile
from pathlib import Path
from typing import IO

from harness import IABC, generate, run, scratch, show

Process = subprocess.Popen[bytes]

LIMITS = (1.0, 4.0)
INTERRUPTIONS = (0.2, 1.5, 4.0)
# On the largest file, the phases of a repair last for seconds each.
LATE_MOMENTS = (3.0, 7.0, 10.0, 13.0, 16.0, 20.0)
LATE_CASES = ("harden lonely.dimacs", "report lonely.dimacs")
GIVE_UP = 10.0

RECIPES = {
    "ring.txt": "ring -n 1000 -k 1",
    "long.txt": "ring -n 4000000 -k 1",
    "grown.txt": "tolerant -n 100000 -f 2",
    "clique.txt": "complete -n 300",
    "dense.txt": "random -n 1500 -p 0.5",
    "regular.txt": "regular -n 200000 -k 12",
    "radio.graphml": "geometric -n 30000 --radius 0.02",
    "lab.txt": "geometric -n 240 --radius 0.3",
}
TEXTS = {
    "lonely.dimacs": "p edge 4000000 2\ne 1 2\ne 1 1\n",
    "cables.csv": "from,to\na,a\n" + "a,b\nb,a\n" * 250_000,
    "moving.csv": "time,from,to\n0,0,0\n"
    + "".join(f"{t},{a},{b}\n" for t in range(2) for a in range(30) for b in range(30) if a != b),
}
LIMITED = [
    "check regular.txt",
    "check regular.txt -f 3 --model node-local",
    "check regular.txt -f 3 --plot out.svg",
    "check dense.txt --model malicious --lose 3",
    "check lonely.dimacs -f 1",
    "check lonely.dimacs -f 1 --json",
    "check cables.csv --parallel",
    "robustness cables.csv --parallel",
    "robustness dense.txt",
    "robustness regular.txt",
    "rounds clique.txt -f 40 --model malicious --lose 2",
    "rounds dense.txt -f 100",
    "rounds grown.txt -f 2",
    "rounds radio.graphml -f 1 --model node",
    "rounds cables.csv --parallel -f 1000",
    "harden ring.txt -f 300",
    "harden ring.txt -r 200 --undirected",
    "harden lonely.dimacs -f 1",
    "harden lonely.dimacs -f 1 --json",
    "harden lonely.dimacs -f 1 -o out.txt",
    "harden grown.txt -f 3",
    "harden regular.txt -f 6",
    "harden dense.txt -f 400",
    "harden radio.graphml -f 8 --max-distance 0.04",
    "harden radio.graphml -f 8 --least-radius",
    "harden lab.txt -f 2 --rounds 5 --lose 1",
    "harden cables.csv --parallel -f 200000",
    "deploy clique.txt -f 40 -o out",
    "deploy dense.txt -f 400 -o out",
    "report lonely.dimacs -o out.html",
    "report lonely.dimacs -o out.html --json",
    "report grown.txt -f 2 -o out.html",
    "report regular.txt -f 3 -o out.html",
    "report dense.txt -f 100 -o out.html",
    "report ring.txt -f 300 -o out.html",
    "report radio.graphml -o out.html",
    "report cables.csv --parallel -o out.html",
    "report moving.csv --time time --lose 20 -o out.html",
    "simulate regular.txt -f 3 --adversary split --rounds 5",
    "check moving.csv --time time --repeating --lose 20",
    "check regular.txt -f 3 --miss 1 --trusted 0",
    "rounds lab.txt -f 1 --lag 50",
    "harden regular.txt -f 6 --trust",
    "harden radio.graphml -f 8 --trust",
    "deploy clique.txt -f 40 --loss 0.4 --burst 5 --confirm -o out",
    "deploy lab.txt -f 1 --loss 0.6 --broadcast -o out",
    "check dense.txt -f 200 --rule hull",
    "check regular.txt --rule hull",
    "check regular.txt --certify",
    "check dense.txt --model node --certify",
    "check long.txt -f 0 --certify",
    "harden lonely.dimacs -f 1 --trust",
]
# These have no time limit, or one that bounds only their search, so only Ctrl-C ends them.
UNLIMITED = [
    "check moving.csv --time time --lose 20",
    "simulate regular.txt -f 3 --rounds 1000000",
    "simulate lonely.dimacs -f 0 --rounds 1000000 --json",
    "simulate cables.csv --parallel -f 100000 --rounds 1000000",
    "simulate dense.txt -f 100 --trials 100000",
    "simulate dense.txt -f 100 --dimensions 500 --rounds 100000",
    "simulate dense.txt -f 100 --dimensions 500 --rule ios --adversary alie --model node --rounds 1000",
    "simulate dense.txt -f 100 --dimensions 500 --rule median --adversary ipm --model node --rounds 1000",
    "simulate clique.txt -f 60 --dimensions 2 --rule hull --model node --rounds 1000",
    "matrices lab.txt -f 2 --rounds 340",
    "cluster lab.txt -f 2 --rounds 1000",
    "deploy radio.graphml -f 1 --rounds 10 --time-limit 0.1 --force -o out",
    "check clique.txt -f 40 --lose 2 --emit-cnf out.cnf",
    "convert dense.txt out.json",
    "info lonely.dimacs --json",
    "verify lonely.dimacs answer.json",
    "generate regular -n 2000000 -k 12 -o out.txt",
    "generate tolerant -n 2000000 -f 3 -o out.graphml",
    "node site/0.json --input 1 --start +0",
    "status site/1.json",
    "watch site /dev/zero --page out.html",
    "watch site results.jsonl --page out.html --metrics out.prom",
]


def start(folder: Path, words: list[str], output: IO[bytes] | int = subprocess.DEVNULL) -> Process:
    return subprocess.Popen(
        [IABC, *words], cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE
    )


def overrun(folder: Path, words: list[str], moment: float, interrupts: bool = False) -> float | None:
    """How long the command goes on after that moment. None if it has ended by then."""
    shutil.rmtree(folder / "out", ignore_errors=True)
    with start(folder, words) as process:
        assert process.stderr is not None
        if words[1] in RECIPES | TEXTS:
            process.stderr.readline()
        begun = time.perf_counter()
        with suppress(subprocess.TimeoutExpired):
            if process.wait(moment) == 2 and words[0] != "status":
                raise RuntimeError(f"iabc refused {words}")
            return None
        if interrupts:
            process.send_signal(signal.SIGINT)
        with suppress(subprocess.TimeoutExpired):
            process.wait(GIVE_UP)
        process.kill()
    return time.perf_counter() - begun - moment


def longest(overruns: Iterable[float | None]) -> float:
    """Once a command has ended by itself, later moments show nothing more."""
    return max([0.0, *(seconds or 0.0 for seconds in takewhile(lambda each: each is not None, overruns))])


def add_self_loop(path: Path) -> None:
    text = path.read_text()
    if node := re.search(r'<node id=("[^"]*")', text):
        path.write_text(text.replace("</graph>", f"<edge source={node[1]} target={node[1]}/></graph>"))
    else:
        path.write_text(text + "0 0\n")


def prepare(folder: Path, cases: list[str]) -> None:
    words = {word for case in cases for word in case.split()}
    for name in words & RECIPES.keys():
        add_self_loop(generate(folder / name, *RECIPES[name].split()))
    for name in words & TEXTS.keys():
        (folder / name).write_text(TEXTS[name])
    if "answer.json" in words:
        with (folder / "answer.json").open("wb") as answer:
            start(folder, ["check", "lonely.dimacs", "-f", "1", "--json"], answer).wait()
    if "results.jsonl" in words:
        line = '{"version":1,"event":"result","name":"%d","round":2,"value":1,"period":%d,"settled":true}\n'
        with (folder / "results.jsonl").open("w") as results:
            results.writelines(line % (index % 2, 1 + index // 2) for index in range(4_000_000))
    pair = generate(folder / "pair.txt", "complete", "-n", 2)
    run(IABC, "deploy", pair, "-f", 0, "--rounds", 2, "--slot", 60_000, "-o", folder / "site")


@contextmanager
def frozen_node(folder: Path) -> Iterator[None]:
    """`status` waits for its answer."""
    with start(folder, ["node", "site/1.json", "--input", "1", "--start", "+0"]) as node:
        try:
            time.sleep(0.5)
            node.send_signal(signal.SIGSTOP)
            yield
        finally:
            node.kill()


def past_limit(folder: Path, case: str) -> float:
    """A command that keeps one limit with time to spare may still overrun a longer one."""
    limits = LIMITS + LATE_MOMENTS * case.startswith(LATE_CASES)
    return max(overrun(folder, [*case.split(), "--time-limit", str(each)], each) or 0.0 for each in limits)


def past_interruption(folder: Path, case: str) -> float:
    moments = sorted(INTERRUPTIONS + LATE_MOMENTS * case.startswith(LATE_CASES))
    return longest(overrun(folder, case.split(), each, True) for each in moments)


def main(wanted: list[str]) -> None:
    # A background job would pass on that the signal is ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    cases = [case for case in LIMITED + UNLIMITED if all(word in case for word in wanted)]
    with scratch() as folder:
        prepare(folder, cases)
        show("Command", "Past the limit", "Past Ctrl-C")
        with frozen_node(folder):
            for case in cases:
                show(
                    case, past_limit(folder, case) if case in LIMITED else "", past_interruption(folder, case)
                )


if __name__ == "__main__":
    main(sys.argv[1:])
