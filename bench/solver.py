"""The checker on one thread.

Usage: solver.py cases [PEER_SECONDS] | fresh | open [SECONDS] | largest | robustness
"""

import math
import sys
from collections.abc import Callable
from pathlib import Path

from harness import IABC, ROOT, SHARED, Run, fastest, generate, run, scratch, show, table_rows

PEERS = ["cadical", "clasp", "highs", "cp-sat"]


def check(network: Path, faults: object, *options: object) -> Run:
    return run(IABC, "check", network, "-f", faults, "--threads", 1, "--json", *options)


def peer(*arguments: object) -> tuple[str, float]:
    verdict, seconds = run(
        sys.executable, ROOT / "bench" / "solver_peers.py", *arguments, expected=[0]
    ).output.split()[-2:]
    return verdict, float(seconds)


def cases(seconds: str = "20") -> None:
    show("case", "f", "verdict", "method", "iabc s", *PEERS)
    total = 0.0
    for case in table_rows(SHARED / "bench" / "cases.tsv"):
        if case["verdict"] == "open":
            continue
        network = SHARED / "bench" / case["file"]
        ours = min((check(network, case["faults"]) for _ in range(3)), key=lambda result: result.seconds)
        others = [peer(name, network, case["faults"], seconds) for name in PEERS if float(seconds) > 0]
        if {ours.answer["verdict"], *(verdict for verdict, _ in others)} - {"undecided", case["verdict"]}:
            raise RuntimeError(f"the verdicts on {case} differ")
        total += ours.seconds
        show(
            network.stem,
            case["faults"],
            ours.answer["verdict"],
            ours.answer["method"],
            ours.seconds,
            *("-" if verdict == "undecided" else taken for verdict, taken in others),
        )
    show("total", total)


def fresh() -> None:
    """The families of the settled cases, on seeds that no tuning has seen."""
    families = [
        ("random -n 60 -p 0.5", 10),
        ("random -n 100 -p 0.5", 18),
        ("regular -n 100 -k 8", 2),
        ("regular -n 100 -k 8", 3),
        ("regular -n 200 -k 30", 14),
        ("geometric -n 3000 --radius 0.07", 4),
        ("tolerant -n 1000 -f 4", 4),
    ]
    with scratch() as folder:
        for recipe, faults in families:
            results = [
                check(
                    generate(folder / "fresh.txt", *recipe.split(), "--seed", seed),
                    faults,
                    "--time-limit",
                    10,
                )
                for seed in range(901, 906)
            ]
            show(recipe, faults, *(f"{result.answer['verdict']} {result.seconds:.2f}" for result in results))


def open_cases(seconds: str = "60") -> None:
    for case in table_rows(SHARED / "bench" / "cases.tsv"):
        if case["verdict"] == "open":
            result = check(SHARED / "bench" / case["file"], case["faults"], "--time-limit", seconds)
            show(
                case["file"],
                case["faults"],
                result.answer["verdict"],
                result.answer["method"],
                result.seconds,
            )


def largest() -> None:
    """Grows each family until the exact number of faults tolerated takes over 10 s."""
    families: dict[str, tuple[list[int], Callable[[int], str]]] = {
        "digraph, density 0.5": ([30, 40, 50, 60, 70, 80, 100], lambda size: f"random -n {size} -p 0.5"),
        "8-regular": ([40, 60, 80, 100, 120, 140, 160], lambda size: f"regular -n {size} -k 8"),
        "radio, mean degree 40": (
            [300, 3000, 30_000, 100_000],
            lambda size: f"geometric -n {size} --radius {math.sqrt(40 / math.pi / size)}",
        ),
    }
    show("model", *families)
    with scratch() as folder:
        for model in ("link", "link-local", "node", "malicious"):
            reached = []
            for sizes, recipe in families.values():
                settled = 0
                for size in sizes:
                    network = generate(folder / "large.txt", *recipe(size).split())
                    answer = run(
                        IABC, "check", network, "--model", model, "--threads", 1, "--time-limit", 10, "--json"
                    ).answer
                    if answer["tolerates"] != answer["at_most"]:
                        break
                    settled = size
                reached.append(settled)
            show(model, *reached)


def robustness() -> None:
    show("seed", "r", "iabc s", "integer program s", "ratio")
    with scratch() as folder:
        for seed in (1, 2, 3):
            network = generate(folder / "digraph.txt", "random", "-n", 25, "-p", 0.5, "--seed", seed)
            ours = fastest(IABC, "robustness", network, "--r-only", "--threads", 1, "--json", repeats=9)
            r, seconds = peer("robustness", network)
            if int(r) != ours.answer["r"]:
                raise RuntimeError(f"r differs for seed {seed}")
            show(seed, r, ours.seconds, seconds, round(seconds / ours.seconds))


if __name__ == "__main__":
    PARTS: dict[str, Callable[..., None]] = {
        "cases": cases,
        "fresh": fresh,
        "open": open_cases,
        "largest": largest,
        "robustness": robustness,
    }
    PARTS[sys.argv[1]](*sys.argv[2:])
