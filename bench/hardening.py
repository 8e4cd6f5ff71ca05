"""The quality of `harden`: on real networks, and from empty ones against the census."""

from harness import IABC, SHARED, generate, run, scratch, show, table_rows

REAL = [
    ("topology-zoo/Abilene.gml", 1, 6),
    ("topology-zoo/Abilene.gml", 2, 6),
    ("topology-zoo/AttMpls.gml", 2, 6),
    ("topology-zoo/Geant2012.gml", 1, 6),
    ("sndlib/germany50.gml", 1, 6),
    ("topology-zoo/Cogentco.gml", 1, 10),
    ("topology-zoo/Kdl.gml", 1, 10),
]


def real_networks() -> None:
    show("network", "f", "limit s", "added", "lower bound")
    for name, faults, seconds in REAL:
        if not (SHARED / "data" / name).exists():
            print(f"skipped: {name} is missing")
            continue
        answer = run(
            IABC, "harden", SHARED / "data" / name, "-f", faults, "--time-limit", seconds, "--json"
        ).answer
        show(name, faults, seconds, answer["cost"], answer["lower_bound"])


def empty_networks() -> None:
    rows = [row for row in table_rows(SHARED / "census.tsv") if row["model"] != "r-robust"]
    reached = proved = 0
    with scratch() as folder:
        for row in rows:
            empty = generate(
                folder / "empty.graphml", "random", "-n", row["nodes"], "-p", 0, f"--{row['kind']}"
            )
            answer = run(
                IABC,
                "harden",
                empty,
                "-f",
                row["level"],
                "--model",
                row["model"],
                "--time-limit",
                2,
                "--json",
            ).answer
            if not answer["lower_bound"] <= int(row["fewest_edges"]) <= answer["cost"]:
                raise RuntimeError(f"{answer} contradicts {row}")
            reached += answer["cost"] == int(row["fewest_edges"])
            proved += answer["optimal"]
    show(f"of {len(rows)} census rows, within 1 s", f"{reached} reached", f"{proved} proved optimal")


if __name__ == "__main__":
    real_networks()
    empty_networks()
