#include <gtest/gtest.h>

#include <algorithm>

#include "core/network/geometry.hpp"
#include "core/support/random.hpp"
#include "iabc/error.hpp"
#include "iabc/formats.hpp"
#include "spelling.hpp"

namespace iabc::testing {
namespace {

using namespace std::string_literals;

TEST(Readers, EdgeListsAndTables) {
  expect_readings({
      {"# note\na b\n\nb  c # why\n", "a>b b>c"},
      {"a b {'weight': 1, 'x': 2}\nb c {}\n", "a>b b>c"},
      {"(0, 0) (0, 1) {}\n", "(0, 0)>(0, 1)"},
      {"007 7\nNA Zürich\n", "007>7 NA>Zürich"},
      {"Weight,Target,SOURCE\n1,b,a\n", "a>b"},
      {"My survey\n\n,from,to\n0,a,b\n1,b,c\n", "a>b b>c"},
      {"sep=;\nsrc;dst;w\n a ;\"b;\"\"x\";1,5\n;;\n", "a>b;\"x"},
      {"source,target,type\na,b,Directed\nb,c,Undirected\n", "a>b b>c c>b"},
      {"New York\tBoston\r\nBoston\tSalem\r", "Boston>Salem New York>Boston"},
      {"left,right\n1,2\n2,3\n", "1>2 2>3"},
      {"start end\nend x\nx start\n", "end>x start>end x>start"},
      {"source,target\n#1,#2\n# remark\n'=x,#1\n", "#1>#2 =x>#1"},
      {"a -> b\nb -- c\n", "a>b b>c c>b"},
      {"u,v\na,b\n", "a>b"},
      {"u v\na b\n", "a>b u>v"},
      {"head tail\ntail head\n", "head>tail tail>head"},
      {"a a\nb c\nb c\n", "b>c a"},
      {"\xEF\xBB\xBF"
       "a b\n",
       "a>b"},
      {"\xFF\xFE"
       "a\0 \0\xFC\0\n\0"s,
       "a>ü"},
      {"Z\xFCrich \x80\n", "Zürich>€"},
  });
}

TEST(Readers, MatricesAndAdjacencyLists) {
  expect_readings({
      {"0 1 0\n0 0 1\n0 0 0\n", "1>2 2>3"},
      {"0.0e+00 1.0e+00\n0.0e+00 0.0e+00\n", "1>2"},
      {"[0 1 0;\n 0 0 1;\n 1 0 0];\n", "1>2 2>3 3>1"},
      {",a,b,c\nb,0,0,1\na,0,1,0\nc,0,0,0\n", "a>b b>c"},
      {"a,b,c\n0,1,0\n0,0,0\n0,0,0\n", "a>b c"},
      {"a 0 1 0\nb 0 0 1\nc 0 0 0\n", "a>b b>c"},
      {",0,1,2\n0,0,1,0\n1,0,0,1\n2,0,0,0\n", "0>1 1>2"},
      {";x;y;z\nx;;0,5;\ny;;;1\nz;;;\n", "x>y y>z"},
      {",a,b,c\nA,0,1,0\nB,0,0,1\nC,0,0,0\n", "A>B B>C"},
      {"\"\",V1,V2,V3\n1,0,1,0\n2,0,0,1\n3,0,0,0\n", "V1>V2 V2>V3"},
      {"0,1,2\n0,1,0\n0,0,1\n0,0,0\n", "0>1 1>2"},
      {"a b c\nb c\nc\nd\n", "a>b a>c b>c d"},
      {"1: 2 3\n2: 3\n", "1>2 1>3 2>3"},
      {"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 5\n3 1 0\n", "1>2 2>1 3"},
      {"%%MatrixMarket matrix array real general\n2 2\n0\n1\n0\n0\n", "2>1"},
  });
  ReadOptions transposed;
  transposed.transpose = true;
  expect_readings({{"0 1 0\n0 0 1\n0 0 0\n", "2>1 3>2"}}, transposed);
}

TEST(Readers, StructuredFormatsKeepEachLinksDirection) {
  const std::string mixed = "a>b b>c c>b d";
  expect_readings({
      {R"(<graphml><graph edgedefault="directed"><edge source="a" target="b"/><node id="a"/><node id="b"/><node id="c"/>
          <node id="d"/><edge source="b" target="c" directed="false"/></graph></graphml>)",
       mixed},
      {R"(<gexf><graph><nodes><node id="0" label="a"/><node id="1" label="b"/><node id="2" label="c"/><node id="3" label="d"/>
          </nodes><edges><edge source="0" target="1" type="directed"/><edge source="1" target="2"/></edges></graph></gexf>)",
       mixed},
      {"*Vertices 4\n1 a\n2 \"b\"\n3 c\n4 d\n*Arcs\n1 2\n*Edges\n2 3 1.5\n", mixed},
      {"/* c */ digraph { a -> b; b -> c [dir=both]; d }", mixed},
      {R"({"links": [{"source": 0, "target": 1}, {"source": 1, "target": 2, "directed": false}],
           "nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "d"}]})",
       mixed},
      {"graph [ edge [ source 1 target 2 ] node [ id 1 label \"&uuml;\" ] node [ id 2 label \"&#38;\" ] "
       "directed 1 ]",
       "ü>&"},
      {"graph [ node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] edge [ source 1 target 2 ] ]", "1>2 2>1"},
      {"*Vertices 2\n*Matrix\n0 1\n0 0\n", "1>2"},
      {"DQc\n", "0>2 0>4 1>3 2>0 3>1 3>4 4>0 4>3"},
      {":Fa@x^\n", "0>1 0>2 1>0 1>2 2>0 2>1 5>6 6>5 3 4"},
      {"&DI?AO?\n", "0>2 0>4 3>1 3>4"},
      {R"(<!DOCTYPE g [<!ENTITY e SYSTEM "other.txt">]><graphml><graph><node id="&e;"/></graph></graphml>)",
       "&e;"},
  });
}

