// A K7 radio trace: a line of JSON, and then a table with a row for each measurement of a link.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <unordered_map>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/tables/edge_rows.hpp"
#include "files/read/tables/time_column.hpp"
#include "files/text/json_values.hpp"

namespace iabc::reading {
namespace {

bool is_k7(std::string_view content) {
  std::string_view rest = significant_part(content);
  const std::string_view first = trimmed(take_line(rest));
  const std::string_view second = take_line(rest);
  return first.starts_with('{') && first.ends_with('}') && second.find("src") != std::string_view::npos &&
         second.find('{') == std::string_view::npos;
}

/// A trace has no row for a channel on which nothing arrived, so a mean over its rows flatters such a link.
class ChannelCoverage {
 public:
  explicit ChannelCoverage(std::size_t column) : column_(column) {}

  void add(const Row& row, Link link, double weight) {
    // A row that names no channel stands for all.
    const std::uint64_t channels =
        row[column_].empty() ? ~std::uint64_t{0} : std::uint64_t{1} << (names_.add(row[column_]) % 64);
    Heard& heard = links_[std::uint64_t{link.from} << 32U | link.to];
    heard = {heard.channels | channels, heard.total + weight, heard.rows + 1};
  }

  /// `announced` channels are in the trace's first line.
  void state(std::size_t announced, Draft& draft) const {
    const auto all = static_cast<int>(std::min<std::size_t>(std::max(announced, names_.size()), 64));
    const WeightBounds bounds{draft.options().min_weight, draft.options().max_weight, true};
    std::size_t flattered = 0;
    for (const auto& [link, heard] : links_) {
      const double mean = heard.total / static_cast<double>(heard.rows);
      const int channels = std::min(std::popcount(heard.channels), all);
      flattered += channels < all && bounds.admit(mean) && !bounds.admit(mean * channels / all) ? 1 : 0;
    }
    const std::string assumption =
        "a link's mean is over its own rows, though a channel with no row was not heard";
    if (flattered == 0 || draft.timed() != nullptr || !is_liveness_name(weight_name(draft.options())))
      return draft.assume(assumption);
    draft.warn(fmt::format(
        "{}; with 0 for those among all {} channels, {} would be left out ({} takes one channel)", assumption,
        all, counted(flattered, "more link"), option::where("channel=" + std::string(names_[0]))));
  }

 private:
  struct Heard {
    std::uint64_t channels = 0;
    double total = 0;
    std::size_t rows = 0;
  };
  std::size_t column_;
  NameTable names_;
  std::unordered_map<std::uint64_t, Heard> links_;
};

void read_k7(Draft& draft) {
  const Text& text = draft.text();
  std::string_view rest = significant_part(text.content);
  const std::size_t line = text.line_at(rest.data() - text.content.data());
  const Text description{text.name, std::string(line - 1, '\n') + std::string(take_line(rest)), ""};
  Table table(text, line);
  if (table.sample().empty()) text.fail(0, "the file lists no nodes");
  if (draft.options().parallel)
    text.fail(0, "a trace measures each link many times, so " + option::parallel() +
                     " would overstate the network");
  EdgeLayout layout{find_heading(table, draft.options()), {}, false, true};
  find_time_columns(table, draft.options(), layout.heading);
  const auto column = [&](const std::string& choice, const char* usual) {
    const auto found = chosen_column(layout.heading.words, choice.empty() ? usual : choice);
    if (!found)
      text.fail(table.sample()[0].line, "the trace has no column " + quote(choice.empty() ? usual : choice));
    return *found;
  };
  layout.ends = {column(draft.options().source, "src"), column(draft.options().target, "dst")};
  draft.assume("column " + column_name(layout.heading, layout.ends.source) + " sends and column " +
               column_name(layout.heading, layout.ends.target) + " receives");
  if (!layout.heading.times)
    warn_of_merged_times(Survey(table, layout.heading), layout.heading, layout.ends.source,
                         layout.ends.target, draft);
  const bool has_facts = description.content.find("node_count") != std::string::npos;
  const Value facts = has_facts ? parse_json_values(description) : Value();
  const auto channel = chosen_column(layout.heading.words, "channel");
  std::optional<ChannelCoverage> coverage;
  if (channel && draft.needs_weights() && draft.sieve().attribute("channel", *channel + 1).conditions == 0)
    layout.on_link = std::bind_front(&ChannelCoverage::add, &coverage.emplace(*channel));
  read_edge_rows(table, layout, draft);
  const Value* const channels = facts.find({"channels"});
  if (coverage) coverage->state(channels != nullptr ? channels->items.size() : 0, draft);
  if (layout.heading.times && !draft.options().step)
    draft.note("a trace measures a few links at a time; give " + option::step() +
               " the seconds that it takes to measure all");
  if (!draft.needs_weights())
    draft.warn("a link heard only once counts; " + option::weight("pdr") + " " + option::min_weight(0.5) +
               " keeps the reliable ones");
  if (const Value* const count = facts.find({"node_count"}); count != nullptr && parse_count(count->text))
    draft.honour_node_count(parse_count(count->text).value_or(0), line, "the trace's first line");
}

}  // namespace

const Format format::k7{.name = "k7",
                        .kind = Format::Kind::syntax,
                        .recognises = is_k7,
                        .read = read_k7,
                        .is_read_by_rows = true};

}  // namespace iabc::reading
