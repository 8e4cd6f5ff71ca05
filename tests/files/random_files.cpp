#include "random_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "core/support/random.hpp"
#include "core/support/words.hpp"
#include "files/text/csv.hpp"
#include "iabc/network.hpp"

namespace iabc::testing {
namespace {

using Words = std::vector<std::string>;

const Words tree_names{"Ash",   "Birch", "Cedar",   "Dale",  "Elm",   "Fir",   "Gum",
                       "Hazel", "Ivy",   "Juniper", "Kauri", "Larch", "Maple", "Nutmeg",
                       "Oak",   "Pine",  "Quince",  "Rowan", "Sal",   "Teak"};
const Words awkward_names{"NA",  "007", "Zürich", "New York", "a,b",    "x;y",   "=1+1",  "电脑",
                          "1e5", "nan", "-3",     "1.5",      "O'Neil", "node",  "graph", "e",
                          "p",   "a-b", "(0, 1)", "true",     "weight", "Bus 1", "a:b",   "2024-01-01"};

class Writer {
 public:
  explicit Writer(std::uint64_t seed) : random_(seed) {
    draw_network();
    draw_names();
  }

  RandomFile write() {
    const std::uint64_t shape = random_.below(23);
    if (shape < 11) write_edge_table();
    if (shape == 11 || shape == 12) write_adjacency_list(shape == 12);
    if (shape == 13) write_arrows();
    if (shape >= 14 && shape < 17) write_matrix();
    if (shape == 17) write_literal();
    if (shape == 18) write_json();
    if (shape == 19) write_dimacs();
    if (shape == 20 || shape == 21) write_switched_off_links();
    if (shape == 22) write_missing_value();
    if (random_.chance(0.2)) file_.text = replaced(file_.text, '\n', "\r\n");
    for (const Link link : links_) {
      file_.links.emplace(names_[link.from], names_[link.to]);
      file_.nodes.insert({names_[link.from], names_[link.to]});
    }
    if (lists_all_nodes_) file_.nodes.insert(names_.begin(), names_.end());
    return file_;
  }

 private:
  template <class T>
  T pick(std::vector<T> choices) {
    return choices[random_.below(choices.size())];
  }
  std::string word(const Words& choices) { return pick(choices); }
  void line(const std::string& text) { file_.text += text + "\n"; }

  static std::string replaced(const std::string& text, char letter, const std::string& by) {
    std::string changed;
    for (const char each : text) changed += each == letter ? by : std::string(1, each);
    return changed;
  }

  void draw_network() {
    size_ = static_cast<NodeId>(random_.chance(0.1) ? 25 + random_.below(60) : 4 + random_.below(17));
    const std::uint64_t family = random_.below(12);
    const double density = 0.15 + 0.6 * random_.unit();
    const bool both_ways = random_.chance(0.4);
    const bool each_pair_once = random_.chance(0.5);
    std::set<Link> links;
    for (NodeId to = 0; to < size_; ++to) {
      if (family == 0) links.insert({to, (to + 1) % size_});
      if (family == 1 && to > 0) links.insert({static_cast<NodeId>(random_.below(to)), to});
      if (family == 2) links.insert({{to, (to + 1) % size_}, {to, (to + 2) % size_}});
      for (NodeId from = 0; family >= 3 && from < size_; ++from) {
        const bool allowed =
            family == 3 ? from < size_ / 2 && to >= size_ / 2 : from != to && (from < to || !each_pair_once);
        if (allowed && (random_.chance(density) || family == 4)) links.insert({from, to});
      }
    }
    links.insert({0, size_ - 1});
    for (const Link link : both_ways ? std::set(links) : std::set<Link>()) links.insert({link.to, link.from});
    links_.assign(links.begin(), links.end());
    if (random_.chance(0.4)) random_.shuffle(links_);
    // With few links for its nodes, a table says little about itself.
    file_.ordinary = links_.size() >= 10 && links_.size() >= size_ + 3 && (family != 3 || both_ways);
  }

