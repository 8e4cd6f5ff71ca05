"""How long each command goes on after its time limit, and after Ctrl-C, on inputs that are too much for it.

The time that `iabc info` takes to read the input is not counted. Give words to run only the cases with them.
"""

import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

from harness import IABC, generate, scratch, show

LIMIT = 1.0
GIVE_UP = 10.0

RECIPES = {
    "ring.txt": "ring -n 1000 -k 1",
    "grown.txt": "tolerant -n 100000 -f 2",
    "clique.txt": "complete -n 300",
    "dense.txt": "random -n 1500 -p 0.5",
    "regular.txt": "regular -n 200000 -k 12",
    "radio.graphml": "geometric -n 30000 --radius 0.02",
    "lab.txt": "geometric -n 240 --radius 0.3",
}
TEXTS = {
    "lonely.dimacs": "p edge 4000000 1\ne 1 2\n",
    "cables.csv": "from,to\n" + "a,b\nb,a\n" * 250_000,
    "moving.csv": "time,from,to\n"
    + "".join(f"{t},{a},{b}\n" for t in range(2) for a in range(30) for b in range(30) if a != b),
}
# The last few have no time limit, or one that bounds only their search, so only Ctrl-C ends them.
LIMITED = [
    "check regular.txt",
    "check regular.txt -f 3 --model node-local",
    "check regular.txt -f 3 --plot out.svg",
    "check dense.txt --model malicious --lose 3",
    "check lonely.dimacs -f 1",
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
    "report grown.txt -f 2 -o out.html",
    "report regular.txt -f 3 -o out.html",
    "report dense.txt -f 100 -o out.html",
    "report ring.txt -f 300 -o out.html",
    "report radio.graphml -o out.html",
    "report cables.csv --parallel -o out.html",
    "report moving.csv --time time --lose 20 -o out.html",
    "simulate regular.txt -f 3 --adversary split --rounds 5",
]
UNLIMITED = [
    "check moving.csv --time time --lose 20",
    "simulate regular.txt -f 3 --rounds 1000000",
    "simulate cables.csv --parallel -f 100000 --rounds 1000000",
    "simulate dense.txt -f 100 --trials 100000",
    "simulate dense.txt -f 100 --dimensions 500 --rounds 100000",
    "matrices lab.txt -f 2 --rounds 340",
    "cluster lab.txt -f 2 --rounds 1000",
    "deploy radio.graphml -f 1 --rounds 10 --time-limit 0.1 --force -o out",
    "check clique.txt -f 40 --lose 2 --emit-cnf out.cnf",
    "convert dense.txt out.json",
]


def seconds_of(folder: Path, words: list[str], interrupt_after: float | None = None) -> float:
    """With an interruption, from then on."""
    shutil.rmtree(folder / "out", ignore_errors=True)
    start = time.perf_counter()
    with subprocess.Popen(
        [IABC, *words],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as process:
        try:
            process.wait(interrupt_after or GIVE_UP)
        except subprocess.TimeoutExpired:
            if interrupt_after:
                process.send_signal(signal.SIGINT)
            try:
                process.wait(GIVE_UP if interrupt_after else 0)
            except subprocess.TimeoutExpired:
                process.kill()
        if process.returncode == 2:
            raise RuntimeError(f"iabc refused {words}")
    return max(time.perf_counter() - start - (interrupt_after or 0), 0)


def reading_seconds(folder: Path, words: list[str]) -> float:
    options = ["--parallel"] * ("--parallel" in words) + ["--time", "time"] * ("--time" in words)
    return seconds_of(folder, ["info", words[1], *options])


def main(wanted: list[str]) -> None:
    signal.signal(
        signal.SIGINT, signal.default_int_handler
    )  # A background job would pass on that it is ignored.
    cases = [case for case in LIMITED + UNLIMITED if all(word in case for word in wanted)]
    with scratch() as folder:
        for name in {case.split()[1] for case in cases}:
            if name in RECIPES:
                generate(folder / name, *RECIPES[name].split())
            else:
                (folder / name).write_text(TEXTS[name])
        show("Command", "Reading", f"Past a limit of {LIMIT:g} s", "Past Ctrl-C")
        for case in cases:
            words = case.split()
            reading = reading_seconds(folder, words)
            overrun: float | str = ""
            if case in LIMITED:
                overrun = max(seconds_of(folder, [*words, "--time-limit", str(LIMIT)]) - reading - LIMIT, 0.0)
            show(
                case, reading, overrun, max(seconds_of(folder, words, reading + wait) for wait in (0.2, 1.5))
            )


if __name__ == "__main__":
    main(sys.argv[1:])
