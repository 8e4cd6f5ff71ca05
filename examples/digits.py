"""Twelve nodes learn to read digits, each from its own share of the pictures. Two of them are Byzantine.

Prints the worst honest node's accuracy on unseen pictures, for each rule and attack. It needs scikit-learn.
"""

import iabc
import numpy as np
from numpy.typing import NDArray
from sklearn.datasets import load_digits

NODES, ROUNDS, LIARS = 12, 60, [0, 1]
digits = load_digits()
order = np.random.default_rng(1).permutation(len(digits.target))
pictures = np.column_stack([digits.data / 16, np.ones(len(order))])[order]
labels = digits.target[order]
shares, wanted = pictures[:1440].reshape(NODES, -1, 65), np.eye(10)[labels[:1440]].reshape(NODES, -1, 10)
network = iabc.generate("regular", NODES, k=8)


def descend(round: int, states: NDArray[np.float64]) -> NDArray[np.float64]:
    """One step of softmax regression at every node."""
    scores = shares @ states.reshape(NODES, 65, 10)
    chances = np.exp(scores - scores.max(axis=2, keepdims=True))
    errors = chances / chances.sum(axis=2, keepdims=True) - wanted
    gradients = (shares.transpose(0, 2, 1) @ errors).reshape(NODES, -1) / shares.shape[1]
    return np.asarray(states - gradients)


def accuracy(rule: str, attack: str) -> float:
    run = iabc.simulate(
        network,
        len(LIARS),
        model="node",
        faulty_nodes=LIARS,
        rule=rule,
        adversary=attack,
        inputs=np.zeros((NODES, 650)),
        after=descend,
        rounds=ROUNDS,
    )
    guesses = (pictures[1440:] @ run.trace[-1, len(LIARS) :].reshape(-1, 65, 10)).argmax(axis=2)
    return float((guesses == labels[1440:]).mean(axis=1).min())


attacks = ["none", "alie", "ipm", "dissensus"]
print(f"{'':8}" + "".join(f"{attack:>10}" for attack in attacks))
for rule in ["average", "trimmed", "median", "clip", "nearest", "ios"]:
    print(f"{rule:8}" + "".join(f"{accuracy(rule, attack):10.0%}" for attack in attacks))
