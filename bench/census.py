"""Reproduces the census of all small graphs from nauty's streams. Usage: census.py [MOST_GRAPHS]"""

import json
import subprocess
import sys
from pathlib import Path

from harness import IABC, SHARED, fastest, run, scratch, show, table_rows


def write_graphs(path: Path, kind: str, nodes: int) -> Path:
    graphs = subprocess.run(["nauty-geng", "-q", str(nodes)], capture_output=True, check=True).stdout
    if kind == "directed":
        graphs = subprocess.run(["nauty-directg", "-q"], input=graphs, capture_output=True, check=True).stdout
    path.write_bytes(graphs)
    return path


def census(graphs: Path, kind: str, model: str, certify: bool) -> dict[int, tuple[int, int]]:
    """By level: how many graphs pass, and the fewest edges of one that does."""
    command = ["robustness", "--r-only"] if model == "r-robust" else ["check", "--model", model]
    levels: dict[int, tuple[int, int]] = {}
    for line in run(
        IABC, *command, graphs, "--json", *(["--certify"] if certify else [])
    ).output.splitlines():
        answer = json.loads(line)
        if certify and not answer["certified"]:
            continue
        edges = answer["links"] // (2 if kind == "undirected" else 1)
        highest = answer["r" if model == "r-robust" else "tolerates"]
        for level in range(0 if model == "link" else 1, 0 if highest is None else highest + 1):
            passing, fewest = levels.get(level, (0, edges))
            levels[level] = (passing + 1, min(fewest, edges))
    return levels


def mismatches(most_graphs: int, certify: bool = False) -> tuple[int, list[str]]:
    """The number of rows compared, and those that differ. With `certify`, only a certified yes counts."""
    rows = [row for row in table_rows(SHARED / "census.tsv") if int(row["graphs"]) <= most_graphs]
    wrong = []
    with scratch() as folder:
        for kind, nodes in sorted({(row["kind"], row["nodes"]) for row in rows}):
            graphs = write_graphs(folder / "graphs", kind, int(nodes))
            for model in ("link", "link-local", "node", "malicious", "r-robust"):
                expected = {
                    int(row["level"]): (int(row["passing"]), int(row["fewest_edges"]))
                    for row in rows
                    if (row["kind"], row["nodes"], row["model"]) == (kind, nodes, model)
                }
                if (found := census(graphs, kind, model, certify)) != expected:
                    wrong.append(f"{kind} {nodes} {model}: {found}, not {expected}")
    return len(rows), wrong


if __name__ == "__main__":
    with scratch() as work_folder:
        nine = write_graphs(work_folder / "nine", "undirected", 9)
        show(
            "microseconds for each graph of 9 nodes",
            fastest(IABC, "check", nine, "-f", 1, "--json").seconds / 274_668 * 1e6,
        )
    compared, differing = mismatches(int(sys.argv[1]) if sys.argv[1:] else 10**9)
    print(*differing, f"{compared} rows compared, {len(differing)} groups differ", sep="\n")
    sys.exit(1 if differing else 0)
