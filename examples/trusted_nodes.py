"""A few protected nodes let a sparse grid agree despite a Byzantine one. Draws trusted_nodes.svg.

Trusted nodes are those of Abbas, Laszka and Koutsoukos, IEEE TCNS 2018.
"""

import iabc
import matplotlib.pyplot as plt
import networkx as nx

grid = nx.grid_2d_graph(4, 4)
choice = iabc.harden(grid, 1, model="node", trust=True, threads=1)
assert choice.trusted is not None and choice.optimal
split = iabc.check(grid, 1, model="node").witness
assert split is not None
inputs = {node: place / 50 + (0 if node in split.left else 0.7) for place, node in enumerate(grid)}
liar = next(node for node in [*split.faulty_nodes, *grid] if node not in choice.trusted)

figure, (plan, *panels) = plt.subplots(1, 3, figsize=(10, 3), layout="constrained")
colours = ["tab:green" if node in choice.trusted else "lightgrey" for node in grid]
nx.draw(grid, {node: node for node in grid}, ax=plan, node_color=colours, node_size=200)
plan.set_title("Trusted nodes in green")
for panel, trusted in zip(panels, [[], choice.trusted], strict=True):
    answer = iabc.check(grid, 1, model="node", trusted=trusted)
    run = iabc.simulate(
        grid, 1, model="node", trusted=trusted, rule="wmsr", inputs=inputs, faulty_nodes=[liar], rounds=120
    )
    case = f"{len(trusted)} trusted nodes: {answer.verdict}"
    print(f"{case}, and the spread ends at {run.spread:.2f}")
    honest = [place for place, node in enumerate(grid) if node not in run.faulty_nodes]
    panel.plot(run.trace[:, honest])
    panel.set(title=case, xlabel="Round", ylabel="Honest nodes' states")
figure.savefig("trusted_nodes.svg")
