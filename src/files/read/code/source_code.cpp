// Literals in MATLAB or Python source. Nothing is ever run.
#include <algorithm>
#include <map>

#include "core/support/words.hpp"
#include "files/read/arrays/variables.hpp"
#include "files/read/code/graph_calls.hpp"
#include "files/read/code/script.hpp"
#include "files/read/draft/formats.hpp"
#include "files/text/dialect.hpp"

namespace iabc::reading {
namespace {

/// "A = [", "self.graph = nx.DiGraph(" or "ppc['bus'] = array(".
bool assigns_literal(std::string_view line) {
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos || equals == 0 || !(is_letter(line[0]) || line[0] == '_'))
    return false;
  const auto is_name_part = [](char letter) {
    return is_letter(letter) || is_digit(letter) || letter == '_' || letter == '.';
  };
  const std::string_view target = trimmed(line.substr(0, equals));
  const std::string_view beyond_name =
      target.substr(std::ranges::find_if_not(target, is_name_part) - target.begin());
  if (!beyond_name.empty() && std::string_view("[(:").find(beyond_name[0]) == std::string_view::npos)
    return false;
  const std::string_view source = trimmed(line.substr(equals + 1));
  const std::size_t bracket = source.find_first_of("[({");
  if (bracket == std::string_view::npos) return source == "..." || source == "\\";
  return std::ranges::all_of(source.substr(0, bracket), [&](char letter) {
    return is_name_part(letter) || letter == '*' || letter == '/' || letter == ' ' || letter == '-';
  });
}

/// Rows that stand alone on their lines are one array.
void join_bare_rows(std::deque<Definition>& definitions) {
  const auto is_row = [](const Definition& each) { return each.name.empty() && each.value.is_sequence(); };
  if (definitions.size() < 2 || !std::ranges::all_of(definitions, is_row)) return;
  Value rows = Value::of(Value::Kind::list, definitions[0].offset);
  for (Definition& each : definitions) rows.items.push_back(std::move(each.value));
  definitions.resize(1);
  definitions[0].value = std::move(rows);
}

/// A flat list is one row.
std::shared_ptr<const Grid> rows_of(const Value& value, std::deque<Value>& keep) {
  if (!value.is_sequence() || !value.is_literal()) return nullptr;
  if (auto grid = grid_of(value)) return grid;
  keep.push_back(Value::of(Value::Kind::list, value.offset));
  keep.back().items.push_back(value);
  return grid_of(keep.back());
}

void refuse_code_among_literals(const Text& text, Language language, std::size_t literals) {
  std::size_t statements = 0;
  std::size_t last = 0;
  for_each_statement(text, language, [&](const Statement& statement) {
    ++statements;
    if (last == 0 || !statement.tokens[0].opens())
      last = static_cast<std::size_t>(statement.tokens[0].spelling.data() - text.content.data());
  });
  if (statements > literals)
    text.fail_at(last, "expected only numbers and quoted names in brackets, with nothing left out");
}

/// Literals with no code round them, such as a matrix in brackets.
bool is_bare_literal(std::string_view content) {
  content = trimmed(significant_part(content));
  for (const std::string_view call : {"array(", "np.array(", "matrix(", "tensor("}) {
    if (content.starts_with(call)) return true;
  }
  if (content.empty() || std::string_view("[({").find(content[0]) == std::string_view::npos ||
      content.starts_with("[,"))
    return false;
  // What follows the first bracket's end tells a literal from a name such as (0, 1).
  std::size_t depth = 0;
  for (std::size_t index = 0; index < content.size(); ++index) {
    depth += std::string_view("[({").find(content[index]) != std::string_view::npos ? 1 : 0;
    if (std::string_view("])}").find(content[index]) == std::string_view::npos || --depth > 0) continue;
    std::string_view rest = content.substr(index + 1);
    const std::string_view after = trimmed(take_line(rest));
    return after.empty() || after == "," || after.starts_with('#') ||
           (after[0] == ';' && (after.size() == 1 || starts_comment(trimmed(after.substr(1))))) ||
           after[0] == '\'';
  }
  return true;
}

bool is_source_code(std::string_view content) {
  if (is_bare_literal(content)) return true;
  // A table has no line like these among its first, and code has one early.
  std::size_t lines = 0;
  for (std::string_view rest = content; !rest.empty() && lines < 400;) {
    const std::string_view line = trimmed(take_line(rest));
    if (line.empty() || starts_comment(line)) continue;
    ++lines;
    const bool imports = (line.starts_with("import ") ||
                          (line.starts_with("from ") && line.find(" import ") != std::string_view::npos)) &&
                         rest.find_first_of("=(") != std::string_view::npos;
    const bool defines = (line.starts_with("def ") || line.starts_with("function ")) &&
                         line.find_first_of("=(") != std::string_view::npos;
    const std::size_t semicolon = line.rfind(';', line.find('['));
    if (imports || defines || assigns_literal(line) ||
        (semicolon != std::string_view::npos && assigns_literal(trimmed(line.substr(semicolon + 1))) &&
         line.find(',') > semicolon))
      return true;
  }
  return false;
}

void read_source_code(Draft& draft) {
  const Text& text = draft.text();
  const Language language =
      format::matlab.is_named_in(draft.options())
          ? Language::matlab
          : (format::python.is_named_in(draft.options()) ? Language::python : guess_language(text.content));
  std::deque<Definition> definitions = find_definitions(text, language);
  const bool bare =
      is_bare_literal(text.content) &&
      std::ranges::all_of(definitions, [](const Definition& each) { return each.name.empty(); });
  if (bare) {
    refuse_code_among_literals(text, language, definitions.size());
    join_bare_rows(definitions);
  } else {
    draft.name_format(language == Language::matlab ? "matlab" : "python");
  }
  std::vector<Variable> variables;
  std::map<std::string, const Value*> values;
  for (const Definition& each : definitions) {
    if (each.name.empty() && !bare) continue;
    // A matrix with no code round it counts from 1, as in any other text.
    const Setting setting{each.name, language == Language::matlab || bare ? 1U : 0U};
    const bool is_graph = makes_graph(each.value, language);
    variables.push_back({each.name, each.offset,
                         is_graph ? propose_graph(each.value, each.additions, language)
                                  : propose_value(each.value, setting, draft),
                         each.changed_at, each.consumed});
    values[each.name] = &each.value;
  }
  std::deque<Value> rows;
  add_joint_variables(
      variables, [&](const std::string& name) { return rows_of(*values.at(name), rows); }, draft);
  read_variable(draft, variables);
}

}  // namespace

const Format format::matlab{.name = "matlab",
                            .kind = Format::Kind::container,
                            .recognises = is_source_code,
                            .read = read_source_code,
                            .has_variables = true};
const Format format::python{
    .name = "python", .kind = Format::Kind::container, .read = read_source_code, .has_variables = true};

}  // namespace iabc::reading
