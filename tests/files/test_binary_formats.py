"""Files that NumPy, SciPy, pandas and the packers write."""

import bz2
import gzip
import lzma
import subprocess
from pathlib import Path

import h5py
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from program import answer, links_read, refusal, run, write

GRAPH = nx.gnp_random_graph(12, 0.4, seed=5, directed=True)
MATRIX = nx.to_numpy_array(GRAPH)


def links_from(first):
    return {(str(sender + first), str(receiver + first)) for sender, receiver in GRAPH.edges}


@pytest.mark.parametrize("kind", ["?", "i1", "u2", ">i4", "i8", "f2", "f4", ">f8"])
@pytest.mark.parametrize("order", "CF")
def test_npy(kind, order):
    np.save("a.npy", MATRIX.astype(kind, order=order))
    assert links_read("a.npy") == links_from(0)


def test_npy_of_links_or_positions():
    pairs = np.array(GRAPH.edges)
    for array in (pairs, pairs.T, np.column_stack([pairs, np.full(len(pairs), 0.5)])):
        np.save("a.npy", array)
        assert links_read("a.npy") == links_from(0)
    np.save("a.npy", [[0.5, 0], [1.5, 0], [9, 9], [9, 7]])
    assert "--radius" in refusal("info a.npy")
    assert links_read("a.npy --radius 1") == {("0", "1"), ("1", "0")}


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia", "bsr"])
@pytest.mark.parametrize("compressed", [True, False])
def test_scipy_sparse(layout, compressed):
    matrix = scipy.sparse.csr_array(MATRIX)
    matrix = matrix.tobsr((3, 2)) if layout == "bsr" else matrix.asformat(layout)
    scipy.sparse.save_npz("a.npz", matrix, compressed=compressed)
    assert links_read("a.npz") == links_from(0)


@pytest.mark.parametrize("options", [{}, {"do_compression": True}, {"format": "4"}])
@pytest.mark.parametrize("stored", [np.array, scipy.sparse.csc_matrix])
def test_mat(options, stored):
    scipy.io.savemat(
        "a.mat", {"n": 12, "A": stored(MATRIX), "x": np.arange(12) / 7, "title": "hi"}, **options
    )
    assert links_read("a.mat") == links_from(1)


def test_mat_with_logicals_structures_and_cases():
    for content in (
        {"A": scipy.sparse.csc_matrix(MATRIX != 0)},
        {"A": MATRIX.astype(np.uint8)},
        {"net": {"name": "x", "adjacency": MATRIX}},
        {"s": [a + 1 for a, _ in GRAPH.edges], "t": [b + 1 for _, b in GRAPH.edges]},
    ):
        scipy.io.savemat("a.mat", content)
        assert links_read("a.mat") == links_from(1)
    branches = np.zeros((2, 13))
    branches[:, [0, 1, 10]] = [[1, 2, 1], [2, 5, 0]]
    scipy.io.savemat("a.mat", {"mpc": {"bus": [[1, 3], [2, 1], [5, 1]], "branch": branches}})
    assert links_read("a.mat") == {("1", "2"), ("2", "1")} and answer("info a.mat")["nodes"] == 3


def test_mat_of_version_7_3():
    with h5py.File("a.mat", "w", userblock_size=512) as file:
        file.create_dataset("A", data=MATRIX.T).attrs["MATLAB_class"] = np.array(b"double", "S7")
    with open("a.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")
    assert links_read("a.mat") == links_from(1)


def test_several_arrays_raise_a_question():
    np.savez("a.npz", first=MATRIX, second=MATRIX.T, start=np.arange(12))
    scipy.io.savemat("a.mat", {"first": MATRIX, "second": MATRIX.T})
    for name, first in (("a.npz", 0), ("a.mat", 1)):
        question = refusal("info", name)
        assert "--variable first" in question and "--variable second" in question and "12 nodes" in question
        assert links_read(name, "--variable first") == links_from(first)
        assert "'second'" in refusal("info", name, "--variable third")


