#include "spelling.hpp"

namespace iabc::testing {
namespace {

ReadOptions variable(const std::string& name) {
  return with([&](ReadOptions& options) { options.variable = name; });
}

TEST(SourceCode, Matlab) {
  const std::string path = "1>2 2>3";
  const std::string both_ways = "1>2 2>1 2>3 3>2";
  expect_readings({
      {"clc; clear all; A = [0 1 0; 0 0 1; 0 0 0];", path},
      {"% it's [ here\n%{\nA = [0 1 1; 1 0 1; 1 1 0];\n%}\nA = [0, 1, 0 % one\n 0 0 ...\n 1\n 0 0 "
       "0];\ndisp('50% [')\nx = A' * y';",
       path},
      {"function x = run(n)\n  K = [1 2; 3 4];\n  v = [0 0; 200 0; 200 10];\n  for i = 1:n\n x(end+1) = i;\n "
       "end\n  adj = [0 1 0; 0 0 1; 0 0 0];\nend\n",
       path},
      {"A = [0 0 0; 1 0 0; 0 1 0]';", path},
      {"A = 1/2 * sparse([0 1 0; 0 0 1; 0 0 0]);\np.adj = A;", path},
      {"W = [2/3 1/3 0; 1/3 1/3 1/3; 0 1/3 2/3];", both_ways},
      {"A = [0 1 0; 1 0 1; 0 1 0];\nL = [1 -1 0; -1 2 -1; 0 -1 1];\nD = [1 0 0; 0 2 0; 0 0 1];", both_ways},
      {"s = [1 2]; t = [2 3]; G = digraph(s, t);", path},
      {"s = [1; 2];\nt = [2; 3];\n", path},
      {"G = graph(1:2, 2:3, [5 6], 4);", both_ways + " 4"},
      {"plot(graph([1 2], [2 3]))\nx = [1 2];", both_ways},
      {"G = graph([1 2], [2 3])", both_ways},
      {"G = digraph(1, [2 4]);", "1>2 1>4 3"},
      {"G = digraph({'a', 'b'}, {'b' 'it''s'});", "a>b b>it's"},
      {"A = [0 1 0; 0 0 1; 0 0 0];\nG = graph(A, {'a', 'b', 'c'}, 'upper');", "a>b b>a b>c c>b"},
      {"G = digraph([1], [2]);\nG = addedge(G, 2, 3);", path},
      {"edges = [1 2; 2 3];", path},
      {"N = {[2], [1 3], [2]};", both_ways},
  });
}

TEST(SourceCode, Python) {
  const std::string path = "0>1 1>2";
  const std::string both_ways = "0>1 1>0 1>2 2>1";
  expect_readings({
      {"\"\"\"A = [[1]] it's\n\"\"\"\nimport numpy as np\nA = np.array([[0, 1, 0],  # [\n  [0, 0, 1],\n  [0, "
       "0, 0]], dtype=float)\nprint(f\"{A}\")\n",
       path},
      {"A = [[0, 1, 0], [0, 0, 1], [0, 0, 0]]\n", path},
      {"class Net:\n    def __init__(self):\n        self.adj: list = np.array([[0, 0, 0], [1, 0, 0], [0, 1, "
       "0]]).T\n",
       path},
      {"def links():\n    return [(0, 1), (1, 2), (2, 0)]\n", path + " 2>0"},
      {"edges = [(0, 1), (1, 2)]\n", path},
      {"neighbors = [[1], [0, 2], [1]]\n", both_ways},
      {"graph = {0: [1], 1: [2], 2: []}\npos = {0: (0, 0), 1: (1, 0), 2: (2, 0)}\n", path},
      {"G = nx.Graph([(0, 1), (1, 2)])\n", both_ways},
      {"import networkx as nx\nG = nx.DiGraph()\nG.add_nodes_from(range(4))\nG.add_edge(0, 1, "
       "weight=2)\nG.add_edges_from([(1, 2)])\nG.nodes[0]['c'] = 1\n",
       path + " 3"},
      {"A = np.array([[0, 1, 0], [0, 0, 1], [0, 0, 0]])\nG = nx.from_numpy_array(A)\n", both_ways},
      {"A = np.array([[0, 1, 0], [0, 0, 1], [0, 0, 0]])\nG = nx.from_numpy_array(A, "
       "create_using=nx.DiGraph)\n",
       path},
      {"edge_index = torch.tensor([[0, 1, 1, 2], [1, 0, 2, 1]])\n", both_ways},
      {"[(0, 1), (1, 2)]", path},
      {"(0, 1)\n(1, 2)\n", path},
      {"{'a': ['b'], 'b': ['\\u00fc']}", "a>b b>ü"},
      {"{(0, 0): [(0, 1)], (0, 1): []}", "(0, 0)>(0, 1)"},
  });
}

TEST(SourceCode, WhatOnlyRunningWouldTellIsNotGuessed) {
  const std::string matrix = "A = [0 1 0; 0 0 1; 0 0 0];\n";
  const std::string array = "A = np.array([[0, 1, 0], [0, 0, 1], [0, 0, 0]])\n";
  expect_refusals({
      {matrix + "A(1, 3) = 1;", "f:2: this changes 'A'"},
      {matrix + "A = A + A';", "f:2: this changes 'A'"},
      {matrix + "if cut A(1, 2) = 0; end", "f:2: this changes 'A'"},
      {matrix + "B = A + A';\nG = graph(B);", "f: --variable A"},
      {matrix + "B = [0 1 1; 1 0 1; 1 1 0];", "f: --variable B"},
      {"if k == 1\n" + matrix + "else\nA = [0 1 1; 1 0 1; 1 1 0];\nend\nG = digraph(A);",
       "f: --variable A@4"},
      {array + "for i in range(3): A[i][0] = 1\n", "f:2: this changes 'A'"},
      {array + "A += A.T\n", "f:2: this changes 'A'"},
      {"edges = [(0, 1), (1, 2)]\nedges.append((2, 0))\n", "f:2: this changes 'edges'"},
      {"G = nx.Graph([(0, 1)])\nif more:\n    G.add_edge(1, 2)\n", "f:3: this changes 'G'"},
      {"G = nx.Graph([(0, 1), (1, 2)])\nG.remove_edge(0, 1)\n", "f:2: this changes 'G'"},
      {"G = nx.Graph([(0, 1)])\nnx.add_path(G, [1, 2])\n", "f:2: this changes 'G'"},
      {"G = nx.cycle_graph(5)\n", "f:1: made by code"},
      {"A = [[0] * 3] * 3\n", "f: runs no code"},
      {"import os\nos.system('false')\n", "f: runs no code"},
      {"K = [1 2; 3 4];", "f: --variable K"},
      {"A = [0 1 0\n0 0\n1 0 0];", "f:2: 2 columns"},
      {"A = [0 1 0;\n0 0 1", "f:1: never closes"},
      {"[[0 1 ... 0]\n [0 0 ... 1]]", "f:1: "},
      {"G = graph([1 2], [2 3 4]);", "f:1: 2 sources but 3 targets"},
      {"G = graph(1, 59999999);", "f:1: limit"},
  });
  expect_readings(
      {{matrix + "A(1, 3) = 1;", "1>2 2>3"}, {"B = [0 1 1; 1 0 1; 1 1 0];\n" + matrix, "1>2 2>3"}},
      variable("A"));
  expect_readings({{"A = [0 1 1; 1 0 1; 1 1 0];\n" + matrix, "1>2 2>3"}}, variable("A@2"));
  expect_refusals({{matrix, "f: it has 'A'"}, {"a b\n", "f: --variable is for"}}, variable("B"));
}

TEST(SourceCode, AValueThatTheScriptMayChangeIsRefused) {
  const std::string graph = "import networkx as nx\nG = nx.Graph([(0, 1), (1, 2)])\n";
  const std::string edges = "import random\nedges = [(0, 1), (1, 2), (2, 0)]\n";
  const std::string array = "import numpy as np\nA = np.array([[0, 1, 0], [0, 0, 1], [0, 0, 0]])\n";
  expect_refusals({
      {edges + "spare = edges.pop()\n", "f:3: this changes 'edges'"},
      {edges + "print(edges.pop())\n", "f:3: this changes 'edges'"},
      {edges + "while edges.pop():\n    pass\n", "f:3: this changes 'edges'"},
      {edges + "del edges[0]\n", "f:3: print(edges, file=open("},
      {edges + "other = edges\nedges.pop()\n", "f:4: this changes"},
      {edges + "edges, spare = edges[1:], edges[0]\n", "f:3: this changes 'edges'"},
      {edges + "exec('edges.pop()')\n", "f:3: this changes 'edges'"},
      {array + "np.fill_diagonal(A, 1)\n", "f:3: numpy.save(\"network.npy\", A)"},
      {array + "np.maximum(A, 1, out=A)\n", "f:3: this changes 'A'"},
      {array + "row = A[0]\nrow[2] = 1\n", "f:4: this changes 'A'"},
      {array + "for row in A:\n    row[2] = 1\n", "f:4: this changes 'A'"},
      {array + "for i, row in enumerate(A):\n    row[i] = 1\n", "f:4: this changes 'A'"},
      {array + "A[0, 2], A[2, 0] = 1, 1\n", "f:3: this changes 'A'"},
      {array + "A.itemset((0, 2), 1)\n", "f:3: this changes 'A'"},
      {graph + "H = G\nH.remove_edge(0, 1)\n", "f:4: networkx.write_graphml(G, "},
      {graph + "for each in [G]:\n    each.remove_edge(0, 1)\n", "f:4: this changes 'G'"},
      {graph + "G[0][1]['in_service'] = False\n", "f:3: this changes 'G'"},
      {graph + "def cut(g):\n    g.remove_edge(0, 1)\ndef run(n, g):\n    cut(g)\nrun(1, g=G)\n",
       "f:4: this changes 'G'"},
      {graph + "cut = G.remove_edge\ncut(0, 1)\n", "f:3: this changes 'G'"},
      {graph + "cut = lambda g: g.remove_edge(0, 1)\ncut(G)\n", "f:4: this changes 'G'"},
      {graph + "del G._adj[0][1]\n", "f:3: this changes 'G'"},
      {array + "[row.fill(0) for row in A]\n", "f:3: this changes 'A'"},
      {"def main():\n    g = make()\n    g.remove_edge(0, 1)\ndef make():\n    G = nx.Graph([(0, 1), (1, "
       "2)])\n    return G\n",
       "f:3: this changes 'G'"},
      {"def links():\n    return [(0, 1), (1, 2), (2, 0)]\nmine = links()\nmine.pop()\n",
       "f:4: this changes"},
      {"function cut\nglobal A\nA(1, 2) = 0;\nend\nfunction main\nglobal A\nA = [0 1 0; 0 0 1; 0 0 "
       "0];\nend\n",
       "f:3: this changes 'A'"},
      {"def cut():\n    G.remove_edge(0, 1)\n" + graph, "f:2: this changes 'G'"},
      {"class Run:\n    def __init__(self, m):\n        self.m = m\n    def cut(self):\n        self.m[0][1] "
       "= 0\n" +
           array + "Run(A).cut()\n",
       "f:5: this changes 'A'"},
      {"A = [0 1 0; 0 0 1; 0 0 0];\neval('A(1, 3) = 1');", "f:2: save('network.mat', 'A')"},
      {"G = graph([1 2], [2 3]);\nif more\n G = G.addedge(1, 3);\nend", "f:3: adjacency(G)"},
  });
  expect_refusals({{graph + "G[0][1]['weight'] = 0\n", "f:3: this changes 'G'"}}, at_least(1));
}

TEST(SourceCode, WhatCodeBuildsCouldBeTheNetwork) {
  const std::string edges = "edges = [(0, 1), (1, 2), (2, 0)]\n";
  expect_refusals({
      {"s = [1 2 3];\nt = [2 3 1];\nA = sparse(s, t, 1, 6, 6);", "f:3: save('network.mat', 'A')"},
      {"K = [2 1 1; 1 3 1; 1 1 4];\nM = zeros(n);\nM(1, 2) = 1;", "f:2: builds 'M'"},
      {"edges = [1 2; 2 3];\nA = zeros(3);\nA(1, 2) = 1;", "f:2: --variable edges"},
      {"if k\n A = [0 1 0; 0 0 1; 0 0 0];\nelse\n A = rand(3) > 0.5;\nend", "f:4: builds 'A'"},
      {"G = graph([1 2], [2 3]);\nH = rmedge(G, 1, 2);", "f:2: builds 'H'"},
      {"from igraph import Graph\n" + edges + "g = Graph(edges)\n", "f:3: g.write_graphml("},
      {"from igraph import *\ng = Graph([(0, 1), (1, 2)])\n", "f:2: builds 'g'"},
      {"class Graph:\n    pass\ng = Graph([(0, 1), (1, 2)])\n", "f:3: builds 'g'"},
      {"G = nx.DiGraph([(0, 1), (1, 2)])\nH = G.to_undirected()\n", "f:2: builds 'H'"},
      {"G = nx.Graph([(0, 1), (1, 2)])\nH = G.copy()\nH.remove_edge(0, 1)\n", "f:2: builds 'H'"},
      {edges + "all_edges = edges + [(0, 3)]\n", "f:2: builds 'all_edges'"},
  });
}

TEST(SourceCode, WhatOnlyReadsAValueLeavesItReadable) {
  const std::string path = "0>1 1>2";
  const std::string graph = "import networkx as net\nG = net.DiGraph([(0, 1), (1, 2)])\n";
  const std::string array = "import numpy as np\nA = np.array([[0, 1, 0], [0, 0, 1], [0, 0, 0]])\n";
  expect_readings({
      {array + "n = A.shape[0]\nn += 1\nw = A[0, 1]\nw += 1\nL = np.diag(A.sum(axis=1)) - A\nL[0, 0] = 1\n",
       path},
      {array + "x = np.zeros((3, 50))\nfor t in range(49):\n    x[:, t + 1] = A.dot(x[:, t])\n", path},
      {array + "def step(A, x):\n    x[0] = A[0][1]\n    B = A.copy()\n    B[0][0] = 1\nstep(A, x)\n", path},
      {array +
           "neighbors = {i: [j for j in range(3) if A[i][j]] for i in range(3)}\nneighbors[0].append(0)\n",
       path},
      {array + "setup = {'matrix': A, 'gain': gain}\nsetup['rounds'] = 5\n", path},
      {graph + "def start(g):\n    for n in g:\n        g.nodes[n]['x'] = 0\nstart(G)\nA = "
               "net.to_numpy_array(G)\n",
       path},
      {"import random\nedges = [(0, 1), (1, 2)]\nrandom.shuffle(edges)\nfor u, v in edges:\n    u += 1\n",
       path},
      {"from networkx import DiGraph as D\nn = 3\nG = D([[0, 1], [1, n -1]])\n", path},
      {"G = nx.DiGraph(np.array([[1, 2, 0], [0, 1, 3], [0, 0, 1]]))\n", path},
      {"[(np.int32(0), np.int32(1)), (np.int32(1), np.int32(2))]", path},
      {"G = digraph(1, 2);\nG = G.addedge(2, 3);\nG.addedge(3, 1);\naddedge(G, 1, 3);", "1>2 2>3"},
      {"A = [0 1 0; 0 0 1; 0 0 0];\nL = diag(sum(A)) - A;\nE = eig(L);\nx = zeros(3, 9);\nx(:, 1) = "
       "1;\nrun(A);",
       "1>2 2>3"},
  });
  expect_assumptions(
      {{"from lab import simulate\n" + array + "network = simulate(A)\n",
        "'simulate' does not change 'A' on line 4"},
       {"G = graph(1, 2);\nG.addedge(2, 3);", "MATLAB drops the result of the call on line 2"}});
}

TEST(SourceCode, ANameMayShowTheDirection) {
  for (const std::string name : {"in_neighbors", "hears"})
    expect_refusals({{name + " = {0: [1], 1: [2], 2: [0]}\n", "f --transpose"}});
}

TEST(SourceCode, MatpowerCases) {
  const std::string buses =
      "function mpc = grid\nmpc.bus = [ %% (kW)\n1 3 0;\n2 1 0;\n7 1 0;\n];\nmpc.gencost = [0 1 0; 1 0 1; 0 "
      "1 0];\n";
  const std::string grid = buses + "mpc.branch = [\n1 2 0 0 0 0 0 0 0 0 1;\n2 7 0 0 0 0 0 0 0 0 0;\n];\n";
  expect_readings({
      {grid, "1>2 2>1 7"},
      {buses + "mpc.branch = [\n1 2 12/sqrt(3) 2^3 pi 0 0 0 0 0 1;\n2 7 0 0 0 0 0 0 0 0 0;\n];\n",
       "1>2 2>1 7"},
      {grid + "mpc.dcline = [\n1 7 1 10;\n2 7 0 10;\n];\n", "1>2 1>7 2>1 7>1"},
      {grid + "mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 2;\nmpc.bus(:, [3, 4]) = 0;",
       "1>2 2>1 7"},
      {"from numpy import array\ndef case():\n    ppc = {\"version\": '2'}\n    ppc[\"bus\"] = array([[1, "
       "3], [2, 1]])\n"
       "    ppc[\"branch\"] = array([[1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 1]])\n    return ppc\n",
       "1>2 2>1"},
  });
  expect_refusals({{grid + "mpc.branch(1, BR_STATUS) = 0;", "f:12: this changes"},
                   {grid + "mpc.branch(1, 11) = 0;", "f:12: this changes"},
                   {buses + "mpc.branch = [\n1 2 0 0 0 0 0 0 0 0 1;\n2 9 0 0 0 0 0 0 0 0 1];", "f:10: '9'"}});
}

}  // namespace
}  // namespace iabc::testing
