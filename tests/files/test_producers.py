"""Files that grid and water tools, Octave and the writers of workbooks make, against the tools' own view."""

import datetime
import json
import subprocess
import zipfile
from pathlib import Path

import hdf5storage
import networkx as nx
import numpy as np
import openpyxl
import pandapower
import pandapower.networks
import pandapower.topology
import pytest
import scipy.sparse
import wntr
import xlsxwriter
from program import answer, links_read, refusal, run, write

pytestmark = pytest.mark.filterwarnings("ignore")
PATH = {("1", "2"), ("2", "3")}


def both_ways(pairs):
    return {link for a, b in pairs for link in ((str(a), str(b)), (str(b), str(a)))}


@pytest.mark.parametrize(
    "grid", ["example_simple", "example_multivoltage", "create_cigre_network_mv", "case33bw"]
)
def test_pandapower(grid):
    net = getattr(pandapower.networks, grid)()
    pandapower.to_json(net, "grid.json")
    pandapower.to_excel(net, "grid.xlsx")
    expected = both_ways(pandapower.topology.create_nxgraph(net, multi=False).edges)
    assert links_read("grid.json --undirected") == expected
    assert links_read("grid.xlsx --undirected") == expected


@pytest.mark.parametrize("name", ["Net1", "Net3"])
def test_epanet_and_wntr(name):
    model = wntr.network.WaterNetworkModel(str(Path(wntr.__file__).parent / f"library/networks/{name}.inp"))
    wntr.network.write_inpfile(model, "water.inp")
    wntr.network.write_json(model, "water.json")
    expected = both_ways(
        (link.start_node_name, link.end_node_name)
        for _, link in model.links()
        if str(link.initial_status) != "Closed"
    )
    assert links_read("water.inp --undirected") == expected
    assert links_read("water.json --undirected") == expected


def test_octave():
    script = """A = [0 1 0; 0 0 1; 0 0 0]; S = sparse(A); B = A > 0; SB = S > 0; E = int64([1 2; 2 3]);
        title = "two\\nlines"; setup.A = A; c = {[1 2], 'a'}; r = 1:4;
        z = [1+2i 3]; N = ones(2, 2, 2); f = @(x) x;
        save all.mat; save one.mat A title r; save -v6 six.mat SB; save -v7 seven.mat SB"""
    subprocess.run(
        ["octave", "--no-gui", "--norc", "--eval", script], check=True, capture_output=True, timeout=120
    )
    for name in ("A", "S", "B", "SB", "setup.A", "E --format edgelist"):
        assert links_read(f"all.mat --variable {name}") == PATH, name
    for file in ("one.mat", "six.mat", "seven.mat"):
        assert links_read(file) == PATH, file


def test_mat_73_from_python():
    hdf5storage.savemat("a.mat", {"A": np.eye(3, k=1), "title": "hello"}, format="7.3")
    assert links_read("a.mat") == PATH


def test_arrays_keep_their_meaning():
    np.save("ids.npy", np.array([[2**60 + 1, 2**60 + 2], [2**60 + 2, 2**60 + 3], [2**60 + 3, 2**60 + 1]]))
    assert (str(2**60 + 1), str(2**60 + 2)) in links_read("ids.npy --format edgelist")
    repeats = scipy.sparse.coo_array(([1, 1, 1], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    scipy.sparse.save_npz("repeats.npz", repeats)
    assert links_read("repeats.npz --min-weight 2") == {("0", "1")}
    stored_false = scipy.sparse.csr_array(([True, False], ([0, 1], [1, 2])), shape=(3, 3))
    scipy.sparse.save_npz("false.npz", stored_false)
    assert links_read("false.npz") == {("0", "1")}


def workbook(rows, finish=lambda sheet: None):
    with xlsxwriter.Workbook("a.xlsx", {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        finish(sheet)


def test_dates_in_a_workbook_are_dates():
    noon = datetime.datetime(2027, 1, 31, 12)
    rows = [(noon + datetime.timedelta(minutes=minute), "a", "b") for minute in range(3)]
    workbook([("time", "from", "to"), *rows])
    write("a.csv", "time,from,to\n" + "".join(f"{time.isoformat()},{a},{b}\n" for time, a, b in rows))
    for file in ("a.xlsx", "a.csv"):
        assert "3 snapshots" in run(f"info {file} --time time --step 60").stdout


def test_merged_hidden_and_uncomputed_cells():
    workbook(
        [("from", "to"), ("", "b"), ("", "c"), ("b", "c")], lambda sheet: sheet.merge_range("A2:A3", "a")
    )
    assert links_read("a.xlsx") == {("a", "b"), ("a", "c"), ("b", "c")}

    def hide(sheet):
        sheet.autofilter("A1:B3")
        sheet.set_row(2, options={"hidden": True})

    workbook([("from", "to"), (1, 2), (2, 3)], hide)
    assert links_read("a.xlsx") == PATH
    assert "hid" in run("info a.xlsx").stderr

    book = openpyxl.Workbook()
    for row in ([0, 1, 1], ["=B1", 0, 1], ["=C1", "=C2", 0]):
        book.active.append(row)
    book.save("a.xlsx")
    assert "formula" in refusal("info a.xlsx")


def test_a_broken_part_is_blamed_on_its_workbook():
    with zipfile.ZipFile("a.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "<workboo/Rel>")
    assert refusal("info a.xlsx").startswith("iabc: a.xlsx:")


def test_sheets_are_named_one_by_one_or_in_a_row():
    book = openpyxl.Workbook()
    for name, link in (("North", (1, 2)), ("South", (2, 3))):
        sheet = book.create_sheet(name)
        sheet.append(("from", "to"))
        sheet.append(link)
    book.save("a.xlsx")
    assert "--sheet North --sheet South" in refusal("info a.xlsx")
    assert links_read("a.xlsx --sheet North --sheet South") == PATH
    both = run("info a.xlsx --sheet North South").stdout
    assert "3 nodes, 2 links" in both
    assert "iabc check a.xlsx --sheet North --sheet South" in both
    assert answer("info --sheet North a.xlsx") == answer("info a.xlsx --sheet North")
    run("convert a.xlsx --sheet North South")
    assert links_read("South") == {("1", "2")}


def test_networkx_marks_a_link_in_any_format():
    graph = nx.DiGraph(
        [(1, 2, {"status": "built"}), (2, 3, {"status": "built"}), (3, 1, {"status": "planned"})]
    )
    nx.write_graphml(graph, "a.graphml")
    nx.write_gexf(graph, "a.gexf")
    nx.write_gml(graph, "a.gml")
    nx.write_edgelist(graph, "a.txt")
    nx.to_pandas_edgelist(graph).to_json("records.json", orient="records")
    nx.to_pandas_edgelist(graph).to_json("columns.json")
    write("a.json", json.dumps(nx.node_link_data(graph)))
    for file in ("a.graphml", "a.gexf", "a.gml", "a.txt", "a.json", "records.json", "columns.json"):
        assert "--where status=built" in refusal(f"info {file}"), file
        assert links_read(f"{file} --where status=built") == PATH, file


def test_a_repair_of_distance_rows_needs_no_positions():
    write(
        "a.csv", "from,to,distance\n" + "".join(f"{a},{b},{abs(a - b)}\n" for a in range(5) for b in range(a))
    )
    run("harden a.csv --radius 1 -f 1 -o fixed.graphml")
    assert run("check fixed.graphml -f 1").returncode == 0
