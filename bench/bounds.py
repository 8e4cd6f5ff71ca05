"""Proved against worst seen rounds: `bounds.py reference`, `models` or `largest`."""

import math
import sys
from pathlib import Path

from harness import IABC, SHARED, generate, run, scratch, show, table_rows

MODELS = ["link", "link-local", "node", "malicious"]
NETWORKS = [
    ("paper", 1),
    ("complete -n 10", 2),
    ("ring -n 16 -k 5", 1),
    ("regular -n 40 -k 10", 1),
    ("geometric -n 60 --radius 0.45", 1),
    ("random -n 100 -p 0.3", 2),
]


def counts(network: Path, faults: object, model: str = "link") -> tuple[str, int | None, float]:
    """The proved count, the worst seen, and the seconds taken."""
    result = run(
        IABC,
        "rounds",
        network,
        "-f",
        faults,
        "--model",
        model,
        "--epsilon",
        0.001,
        "--time-limit",
        10,
        "--json",
    )
    answer = result.answer
    proved = f"{answer['proved']:,}" if answer["proved"] else "None"
    return proved if answer["verdict"] == "holds" else answer["verdict"], answer["worst_seen"], result.seconds


def reference() -> None:
    for row in table_rows(SHARED / "bench" / "rounds.tsv"):
        path = SHARED / "bench" / row["file"]
        show(path.stem, row["faults"], row.get("pair_bound") or "None", *counts(path, row["faults"]))


def models() -> None:
    with scratch() as folder:
        for recipe, faults in NETWORKS:
            network = generate(folder / "network.txt", *recipe.split())
            results = [counts(network, faults, model) for model in MODELS]
            show(
                f"`{recipe}`",
                faults,
                *(f"{proved} / {seen}" if seen else proved for proved, seen, _ in results),
            )


def largest() -> None:
    with scratch() as folder:
        for nodes in (125, 250, 500, 625, 750, 1000):
            radius = math.sqrt(40 / math.pi / nodes)
            show(
                nodes,
                *counts(generate(folder / "network.txt", "geometric", "-n", nodes, "--radius", radius), 1),
            )


if __name__ == "__main__":
    {"reference": reference, "models": models, "largest": largest}[sys.argv[1]]()
