#include "files/read/arrays/variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/support/words.hpp"
#include "files/read/arrays/matpower.hpp"
#include "files/read/tables/header_words.hpp"

namespace iabc::reading {
namespace {

/// Refuses a variable that may not be the script's network, unless the user has chosen it.
void heed_code(const Variable& variable, bool chosen, Draft& draft) {
  const Text& text = draft.text();
  const std::string name = quote(variable.name);
  if (variable.changed_at) {
    const std::size_t later = text.line_at(*variable.changed_at);
    if (!chosen)
      text.fail(later,
                fmt::format("this changes {0}, and iabc runs no code; save the finished network from the "
                            "script with {1}, or add {2} to read {0} as it was before",
                            name, variable.saving, option::variable(variable.name)));
    draft.warn(fmt::format("{} was read as it is before line {} changes it", name, later));
  }
  if (variable.rival && !chosen)
    text.fail_at(
        variable.rival->offset,
        fmt::format("this builds {} by code, which could be the network, and iabc runs no code; save it from "
                    "the script with {}, or add {} if {} is the network",
                    quote(variable.rival->name), variable.rival->saving, option::variable(variable.name),
                    name));
  for (const auto& [offset, assumption] : variable.assumptions)
    draft.assume(fmt::format("{} on line {}", assumption, text.line_at(offset)));
}

void fill_variable(const Variable& variable, bool chosen, Draft& draft) {
  const Text& text = draft.text();
  const std::size_t line = variable.offset ? text.line_at(*variable.offset) : 0;
  if (variable.readings.empty())
    text.fail(line,
              quote(variable.name) +
                  " is not a matrix, a list of links or a list of neighbours that is written out in full" +
                  (variable.saving.empty()
                       ? ""
                       : "; iabc runs no code, so save it from the script with " + variable.saving));
  heed_code(variable, chosen, draft);
  if (names_incoming(variable.name)) draft.doubt_direction("a list of " + quote(variable.name));
  if (!variable.name.empty())
    draft.assume(fmt::format("the network is {}{}", quote(variable.name),
                             line > 0 ? fmt::format(", from line {}", line) : ""));
  // An array that was named, or that is all there is, needs no other evidence if it can be only one thing.
  const bool suffices = chosen || !variable.offset;
  if (suffices && variable.readings.size() == 1 && !variable.readings[0].needs_a_value())
    return variable.readings[0].fill(draft);
  settle(draft, variable.readings, line);
}

/// A list of links cannot show the nodes that have none.
void honour_count_among(const std::vector<Variable>& variables, Draft& draft) {
  const auto counts = [](const Variable& variable) {
    return is_one_of(header_key(variable.name), {"numnodes", "nnodes", "numberofnodes", "nodecount"});
  };
  const auto count = std::ranges::find_if(variables, counts);
  if (draft.inner_format() != format::edgelist.name || std::ranges::count_if(variables, counts) != 1 ||
      count->changed_at)
    return;
  if (const auto nodes = parse_count(spelled_number(count->number.value_or(-1))))
    draft.honour_node_count(*nodes, count->offset ? draft.text().line_at(*count->offset) : 0,
                            quote(count->name));
}

[[noreturn]] void refuse_all(const Text& text, const std::vector<Variable>& variables) {
  const auto built =
      std::ranges::find_if(variables, [](const Variable& each) { return each.rival.has_value(); });
  if (built != variables.end())
    throw NoEvidence(
        text.name, text.line_at(built->rival->offset),
        fmt::format("this builds {} by code, and iabc runs no code; save it from the script with {}",
                    quote(built->rival->name), built->rival->saving));
  std::string found;
  for (const Variable& variable : variables) {
    if (!variable.name.empty() && !variable.kind.empty() && found.size() < 200)
      found +=
          fmt::format("{}{} ({})", found.empty() ? "; it has " : ", ", quote(variable.name), variable.kind);
  }
  const bool is_script =
      std::ranges::all_of(variables, [](const Variable& each) { return each.offset.has_value(); });
  throw NoEvidence(
      text.name, 0,
      "no matrix or list of links is written out in this file" + found +
          (is_script ? "; iabc runs no code, so save the network from the script, as .mat, .npy or GraphML"
                     : ""));
}

std::shared_ptr<const Grid> vector_named(const GridNamed& grid_named, const std::string& name) {
  const auto grid = grid_named(name);
  return grid && grid->rows() > 0 && (grid->rows() == 1 || grid->width(0) == 1) ? grid : nullptr;
}

/// Two vectors, each a row or a column, side by side.
class ZippedGrid : public Grid {
 public:
  ZippedGrid(std::shared_ptr<const Grid> sources, std::shared_ptr<const Grid> targets)
      : ends_{std::move(sources), std::move(targets)} {}

