"""Ten robots hear one neighbour in each round, and agree only if they remember. Draws sliding_window.svg.

The sliding window is that of Saldaña, Prorok, Sundaram, Campos and Kumar, ACC 2017.
"""

import iabc
import matplotlib.pyplot as plt
import pandas as pd

contacts = [
    (time, (robot + gap) % 10, robot) for time, gap in enumerate([1, 2, -1, -2]) for robot in range(10)
]
ring = iabc.read(pd.DataFrame(contacts, columns=["time", "from", "to"]), time="time", directed=True)
# Robot 9 lies. The odd robots start low and the even ones high, so each hears the other kind most.
inputs = {robot: robot / 30 + (0 if robot % 2 else 0.7) for robot in range(10)}

figure, panels = plt.subplots(1, 3, figsize=(10, 3), sharey=True, layout="constrained")
for memory, panel in enumerate(panels):
    answer = iabc.check(ring, 1, repeating=True, model="node", rule="wmsr", memory=memory)
    run = iabc.simulate(
        ring, 1, model="node", rule="wmsr", memory=memory, inputs=inputs, faulty_nodes=[9], rounds=300
    )
    case = f"Memory {memory}: {answer.verdict}"
    print(f"{case}, and the spread ends at {run.spread:.2f}")
    honest = [place for place, node in enumerate(ring.nodes) if node not in run.faulty_nodes]
    panel.plot(run.trace[:, honest])
    panel.set(title=case, xlabel="Round")
panels[0].set_ylabel("Honest robots' states")
figure.savefig("sliding_window.svg")
