"""What certificates cost, on one thread. Usage: certifying.py [SEED].

Each network of field.py is asked for its most faults or its largest r and s. The highest level that is proved
within 5 s is then asked as a yes-or-no question, with a certificate and without. So are ../shared's cases.
"""

import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

from field import LOSSES, QUESTIONS, ask, bounds, command, networks
from harness import SHARED, scratch, show, table_rows


def yeses(seed: str) -> Iterator[tuple[str, str, Path, list[object]]]:
    for name, network in networks(seed):
        for question in QUESTIONS + LOSSES:
            proved = [low for low, _ in bounds(ask(network, 5, *command(question)))]
            level = ["-r", proved[0], "-s", proved[1]] if question == "robustness" else ["-f", proved[0]]
            if proved[0] >= 0:
                yield "losses" if question in LOSSES else "field", name, network, command(question) + level
    for row in table_rows(SHARED / "bench" / "cases.tsv") if seed == "reference" else []:
        yield "cases", row["file"], SHARED / "bench" / row["file"], ["check", "-f", row["faults"]]


def main(seed: str = "reference") -> None:
    rows: dict[str, list[tuple[float, float, int]]] = {}
    for group, name, network, words in yeses(seed):
        plain = ask(network, 5, *words)
        if plain.answer["verdict"] != "holds":
            continue
        with scratch() as folder:
            certified = ask(network, 10, *words, "--certificate", folder / "proof")
            size = (folder / "proof").stat().st_size if certified.answer["certified"] else 0
        if size == 0:
            show("not certified", name, *words, plain.answer["method"])
        rows.setdefault(group, []).append((plain.seconds, certified.seconds, size))
    show("Questions", "Yeses", "Certified", "Without, s", "With, s", "Median kB", "Largest MB", "All MB")
    for group, all_rows in rows.items():
        without, with_it, sizes = zip(*(row for row in all_rows if row[2] > 0), strict=True)
        megabytes = [max(sizes) / 1e6, sum(sizes) / 1e6]
        show(
            group,
            len(all_rows),
            len(sizes),
            sum(without),
            sum(with_it),
            statistics.median(sizes) / 1e3,
            *megabytes,
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