def test_arrays_that_are_no_network():
    for array, cause in (
        (np.array([{}, 1], dtype=object), "pickled"),
        (np.zeros((2, 2, 2)), "3 dimensions"),
        (np.ones((3, 3), complex), "real numbers"),
        (np.ones((5, 7)) / 2, "5 by 7"),
    ):
        np.save("a.npy", array)
        assert cause in refusal("info a.npy")


def test_workbooks():
    names = {node: f"n {node}, é" for node in GRAPH}
    graph = nx.relabel_nodes(GRAPH, names)
    nx.to_pandas_adjacency(graph).replace(0, np.nan).to_excel("matrix.xlsx", startrow=2, startcol=1)
    nx.to_pandas_edgelist(graph).to_excel("links.xlsx")
    assert links_read("matrix.xlsx") == links_read("links.xlsx") == set(graph.edges)
    with pd.ExcelWriter("several.xlsx") as writer:
        pd.DataFrame({"remark": ["made up"]}).to_excel(writer, sheet_name="About", index=False)
        nx.to_pandas_edgelist(GRAPH).to_excel(writer, sheet_name="Before", index=False)
    assert links_read("several.xlsx") == links_from(0)
    with pd.ExcelWriter("several.xlsx", mode="a", engine="openpyxl") as writer:
        nx.to_pandas_edgelist(graph).head(5).to_excel(writer, sheet_name="After", index=False)
    assert "--sheet Before" in refusal("info several.xlsx")
    assert len(links_read("several.xlsx --sheet After")) == 5


def test_workbook_errors_name_the_row():
    book = openpyxl.Workbook()
    for row in (["from", "to"], ["a", "b"], [], ["b"]):
        book.active.append(row)
    book.save("a.xlsx")
    assert "a.xlsx:4:" in refusal("info a.xlsx")
    book.active["B4"] = "=A2"
    book.save("a.xlsx")
    assert "formula" in refusal("info a.xlsx")


def zstd(data):
    return subprocess.run(["zstd", "-c"], input=data, capture_output=True, check=True).stdout


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zstd])
def test_packed_files(pack):
    long = "".join(f"{node} {node + 1}\n" for node in range(40_000)).encode()
    Path("joined").write_bytes(pack(long) + pack(b"40000 0\n"))
    assert answer("info joined")["links"] == 40_001
    with open("joined") as piped:
        assert answer("info -", stdin=piped)["links"] == 40_001
    np.save("a.npy", MATRIX)
    Path("array").write_bytes(pack(Path("a.npy").read_bytes()))
    assert links_read("array") == links_from(0)
    for damaged in (pack(long)[:-9], pack(long)[:20], pack(long) + b"7 9\n", pack(b"a b\n") + b"b c\n"):
        Path("damaged").write_bytes(damaged)
        assert "data" in refusal("info damaged")


def test_a_file_cut_short_is_never_read():
    np.save("a.npy", MATRIX)
    np.savez("a.npz", A=MATRIX)
    scipy.io.savemat("a.mat", {"A": MATRIX})
    scipy.io.savemat("packed.mat", {"A": MATRIX}, do_compression=True)
    scipy.io.savemat("old.mat", {"A": MATRIX}, format="4")
    pd.DataFrame(MATRIX).to_excel("a.xlsx")
    for name in ("a.npy", "a.npz", "a.mat", "packed.mat", "old.mat", "a.xlsx"):
        whole = Path(name).read_bytes()
        for kept in (len(whole) - 8, len(whole) * 3 // 4):
            Path("cut").write_bytes(whole[:kept])
            assert "cut short" in refusal("info cut"), name


def test_other_binary_formats_are_named():
    write("links.csv", "a,b\n")
    pd.DataFrame(MATRIX).to_pickle("a.pkl")
    subprocess.run(["tar", "czf", "a.tgz", "links.csv"], check=True)
    assert "pickle" in refusal("info a.pkl") and "tar archive" in refusal("info a.tgz")
    assert "--sheet is for a workbook" in run("info links.csv --sheet x", code=2).stderr