TEST(Readers, PositionsAndWeights) {
  ReadOptions near;
  near.radius = 0.3;
  expect_readings({{"a 0.1 0\nb 0.4 0\nc 0.8 0\n", "a>b b>a c"},
                   {"Y (m);Name;X (m);z\n0;a;0;0\n0,2;b;0;0\n0;c;0;1\n", "a>b b>a c"},
                   {"id,lat,lon\na,60,10\nb,60,10.005\nc,60.005,10\n", "a>b b>a c"}},
                  near);
  expect_refusals({{"a 0 0\nb 1 x\n", "f:2: node 'b'"},
                   {"a 0 0\nb 1 1\na 2 2\n", "f:3: line 1"},
                   {"a 0 0\nb nan 1\n", "f:2: finite"}},
                  near);
  ReadOptions strong;
  strong.weight = "pdr";
  strong.min_weight = 0.4;
  expect_readings(
      {{"{\"location\": \"x\"}\ndatetime,src,dst,pdr\nt,a,b,0.1\nt,a,b,0.7\nt,b,c,0.3\nt,a,,1\n", "a>b c"},
       {"a b {'pdr': 0.5}\nb c {'pdr': 0.1}\n", "a>b c"}},
      strong);
  expect_refusals({{"src,dst,pdr\na,b,high\n", "f:2: 'high'"}, {"src,dst,rssi\na,b,1\n", "f:2: 'pdr'"}},
                  strong);
}

TEST(Readers, BrokenOrAmbiguousFilesGiveLineAndCause) {
  expect_refusals({
      {"", "f: no nodes"},
      {"a b\nb c\nd\n", "f:3: only 'd'"},
      {"source,target\na,\n", "f:2: a source and a target"},
      {"a,b\n\"c,d\n", "f:2: never closes"},
      {"1 21.5 23\n2 24.5 20\n3 19.5 19\n", "f:1: --radius"},
      {"0 1 1\n1 0 1\n2 1 0\n", "f:1: --format matrix"},
      {"1 2 3\n2 3 1\n3 1 2\n4 1 2\n", "f:1: --format adjlist"},
      {"0 1 1 0\n1 0 1\n1 1 0 1\n0 0 1 0\n", "f:2: 3 columns"},
      {",A,B,C\nA,0,high,1\nB,1,0,1\nC,1,0,0\n", "f:2: 'high'"},
      {"C,B,A,name\n1,1,0,A\n1,0,1,B\n0,0,1,C\n", "f:1: matrix"},
      {"Zürich a\nb \xFF\n", "f:2: UTF-8"},
      {"*Vertices 4000000000\n", "f:1: limit"},
      {"*Vertices 2\n*Arcs\n1 3\n", "f:3: '3'"},
      {"%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 1\n", "f:2: limit"},
      {"%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n", "f:3: ends before"},
      {":~~~~~~~~\n", "f:1: limit"},
      {"graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "f:3: '2'"},
      {"<graphml>\n<graph>\n<node id='a'>\n</graph>", "f:4: XML"},
      {"digraph {\na -> ;\n}", "f:2: DOT"},
      {"digraph {\na -> \"b }", "f:2: never closes"},
      {"{\"nodes\": [1],\n\"links\": [{\"source\": 1}]}", "f:2: target"},
      {"{\"nodes\": [1,\n]}", "f:2: JSON"},
  });
  const auto repeated = [](const std::string& part) {
    std::string text;
    for (int count = 0; count < 100'000; ++count) text += part;
    return text;
  };
  expect_refusals({{"graph [ " + repeated("a [ "), "f:1: nested"},
                   {"digraph " + repeated("{"), "f:1: nested"},
                   {repeated("["), "f:1: nested"},
                   {"<graphml>" + repeated("<a>"), "f:1: nested"}});
  expect_readings({{"digraph { a -> b }", "a>b"}});
}

TEST(Geometry, GridFindsExactlyTheNearPairs) {
  Random random(61);
  for (const Coordinates kind : {Coordinates::plane, Coordinates::space, Coordinates::globe}) {
    Placement placement{kind, {}};
    for (int node = 0; node < 200; ++node) {
      placement.positions.push_back({20 * random.unit() - 10, 20 * random.unit() - 10,
                                     kind == Coordinates::space ? 9 * random.unit() : 0});
    }
    const double radius = kind == Coordinates::globe ? 300 : 3;
    std::vector<Link> expected;
    for (NodeId first = 0; first < 200; ++first) {
      for (NodeId second = first + 1; second < 200; ++second) {
        if (distance(placement, first, second) <= radius) expected.push_back({first, second});
      }
    }
    std::vector<Link> found = pairs_within(placement, radius);
    std::ranges::sort(found);
    EXPECT_EQ(found, expected);
  }
}

}  // namespace
}  // namespace iabc::testing
