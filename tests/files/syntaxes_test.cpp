#include "spelling.hpp"

namespace iabc::testing {
namespace {

TEST(Json, EachProgramsOwnShape) {
  const std::string both_ways = "a>b b>a c";
  expect_readings({
      {R"({"directed": false, "nodes": [{"id": "a", "x": NaN}, {"id": "b", "x": -Infinity}, {"id": "c"}], "adjacency": [[{"id": "b"}], [{"id": "a"}], []]})",
       both_ways},
      {R"({"directed": false, "elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"id": "c"}}], "edges": [{"data": {"source": "a", "target": "b"}}]}})",
       both_ways},
      {R"([{"data": {"id": "a"}}, {"data": {"id": "e", "source": "a", "target": "b"}}, {"data": {"id": "b"}}])",
       "a>b"},
      {R"({"a": ["b"], "b": ["a"], "c": []})", both_ways},
      {R"({"a": {"b": {"weight": 2}}, "b": {"a": 1, "c": 0}, "c": {}})", both_ways},
      {R"({"a": ["b",], "b": ["a"], "c": [],})", both_ways},
      {R"({"options": {"type": "undirected"}, "nodes": [{"key": "a"}, {"key": "b"}, {"key": "c"}], "edges": [{"source": "a", "target": "b"}]})",
       both_ways},
      {R"({"nodes": [{"node_id": "1", "hostname": "a"}, {"node_id": "2", "hostname": "b"}, {"node_id": "3", "hostname": "c"}], "links": [
          {"source": "1", "target": "2", "source_tq": 0.9, "target_tq": 1}, {"source": "2", "target": "3", "source_tq": 1, "target_tq": 0}]})",
       "a>b b>a b>c"},
      {R"({"graph": {"directed": false, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "edges": [{"source": "a", "target": "b"}]}})",
       both_ways},
      {R"({"graph": {"edges": [1, 2]}, "nodes": ["NaN", "b"], "links": [["NaN", "b"]]})", "NaN>b"},
      {R"([{"src": "a", "dst": "b"}])", "a>b"},
      {R"({"n": 3, "edges": [[0, 1]]})", "0>1 2"},
      {R"({"name": "x", "matrix": [[0, 1, 0], [0, 0, 1], [0, 0, null]]})", "1>2 2>3"},
  });
  expect_refusals({{R"({"type": "FeatureCollection", "features": []})", "f:1: the keys 'type', 'features'"},
                   {R"({"size": [3, 4], "rate": [0.5]})", "f:1: "},
                   {R"({"nodes": [{"id": "a"}]})", "f: 'nodes' has the columns 'id'"},
                   {R"({"version": 1, "senders": [{"name": "b", "id": 1}]})", "f: no table shows"},
                   {"{\"nodes\": [],\n\"links\": [1NaN]}", "f:2: JSON"}});
}

TEST(Dot, FollowsGraphviz) {
  expect_readings({
      {"digraph { a -> {b c} -> d }", "a>b a>c b>d c>d"},
      {"DiGraph g { subgraph s { a } x; subgraph s { b } -> c:p:n }", "a>c b>c x"},
      {"digraph { a, b -> \"c\" + \"d\"; rankdir = LR; graph [x=1] }", "a>cd b>cd"},
      {"digraph { a -> b; edge [dir=back]; { edge [dir=both] b -> c } c -> d }", "a>b b>c c>b d>c"},
      {"strict digraph { a -> b; a -> b [dir=back] }", "b>a"},
      {"graph { node [label=\"n\\N\"]; 1 -- -2.5 }", "n-2.5>n1 n1>n-2.5"},
      {"# 1\ngraph { <<b>a</b>> -- \"q\\\"\" [label=<<i>}</i>>] // }\n}", "<b>a</b>>q\" q\"><b>a</b>"},
  });
  expect_readings({{"digraph { edge [weight=2]; a -> b; b -> c [weight=0.1] }", "a>b c"}}, at_least(1));
  expect_refusals({{"graph {\na -> b }", "f:2: '->'"},
                   {"digraph { a -> b }\nc", "f:2: 'c'"},
                   {"digraph {\na -> b", "f:2: the end"}});
}

TEST(Xml, WeightsArrowheadsAndReferences) {
  const auto yed = [](const std::string& arrows) {
    return R"(<graphml><key id="d" for="edge" yfiles.type="edgegraphics"/><graph edgedefault="directed"><node id="a"/><node id="b"/>
              <edge source="a" target="b"><data key="d"><y:Line><y:Arrows )" +
           arrows + "/></y:Line></data></edge></graph></graphml>";
  };
  expect_readings({{yed(R"(source="none" target="standard")"), "a>b"},
                   {yed(R"(source="standard" target="none")"), "b>a"},
                   {yed(R"(source="none" target="none")"), "a>b b>a"},
                   {R"(<graphml><!-- &#0; --><graph><node id="&#xFC;"/></graph></graphml>)", "ü"}});
  const auto gexf = [](const std::string& values) {
    return R"(<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="w" title="Weight"><default>0.1</default></attribute></attributes>
              <nodes><node id="a"/><node id="b"/></nodes><edges><edge source="a" target="b"><attvalues>)" +
           values + "</attvalues></edge></edges></graph></gexf>";
  };
  expect_readings({{gexf(""), "a b"},
                   {gexf(R"(<attvalue for="w" value="0"/><attvalue for="w" value="0.9"/>)"), "a b"},
                   {gexf(R"(<attvalue for="w" value="0.9"/>)"), "a>b"}},
                  at_least(0.5));
  for (const char* const reference : {"&#0;", "&#xD800;", "&#x110000;", "&#99999999999;"})
    expect_refusals({{std::string("<graphml><graph>\n<node id='a") + reference + "'/></graph></graphml>",
                      "f:2: no character"}});
}

}  // namespace
}  // namespace iabc::testing