  void draw_names() {
    const std::uint64_t scheme = random_.below(size_ <= 20 ? 10 : 7);
    Words pool = scheme == 7 ? tree_names : awkward_names;
    random_.shuffle(pool);
    for (NodeId node = 0; node < size_; ++node) {
      names_.push_back(scheme <= 1   ? std::to_string(node + scheme)
                       : scheme == 2 ? std::to_string(node + 1)
                       : scheme == 3 ? std::to_string(100 + 37 * node + random_.below(37))
                       : scheme == 4 ? fmt::format("n{}", node)
                       : scheme == 5 ? fmt::format("aa:1f:{:02x}:{:02x}", random_.below(256), node)
                       : scheme == 6 ? fmt::format("10.0.{}.{}", random_.below(3), node)
                       : scheme == 8 ? std::string(1, static_cast<char>('a' + node))
                                     : pool[node]);
    }
    first_number_ = scheme <= 2 ? std::optional(std::min<std::uint64_t>(scheme, 1)) : std::nullopt;
    if (scheme == 9) file_.ordinary = false;
  }

  void number_from(NodeId first) {
    for (NodeId node = 0; node < size_; ++node) names_[node] = std::to_string(first + node);
    lists_all_nodes_ = true;
  }

  static std::string field(const std::string& name) {
    return name.find_first_of(" ,;|") == std::string::npos ? name : csv_quoted(name);
  }
  void row(const Words& cells) { line(fmt::format("{}", fmt::join(cells, delimiter_))); }
  bool has(NodeId from, NodeId to) const { return std::ranges::count(links_, Link{from, to}) > 0; }
  Words receivers(NodeId from, const std::function<std::string(const std::string&)>& spell) const {
    Words found;
    for (const Link link : links_) {
      if (link.from == from) found.push_back(spell(names_[link.to]));
    }
    return found;
  }

  struct TableColumn {
    std::string header;
    std::function<std::string(std::size_t row)> cell;
    /// Small whole numbers, which could be nodes.
    bool like_nodes = false;
  };

