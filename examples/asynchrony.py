"""Nodes that cannot wait for their slowest sender need 5f + 1 of them. Draws asynchrony.svg.

The condition is that of Vaidya, Tseng and Liang, arXiv:1202.6094.
"""

import iabc
import matplotlib.pyplot as plt

figure, panels = plt.subplots(1, 3, figsize=(10, 3), sharey=True, layout="constrained")
for panel, (size, miss) in zip(panels, [(5, 0), (5, 1), (6, 1)], strict=True):
    clique = iabc.generate("complete", size)
    answer = iabc.check(clique, 1, model="node", miss=miss)
    inputs = [0.5, 0, 0.3, 0.8, 1, 0.6][:size]
    run = iabc.simulate(clique, 1, model="node", miss=miss, inputs=inputs, faulty_nodes=[0], rounds=40)
    case = f"{size} nodes, {'asynchronous' if miss else 'in lock step'}: {answer.verdict}"
    print(f"{case}, and the spread ends at {run.spread:.2f}")
    panel.plot(run.trace[:, 1:])
    panel.set(title=case, xlabel="Round")
panels[0].set_ylabel("Honest nodes' states")
figure.savefig("asynchrony.svg")
