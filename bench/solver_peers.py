"""Other solvers on the link condition. Each runs as a process of its own, on one thread.

Usage: solver_peers.py cadical|clasp|highs|cp-sat NETWORK F SECONDS, or solver_peers.py robustness NETWORK.
Prints the verdict and the seconds spent in the solver.
"""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from harness import IABC, read_links, run, scratch
from scipy import optimize, sparse


def senders_of(network: Path) -> list[list[int]]:
    links = read_links(network)
    senders: list[list[int]] = [[] for _ in range(1 + max(map(max, links)))]
    for sender, receiver in links:
        senders[receiver].append(sender)
    return senders


def external(command: list[object], seconds: float) -> tuple[str, float]:
    start = time.perf_counter()
    try:
        output = subprocess.run(
            list(map(str, command)), capture_output=True, text=True, timeout=seconds
        ).stdout
    except subprocess.TimeoutExpired:
        return "undecided", seconds
    if "SATISFIABLE" not in output:
        raise RuntimeError(output)
    return "holds" if "s UNSATISFIABLE" in output else "fails", time.perf_counter() - start


def cadical(network: Path, faults: int, seconds: float) -> tuple[str, float]:
    """On the totalizer encoding that --emit-cnf writes."""
    with scratch() as folder:
        (folder / "question.cnf").write_text(
            run(IABC, "check", network, "-f", faults, "--emit-cnf", "-").output
        )
        return external(["cadical", "-q", "-n", folder / "question.cnf"], seconds)


Row = tuple[dict[int, int], int]


def linear_model(network: Path, faults: int) -> tuple[list[Row], int]:
    """Rows of 'sum >= bound' over 0/1 variables: n for each side, then f units of cost for each node."""
    senders = senders_of(network)
    size = len(senders)
    units = [range(2 * size + node * faults, 2 * size + (node + 1) * faults) for node in range(size)]
    rows: list[Row] = [({side * size + node: 1 for node in range(size)}, 1) for side in (0, 1)]
    rows.append(({unit: -1 for own in units for unit in own}, -faults))
    for node, heard in enumerate(senders):
        rows.append(({node: -1, size + node: -1}, -1))
        if node < 50:  # The first member is on the left. Later rows of this kind would only add bulk.
            rows.append((dict.fromkeys(range(node), 1) | {size + node: -1}, 0))
        rows += [({unit: 1, unit + 1: -1}, 0) for unit in units[node][:-1]]
        for first in (0, size):
            terms = {first + sender: 1 for sender in heard} | dict.fromkeys(units[node], 1)
            rows.append((terms | {first + node: faults - len(heard)}, 0))
    return rows, size * (2 + faults)


def clasp(network: Path, faults: int, seconds: float) -> tuple[str, float]:
    """With its native pseudo-Boolean constraints."""
    rows, variables = linear_model(network, faults)
    lines = [f"* #variable= {variables} #constraint= {len(rows)}"]
    lines += [
        " ".join(f"{factor:+d} x{index + 1}" for index, factor in terms.items()) + f" >= {bound};"
        for terms, bound in rows
    ]
    with scratch() as folder:
        (folder / "question.opb").write_text("\n".join(lines) + "\n")
        return external(["clasp", "-q", folder / "question.opb"], seconds)


def highs(network: Path, faults: int, seconds: float) -> tuple[str, float]:
    rows, variables = linear_model(network, faults)
    entries = np.array(
        [(factor, row, index) for row, (terms, _) in enumerate(rows) for index, factor in terms.items()]
    )
    matrix = sparse.csr_array((entries[:, 0], (entries[:, 1], entries[:, 2])), shape=(len(rows), variables))
    start = time.perf_counter()
    result = optimize.milp(
        np.zeros(variables),
        constraints=optimize.LinearConstraint(matrix, [bound for _, bound in rows]),
        integrality=1,
        bounds=optimize.Bounds(0, 1),
        options={"time_limit": seconds},
    )
    return {0: "fails", 2: "holds"}.get(result.status, "undecided"), time.perf_counter() - start


def cp_sat(network: Path, faults: int, seconds: float) -> tuple[str, float]:
    from ortools.sat.python import cp_model

    rows, variables = linear_model(network, faults)
    model = cp_model.CpModel()
    flags = [model.new_bool_var("") for _ in range(variables)]
    for terms, bound in rows:
        model.add(
            cp_model.LinearExpr.weighted_sum([flags[index] for index in terms], list(terms.values())) >= bound
        )
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 1
    status = solver.status_name(solver.solve(model))
    return {"OPTIMAL": "fails", "INFEASIBLE": "holds"}.get(status, "undecided"), solver.wall_time


def integer_program_robustness(network: Path) -> tuple[str, float]:
    """Usevitch and Panagou's program for the largest r, in HiGHS."""
    senders = senders_of(network)
    size = len(senders)
    laplacian = np.diag([float(len(heard)) for heard in senders])
    for node, heard in enumerate(senders):
        laplacian[node, heard] = -1
    zeros, ones, identity = np.zeros((size, size)), np.ones((size, 1)), np.eye(size)
    constraints = [
        optimize.LinearConstraint(np.block([[laplacian, zeros, -ones], [zeros, laplacian, -ones]]), ub=0),
        optimize.LinearConstraint(np.block([identity, identity, 0 * ones]), ub=1),
        optimize.LinearConstraint(np.block([[ones.T, 0 * ones.T, 0], [0 * ones.T, ones.T, 0]]), 1, size - 1),
    ]
    is_t = np.arange(2 * size + 1) == 2 * size
    start = time.perf_counter()
    result = optimize.milp(
        1.0 * is_t,
        constraints=constraints,
        integrality=~is_t,
        bounds=optimize.Bounds(0, np.where(is_t, size, 1)),
    )
    return str(round(result.fun)), time.perf_counter() - start


PEERS: dict[str, Callable[[Path, int, float], tuple[str, float]]] = {
    "cadical": cadical,
    "clasp": clasp,
    "highs": highs,
    "cp-sat": cp_sat,
}

if __name__ == "__main__":
    if sys.argv[1] == "robustness":
        print(*integer_program_robustness(Path(sys.argv[2])))
    else:
        print(*PEERS[sys.argv[1]](Path(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4])))
