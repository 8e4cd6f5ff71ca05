#include "iabc/snapshots.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <set>

#include "core/support/random.hpp"
#include "spelling.hpp"

namespace iabc::testing {
namespace {

ReadOptions timed(const std::string& column, std::optional<double> step = {},
                  std::optional<double> radius = {}) {
  ReadOptions options;
  std::tie(options.time, options.step, options.radius) = std::tie(column, step, radius);
  return options;
}

/// Each time with its links, of which a two-way one is "a-b"; or else the refusal.
std::string history(const std::string& bytes, const ReadOptions& options) try {
  const Snapshots snapshots = parse_snapshots(bytes, options, "f");
  std::vector<std::string> parts;
  const Snapshots::Cursor next = snapshots.cursor();
  while (const std::optional<Network> network = next()) {
    std::set<std::string> links;
    for (const Link link : network->links()) {
      const std::string from = network->name(link.from);
      const std::string to = network->name(link.to);
      links.insert(network->has_link({link.to, link.from})
                       ? fmt::format("{}-{}", std::min(from, to), std::max(from, to))
                       : fmt::format("{}>{}", from, to));
    }
    parts.push_back(
        fmt::format("{}:{}", network->origin().time.value_or(Moment()).text, fmt::join(links, ",")));
    EXPECT_EQ(network->node_count(), snapshots.nodes().network.node_count());
  }
  EXPECT_EQ(parts.size(), snapshots.size());
  return fmt::format("{}", fmt::join(parts, " "));
} catch (const InputError& error) {
  return error.message(Spelling::flags);
}

void expect_histories(const Examples& examples, const ReadOptions& options) {
  for (const auto& [bytes, expected] : examples) {
    const std::string found = history(bytes, options);
    EXPECT_EQ(expected.starts_with("f:") ? found.substr(0, expected.size()) : found, expected)
        << bytes << found;
  }
}

TEST(Snapshots, Contacts) {
  expect_histories({{"t,i,j\n20,1,2\n20,2,3\n60,1,2\n", "20:1>2,2>3 60:1>2"},
                    {"source,target,t\nb,c,2.5\na,b,-1\nb,a,-1\n", "-1:a-b 2.5:b>c"},
                    {"who;whom;t\nAsh;Elm;0,5\nElm;Fir;1,5\n", "0.5:Ash>Elm 1.5:Elm>Fir"},
                    {"t,tx,rx,pdr\n1,a,b,1\n2,a,b,0\n3,a,a,1\n4,b,a,1\n", "1:a>b 2: 3: 4:b>a"},
                    {"# t i j\n1 a b\n2 b c\n", "1:a>b 2:b>c"},
                    {"\"t\" \"from\" \"to\"\n\"1\" 7 \"a\" \"b\"\n\"2\" 9 \"b\" \"c\"\n", "7:a>b 9:b>c"},
                    {"t,from,to\n2024-03-01,a,b\n1969-12-31,b,c\n", "1969-12-31:b>c 2024-03-01:a>b"},
                    {"t,from,to\n2024-03-01T12:00:00.25+01:00,a,b\n2024-03-01T11:00:00.250Z,b,c\n",
                     "2024-03-01T11:00:00.25Z:a>b,b>c"},
                    {"t,from,to\n1,a,b\nsoon,b,c\n", "f:3: the time is 'soon'"},
                    {"t,from,to\n1,a,b\n,b,c\n", "f:3: the time is missing"},
                    {"t,from,to\n1,a,b\nnan,b,c\n", "f:3: the time is 'nan'"},
                    {"t,from,to\n1,a,b\n2024-03-01,b,c\n", "f:3: this time is a date"},
                    {"t,from,to\n1,a,b\n2,b\n", "f:3: a link needs"},
                    {"when,from,to\n1,a,b\n", "f:1: there is no column 't'"},
                    {"t,name,x,y\n0,a,1,2\n", "f: the file lists positions"},
                    {"digraph { a -> b }", "f: the file gives no times"}},
                   timed("t"));
  expect_histories({{"40 1157 1232\n40 1157 1191\n60 1157 1232\n60 1232 1191\n",
                     "40:1157>1191,1157>1232 60:1157>1232,1232>1191"},
                    {"2024-03-01 10:00:00 a b\n2024-03-01 10:00:05 b c\n",
                     "2024-03-01T10:00:00:a>b 2024-03-01T10:00:05:b>c"}},
                   timed("1"));
  expect_histories({{"from,to,start,end\na,b,1,2\nb,c,2,5\na,b,5,5\n", "1:a>b 2:a>b,b>c 3:b>c 5:a>b,b>c"},
                    {"from,to,start,end\na,b,0.5,1\nb,c,1,2\na,b,3,4\n", "0.5:a>b 1:b>c 2: 3:a>b"},
                    {"from,to,start,end\na,b,2,1\n", "f:2: this row ends before"}},
                   timed("start"));
}

TEST(Snapshots, StepsLeaveNoGapOut) {
  expect_histories({{"t,from,to\n0,a,b\n0.05,b,c\n0.3,c,a\n", "0:a>b,b>c 0.1: 0.2: 0.3:c>a"},
                    {"t,from,to\n1700000000.1,a,b\n1700000000.2,b,c\n1700000000.3,c,a\n",
                     "1700000000.1:a>b 1700000000.2:b>c 1700000000.3:c>a"},
                    {"t,from,to\n0,a,b\n1e9,b,c\n", "f: --step 0.1 makes 1e+10 snapshots"}},
                   timed("t", 0.1));
  ReadOptions reliable = timed("datetime", 60);
  reliable.weight = "pdr";
  reliable.min_weight = 0.5;
  expect_histories({{"{\"node_count\": 3}\ndatetime,src,dst,channel,pdr\n2018-01-11 "
                     "16:33:07,0,1,11,1.0\n2018-01-11 16:33:09,0,1,12,0.2\n"
                     "2018-01-11 16:34:10,0,1,11,0.4\n2018-01-11 16:34:10,1,0,11,0.5\n",
                     "2018-01-11T16:33:07:0>1 2018-01-11T16:34:07:1>0"}},
                   reliable);
}

TEST(Snapshots, Trajectories) {
  const std::string moves = "0:a-b 1:";
  expect_histories({{"t,name,x,y\n0,a,0,0\n0,b,1,0\n1,a,0,0\n1,b,3,0\n", moves},
                    {"y,x,uav,t\n0,0,a,0\n0,0,a,1\n0,1,b,0\n0,3,b,1\n", moves},
                    {",t,id,x,y,z,speed\n0,0,a,0,0,0,1\n1,0,b,0,0,1,\n2,1,a,0,0,0,1\n3,1,b,0,0,3,1\n", moves},
                    {"t,id,lat,lon\n0,a,46,6\n0,b,46.01,6\n1,a,46,6\n1,b,46.03,6\n", moves},
                    {"t,name,x,y\n0,a,0,0\n0,b,1,0\n1,a,0,0\n", moves},
                    {"t,name,x,y\n0,a,0,0\n0,b,1,0\n0,b,1,0\n1,a,0,0\n1,b,NaN,NaN\n", moves},
                    {"t,name,x,y\n0,a,0,0\n1,a,0,0\n0,a,1,0\n",
                     "f:4: node 'a' already has a position at time 0, on line 2"},
                    {"t,name,x,y\n0,a,0,0\n0,b,1\n", "f:3: 3 columns here, but 4 on line 2"},
                    {"t,name,x,y\n0,a,0,0\n0,b,1,5,2\n", "f:3: 5 columns here"},
                    {"t,name,x,y\n0,a,0,0\n0,b,1,far\n", "f:3: a coordinate of node 'b' is 'far'"},
                    {"t,x,y\n0,0,0\n1,1,0\n", "f:2: no column names the nodes"},
                    {"t,x1,y1,x2\n0,0.5,0,1\n1,1.5,0,1\n", "f:2: no column names the nodes"}},
                   timed("t", {}, 2));
  expect_histories({{"0 a 0 0\n0 b 1 0\n1 a 0 0\n1 b 3 0\n", moves},
                    {"0 a 46.51 6.63\n0 b 46.52 6.64\n", "f:1: no header names the coordinates"}},
                   timed("1", {}, 2));
  expect_histories({{"t,name,x,y\n0,a,9,9\n0.4,b,1,0\n0.8,a,0,0\n1.1,a,0,0\n1.2,b,3,0\n", moves}},
                   timed("t", 1, 2));
}

TEST(Snapshots, DynamicGexf) {
  const auto gexf = [](const std::string& node_c, const std::string& edges) {
    return R"(<gexf><graph mode="dynamic" defaultedgetype="directed"><nodes><node id="a"/><node id="b"/><node id="c" )" +
           node_c + "/></nodes>\n<edges>" + edges + "</edges></graph></gexf>";
  };
  const std::string ab = R"(<edge source="a" target="b" )";
  const std::string bc = R"(<edge source="b" target="c" )";
  expect_histories(
      {{gexf("", ab + R"(start="1" end="2"/>)" + bc + R"(start="5"/>)"), "1:a>b 3: 5:b>c"},
       {gexf("", ab + R"(start="1" endopen="3"/>)" + bc + R"(startopen="2" end="4"/>)"), "1:a>b 3:b>c"},
       {gexf("", ab + R"(start="0.5" end="1"/>)" + bc + R"(start="1" end="2"/>)"), "0.5:a>b 1:b>c"},
       {gexf(R"(start="2" end="3")", ab + R"(start="1" end="4"/>)" + bc + "/>"), "1:a>b 2:a>b,b>c 4:a>b"},
       {gexf(
            "",
            ab +
                R"(start="1" end="9"><spells><spell start="1" end="1"/><spell start="4" end="9"/></spells></edge>)"),
        "1:a>b 2: 4:a>b"},
       {gexf("", ab + R"(timestamps="&lt;[1, 7]&gt;"/>)" + bc + R"(timestamp="4"/>)"), "1:a>b 4:b>c 7:a>b"},
       {gexf("", ab + R"x(intervals="&lt;[1, 3); [5, Infinity]&gt;"/>)x"), "1:a>b 3: 5:a>b"},
       {gexf("", ab + R"(start="2009-03-01" end="2009-03-02"/>)" + bc + R"(start="2009-03-09"/>)"),
        "2009-03-01:a>b 2009-03-03: 2009-03-09:b>c"},
       {gexf("", ab + R"(start="2" end="1"/>)"), "f:2: this ends before it starts"},
       {gexf("", ab + "/>"), "f: the file gives no times"}},
      timed("time"));
  // With fractions an interval stops at its end, so one that ends on a border is not in the next step.
  expect_histories({{gexf("", ab + R"(start="0.5" end="1.5"/>)" + bc + R"(start="1.25" end="3"/>)"),
                     "0.5:a>b,b>c 1.5:b>c 2.5:b>c"},
                    {gexf("", ab + R"(start="0.5" end="0.75"/>)" + bc + R"(start="2.5" end="2.75"/>)"),
                     "0.5:a>b 1.5: 2.5:b>c"}},
                   timed("time", 1));
  ReadOptions heavy = timed("time");
  heavy.min_weight = 2;
  expect_histories(
      {{gexf(
            "",
            ab +
                R"(><attvalues><attvalue for="weight" value="1" start="1" end="2"/><attvalue for="weight" value="3" start="3" end="4"/></attvalues></edge>)"),
        "1: 3:a>b"}},
      heavy);
}

TEST(Snapshots, ALongFileInAnyOrderGivesTheSame) {
  std::vector<std::string> rows;
  std::string expected;
  for (int time = 0; time < 18'000; ++time) {
    rows.push_back(fmt::format("{},\"a\nb\",{},0\r\n", time, time % 3));
    rows.push_back(fmt::format("{},Zoë,0,0\r\n", time));
    expected += fmt::format("{}{}:{}", time > 0 ? " " : "", time, time % 3 < 2 ? "Zoë-a\nb" : "");
  }
  Random(168).shuffle(rows);
  const std::string text = fmt::format("t,name,x,y\r\n{}", fmt::join(rows, ""));
  EXPECT_TRUE(history(text, timed("t", {}, 1.5)) == expected);
  expect_histories({{text + "1,c,1\n", "f:54002: 3 columns here"},
                    {text + std::string("1,c,0,0\0\n", 9), "f:54002: a zero byte"}},
                   timed("t", {}, 1.5));
}

TEST(Snapshots, ArePlayedInTurnAndFoundByTime) {
  const Snapshots snapshots = parse_snapshots("t,from,to\n1,a,b\n2,b,c\n4,c,a\n", timed("t"));
  const auto player = snapshots.player();
  for (const std::uint64_t round : {1, 2, 3, 4, 6, 6, 2})
    EXPECT_EQ(player(round, {}).links().at(0).from, (round - 1) % 3);
  EXPECT_EQ(snapshots.at("3.5").links(), snapshots.at("2").links());
  EXPECT_THROW(snapshots.at("5"), InputError);
  EXPECT_EQ(snapshots.merged().link_count(), 3U);
}

TEST(Snapshots, WithoutTimeTheyAreRefusedOrNoted) {
  ReadOptions radio;
  radio.radius = 2;
  expect_refusals({{"time,name,x,y\n0,a,0,0\n1,a,1,0\n", "f:3: --time time"},
                   {"t,uav,x,y\n0,a,0,0\n0.1,b,1,0\n0.2,a,1,0\n", "f:4: --time t"},
                   {"0 a 0 0\n0 b 1 0\n", "f:1: --time"},
                   {"0 1 0 0\n0 2 1 0\n", "f:2: --time"},
                   {"0.1 1 0 0\n0.2 2 1 0\n0.3 1 0 1\n", "f:1: --time"},
                   {"1700000001 1 0 0\n1700000002 2 1 0\n1700000003 1 0 1\n", "f:1: --time"}},
                  radio);
  expect_readings({{"1.1 0.5 0 0\n1.2 1.5 0 0\n", "1.1>1.2 1.2>1.1"}}, radio);
  expect_refusals({{"time,name,x,y\n0,a,0,0\n1,a,1,0\n", "f: --time time"}});
  for (const std::string contacts :
       {"t,i,j\n20,a,b\n40,b,c\n", "a b 1700000000\nb c 1700000020\n", "20 a b\n20 b c\n60 c a\n",
        "{}\ndatetime,src,dst\n2018-01-11 16:33:07,0,1\n2018-01-11 16:35:07,1,0\n"})
    EXPECT_NE(fmt::format("{}", fmt::join(parse_network(contacts).notes, "")).find("overstates"),
              std::string::npos)
        << contacts;
}

}  // namespace
}  // namespace iabc::testing
