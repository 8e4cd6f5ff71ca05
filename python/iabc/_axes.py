"""A run on matplotlib's axes. Nothing else in the package needs matplotlib."""

import json
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import InputError

if TYPE_CHECKING:
    from ._results import Run


def _as_text(name: object) -> str:
    """Between two dollar signs, matplotlib would read mathematics."""
    return str(name).replace("$", r"\$")


def _new_axes() -> Any:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plot needs matplotlib; without it, save_svg draws the run") from None
    return pyplot.subplots()[1]


def draw_run(run: "Run", ax: Any, coordinate: int | None) -> Any:
    if len(run.trace) == 0:
        raise InputError("this run has no trace to draw")
    if ax is not None and not hasattr(ax, "plot"):
        raise TypeError("ax= must be matplotlib's axes")
    sent = run.sent.reshape(len(run.trace), len(run.nodes), -1)
    width = sent.shape[2]
    if not 0 <= (coordinate or 0) < width:
        raise InputError(f"coordinate= is from 0 to {width - 1}")
    names = json.loads(run.json).get("columns", ["state"])
    if width == 2 and coordinate is None:
        points, labels = sent, names
    else:
        rounds = np.broadcast_to(np.arange(len(sent))[:, None], sent.shape[:2])
        points, labels = np.dstack([rounds, sent[..., coordinate or 0]]), ["round", names[coordinate or 0]]
    ax = _new_axes() if ax is None else ax
    faulty = set(run.faulty_nodes)
    for place, node in enumerate(run.nodes):
        if node not in faulty:
            start = {"marker": "o", "markevery": [0], "markersize": 4} if points is sent else {}
            ax.plot(*points[:, place].T, label=_as_text(node), linewidth=1, **start)
    # A far lie would squeeze the honest nodes into one line, so it does not count for the view.
    ax.autoscale_view()
    view = ax.dataLim.frozen()
    low, high = view.min - view.size, view.max + view.size
    for place, node in enumerate(run.nodes):
        if node in faulty:
            path = points[:, place]
            ax.plot(*path.T, label=_as_text(node), color="black", linestyle="--", linewidth=1)
            near = path[((low <= path) & (path <= high)).all(axis=1)]
            view.update_from_data_xy(near, ignore=False)
    ax.dataLim.set(view)
    ax.autoscale_view()
    ax.set(xlabel=_as_text(labels[0]), ylabel=_as_text(labels[1]))
    return ax
