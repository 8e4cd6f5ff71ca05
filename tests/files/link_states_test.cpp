// Links that are switched off, and things that are no node.
#include <fmt/format.h>

#include <array>

#include "spelling.hpp"

namespace iabc::testing {
namespace {

ReadOptions where(std::vector<std::string> conditions) {
  return with([&](ReadOptions& options) { options.where = std::move(conditions); });
}

ReadOptions at_most(double weight, const std::string& column) {
  return with([&](ReadOptions& options) {
    options.max_weight = weight;
    options.weight = column;
  });
}

/// The links a>b and b>c, with one value each, in every format that has attributes.
Examples in_each_format(const std::string& name, const std::string& first, const std::string& second,
                        const std::string& expected) {
  Examples examples;
  for (
      const char* const pattern : {
          "from,to,{0}\na,b,{1}\nb,c,{2}\n",
          "a b {{'{0}': '{1}'}}\nb c {{'{0}': '{2}'}}\n",
          R"({{"wires": [{{"from": "a", "to": "b", "{0}": "{1}"}}, {{"from": "b", "to": "c", "{0}": "{2}"}}]}})",
          R"({{"directed": true, "nodes": [{{"id": "a"}}, {{"id": "b"}}, {{"id": "c"}}], "links": [{{"source": "a", "target": "b", "{0}": "{1}"}}, {{"source": "b", "target": "c", "{0}": "{2}"}}]}})",
          R"(digraph {{ a -> b [{0}="{1}"]; b -> c [{0}="{2}"] }})",
          R"(graph [ directed 1 node [ id 0 label "a" ] node [ id 1 label "b" ] node [ id 2 label "c" ] edge [ source 0 target 1 {0} "{1}" ] edge [ source 1 target 2 {0} "{2}" ] ])",
          R"(<graphml><key id="k" for="edge" attr.name="{0}"/><graph edgedefault="directed"><node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"><data key="k">{1}</data></edge><edge source="b" target="c"><data key="k">{2}</data></edge></graph></graphml>)",
          "G = nx.DiGraph()\nG.add_edge('a', 'b', {0}='{1}')\nG.add_edge('b', 'c', {0}='{2}')\n",
      })
    examples.emplace_back(fmt::format(fmt::runtime(pattern), name, first, second), expected);
  return examples;
}

TEST(LinkStates, AValueThatMaySwitchALinkOffIsAskedAbout) {
  for (const auto& [name, on, off] : std::vector<std::array<std::string, 3>>{{"u", "1", "0"},
                                                                             {"closed", "True", "False"},
                                                                             {"status", "closed", "open"},
                                                                             {"status", "open", "closed"},
                                                                             {"stage", "built", "planned"}}) {
    const std::string condition = fmt::format("{}={}", name, on);
    expect_refusals(in_each_format(name, on, off, "f --where " + condition));
    expect_readings(in_each_format(name, on, off, "a>b c"), where({condition}));
    expect_readings(in_each_format(name, on, off, "a>b c"), where({fmt::format("{}!={}", name, off)}));
    expect_readings(in_each_format(name, on, off, "a>b b>c"), where({name + "=*"}));
  }
  expect_refusals(in_each_format("cost", "3", "-1", "f --where"));
  expect_readings(in_each_format("cost", "3", "INFINITE", "a>b c"));
  expect_readings(in_each_format("medium", "fibre", "radio", "a>b b>c"));
}

TEST(LinkStates, ConditionsAndBounds) {
  const std::string table = "from,to,kind,cost\na,b,x,1\nb,c,y,2\nc,d,z,3\n";
  expect_readings({{table, "a>b b>c d"}}, where({"kind=x", "kind=y"}));
  expect_readings({{table, "b>c a d"}}, where({"kind!=x", "cost=2"}));
  expect_refusals({{table, "f 'colour'"}}, where({"colour=red"}));
  expect_readings(in_each_format("cost", "2", "2.5", "a>b c"), at_most(2, "cost"));
  expect_readings({{"0 1 5\n0 0 2\n9 0 0\n", "1>2 2>3"}}, at_most(2, ""));
  expect_readings({{"from,to,distance\na,b,1\nb,c,3\na,c,2.5\n", "a>b b>a c"}}, within(2));
}

TEST(NodeNames, AMissingValueIsNoNode) {
  for (const char* const missing : {"NaN", "n/a", "#N/A", "#REF!"}) {
    expect_refusals({{fmt::format("from,to\npump,tank\n{},tank\ntank,well\n", missing),
                      fmt::format("f:3: '{}'", missing)},
                     {fmt::format("from to\npump tank\n{} tank\ntank well\n", missing),
                      fmt::format("f:3: '{}'", missing)}});
  }
  expect_readings({{"from,to\nNA,007\n007,EU\n", "007>EU NA>007"}});
}

TEST(NodeNames, PhasesAreAskedAboutAndAddressesAreNot) {
  const std::string feeder = "bus1,bus2\n13.1.2.3,14.1.2.3\n14.2,15.2\n";
  expect_refusals({{feeder, "f --phases"}});
  expect_readings({{feeder, "13>14 14>15"}}, with([](ReadOptions& options) { options.phases = true; }));
  expect_readings({{"bus1,bus2\n10.0.1.2,10.0.2.1\n", "10.0.1.2>10.0.2.1"}});
}

TEST(NodeNames, PositionsThatAreNone) {
  expect_readings(
      {{"name,latitude,longitude\na,465197000,66323000\nb,465201000,66331000\nc,475201000,66331000\n",
        "a>b b>a c"},
       {"name,lat,lon\na,46.5197,6.6323\nb,46.5201,6.6331\nc,0,0\nd,0,0\n", "a>b b>a c d"},
       {"name,pos\na,\"(0, 0)\"\nb,\"(0, 0.1)\"\nc,\"(5, 5)\"\n", "a>b b>a c"}},
      within(0.2));
}

TEST(Tables, SeveralMakeOneNetwork) {
  const std::string grid =
      R"({"line": [{"from_bus": 1, "to_bus": 2}], "trafo": [{"hv_bus": 2, "lv_bus": 3}]})";
  expect_readings(
      {{grid, "1>2 2>3"},
       {"[JUNCTIONS]\n;ID Elev\nJ1 1\nJ2 1\nJ3 1\n[PIPES]\nP1 J1 J2 10 1 1 0 Open\nP2 J1 J3 10 1 1 0 "
        "Closed\n[PUMPS]\nU1 J2 J3 HEAD 1\n[END]\n",
        "J1>J2 J2>J3"},
       {R"({"directed": true, "nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]})", "a>b"}});
  expect_readings({{grid, "2>3"}}, with([](ReadOptions& options) { options.variables = {"trafo"}; }));
  const std::string two = R"({"monday": [{"from": "a", "to": "b"}], "tuesday": [{"from": "b", "to": "c"}]})";
  expect_refusals({{two, "f --variable monday --variable tuesday"}});
  expect_readings({{two, "a>b b>c"}}, with([](ReadOptions& options) {
                    options.variables = {"monday", "tuesday"};
                  }));
}

}  // namespace
}  // namespace iabc::testing
