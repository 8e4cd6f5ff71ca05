#include <fmt/format.h>

#include "spelling.hpp"
#include "tests/support/networks.hpp"

namespace iabc::testing {
namespace {

const std::string triangle = "a>b b>c c>a";

TEST(Tables, EndsAreFoundByEvidence) {
  expect_readings({
      {"name,bus0,bus1,x\nL0,a,b,0.1\nL1,b,c,0.2\nL2,c,a,0.3\n", triangle},
      {"bus1,x,bus0\nb,0.1,a\nc,0.2,b\na,0.3,c\n", triangle},
      {"receiving end;sending end\nb;a\nc;b\na;c\n", triangle},
      {"tx_count,rx_count,tx,rx\n5,5,a,b\n6,5,b,c\n5,6,c,a\n", triangle},
      {"node1,node2,from,to\na,b,2020-01-01,2021-01-01\nb,c,2020-01-01,2022-01-01\nc,a,2021-01-01,2022-01-"
       "01\n",
       triangle},
      {"gain a b -60.5\ngain b c -61.5\ngain c a -62.5\n", triangle},
      {"2024-01-01T10:00 a b\n2024-01-01T10:01 b c\n2024-01-01T10:02 c a\n", triangle},
      {"a pp b\nb pp c\nc pp a\n", triangle},
      {"\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n\"3\" \"c\" \"a\"\n", triangle},
      {"source,target\na,b,1\nb,c,2\nc,a,3\n", triangle},
      {"source,target\n#a,b,0.5\n#b,c,0.7\n", "#a>b #b>c"},
      {",0,1\n0,a,b\n1,b,c\n2,c,a\n", triangle},
      {"| from | to |\n|---|---|\n| a | b |\n| b | c |\n| c | a |\n", triangle},
      {"source,target,kV\na,b,220;110\nb,c,220;110\nc,a,220;110\n", triangle},
      {"a,x b,x 2\nb,x c,x 2\nc,x a,x 2\n", "a,x>b,x b,x>c,x c,x>a,x"},
      {"0 1 4\n0 2 8\n1 2 8\n1 3 2\n2 3 7\n3 4 9\n", "0>1 0>2 1>2 1>3 2>3 3>4"},
      {"1 2 5\n2 3 7\n3 4 2\n4 5 9\n", "1>2 2>3 3>4 4>5"},
      {"0 3\n0 4\n1 3\n1 4\n2 3\n2 4\n", "0>3 0>4 1>3 1>4 2>3 2>4"},
      {"hub a\nhub b\nhub c\nhub d\n", "hub>a hub>b hub>c hub>d"},
      {"0 1 1\n0 2 1\n0 3 8\n0 4 1\n", "0>1 0>2 0>3 0>4"},
      {"0 1 4\n0 2 4\n0 3 5\n0 4 7\n0 5 5\n", "0>1 0>2 0>3 0>4 0>5"},
      {"n0\nn1 n0\nn2 n1\n", "n1>n0 n2>n1"},
      {"1 4 4\n1 5 2\n1 7 8\n1 9 8\n2 4 6\n2 6 1\n3 4 1\n3 5 1\n3 6 2\n3 7 6\n3 9 9\n6 9 3\n7 9 2\n8 9 7\n",
       "1>4 1>5 1>7 1>9 2>4 2>6 3>4 3>5 3>6 3>7 3>9 6>9 7>9 8>9"},
      {"1,0,1,0,1\n2,1,0,1,1\n3,0,1,0,1\n4,1,1,1,0\n", "1>2 1>4 2>1 2>3 2>4 3>2 3>4 4>1 4>2 4>3"},
      {"0.5 2 3 9.5\n0.25 3 4 7.5\n0.75 4 2 0.5\n0.5 2 4 8.5\n", "2>3 2>4 3>4 4>2"},
      {"1,2.0\n2,3.0\n3,1.0\n", "1>2 2>3 3>1"},
      {"1 2;\n2 3;\n3 1;\n", "1>2 2>3 3>1"},
      {"(0, 0),(0, 1)\n(0, 1),(1, 1)\n", "(0, 0)>(0, 1) (0, 1)>(1, 1)"},
      {"((0, 0), 1) ('a', 2) {}\n", "((0, 0), 1)>('a', 2)"},
  });
}

TEST(Tables, LongTablesAreNotJudgedByTheirFirstRows) {
  Random random(1);
  const Network network = random_network(random, 3000, 0.002);
  for (const std::string pattern : {"{0} {1} {2}\n", "{2} {0} {1}\n", "{3} {0} {1}\n", "n{0} n{1} {2}\n"}) {
    std::string bytes;
    std::size_t row = 0;
    for (const Link link : network.links())
      bytes += fmt::format(fmt::runtime(pattern), link.from, link.to, 1 + random.below(100), row++ / 40);
    const Network read = parse_network(bytes).network;
    EXPECT_EQ(read.link_count(), network.link_count()) << pattern;
    EXPECT_EQ(read.node_count(), network.node_count()) << pattern;
  }
}

TEST(Tables, HeadersAreNoNodesAndLinksAreNoHeaders) {
  expect_readings({
      {"Router A,Router B\na,b\nb,c\nc,a\n", triangle},
      {"Sprecher Hoerer\na b\nb c\nc a\n", triangle},
      {"Table: links\nLeft Right Cost\na b 1\nb c 1\nc a 1\n", triangle},
      {"Field study\nNode A\tNode B\na\tb\nb\tc\nc\ta\n", triangle},
      {"Exported by,some tool\nsource,target\na,b\nb,c\nc,a\n", triangle},
      {"a,b,weight\na,b,1\nb,c,1\nc,a,1\n", triangle},
      {"source,target\nsource,a\na,target\n", "a>target source>a"},
      {"x y\na b\nb c\nc a\n", triangle + " x>y"},
      {"node1 node2\nnode3 node4\nnode4 node5\n", "node1>node2 node3>node4 node4>node5"},
      {"hub gate\n1 2\n2 3\n3 hub\n", "1>2 2>3 3>hub hub>gate"},
      {"from,to,km\na,b,1\nb,c,2\nc,a,3\nTotal,,6\n", triangle},
      {"1 2\n2 3\n3 1\nTotal 3\n", "1>2 2>3 3>1"},
      {"Total 1\n1 2\n2 Total\nTotal 2\n", "1>2 2>Total Total>1 Total>2"},
  });
  const std::string unclear = "Alder Beech\nAsh Birch\nBirch Cedar\nCedar Ash\n";
  expect_refusals({{unclear, "f:1: --no-header"},
                   {unclear, "f:1: 5 nodes, 4 links"},
                   {"1,2\n2,3\n3,4\n4,1\nsource,target\n", "f:5: header"},
                   {"source,target,w\na,b,1\nSmith, J,b,1\n", "f:3: quotes"}});
  expect_readings({{unclear, "Ash>Birch Birch>Cedar Cedar>Ash"}},
                  with([](ReadOptions& options) { options.header = true; }));
  expect_readings({{unclear, "Alder>Beech Ash>Birch Birch>Cedar Cedar>Ash"}},
                  with([](ReadOptions& options) { options.header = false; }));
}

TEST(Tables, AnEdgeListNeedsEvidence) {
  expect_refusals({
      {"6,3,6\n4,0,5\n6,4,8\n8,0,9\n1,3,9\n4,1,7\n5,0,6\n4,2,9\n3,0,10\n4,3,7\n5,4,6\n6,2,6\n",
       "f:1: --source 2"},
      {"\"a: b\",\" c\",\" d\"\n\"b: a\",\" c\",\" d\"\n\"c: a\",\" b\",\" d\"\n\"d: a\",\" b\",\" c\"\n",
       "f:1: nothing in the file"},
      {"[[1, 2, 3, 4, 5], [2, 0, 0, 0, 0], [3, 0, 0, 0, 0]]", "f:1: --format edgelist"},
      {"A1 21\nA2 23\nA3 21\nA4 19\n", "f:1: nothing in the file"},
      {"owner when emitter listener\nwifi 2024-03-01 q 1.5\nwifi 2024-03-02 p 1.5\n", "f:1: --source"},
      {"radio;-3;a\nradio;-3;b\nradio;1.5;a\nradio;1.5;b\n", "f:1: --format edgelist"},
      {"radio,a,1700000000,NA\nradio,b,1700000000,NA\nradio,b,1700000020,7\nradio,7,1700000020,NA\n",
       "f:1: --"},
      {"2024-01-01,copper,p\n1e5,copper,q\n1e5,copper,r\nnan,fibre,q\n1e5,fibre,p\n", "f:1: --"},
      {"18 18\n0 6 x 9\n0 1 x 14\n0 4 x 17\n1 8 x 9\n1 7 x 12\n1 9 x 13\n2 9 x 9\n3 5 x 11\n3 1 x 12\n"
       "3 4 x 14\n3 9 x 16\n4 3 x 14\n5 4 x 16\n6 3 x 17\n7 5 x 12\n7 1 x 14\n7 9 x 16\n8 9 x 15\n",
       "f:1: --source 1 --target 4"},
      {"1;3;Ash;p\n2;1;Ash;q\n3;9;Ash;r\n4;3;Ash;s\n5;3;Elm;p\n6;2;Fir;p\n7;4;Fir;q\n8;7;Fir;r\n9;3;Fir;s\n",
       "f:1: --source 3 --target 4"},
      {"13 7\n4 0 6 4\n5 1 10 2\n4 2 10 1\n2 3 11 4\n3 4 10 9\n0 5 12 8\n3 6 6 9\n",
       "f:1: --source 1 --target 3"},
      {"foo,bar,baz\n6,2,9\n7,5,11\n1,3,6\n1,7,9\n2,1,3\n9,5,11\n5,6,11\n5,7,9\n1,8,11\n3,2,10\n2,4,5\n4,5,"
       "8\n",
       "f:1: --source 1 --target 3"},
      {"4\n0,3\n3,0\n", "f:1: --format adjlist"},
      {"0.25 0.51\n10.38 0.58\n20.51 0.65\n", "f:1: --radius R"},
      {"0 0\n0 10\n10 0\n10 10\n", "f:1: --radius R"},
      {"1 3 4\n2 9 1\n3 5 5\n4 2 8\n5 7 7\n6 1 3\n", "f:1: --radius R"},
      {"This is a note\nabout some work, which\nhas no network in it at all.\n", "f:1: "},
      {"host: example\nport: 80\nuser: root\n", "f:1: nothing in the file"},
      {"1 1 2 2 3 3 4 4 5\n2 3 1 3 1 2 5 1 4\n", "f:1: "},
      {"New York Boston\nBoston Salem\nSalem New York\n", "f:1: "},
      {"gain 1 2 -60.5\ngain 2 1 -60.5\nnoise 1 -105.0 4.0\nnoise 2 -105.0 4.0\n", "f:1: "},
      {"crew:\n  - id: 1\n  - id: 2\n", "f: YAML"},
      {"1 First\n2 Second\n#\n1 2\n", "f: Trivial Graph Format"},
      {"1 2\n2 {}\n3 {}\n2 0\n3 0\n", "f: multiline"},
      {"nodedef>name VARCHAR\nn1\n", "f: GDF"},
      {"<simconf><mote/></simconf>", "f:1: Cooja"},
      {"%PDF-1.4\n", "f: PDF"},
      {"0\n1 0\n1 1 0\n1 0 1 0\n", "f:1: triangle"},
      {"-1 -1 0 0\n1 0 -1 -1\n0 1 1 0\n0 0 0 1\n0 0 0 0\n", "f:1: incidence"},
  });
}

TEST(Tables, CountsAreHonoured) {
  expect_readings({
      {"3\n1 2\n2 3\n3 1\n", "1>2 2>3 3>1"},
      {"5\n1 2\n2 3\n1 3\n", "1>2 1>3 2>3 4 5"},
      {"3\n4\n0 1\n1 2\n2 0\n0 2\n", "0>1 0>2 1>2 2>0"},
      {"3 5\n0 1\n1 2\n2 0\n0 2\n1 0\n", "0>1 0>2 1>0 1>2 2>0"},
      {"4 2\n1 2 0.5\n2 3 0.5\n", "1>2 2>3 4"},
      {"3 2\n2\n1 3\n2\n", "1>2 2>1 2>3 3>2"},
      {"{\"node_count\": 3}\nsrc,dst,pdr\n0,1,0.5\n", "0>1 2"},
      {"c \"hi\np edge 3 1\ne 1 2\n", "1>2 2>1 3"},
  });
  expect_refusals({{"4 3\n1 2\n2 3\n3 1\n", "f:1: --header"},
                   {"2\n1 2\n2 3\n3 4\n4 1\n1 3\n", "f:1: counts 2 nodes"},
                   {"4 9\n1 2 0.5\n2 3 0.5\n", "f:1: counts 9 links"},
                   {"p edge 3 5\ne 1 2\n", "f:1: counts 5 edges"},
                   {"p cnf 3 1\n1 2 0\n", "f:1: CNF"},
                   {"p edge 59999999 0\n", "f:1: limit"},
                   {"*Vertices 59999999\n", "f:1: limit"},
                   {"59999999\n1 2\n1 3\n", "f:1: limit"}});
  expect_assumptions({{"# Nodes: 9 Edges: 2\n1 2\n2 3\n", "the links name 3 nodes"}});
}

TEST(Tables, DeadLinksAndDirectionsAreHonoured) {
  expect_readings({
      {"src,dst,PDR (%)\na,b,90\nb,c,0\n", "a>b c"},
      {"from_bus,to_bus,in_service\na,b,True\nb,c,False\n", "a>b c"},
      {"a b {'pdr': 0.5}\nb c {'pdr': 0.0}\n", "a>b c"},
      {R"({"edges": [{"source": "a", "target": "b", "pdr": 0}]})", "a b"},
      {"digraph { a -> b [prr=0] }", "a b"},
      {"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 pdr 0.0 ] ]", "1 2"},
      {R"(<graphml><key id="k" for="edge" attr.name="pdr"><default>0</default></key><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>)",
       "a b"},
      {"source,target,directed\na,b,True\nb,c,False\n", "a>b b>c c>b"},
      {"source,target,bidirectional\na,b,0\nb,c,1\n", "a>b b>c c>b"},
      {"a,->,b\nb,<-,c\n", "a>b c>b"},
      {"# undirected\na b\n", "a>b b>a"},
  });
  expect_readings({{"src,dst,pdr\na,b,0\na,b,1\nb,c,0\n", "a>b c"}}, at_least(0, "pdr"));
  expect_readings({{"src,dst,pdr\na,b,0\na,b,80%\nb,c,60%\n", "b>c a"}}, at_least(0.5, "pdr"));
  expect_readings({{"src,dst,rssi,pdr\na,b,-70,1\nb,c,,0\n", "a>b c"}}, at_least(-80, "rssi"));
  expect_readings({{"*Vertices 3\n*Arcs\n1 2 0,9\n2 3 0,1\n1 3 c Red\n", "1>2 1>3"},
                   {"a -> b 0.9\nb -> c: 0.1\n", "a>b c"}},
                  at_least(0.5));
  expect_refusals({{"*Vertices 2\n*Arcs\n1 2 heavy\n", "f:3: 'heavy'"}}, at_least(0.5));
  std::string every_pair;
  for (int from = 0; from < 4; ++from) {
    for (int to = 0; to < 4; ++to)
      every_pair +=
          from == to ? ""
                     : std::to_string(from) + " " + std::to_string(to) + (to == from + 1 ? " 0.5\n" : " 0\n");
  }
  expect_refusals({{"src,dst,pdr\na,b,good\n", "f:2: 'good'"},
                   {"from,to,status\na,b,up\nb,c,down\n", "f:3: --where status=up"},
                   {every_pair, "f:1: 4 nodes, 3 links"}});
  expect_assumptions({{"Ash b\nash c\nb c\n", "differ only in case"},
                      {"\xC3\xA9 b\ne\xCC\x81 c\nb c\n", "Unicode form"},
                      {"# links are bidirectional\na b\n", "--undirected"}});
}

TEST(Tables, ArrowsAndColons) {
  expect_readings({
      {"Site report,,\n,,\na: b, c\nb: c,\nc: a,\n,,\n", "a>b a>c b>c c>a"},
      {"a --> b\nb->c;\na <- c\n", triangle},
      {"a -> b -> c -> a\n", triangle},
      {"a -> b; b -> c; c -> a\n", triangle},
      {"a - b\nb - c\n", "a>b b>a b>c c>b"},
      {"1-2\n2-3\n", "1>2 2>1 2>3 3>2"},
      {"a -> b, c\nb -> c\nd\n", "a>b a>c b>c d"},
      {"a -> b c\nb -> c a\nc -> a\n", "a>b a>c b>a b>c c>a"},
      {"New York -> Boston\nBoston -> New York\n", "Boston>New York New York>Boston"},
      {"source,target\na--x,b\nb,c--y\n", "a--x>b b>c--y"},
      {"a--1 b--1\nb--1 c--1\nc--1 a--1\n", "a--1>b--1 b--1>c--1 c--1>a--1"},
      {"a: [b]\nb: [c]\nc: [a]\n", triangle},
      {"a:b\nb:c\nc:a\n", triangle},
      {"Node A: Node B, Node C\nNode B: Node C\nNode C:\n", "Node A>Node B Node A>Node C Node B>Node C"},
      {"fe80:: fe81::\nfe81:: fe82::\n", "fe80::>fe81:: fe81::>fe82::"},
  });
  expect_refusals({{"1 -> 2 3\n2 -> 3 1\n3 -> 1 2\n", "f:1: --format adjlist"},
                   {"a -> b\nb -> c\nc -> d\nd e\n", "f:4: expected ->"}});
}

TEST(Tables, Matrices) {
  const std::string path = "1>2 2>3";
  expect_readings({
      {"3\n0 1 0\n0 0 1\n0 0 0\n", path},
      {",a,b,c,\na,-,1,0,\nb,0,-,1,\nc,1,0,-,\n", triangle},
      {"node,a,b,c,\na,0,1,0,\nb,0,0,1,\nc,1,0,0,\n", triangle},
      {"NA,90%,NA\nNA,NA,5%\nNA,NA,NA\n", path},
      {"- 1 -\n- - 1\n- - -\n", path},
      {",1,\n,,1\n,,0\n", path},
      {"     [,1] [,2] [,3]\n[1,]    0    1    0\n[2,]    0    0    1\n[3,]    0    0    0\n", path},
      {"\"X1\" \"X2\" \"X3\"\n\"1\" 0 1 0\n\"2\" 0 0 1\n\"3\" 0 0 0\n", path},
      {"0 1 2 3\n1 0 1 0\n2 0 0 1\n3 0 0 0\n", path},
      {"1 2 3\n1 0 1 0\n2 0 0 1\n3 0 0 0\n", path},
      {"[[0. 1. 0.]\n [0. 0. 1.]\n [0. 0. 0.]]\n", path},
      {"[0, 1, 0],\n[0, 0, 1],\n[0, 0, 0]\n", path},
      {",a,b,c,Total\na,0,1,0,1\nb,0,0,1,1\nc,1,0,0,1\nTotal,1,1,1,3\n", triangle},
      {",a,b,Sum\na,0,1,0\nb,0,0,1\nSum,1,0,0\n", "Sum>a a>b b>Sum"},
      {",a,b,c\na,x,1,0\nb,0,x,1\nc,1,0,x\n", triangle},
      {"1 -1 0\n-1 2 -1\n0 -1 1\n", "1>2 2>1 2>3 3>2"},
  });
  const std::string laplacian = "1 -1 0\n0 1 -1\n0 0 0\n";
  const std::string stochastic = "0.5 0.5 0\n0 0.67 0.33\n0 0 1\n";
  expect_refusals({{laplacian, "f: --transpose"},
                   {stochastic, "f: row-stochastic"},
                   {"L = [1 -1 0; 0 1 -1; 0 0 0];", "f: Laplacian"},
                   {"4\n0 1 0\n0 0 1\n0 0 0\n", "f:1: counts 4"}});
  expect_readings({{laplacian, path}, {stochastic, path}}, as_format("matrix"));
  expect_readings({{laplacian, "2>1 3>2"}}, with([](ReadOptions& options) { options.transpose = true; }));
  const std::string distances = "0 2 4 6 9\n2 0 2 4 7\n4 2 0 2 5\n6 4 2 0 3\n9 7 5 3 0\n";
  expect_refusals({{distances, "f:1: --radius R"}});
  expect_readings({{distances, "1>2 2>1 2>3 3>2 3>4 4>3 5"}}, within(2));
}

TEST(Tables, DegreesAreNotTakenForMetres) {
  const std::string patch = "a,47.300,8.100\nb,47.300,8.110\nc,47.310,8.100\n";
  expect_refusals({{patch, "f:1: --coordinates latlon"}}, within(1));
  ReadOptions options = within(1);
  expect_readings({{"# name lat lon\na 47.300 8.100\nb 47.300 8.110\nc 47.310 8.100\n", "a>b b>a c"},
                   {"name,x,y\na,0,0\nb,1,0\nTotal,1,0\n", "a>b b>a"},
                   {"0 0 a\n1 0 b\n5 5 c\n", "a>b b>a c"}},
                  options);
  options.coordinates = CoordinateColumns::latlon;
  expect_readings({{patch, "a>b b>a c"}}, options);
  options.coordinates = CoordinateColumns::lonlat;
  expect_readings({{patch, "a b c"}}, options);
  options.coordinates = CoordinateColumns::xy;
  expect_readings({{patch, "a>b a>c b>a b>c c>a c>b"}}, options);
}

}  // namespace
}  // namespace iabc::testing
