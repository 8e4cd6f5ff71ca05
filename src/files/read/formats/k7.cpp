// A K7 radio trace: a line of JSON, and then a table with a row for each measurement of a link.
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
  read_edge_rows(table, layout, draft);
  if (layout.heading.times && !draft.options().step)
    draft.note("a trace measures a few links at a time; give " + option::step() +
               " the seconds that it takes to measure all");
  if (!draft.needs_weights())
    draft.warn("a link heard only once counts; " + option::weight("pdr") + " " + option::min_weight(0.5) +
               " keeps the reliable ones");
  const Value facts =
      description.content.find("node_count") == std::string::npos ? Value() : parse_json_values(description);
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
