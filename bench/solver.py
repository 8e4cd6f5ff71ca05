"""The checker on one thread.

Usage: solver.py cases [PEER_SECONDS [SEED]] | planted | open [SECONDS] | largest [MODEL...] | robustness.
The seed "reference" stands for the cases of ../shared.
"""

import math
import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from harness import IABC, ROOT, SHARED, Run, fastest, generate, run, scratch, show, table_rows

PEERS = ["cadical", "clasp", "highs", "cp-sat"]
CASES = [
    *(
        f"random -n {nodes} -p {density}"
        for nodes, density in [(40, 0.5), (60, 0.5), (100, 0.2), (100, 0.5), (200, 0.2), (1000, 0.05)]
    ),
    *(f"regular -n {nodes} -k {degree}" for nodes, degree in [(60, 12), (100, 8), (200, 30)]),
    *(f"ring -n {nodes} -k {reach}" for nodes, reach in [(100, 19), (200, 6), (1000, 6)]),
    "small-world -n 200 -k 5 -p 0.2",
    "nearest -n 300 -k 30",
    "geometric -n 500 --radius 0.28",
    "geometric -n 3000 --radius 0.07",
]


def check(network: Path, faults: object, *options: object) -> Run:
    return run(IABC, "check", network, "-f", faults, "--threads", 1, "--json", *options)


def peer(*arguments: object) -> tuple[str, float]:
    verdict, seconds = run(
        sys.executable, ROOT / "bench" / "solver_peers.py", *arguments, expected=[0]
    ).output.split()[-2:]
    return verdict, float(seconds)


def planted_network(
    path: Path, nodes: int, degree: int, outside: int, sizes: tuple[int, int], seed: int
) -> Path:
    """Each node hears `degree` others. In two hidden groups, only `outside` of them are strangers."""
    dice = random.Random(seed)
    order = dice.sample(range(nodes), nodes)
    lines = []
    for group in (order[: sizes[0]], order[sizes[0] : sum(sizes)], order[sum(sizes) :]):
        strangers = sorted(set(order) - set(group))
        for node in group:
            hidden = order.index(node) < sum(sizes)
            own = [other for other in dice.sample(group if hidden else order, degree + 1) if other != node]
            senders = own[: degree - outside] + dice.sample(strangers, outside) if hidden else own[:degree]
            lines += [f"{sender} {node}\n" for sender in senders]
    path.write_text("".join(sorted(lines)))
    return path


def hard_cases(seed: str) -> Iterator[tuple[str, Path, int]]:
    if seed == "reference":
        for case in table_rows(SHARED / "bench" / "cases.tsv"):
            if case["verdict"] != "open":
                yield case["file"], SHARED / "bench" / case["file"], int(case["faults"])
        return
    with scratch() as folder:
        for recipe in CASES:
            network = generate(folder / "case.txt", *recipe.split(), "--seed", seed)
            yield (
                recipe,
                network,
                run(IABC, "check", network, "--time-limit", 2, "--json").answer["tolerates"],
            )


def cases(seconds: str = "3", seed: str = "1") -> None:
    """Proofs in the link model, each at the highest f that two seconds prove."""
    show("case", "f", "verdict", "method", "iabc s", *PEERS)
    total = 0.0
    for name, network, faults in hard_cases(seed):
        ours = min((check(network, faults) for _ in range(3)), key=lambda result: result.seconds)
        others = [peer(solver, network, faults, seconds) for solver in PEERS if float(seconds) > 0]
        if {verdict for verdict, _ in others} - {"undecided", ours.answer["verdict"]}:
            raise RuntimeError(f"the verdicts on {name} differ")
        total += ours.seconds
        show(
            name,
            faults,
            ours.answer["verdict"],
            ours.answer["method"],
            ours.seconds,
            *("-" if verdict == "undecided" else taken for verdict, taken in others),
        )
    show("total", total)


def planted() -> None:
    with scratch() as folder:
        for nodes, degree, outside, sizes in [
            (200, 8, 3, (66, 66)),
            (2000, 6, 2, (666, 666)),
            (2000, 4, 1, (30, 40)),
            (5000, 5, 1, (200, 2000)),
        ]:
            results = [
                run(
                    IABC,
                    "robustness",
                    planted_network(folder / "planted.txt", nodes, degree, outside, sizes, seed),
                    "-r",
                    outside + 1,
                    "--threads",
                    1,
                    "--time-limit",
                    5,
                    "--json",
                )
                for seed in range(5)
            ]
            show(
                nodes,
                degree,
                sizes,
                *(f"{result.answer['method']} {result.seconds:.2f}" for result in results),
            )


def open_cases(seconds: str = "60") -> None:
    with scratch() as folder:
        for recipe, faults in [
            ("regular -n 400 -k 8", 3),
            ("regular -n 400 -k 8", 2),
            ("regular -n 150 -k 12", 4),
        ]:
            result = check(generate(folder / "open.txt", *recipe.split()), faults, "--time-limit", seconds)
            show(recipe, faults, result.answer["verdict"], result.answer["method"], result.seconds)


def largest(*models: str) -> None:
    """Grows each family until the exact number of faults tolerated takes over 10 s."""
    families: dict[str, tuple[list[int], Callable[[int], str]]] = {
        "digraph, density 0.5": ([30, 40, 50, 60, 70, 80, 100, 150], lambda size: f"random -n {size} -p 0.5"),
        "8-regular": ([40, 60, 80, 100, 120, 140, 160], lambda size: f"regular -n {size} -k 8"),
        "ring, 10 on each side": ([50, 100, 200, 500, 1000], lambda size: f"ring -n {size} -k 10"),
        "small world, 6 on each side": (
            [60, 100, 200, 300, 500, 1000],
            lambda size: f"small-world -n {size} -k 6 -p 0.2",
        ),
        "radio, mean degree 40": (
            [300, 3000, 30_000],
            lambda size: f"geometric -n {size} --radius {math.sqrt(40 / math.pi / size)}",
        ),
    }
    show("model", *families)
    with scratch() as folder:
        for model in models or ("link", "link-local", "node", "malicious", "node-local"):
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
        "planted": planted,
        "open": open_cases,
        "largest": largest,
        "robustness": robustness,
    }
    PARTS[sys.argv[1]](*sys.argv[2:])
