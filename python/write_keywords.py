"""Prints iabc/_keywords.py from the tables of include/iabc/options.hpp. scripts/write-keywords runs this."""

import json

from iabc import _core

HEAD = """\"\"\"The keywords' types and defaults. Written by scripts/write-keywords; do not edit.\"\"\"

from collections.abc import Iterable
from typing import Annotated, TypedDict

from ._values import Adversary, Conditions, Deaths, FilePath, Nodes, OwnRule, Start
"""


def source() -> str:
    text = HEAD
    for group, keywords in _core.keywords().items():
        text += f"\n\nclass {group}(TypedDict, total=False):\n"
        for keyword, (kind, default) in keywords.items():
            shown = json.dumps(default) if isinstance(default, str) else default
            text += f"    {keyword}: Annotated[{kind} | None, {shown}]\n"
    return text


if __name__ == "__main__":
    print(source(), end="")
