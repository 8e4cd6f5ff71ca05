"""What all results share. Their fields are the command line's JSON, with the caller's node objects."""

import html
import json
import os
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeVar

import numpy as np

from . import _core
from ._arguments import checked
from ._errors import InputError
from ._network import MOST_DRAWN_NODES, Network, data_frame

_Kind = TypeVar("_Kind", bound="Result")
Verdict = Literal["holds", "fails", "undecided"]


@dataclass(frozen=True)
class Witness:
    """Two groups that the faults can keep apart."""

    left: list[Hashable]
    right: list[Hashable]
    faulty_links: list[Any]
    """Each is a sender and a receiver, and then its number if the network has parallel links."""
    faulty_nodes: list[Hashable]
    lost_nodes: list[Hashable] = field(default_factory=list)
    missed_links: list[Any] = field(default_factory=list)
    third: list[Hashable] = field(default_factory=list, repr=False)
    """A witness against the hull rule may have a third group."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Older pickles lack the later fields."""
        vars(self).update({"lost_nodes": [], "missed_links": [], "third": []} | state)

    def to_pandas(self) -> Any:
        """A row for each node and its role."""
        roles = {
            "left": self.left,
            "right": self.right,
            "third": self.third,
            "faulty": self.faulty_nodes,
            "lost": self.lost_nodes,
        }
        return data_frame(
            [(node, role) for role, nodes in roles.items() for node in nodes], columns=["node", "role"]
        )


def _with_nodes(key: str, value: Any, network: Network) -> Any:
    node = network._by_name.__getitem__
    if value is None:
        return None
    if key.endswith("witness"):
        return Witness(**{part: _with_nodes(part, names, network) for part, names in value.items()})
    if (
        key in ("left", "right", "third", "leaders", "fatal", "trusted", "chosen", "changed")
        or key.endswith("_nodes")
        or (key == "undecided" and isinstance(value, list))
    ):
        return list(map(node, value))
    if key in ("faulty_links", "missed_links", "added"):
        return [(node(sender), node(receiver), *number) for sender, receiver, *number in value]
    if key in ("values", "files", "headers"):
        return {node(name): state for name, state in value.items()}
    return node(value) if key == "busiest" else value


@dataclass(frozen=True, repr=False)
class Result:
    text: str
    """The answer in words."""
    json: str
    """As --json prints it; `iabc verify` reads this."""
    assumptions: list[str] = field(default_factory=list, kw_only=True, compare=False)
    """What the reading of the network took for granted."""

    @classmethod
    def _parse(cls: type[_Kind], reply: tuple[str, str], network: Network, **known: Any) -> _Kind:
        answer = json.loads(reply[0]) | known | {"json": reply[0], "text": reply[1]}
        return cls(
            **{
                part.name: _with_nodes(part.name, answer[part.name], network)
                for part in fields(cls)
                if part.name in answer
            }
        )

    def __repr__(self) -> str:
        return self.text.rstrip()

    @classmethod
    def _drawn(cls: type[_Kind], parts: tuple[tuple[str, str], _core.Figure], network: Network) -> _Kind:
        reply, figure = parts
        return cls._parse(reply, network)._with_figure(
            network, lambda: figure.draw(network._core, network._added_pairs(), np.zeros(0))
        )

    def _with_figure(self: _Kind, network: Network, draw: Callable[[], str]) -> _Kind:
        vars(self).update(_network=network, _draw=draw)
        return self

    def __getstate__(self) -> dict[str, Any]:
        """The fields can be pickled, and the way to the picture cannot."""
        return {part.name: getattr(self, part.name) for part in fields(self)}

    @property
    def svg(self) -> str:
        """The picture. It is drawn when this is first read."""
        if "_draw" not in vars(self):
            raise InputError("this result has no picture")
        if "_svg" not in vars(self):
            vars(self)["_svg"] = vars(self)["_draw"]()
        return str(vars(self)["_svg"])

    @checked
    def save_svg(self, path: str | os.PathLike[str]) -> None:
        _core.save(os.fspath(path), self.svg, False)

    def _repr_html_(self) -> str:
        answer, _, details = self.text.partition("\n")
        is_quick = "_draw" in vars(self) and len(vars(self)["_network"].nodes) <= MOST_DRAWN_NODES
        picture = f'<div style="overflow-x: auto">{self.svg}</div>' if is_quick else ""
        return f"<p><strong>{html.escape(answer)}</strong></p>{picture}<pre>{html.escape(details)}</pre>"
