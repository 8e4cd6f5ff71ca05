"""Every argument of every function, given values that it was not meant for."""

import inspect
import itertools
import re
from fractions import Fraction
from pathlib import Path

import iabc
import numpy as np
import pytest

K4 = iabc.generate("complete", 4)
WRONG = [
    1.5,
    np.float32(1.5),
    Fraction(1, 2),
    -1,
    2**70,
    10**400,
    np.arange(3.0),
    [[1, 2], [3]],
    [object()],
    {"a": 0.5},
    "?",
    "\ud800",
    object(),
    None,
]
# Each is refused after its arguments are looked at, or ends at once.
CALLS = {
    "batched": {"function": max},
    "check": {"network": K4, "faults": 1},
    "cluster": {"network": K4, "faults": 1, "program": "absent", "epsilon": 0},
    "cnf": {"network": K4, "faults": 1},
    "deploy": {"network": K4, "faults": 2, "folder": "site"},
    "generate": {"family": "ring", "nodes": 5, "k": 1},
    "harden": {"network": K4, "faults": 3},
    "info": {"network": K4},
    "least_radius": {"network": K4, "faults": 1},
    "matrices": {"network": K4, "faults": 1, "rounds": 1},
    "Node": {"configuration": "absent.json"},
    "read": {"source": "k4.txt"},
    "read_each": {"path": "k4.txt", "visit": id},
    "report": {"network": K4, "faults": 1, "epsilon": 0},
    "robustness": {"network": K4, "r": 1},
    "rounds": {"network": K4, "faults": 2},
    "serve": {"configuration": "absent.json"},
    "simulate": {"network": K4, "faults": 1, "rounds": 1},
    "single_losses": {"network": K4, "faults": 1},
    "status": {"configuration": "absent.json"},
    "step": {"network": K4, "states": np.zeros(4), "faults": 1},
    "trials": {"network": K4, "faults": 1, "count": 1, "rounds": 1},
    "verify": {"network": K4, "answer": iabc.check(K4, 2)},
    "watch": {"folder": "absent", "files": "absent.jsonl"},
    "write": {"network": K4, "path": "out.txt"},
}
NOT_OURS = re.compile(
    r"incompatible|Unable to cast|ambiguous|object is not|has no len|unhashable|not supported|inhomogeneous|"
    r"os\.PathLike|unpack|codec"
)


def test_every_function_is_listed():
    assert set(CALLS) == {name for name in iabc.__all__ if name.islower()} | {"Node"}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", CALLS)
def test_a_wrong_argument_gets_one_sentence(name):
    iabc.write(K4, "k4.txt")
    function, unclear = getattr(iabc, name), []
    for parameter, value in itertools.product(inspect.signature(function).parameters, WRONG):
        if value is None and parameter == "epsilon":
            continue  # That would start the real work.
        Path("?").unlink(missing_ok=True)  # An earlier parameter may have taken it for an output.
        try:
            function(**(CALLS[name] | {parameter: value}))
        except Exception as error:
            if (
                type(error) not in (TypeError, iabc.InputError)
                or "\n" in str(error)
                or NOT_OURS.search(str(error))
            ):
                unclear.append((parameter, value, error))
    assert not unclear, "\n".join(map(repr, unclear))


@pytest.mark.parametrize(
    ("faults", "shown"), [(1.5, "1.5"), (np.float32(1.5), ".*1.5.*"), (np.array([1, 2]), "an array")]
)
def test_faults_must_be_whole(faults, shown):
    for call in (
        iabc.check,
        iabc.simulate,
        iabc.harden,
        lambda network, faults: iabc.step(network, np.zeros(4), faults),
    ):
        with pytest.raises(TypeError, match=f"^faults= must be a whole number, not {shown}$"):
            call(K4, faults)
    assert iabc.check(K4, np.int64(1)) and iabc.check(K4, np.array(1))


def test_a_name_with_a_zero_byte_reaches_no_other_file():
    Path("old").write_text("a b\nb a\n")
    calls = [
        lambda path: iabc.write(K4, path + ".gml"),
        iabc.read,
        lambda path: iabc.check(K4, 1, checkpoint=path),
        lambda path: iabc.check(K4, 1).save_svg(path + ".svg"),
        lambda path: iabc.simulate(K4, 1, record=path),
        lambda path: iabc.deploy(K4, 1, path),
    ]
    for call in calls:
        with pytest.raises(iabc.InputError, match="zero byte"):
            call("old\0")
    assert [path.read_text() for path in Path().iterdir()] == ["a b\nb a\n"]
