"""The keywords come from the library's tables of options."""

import inspect
import runpy

import iabc
import pytest
from iabc import _core
from program import ROOT

FUNCTIONS = [getattr(iabc, name) for name in iabc.__all__ if inspect.isfunction(getattr(iabc, name))]


def test_the_typed_keywords_are_up_to_date():
    written = runpy.run_path(ROOT / "python/write_keywords.py")["source"]()
    assert (ROOT / "python/iabc/_keywords.py").read_text() == written, "run scripts/write-keywords"


def test_some_function_takes_each_group():
    signatures = [inspect.signature(function).parameters.keys() for function in FUNCTIONS]
    for group, keywords in _core.keywords().items():
        assert any(keywords.keys() <= signature for signature in signatures), group


def test_signatures_have_the_defaults():
    parameters = inspect.signature(iabc.simulate).parameters
    assert [parameters[name].default for name in ("model", "max_rounds", "dimensions")] == [
        "link",
        10_000,
        None,
    ]
    defaults = {name: each.default for name, each in parameters.items() if each.default is not each.empty}
    network = iabc.generate("complete", 4)
    assert iabc.simulate(network, 1, **defaults).json == iabc.simulate(network, 1).json


def test_a_wrong_keyword_or_value_is_named():
    network = iabc.generate("complete", 4)
    with pytest.raises(TypeError, match=r"check\(\) got an unexpected keyword argument 'epsilon'"):
        iabc.check(network, 1, epsilon=1)
    with pytest.raises(TypeError, match="max_rounds= must be a whole number, not 'many'"):
        iabc.simulate(network, 1, max_rounds="many")
    with pytest.raises(iabc.InputError, match="lose= must be at least 0, not -1") as caught:
        iabc.check(network, 1, lose=-1)
    assert caught.value.options == ["lose"]
