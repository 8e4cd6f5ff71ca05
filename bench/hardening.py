"""The quality of `harden`. Usage: hardening.py real | proofs [SECONDS] | rounds | sparsest | census."""

import sys
from collections.abc import Callable
from pathlib import Path

from harness import IABC, ROOT, SHARED, Run, generate, run, scratch, show, table_rows

SMALL = [
    ("topology-zoo/Abilene.gml", "-f 1"),
    ("topology-zoo/Abilene.gml", "-f 2"),
    ("topology-zoo/AttMpls.gml", "-f 2"),
    ("topology-zoo/Geant2012.gml", "-f 1"),
    ("sndlib/germany50.gml", "-f 1"),
]
LARGE = [
    ("topology-zoo/Cogentco.gml", "-f 1"),
    ("topology-zoo/Cogentco.gml", "-f 1 --max-degree 12 --time-limit 30"),
    ("topology-zoo/Kdl.gml", "-f 1 --max-degree 12 --time-limit 30"),
    ("power/power.gml", "-f 1"),
]


def harden(network: Path, options: str) -> Run:
    return run(IABC, "harden", network, *options.split(), "--json")


def report(name: str, options: str, result: Run) -> None:
    answer = result.answer
    slowest = f"{'' if answer['rounds'] else 'over '}{answer['worst_seen']}"
    show(
        name,
        options,
        result.seconds,
        answer["cost"],
        answer["lower_bound"],
        answer["greatest_degree"],
        slowest,
    )


def backbones(cases: list[tuple[str, str]], more_options: str) -> None:
    for name, options in cases:
        path = SHARED / "data" / name
        if path.exists():
            report(path.stem, options, harden(path, f"{options} --epsilon 0.001 {more_options}"))
        else:
            print(f"skipped: {name} is missing")


def proofs(seconds: str = "100") -> None:
    backbones(SMALL, f"--time-limit {seconds}")


def rounds() -> None:
    site = "--radius 25 -f 2 --max-distance 45 --epsilon 0.5 --range 0 5"
    for options in ("", "--rounds 120 --time-limit 20", "--rounds 120 --lose 1"):
        for seed in (1, 2, 3):
            report(
                "orchard",
                options,
                harden(ROOT / "examples" / "orchard.csv", f"{site} {options} --seed {seed}"),
            )


def empty(folder: Path, nodes: object, kind: str = "undirected") -> Path:
    return generate(folder / "empty.graphml", "random", "-n", nodes, "-p", 0, f"--{kind}")


def sparsest() -> None:
    """Against Lee and Panagou's minima for the greatest robustness."""
    with scratch() as folder:
        for nodes in range(10, 31):
            r = (nodes + 1) // 2
            fewest = (
                {1: 3 * r * (r - 1) // 2, r: nodes * (nodes - 1) // 2}
                if nodes % 2
                else {1: (r * (3 * r - 2) + 2) // 2, r: 2 * r * (r - 1) + (r + 1) // 2}
            )
            for s, edges in fewest.items():
                result = harden(empty(folder, nodes), f"-r {r} -s {s} --time-limit 3.8")
                if not result.answer["lower_bound"] <= edges <= result.answer["cost"]:
                    raise RuntimeError(f"{result.answer} contradicts the minimum of {edges}")
                show(nodes, r, s, edges, result.answer["cost"] - edges, result.seconds)


def census() -> None:
    rows = table_rows(SHARED / "census.tsv")
    reached = proved = 0
    with scratch() as folder:
        for row in rows:
            level = row["level"]
            goal = f"-r {level}" if row["model"] == "r-robust" else f"-f {level} --model {row['model']}"
            answer = harden(empty(folder, row["nodes"], row["kind"]), f"{goal} --time-limit 1").answer
            if not answer["lower_bound"] <= int(row["fewest_edges"]) <= answer["cost"]:
                raise RuntimeError(f"{answer} contradicts {row}")
            reached += answer["cost"] == int(row["fewest_edges"])
            proved += answer["optimal"]
    show(f"of {len(rows)} census rows, within 1 s", f"{reached} reached", f"{proved} proved optimal")


if __name__ == "__main__":
    PARTS: dict[str, Callable[..., None]] = {
        "real": lambda: backbones(SMALL + LARGE, ""),
        "proofs": proofs,
        "rounds": rounds,
        "sparsest": sparsest,
        "census": census,
    }
    PARTS[sys.argv[1]](*sys.argv[2:])
