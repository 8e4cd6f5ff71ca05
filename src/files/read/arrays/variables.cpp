#include "files/read/arrays/variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/support/words.hpp"
#include "files/read/arrays/matpower.hpp"
#include "files/read/tables/header_words.hpp"

namespace iabc::reading {
namespace {

void fill_variable(const Variable& variable, bool chosen, Draft& draft) {
  const Text& text = draft.text();
  const std::size_t line = variable.offset ? text.line_at(*variable.offset) : 0;
  if (variable.readings.empty())
    text.fail(line, quote(variable.name) +
                        " is not a matrix, a list of links or a list of neighbours that is written out in "
                        "full; iabc runs no code");
  if (variable.changed_at) {
    const std::size_t later = text.line_at(*variable.changed_at);
    if (!chosen) {
      text.fail(later, fmt::format("this changes {0}, and iabc runs no code; save the finished network from "
                                   "the script, or add {1} to read {0} as it was before",
                                   quote(variable.name), option::variable(variable.name)));
    }
    draft.warn(fmt::format("{} was read as it is before line {} changes it", quote(variable.name), later));
  }
  if (!variable.name.empty())
    draft.assume(fmt::format("the network is {}{}", quote(variable.name),
                             line > 0 ? fmt::format(", from line {}", line) : ""));
  // An array that was named, or that is all there is, needs no other evidence if it can be only one thing.
  const bool suffices = chosen || !variable.offset;
  if (suffices && variable.readings.size() == 1 && !variable.readings[0].needs_a_value())
    return variable.readings[0].fill(draft);
  settle(draft, variable.readings, line);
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
    variables.push_back(
        {name, other.offset, std::move(readings), one.changed_at ? one.changed_at : other.changed_at});
  };
  std::vector<std::string> vectors;
  for (const auto& [name, place] : places) {
    const std::string owner = name.substr(0, name.rfind('.') + 1);
    if (name == owner + "branch" && places.contains(owner + "bus")) {
      if (Readings readings = propose_matpower(grid_named(owner + "bus"), grid_named(name));
          !readings.empty()) {
        for (auto part = places.lower_bound(owner);
             !owner.empty() && part != places.end() && part->first.starts_with(owner); ++part)
          variables[part->second].consumed = true;
        join(owner.empty() ? "case" : owner.substr(0, owner.size() - 1), owner + "bus", name,
             std::move(readings));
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

void read_variable(Draft& draft, const std::vector<Variable>& variables) {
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
  if (candidates.empty())
    throw NoEvidence(text.name, 0,
                     "no matrix or list of links is written out in this file, and iabc runs no code; save "
                     "the network from the script, as .mat, .npy or GraphML");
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
  settle(draft, readings, 0);
}

}  // namespace iabc::reading
