import gzip
import json
import resource
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io
from program import answer, generate, refusal, run, shared, write

ODD_NAMES = ["NA", "007", "Zürich", "a b", 'say "hi"', "<b>&amp;", "x,y;z", "#1", "=1+1", "graph", "电脑"]


def odd_graph(kind):
    graph = kind()
    for index, name in enumerate([*ODD_NAMES, "alone"]):
        graph.add_node(name, x=index / 3, y=1e-7 * index)
    graph.add_edges_from(zip(ODD_NAMES, ODD_NAMES[1:], strict=False))
    return graph


def as_iabc_reads(path, *options):
    return nx.node_link_graph(json.loads(run("convert", path, "--to json", *options).stdout))


def read_dot(path):
    drawn = json.loads(subprocess.run(["dot", "-Tdot_json", path], capture_output=True, check=True).stdout)
    graph = nx.DiGraph() if drawn["directed"] else nx.Graph()
    for node in drawn["objects"]:
        graph.add_node(
            node["name"], **dict(zip("xy", map(float, node["pos"].rstrip("!").split(",")), strict=True))
        )
    graph.add_edges_from(
        (drawn["objects"][edge["tail"]]["name"], drawn["objects"][edge["head"]]["name"])
        for edge in drawn["edges"]
    )
    return graph


def links(graph):
    return {(str(sender), str(receiver)) for sender, receiver in graph.to_directed().edges()}


def test_every_expected_row():
    for line in shared("data/expected.tsv").read_text().splitlines()[1:]:
        name, options, nodes, link_count, tolerates, _ = line.split("\t")
        result = answer("check", shared("data") / name, options, code=None)
        expected = (int(nodes), int(link_count), None if tolerates == "none" else int(tolerates))
        assert (result["nodes"], result["links"], result["tolerates"]) == expected, name


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize(
    ("extension", "reader"),
    [
        ("graphml", nx.read_graphml),
        ("gml", nx.read_gml),
        ("dot", read_dot),
        ("json", lambda path: nx.node_link_graph(json.loads(Path(path).read_text()))),
    ],
)
def test_others_read_what_we_write(kind, extension, reader):
    graph = odd_graph(kind)
    nx.write_graphml(graph, "in.graphml")
    assert run(f"convert in.graphml -o out.{extension}").stderr == ""
    for copy in (reader(f"out.{extension}"), as_iabc_reads(f"out.{extension}")):
        assert copy.is_directed() == graph.is_directed() and links(copy) == links(graph)
        assert dict(copy.nodes(data=True)) == dict(graph.nodes(data=True))


@pytest.mark.parametrize("name", ["edgelist", "csv", "matrix"])
def test_tables_keep_odd_names_and_say_what_they_lose(name):
    graph = odd_graph(nx.Graph)
    nx.write_graphml(graph, "in.graphml")
    notes = run("convert in.graphml -o out --to", name).stderr
    assert "cannot hold positions" in notes and ("1 isolated node" in notes) == (name != "matrix")
    assert links(as_iabc_reads("out")) == links(graph)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_we_read_what_others_write(kind):
    graph = nx.gnp_random_graph(12, 0.4, seed=3, directed=kind is nx.DiGraph)
    nx.set_edge_attributes(graph, 0.5, "weight")
    for writer in [
        nx.write_graphml,
        nx.write_gml,
        nx.write_gexf,
        nx.write_pajek,
        nx.write_edgelist,
        nx.write_weighted_edgelist,
        nx.write_adjlist,
    ]:
        writer(graph, "file")
        Path("packed").write_bytes(gzip.compress(Path("file").read_bytes()))
        says_direction = "list" not in writer.__name__ or graph.is_directed()
        assert links(as_iabc_reads("packed", "" if says_direction else "--undirected")) == links(graph), (
            writer
        )
    np.savetxt("dense.txt", nx.to_numpy_array(graph))
    scipy.io.mmwrite("sparse.mtx", nx.to_scipy_sparse_array(graph))
    for name in ("dense.txt", "sparse.mtx"):
        assert links(as_iabc_reads(name)) == links(nx.relabel_nodes(graph, lambda node: node + 1))


def test_large_graph6_and_sparse6():
    graph = nx.gnp_random_graph(70, 0.1, seed=1)
    for writer in (nx.write_graph6, nx.write_sparse6):
        writer(graph, "file")
        assert links(as_iabc_reads("file")) == links(graph)


def test_info_shows_assumptions_and_notes():
    done = run("info", write("n.txt", "a b\nb c\nb c\nc c\n"))
    assert "3 nodes, 2 links" in done.stdout and "Assumed: links run one way" in done.stdout
    assert all(part in done.stderr for part in ("1 self-loop", "1 repeated link", "--undirected"))


def test_oversized_files_are_refused_under_a_memory_cap():
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

    assert "limit" in refusal("info", write("big.net", "*Vertices 4000000000\n"), preexec_fn=cap)
    assert "nested" in refusal("info", write("deep.json", '{"nodes":' + "[" * 10**6), preexec_fn=cap)
    Path("bomb.gz").write_bytes(gzip.compress(b"\0" * 10**7) * 2000)
    assert "binary" in refusal("info bomb.gz", preexec_fn=cap)
    Path("cut.gz").write_bytes(gzip.compress(b"a b\n" * 1000)[:-9])
    assert "cut short" in refusal("info cut.gz")


def test_every_pair_has_a_row_only_if_it_has():
    def notes(pairs):
        rows = "".join(f"n{a},n{b},0.{a + b + 1}\n" for a, b in pairs)
        return run("info", write("links.csv", "source,target,weight\n" + rows)).stderr

    assert "every pair" not in notes((a, (a + step) % 5) for a in range(5) for step in (1, 4))
    assert "every pair" in notes((a, b) for a in range(5) for b in range(a))


def test_a_repair_that_links_every_pair_is_read_back_from_csv():
    run("harden", generate("ring -n 4 -k 1"), "-f 1 -o hardened.csv")
    assert answer("info hardened.csv")["links"] == 12
