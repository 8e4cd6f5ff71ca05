"""Networks from NumPy's and SciPy's matrices and from pandas' tables."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from . import _core
from ._errors import InputError
from ._network import Network, Snapshots, names_of

NOT_NUMBERS = "a matrix must hold numbers, with 0 for no link"


def _from_matrix(matrix: Any, nodes: list[Hashable] | None, options: dict[str, Any]) -> Network:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"a matrix must be square, not {matrix.shape}; for pairs, pass array.tolist()")
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocsr().tocoo()  # Adds up repeated entries.
        places, entries = np.column_stack([sparse.row, sparse.col]), sparse.data
    else:
        dense = np.asarray(np.ma.filled(matrix, 0))
        if dense.dtype.kind not in "biuf":
            raise InputError(NOT_NUMBERS)
        places, entries = np.argwhere(dense), dense[dense.nonzero()]
    if entries.dtype.kind not in "biuf":
        raise InputError(NOT_NUMBERS)
    nodes = nodes or list(range(matrix.shape[0]))
    core = _core.read_matrix(names_of(nodes), places.astype(np.uint32), entries.astype(np.float64), options)
    return Network(core, nodes)


def _as_csv(table: Any) -> str:
    """A table is read as the command line reads a CSV file."""
    return str(table.to_csv(index=False, lineterminator="\n", quoting=2))


def _objects_named(names: list[str], table: Any) -> list[Hashable]:
    objects: dict[str, Hashable] = {}
    for _, column in table.items():
        for value in column.drop_duplicates().tolist() if column.dtype != object else column.tolist():
            if isinstance(value, Hashable):
                objects.setdefault(str(value), value)
    return [objects.get(name, name) for name in names]


def _from_table(table: Any, options: dict[str, Any]) -> Network:
    core = _core.read_table(_as_csv(table), "the table", options | {"header": True})
    return Network(core, _objects_named(core.names(), table))


def from_timed_table(table: Any, options: dict[str, Any]) -> Snapshots:
    core = _core.read_snapshots(_as_csv(table), False, options | {"header": True})
    return Snapshots(core, _objects_named(core.nodes().names(), table))


def from_array(source: Any, options: dict[str, Any]) -> Network:
    if not hasattr(source, "columns"):
        return _from_matrix(source, None, options)
    rows, columns = list(source.index), list(source.columns)
    if set(rows) != set(columns) and set(map(str, rows)) == set(map(str, columns)):
        source = source.rename(columns=dict(zip(map(str, rows), rows, strict=True)))  # As read_csv gives it.
    elif set(rows) != set(columns) or options.get("source_column") or options.get("target_column"):
        if len(rows) == len(columns) > 3 and not options.get("source_column"):
            raise InputError(
                "a square table is read as a matrix, so its rows and columns need the same labels"
            )
        return _from_table(source, options)
    if len(set(rows)) != len(rows) or len(columns) != len(rows):
        raise InputError("the labels of a matrix must not repeat")
    try:
        matrix = source[rows].astype("Float64").to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(NOT_NUMBERS) from error
    return _from_matrix(matrix, rows, options)
