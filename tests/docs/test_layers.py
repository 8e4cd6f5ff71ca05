"""Holds the source to what docs/architecture.md says of it."""

import re

from program import ROOT

SOURCES = sorted((ROOT / "src").rglob("*.[ch]pp"))


def layers():
    rows = re.findall(
        r"^\| `([a-z_/]+)` \|[^|]*\|([^|]*)\|$", (ROOT / "docs/architecture.md").read_text(), re.M
    )
    return {folder: set(re.findall(r"`([a-z_/]+)`", uses)) for folder, uses in rows}


def includes():
    found = {}
    for path in SOURCES:
        folder = str(path.parent.relative_to(ROOT / "src"))
        used = set(re.findall(r'#include "(?!iabc/)([^"]+)/[^"/]+"', path.read_text()))
        found.setdefault(folder, set()).update(used - {folder})
    return found


def test_each_folder_includes_exactly_what_the_table_allows():
    beyond_core = {
        folder: {each for each in used if not each.startswith("core/")} for folder, used in includes().items()
    }
    assert beyond_core == layers()


def test_a_folder_includes_only_those_above_it():
    order = list(layers())
    for folder, used in includes().items():
        assert used <= set(order[: order.index(folder)]), folder


def test_the_library_spells_no_flag():
    flags = re.findall(r"--[a-z-]{3,}", (ROOT / "include/iabc/options.hpp").read_text())
    spelled = re.compile(rf'^(?!\s*//).*"[^"\n]*({"|".join(flags)})\b', re.M)
    # A checkpoint names its question as iabc 0.1 did, and the checker's own program is not in the library.
    spelling = {path.name for path in SOURCES if spelled.search(path.read_text())}
    assert spelling == {"checker.cpp", "standalone.cpp"}
