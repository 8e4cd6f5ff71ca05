"""Errors and warnings name keywords, and say where the trouble is."""

import pickle
import re
import warnings

import iabc
import pytest
from program import ROOT, write

FLAG = re.compile(r"(?<![\w'-])--[a-z]|[\x1c-\x1f]|\\x1c")
SEEDS = sorted(
    path
    for kind in ("shapes", "syntaxes", "code", "binary")
    for path in (ROOT / "tests/fuzz/seeds" / kind).iterdir()
)


def refusal(*arguments, **options):
    with pytest.raises(iabc.InputError) as caught:
        iabc.read(*arguments, **options)
    return caught.value


def test_an_error_has_its_parts_and_keeps_them_through_pickle():
    path = write("links.gml", "graph [\n node [ id 1 ] node [ id 2 ]\n edge [ source 1 target 2 ] ]")
    error = pickle.loads(pickle.dumps(refusal(path, min_weight=1)))
    assert (error.file, error.line, error.options, error.choices) == ("links.gml", 3, ["min_weight"], [])
    assert error.cause == "this link has no 'weight' to compare with min_weight="
    assert str(error) == f"links.gml:3: {error.cause}"


def test_an_error_about_no_file():
    for error in refusal([(1, 2, 3, 4)]), refusal("links.txt", radius=-1):
        assert (error.file, error.line, error.cause, error.choices) == (None, None, str(error), [])


def test_each_choice_reads_the_file():
    path = write("two.m", "old = [0 1 0; 0 0 1; 1 0 0];\nnew = [0 1 1; 1 0 1; 1 1 0];\n")
    choices = refusal(path).choices
    assert choices == [{"variable": "old"}, {"variable": "new"}]
    assert [len(iabc.read(path, **choice).links) for choice in choices] == [3, 6]


def test_choices_have_pythons_types():
    strengths = write(
        "rssi.txt", "\n".join(" ".join(str(-(a != b) * (50 + a + 9 * b)) for a in range(5)) for b in range(5))
    )
    assert refusal(strengths).choices == [{"min_weight": -85}, {"format": "matrix"}]
    assert refusal(ROOT / "tests/fuzz/seeds/shapes/laplacian-directed.txt").choices[0] == {"transpose": True}
    assert {"radius": None} in refusal(ROOT / "tests/fuzz/seeds/shapes/distance-matrix.csv").choices


def test_no_error_or_warning_names_a_flag_and_every_choice_is_an_answer():
    said, asked = [], 0
    for path in SEEDS:
        for options in ({}, {"radius": 2}, {"min_weight": 0.5}, {"time": "1"}):
            with warnings.catch_warnings(record=True) as notes:
                warnings.simplefilter("always")
                try:
                    iabc.read(path, **options)
                except iabc.InputError as error:
                    said.append(str(error))
                    lines = str(error).splitlines()[1:]
                    for choice, line in zip(error.choices, lines, strict=False):
                        if "time" not in options and None not in choice.values() and line.endswith("links"):
                            asked += 1
                            assert iabc.read(path, **options | choice).nodes
            assert {note.filename for note in notes} <= {__file__}
            said += [str(note.message) for note in notes]
    assert asked > 10
    assert [text for text in said if FLAG.search(text)] == []
    assert any("directed=False" in text for text in said)
