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

TEST(SourceCode, MatpowerCases) {
  const std::string buses =
      "function mpc = grid\nmpc.bus = [ %% (kW)\n1 3 0;\n2 1 0;\n7 1 0;\n];\nmpc.gencost = [0 1 0; 1 0 1; 0 "
      "1 0];\n";
  const std::string grid = buses + "mpc.branch = [\n1 2 0 0 0 0 0 0 0 0 1;\n2 7 0 0 0 0 0 0 0 0 0;\n];\n";
  expect_readings({
      {grid, "1>2 2>1 7"},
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
