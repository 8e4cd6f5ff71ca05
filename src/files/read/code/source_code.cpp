// Literals in MATLAB or Python source. Nothing is ever run.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/support/words.hpp"
#include "files/read/arrays/variables.hpp"
#include "files/read/code/graph_calls.hpp"
#include "files/read/code/rivals.hpp"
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

/// A flat list is one row. A MATPOWER case may have code in the columns that iabc does not use.
std::shared_ptr<const Grid> rows_of(std::string_view name, const Value& value, std::deque<Value>& keep) {
  if (!value.is_sequence() ||
      !(value.is_literal() || is_one_of(last_part(name), {"bus", "branch", "dcline"})))
    return nullptr;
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
    if (last == 0 || !statement.tokens[0].opens()) last = statement.offset;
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

std::string kind_of(const Value& value) {
  if (!value.is_literal()) return "";
  if (value.is(Value::Kind::dictionary)) return "a dictionary";
  return value.is_sequence() ? "a list of " + grouped_digits(value.items.size()) : "";
}

Variable variable_of(const Definition& definition, const Setting& setting,
                     const std::vector<const Definition*>& built, Language language, const Draft& draft) {
  const Value& value = definition.value;
  Variable variable{definition.name, definition.offset, {}, definition.changed_at, definition.consumed};
  variable.saving = saving_line(definition, language);
  variable.readings = makes_graph(value, language)
                          ? propose_graph(value, definition.additions, language, variable.saving)
                          : propose_value(value, setting, draft);
  variable.kind = kind_of(value);
  if (value.is(Value::Kind::number)) variable.number = value.number;
  if (!variable.changed_at && (draft.needs_weights() || !draft.options().where.empty()))
    variable.changed_at = definition.annotated_at;
  if (definition.lent)
    variable.assumptions.push_back(
        {definition.lent->first,
         fmt::format("{} does not change {}", quote(definition.lent->second), quote(definition.name))});
  if (definition.discarded_at)
    variable.assumptions.push_back(
        {*definition.discarded_at, fmt::format("{} stays as it is, since MATLAB drops the result of the call",
                                               quote(definition.name))});
  // With no literal to read, the refusal names what is built.
  const bool is_built = variable.readings.empty() && is_built_network(definition, language);
  const auto rival = std::ranges::find_if(built, [&](const Definition* other) {
    return is_built ? other == &definition
                    : (value.is_sequence() || !variable.readings.empty()) &&
                          is_rival(*other, definition, language);
  });
  if (rival != built.end())
    variable.rival = {(*rival)->name, (*rival)->offset, saving_line(**rival, language)};
  return variable;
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
  std::vector<const Definition*> built;
  for (const Definition& each : definitions) {
    // Each is held against every variable, and a script that is written by hand has few.
    if (each.building != Building::none && built.size() < 200 &&
        (is_built_network(each, language) || each.block != 0))
      built.push_back(&each);
  }
  std::vector<Variable> variables;
  std::map<std::string, const Value*> values;
  for (const Definition& each : definitions) {
    if (each.name.empty() && !bare) continue;
    // A matrix with no code round it counts from 1, as in any other text.
    const Setting setting{each.name, language == Language::matlab || bare ? 1U : 0U};
    variables.push_back(variable_of(each, setting, built, language, draft));
    values[each.name] = &each.value;
  }
  std::deque<Value> rows;
  add_joint_variables(
      variables, [&](const std::string& name) { return rows_of(name, *values.at(name), rows); }, draft);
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