  TableColumn extra_column(std::uint64_t kind) {
    const std::uint64_t base = random_.below(2);
    switch (kind) {
      case 0:
        return {word({"id", "No", "nr"}), [base](std::size_t row) { return std::to_string(row + base); },
                true};
      case 1:
        return {word({"name", "key"}), [](std::size_t row) { return fmt::format("L{}", row); }};
      case 2:
        return {word({"time", "seen"}),
                [](std::size_t row) { return std::to_string(1'700'000'000 + 20 * (row / 2)); }};
      case 3:
        return {word({"date", "when"}),
                [](std::size_t row) { return fmt::format("2024-03-{:02}T10:00:00", 1 + row % 28); }};
      case 4:
        return {word({"medium", "tag"}), [](std::size_t) { return "radio"; }};
      case 5:
        return {word({"weight", "foo"}),
                [this](std::size_t) { return fmt::format("{:.3f}", 0.011 + 0.9 * random_.unit()); }};
      case 6:
        return {word({"level", "bar"}),
                [this](std::size_t) { return fmt::format("{:.1f}", -9.5 + 9 * random_.unit()); }};
      case 7:
        return {word({"cost", "baz"}), [this](std::size_t) { return std::to_string(1 + random_.below(9)); },
                true};
      case 8:
        return {word({"length", "qux"}),
                [this](std::size_t) { return std::to_string(100 + random_.below(900)); }, true};
      default:
        return {word({"kind", "owner"}), [this](std::size_t) { return word({"fibre", "copper", "wifi"}); }};
    }
  }

  void write_edge_table() {
    const std::uint64_t header = random_.below(4);
    file_.shape = Words{"edge list", "edge table, usual header", "edge table, paired header",
                        "edge table, unknown header"}[header];
    const auto ends =
        header == 1
            ? pick<Words>({{"source", "target"}, {"From", "To"}, {"src", "dst"}, {"Sender", "Receiver"}})
        : header == 2
            ? pick<Words>(
                  {{"bus0", "bus1"}, {"Site_A", "Site_B"}, {"tx", "rx"}, {"sending_end", "receiving_end"}})
            : pick<Words>({{"Sprecher", "Hoerer"}, {"emitter", "listener"}, {"amont", "aval"}});
    std::vector<TableColumn> columns{
        {ends[0], [this](std::size_t row) { return field(names_[links_[row].from]); }},
        {ends[1], [this](std::size_t row) { return field(names_[links_[row].to]); }}};
    if ((header == 1 || header == 2) && random_.chance(0.3)) std::swap(columns[0], columns[1]);
    std::vector<std::uint64_t> kinds(10);
    std::iota(kinds.begin(), kinds.end(), 0);
    random_.shuffle(kinds);
    const bool any_order = random_.chance(0.5);
    for (std::uint64_t count = random_.below(4); count > 0; --count) {
      const std::size_t place = any_order ? random_.below(columns.size() + 1) : columns.size();
      columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(place), extra_column(kinds[count]));
      if (header % 3 == 0 && place + 1 < columns.size() && columns[place].like_nodes) file_.ordinary = false;
    }
    // An id and then small numbers can be positions too.
    if (header % 3 == 0 && columns.size() <= 4 &&
        is_one_of(columns[0].header, {"name", "key", "weight", "foo", "level", "bar"}) &&
        is_digit(names_[0][0]))
      file_.ordinary = false;
    const auto write_row = [&](const std::function<std::string(const TableColumn&)>& cell) {
      Words cells(columns.size());
      std::ranges::transform(columns, cells.begin(), cell);
      row(cells);
    };
    if (random_.chance(0.15)) line("# made for a test");
    if (header > 0 && random_.chance(0.15)) line(word({"Survey of the northern site", "Topology:"}));
    if (header > 0) write_row([](const TableColumn& column) { return column.header; });
    if (header == 0 && first_number_ && random_.chance(0.3)) write_count_line();
    for (std::size_t index = 0; index < links_.size(); ++index)
      write_row([&](const TableColumn& column) { return column.cell(index); });
    if (header > 0 && columns.size() > 2 && delimiter_ != " " && random_.chance(0.1))
      row({"Total", "", "1234"});
    // Words above words may be a link, and only the user knows.
    if (header == 3 && is_letter(names_[0][0]) && names_[0].size() > 1 &&
        std::ranges::none_of(names_[0], is_digit))
      file_.ordinary = false;
  }

  /// As a table, or as records in JSON.
  void write_links_with(const std::string& column, const std::vector<Words>& rows) {
    if (random_.chance(0.7)) {
      row({"source", "target", column});
      for (const Words& cells : rows) row({field(cells[0]), field(cells[1]), cells[2]});
      return;
    }
    Words records;
    for (const Words& cells : rows)
      records.push_back(fmt::format(R"({{"source": {}, "target": {}, "{}": "{}"}})", python_text(cells[0]),
                                    python_text(cells[1]), column, cells[2]));
    line(fmt::format(R"({{"wires": [{}]}})", fmt::join(records, ",\n")));
  }

  void write_switched_off_links() {
    file_.shape = "links that are switched off";
    const auto words = pick<Words>({{"u", "1", "0"},
                                    {"closed", "True", "False"},
                                    {"status", "closed", "open"},
                                    {"status", "Open", "Closed"},
                                    {"state", "up", "down"},
                                    {"stage", "built", "planned"},
                                    {"cost", "7", "-1"},
                                    {"cost", "1.5", "INFINITE"},
                                    {"in_service", "1", "0"},
                                    {"disabled", "no", "yes"}});
    std::vector<Words> rows;
    rows.reserve(links_.size());
    for (const Link link : links_) rows.push_back({names_[link.from], names_[link.to], words[1]});
    const std::size_t working = rows.size();
    for (std::uint64_t tries = 1 + random_.below(4); tries > 0; --tries) {
      const Link link{links_[random_.below(working)].to, links_[random_.below(working)].from};
      if (link.from != link.to && !has(link.from, link.to))
        rows.push_back({names_[link.from], names_[link.to], words[2]});
    }
    random_.shuffle(rows);
    write_links_with(words[0], rows);
    file_.where = words[0] + "=" + words[1];
    file_.ordinary = false;
  }

  void write_missing_value() {
    file_.shape = "a missing value for a name";
    // Among names such as "true" and "1e5", one more odd word proves nothing.
    for (NodeId node = 0; !first_number_ && node < size_; ++node) names_[node] = fmt::format("pump{}", node);
    std::vector<Words> rows;
    rows.reserve(links_.size());
    for (const Link link : links_) rows.push_back({names_[link.from], names_[link.to], "0.5"});
    rows[random_.below(rows.size())][random_.below(2)] =
        word({"NaN", "nan", "n/a", "N/A", "#N/A", "#REF!", "NULL", "<NA>"});
    write_links_with("weight", rows);
    file_.has_missing_value = true;
    file_.ordinary = false;
  }

  void write_count_line() {
    file_.shape = "edge list, count line";
    random_.chance(0.5) ? row({std::to_string(size_), std::to_string(links_.size())})
                        : line(std::to_string(size_));
    lists_all_nodes_ = true;
  }

  void write_adjacency_list(bool colons) {
    file_.shape = colons ? "adjacency list, colons" : "adjacency list";
    lists_all_nodes_ = true;
    const auto style = pick<Words>({{": ", " ", ""}, {": ", ", ", ""}, {": [", ", ", "]"}, {" : ", ",", ""}});
    const auto spell = [](const std::string& name) {
      return name.find_first_of(" ,;:'") == std::string::npos ? name : csv_quoted(name);
    };
    for (NodeId from = 0; from < size_; ++from) {
      Words cells = receivers(from, field);
      cells.insert(cells.begin(), field(names_[from]));
      colons ? line(spell(names_[from]) + style[0] +
                    fmt::format("{}", fmt::join(receivers(from, spell), style[1])) + style[2])
             : row(cells);
    }
  }

  void write_arrows() {
    file_.shape = "arrows";
    const std::string arrow = word({" -> ", "->", " --> ", " => ", " \xE2\x86\x92 ", " <- "});
    const std::string end = word({"", ";", " 0.5", " [weight=2]"});
    const auto spell = [](const std::string& name) {
      return name.find_first_of(" ,;-=") == std::string::npos ? name : csv_quoted(name);
    };
    for (const Link link : links_) {
      const bool back = arrow == " <- ";
      line(fmt::format("{}{}{}{}", spell(names_[back ? link.to : link.from]), arrow,
                       spell(names_[back ? link.from : link.to]), end));
    }
  }

  void write_matrix() {
    const std::uint64_t labels = random_.below(5);
    const bool above = labels == 1 || labels >= 3;
    const bool side = labels >= 2;
    file_.shape = labels == 0 ? "matrix" : "matrix with labels";
    lists_all_nodes_ = true;
    if (labels == 0) number_from(1);
    const std::string nothing =
        random_.chance(0.6) ? "0"
                            : word({"NA", "nan", "-", "0.0", delimiter_ == "," && labels == 3 ? "" : "0"});
    const std::uint64_t weights = random_.below(4);
    if (labels == 0 && random_.chance(0.2)) line(std::to_string(size_));
    Words cells(above && side && labels == 3 ? 1 : 0, delimiter_ == " " ? "nodes" : "");
    std::ranges::transform(names_, std::back_inserter(cells), field);
    if (above) row(cells);
    for (NodeId from = 0; from < size_; ++from) {
      cells.assign(side ? 1 : 0, field(names_[from]));
      for (NodeId to = 0; to < size_; ++to) {
        const std::uint64_t value = 1 + random_.below(99);
        cells.push_back(!has(from, to) ? nothing
                                       : (weights < 2 ? "1"
                                                      : (weights == 2 ? fmt::format("{}.5", value)
                                                                      : fmt::format("{}%", 100 + value))));
      }
      row(cells);
    }
    // Numbers as labels on one side only look like one more row or column.
    if (above != side && !first_number_ && is_digit(names_[0][0])) file_.ordinary = false;
  }

  static std::string python_text(const std::string& name) { return '"' + name + '"'; }

  void write_literal() {
    file_.shape = "MATLAB or Python";
    const std::uint64_t form = random_.below(5);
    Words parts;
    if (form < 2) {
      number_from(form == 0 ? 1 : 0);
      for (NodeId from = 0; from < size_; ++from) {
        Words cells;
        for (NodeId to = 0; to < size_; ++to) cells.emplace_back(has(from, to) ? "1" : "0");
        parts.push_back(form == 0 ? fmt::format("{}", fmt::join(cells, " "))
                                  : fmt::format("[{}]", fmt::join(cells, ", ")));
      }
      line(form == 0
               ? fmt::format("% the graph's matrix\nclear; K = [1 2; 3 4];\nA = [{}];\nx = A' * ones({}, 1);",
                             fmt::join(parts, word({"; ", "\n", "; ...\n"})), size_)
               : fmt::format(
                     "import numpy as np\nx0 = [0.5, 1.5]\nA = np.array([{}])  # it's [ fine\nprint(A.sum())",
                     fmt::join(parts, ",\n  ")));
    } else if (form == 2) {
      number_from(1);
      Words targets;
      for (const Link link : links_) {
        parts.push_back(names_[link.from]);
        targets.push_back(names_[link.to]);
      }
      line(fmt::format("s = [{}];\nt = [{}];\nG = digraph(s, t);\nplot(G)", fmt::join(parts, " "),
                       fmt::join(targets, ", ")));
    } else {
      for (const Link link : links_)
        parts.push_back(
            fmt::format("({}, {})", python_text(names_[link.from]), python_text(names_[link.to])));
      line(fmt::format(
          fmt::runtime(form == 3 ? "edges = [{}]"
                                 : "import networkx as nx\nG = nx.DiGraph()\nG.add_edges_from([{}])"),
          fmt::join(parts, ", ")));
    }
  }

  void write_json() {
    file_.shape = "JSON";
    lists_all_nodes_ = true;
    Words nodes;
    Words links;
    const std::uint64_t form = random_.below(3);
    for (NodeId from = 0; from < size_; ++from) {
      const std::string name = python_text(names_[from]);
      nodes.push_back(form == 0 ? fmt::format("{}: [{}]", name, fmt::join(receivers(from, python_text), ", "))
                                : fmt::format(fmt::runtime(form == 1 ? R"({{"id": {}, "load": NaN}})"
                                                                     : R"({{"data": {{"id": {}}}}})"),
                                              name));
      if (form == 1)
        links.push_back(fmt::format(
            "[{}]",
            fmt::join(receivers(from, [](const auto& to) { return "{\"id\": " + python_text(to) + "}"; }),
                      ", ")));
      for (const std::string& to : form == 2 ? receivers(from, python_text) : Words())
        links.push_back(fmt::format(R"({{"data": {{"source": {}, "target": {}}}}})", name, to));
    }
    line(fmt::format(
        fmt::runtime(Words{"{{{}{}}}", R"({{"directed": true, "nodes": [{}], "adjacency": [{}]}})",
                           R"({{"elements": {{"nodes": [{}], "edges": [{}]}}}})"}[form]),
        fmt::join(nodes, ",\n"), fmt::join(links, ",\n")));
  }

  void write_dimacs() {
    file_.shape = "DIMACS";
    number_from(1);
    line(fmt::format("c a \"test\np sp {} {}", size_, links_.size()));
    for (const Link link : links_)
      line(fmt::format("a {} {} {}", names_[link.from], names_[link.to], 1 + random_.below(9)));
  }

  Random random_;
  std::string delimiter_ = word({" ", " ", ",", ",", "\t", ";"});
  NodeId size_ = 0;
  std::vector<Link> links_;
  Words names_;
  std::optional<std::uint64_t> first_number_;
  bool lists_all_nodes_ = false;
  RandomFile file_;
};

}  // namespace

RandomFile random_file(std::uint64_t seed) { return Writer(seed).write(); }

}  // namespace iabc::testing