  static std::size_t length(const Grid& grid) {
    for (std::size_t row = 0; grid.rows() > 1 && row < grid.rows(); ++row) {
      if (grid.width(row) != 1) return 0;
    }
    return grid.rows() * grid.width(0);
  }
  std::size_t rows() const override { return length_; }
  std::size_t width(std::size_t /*row*/) const override { return 2; }
  std::optional<double> number(std::size_t row, std::size_t end) const override {
    return ends_.at(end)->rows() == 1 ? ends_.at(end)->number(0, row) : ends_.at(end)->number(row, 0);
  }
  std::string name(std::size_t row, std::size_t end) const override {
    return ends_.at(end)->rows() == 1 ? ends_.at(end)->name(0, row) : ends_.at(end)->name(row, 0);
  }
  std::size_t offset(std::size_t /*row*/) const override { return ends_[0]->offset(0); }
  bool has_tuples() const override { return true; }

 private:
  std::array<std::shared_ptr<const Grid>, 2> ends_;
  std::size_t length_ = length(*ends_[0]);
};

}  // namespace

void add_joint_variables(std::vector<Variable>& variables, const GridNamed& grid_named, const Draft& draft) {
  std::map<std::string, std::size_t> places;
  for (std::size_t place = 0; place < variables.size(); ++place) places[variables[place].name] = place;
  const auto join = [&](const std::string& name, const std::string& first, const std::string& second,
                        Readings readings) {
    Variable& one = variables[places[first]];
    Variable& other = variables[places[second]];
    one.consumed = other.consumed = true;
    Variable joint = one.changed_at || !other.changed_at ? one : other;
    joint.name = name;
    joint.offset = other.offset;
    joint.readings = std::move(readings);
    joint.consumed = false;
    if (!joint.rival) joint.rival = other.rival;
    variables.push_back(std::move(joint));
  };
  std::vector<std::string> vectors;
  for (const auto& [name, place] : places) {
    const std::string owner = name.substr(0, name.rfind('.') + 1);
    if (name == owner + "branch" && places.contains(owner + "bus")) {
      const auto dc = places.find(owner + "dcline");
      MatpowerCase tables{grid_named(owner + "bus"), grid_named(name),
                          dc == places.end() ? nullptr : grid_named(dc->first), ""};
      if (places.contains(owner + "branchdc")) tables.unread = owner + "branchdc";
      if (dc != places.end() && !tables.dc_lines) tables.unread = dc->first;
      if (Readings readings = propose_matpower(tables); !readings.empty()) {
        for (auto part = places.lower_bound(owner);
             !owner.empty() && part != places.end() && part->first.starts_with(owner); ++part)
          variables[part->second].consumed = true;
        join(owner.empty() ? "case" : owner.substr(0, owner.size() - 1), owner + "bus", name,
             std::move(readings));
        if (dc != places.end() && !variables.back().changed_at)
          variables.back().changed_at = variables[dc->second].changed_at;
        variables.back().rival.reset();
      }
    }
    if (!variables[place].consumed && vectors.size() < 200 && vector_named(grid_named, name))
      vectors.push_back(name);
  }
  for (const HeaderPair& pair : header_pairs(vectors)) {
    const std::string& sources = vectors[pair.source];
    const std::string& targets = vectors[pair.target];
    const std::size_t length = ZippedGrid::length(*grid_named(sources));
    if ((!names_sender(sources) && sources != "s") || length < 2 ||
        length != ZippedGrid::length(*grid_named(targets)))
      continue;
    join(sources, sources, targets,
         propose_grid(std::make_shared<ZippedGrid>(grid_named(sources), grid_named(targets)),
                      {fmt::format("{},{}", sources, targets), 0, Way::unstated, &format::edgelist}, draft));
  }
}

namespace {

void choose_variable(Draft& draft, const std::vector<Variable>& variables) {
  const Text& text = draft.text();
  const std::string& wanted = draft.options().variable;
  const std::size_t at = std::min(wanted.rfind('@'), wanted.size());
  const auto wanted_line = parse_count(std::string_view(wanted).substr(std::min(at + 1, wanted.size())));
  const std::string wanted_name = wanted_line ? wanted.substr(0, at) : wanted;
  std::vector<const Variable*> candidates;
  std::map<std::string_view, std::size_t> uses;
  for (const Variable& variable : variables) {
    if (wanted.empty() ? variable.consumed || variable.readings.empty() : variable.name != wanted_name)
      continue;
    if (wanted_line &&
        (!variable.offset || (++uses["@"] < 1000 && text.line_at(*variable.offset) != *wanted_line)))
      continue;
    candidates.push_back(&variable);
    uses[variable.name] += 1;
  }
  // A name that was given to several things means those that can be networks.
  const auto is_useless = [](const Variable* variable) {
    return variable->readings.empty() || variable->consumed;
  };
  if (!std::ranges::all_of(candidates, is_useless)) std::erase_if(candidates, is_useless);
  if (candidates.empty() && !wanted.empty()) {
    std::string names;
    for (const Variable& variable : variables) {
      if (!variable.readings.empty() && names.size() < 200)
        names += (names.empty() ? "; it has " : ", ") + quote(variable.name);
    }
    text.fail(0, "the file has no variable " + quote(wanted) + names);
  }
  if (candidates.empty()) refuse_all(text, variables);
  if (candidates.size() == 1 && (!wanted.empty() || !candidates[0]->offset || candidates[0]->name.empty()))
    return fill_variable(*candidates[0], !wanted.empty(), draft);

  Readings readings;
  // Of several that are the same network, the first is read.
  for (const Variable* const variable : candidates) {
    const Evidence evidence =
        wanted.empty()
            ? std::min(best_evidence(variable->readings).value_or(Evidence::possible), Evidence::likely)
            : Evidence::likely;
    // Only the first few are ever shown, and finding a line takes a pass through the text.
    const bool shown = readings.size() < 100 || (evidence == Evidence::likely && ++uses[""] < 100);
    const std::size_t line = variable->offset && shown ? text.line_at(*variable->offset) : 0;
    const std::string name =
        variable->name + (uses[variable->name] > 1 && line > 0 ? fmt::format("@{}", line) : "");
    const auto best = std::ranges::max_element(variable->readings, {}, &Reading::evidence);
    const std::string what = variable->readings.empty() ? "code" : best->description;
    // With no evidence, naming the variable may not be enough.
    const bool needs_shape = evidence == Evidence::possible && !variable->readings.empty() &&
                             (variable->readings.size() > 1 || best->needs_a_value());
    readings.push_back({line > 0 ? fmt::format("{}, on line {}", what, line) : what,
                        option::variable(name) + (needs_shape ? " " + best->option : ""), evidence,
                        [variable, best, needs_shape,
                         chosen = !wanted.empty() || evidence == Evidence::possible](Draft& filled) {
                          needs_shape ? best->fill(filled) : fill_variable(*variable, chosen, filled);
                        }});
  }
  try {
    settle(draft, readings, 0);
  } catch (const NoEvidence&) {
    // What code builds is then likelier to be the network than any of the literals.
    const auto has_rival = [](const Variable& each) { return each.rival.has_value(); };
    if (std::ranges::any_of(variables, has_rival)) refuse_all(text, variables);
    throw;
  }
}

}  // namespace

void read_variable(Draft& draft, const std::vector<Variable>& variables) {
  if (draft.options().variables.size() > 1)
    draft.text().fail(
        0, "only tables can make one network together, so give " + option::variable() + " one name");
  choose_variable(draft, variables);
  honour_count_among(variables, draft);
}

}  // namespace iabc::reading
