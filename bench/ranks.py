"""Two MPI ranks against one, and an estimate for many."""

from harness import BUILD, ROOT, generate, run, scratch, show

LAUNCH = ["mpirun", "--allow-run-as-root", "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "-n"]

if __name__ == "__main__":
    with scratch() as folder:
        network = generate(folder / "network.txt", "regular", "-n", 156, "-k", 8)
        jobs: dict[str, list[object]] = {
            "trials": [
                "simulate",
                ROOT / "examples" / "orchard.csv",
                "--radius",
                40,
                "-f",
                2,
                "--adversary",
                "random",
                "--trials",
                300_000,
            ],
            "proof": ["check", network, "-f", 2, "--time-limit", 0],
        }
        for name, job in jobs.items():
            one, two = (
                run(*LAUNCH, ranks, BUILD / "iabc-mpi", *job, expected=[0]).seconds for ranks in (1, 2)
            )
            show(name, one, two, one / two)
        network = generate(folder / "smaller.txt", "regular", "-n", 132, "-k", 8)
        steps = [
            line.split()
            for line in run(BUILD / "bench" / "ranks_estimate", network, 2, 1, 64, 1024).output.splitlines()
        ]
        for ranks, elapsed in steps[1:]:
            show(f"estimated speed-up on {ranks} ranks", int(steps[0][1]) / int(elapsed))
