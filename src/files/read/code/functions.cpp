#include "files/read/code/functions.hpp"

#include <algorithm>
#include <limits>

#include "core/support/words.hpp"

namespace iabc::reading {

namespace {

/// The statements outside all functions count as one more, since the reader follows those in their order.
constexpr std::size_t top_level = std::numeric_limits<std::size_t>::max();

}  // namespace

Functions::Functions(std::span<const Statement> statements) {
  struct Found {
    std::size_t function;
    std::size_t offset;
    Effect effect;
  };
  std::vector<Found> found;
  std::string class_name;
  for (const Statement& statement : statements) {
    const Tokens tokens = statement.tokens;
    if (tokens[0].is("class") && tokens.size() > 1) class_name = tokens[1].spelling;
    if (statement.body != 0 && is_one_of(tokens[0].spelling, {"def", "async"}))
      declare(statement, class_name);
    const std::size_t number = statement.function == 0 ? top_level : statement.function;
    Function& function = functions_[number];
    if (is_one_of(tokens[0].spelling, {"global", "nonlocal"})) {
      for (const Token& token : tokens) function.globals.emplace(token.spelling);
    }
    for (Effect& effect : effects_of(statement, Language::python)) {
      if (effect.kind == Effect::Kind::rebinds && !function.globals.contains(effect.name))
        function.locals.insert(effect.name);
      if (effect.other == returned) effect.other = result_name(number);
      found.push_back({number, statement.offset, std::move(effect)});
    }
  }

  // A change to an alias or a parameter is also one to the value that it was given.
  std::multimap<Place, std::pair<Place, int>> sources;
  for (const std::string& name : functions_[top_level].locals)
    sources.insert({{0, name}, {{top_level, name}, 0}});
  std::vector<std::pair<Place, Site>> pending;
  for (const auto& [function, offset, effect] : found) {
    int depth = effect.change.depth;
    const Place place = place_of(function, effect.name, depth);
    if (effect.kind == Effect::Kind::changes)
      pending.push_back({place, {{effect.change.kind, depth}, offset}});
    if (effect.kind == Effect::Kind::shares) {
      int inside = 0;
      const Place alias = place_of(function, effect.other, inside);
      sources.insert({alias, {place, depth - inside}});
    }
    if (effect.kind != Effect::Kind::passes) continue;
    for (const Place& parameter : parameters_for(effect)) sources.insert({parameter, {place, depth}});
  }
  for (std::size_t next = 0; next < pending.size(); ++next) {
    auto [place, site] = pending[next];
    site.change.depth = std::min(site.change.depth, 3);
    std::vector<Site>& known = changes_[place];
    const auto is_same = [change = site.change](const Site& other) {
      return other.change.kind == change.kind && other.change.depth == change.depth;
    };
    if (site.change.depth < 0 || std::ranges::any_of(known, is_same)) continue;
    known.push_back(site);
    for (auto [source, end] = sources.equal_range(place); source != end; ++source)
      pending.push_back({source->second.first,
                         {{site.change.kind, site.change.depth + source->second.second}, site.offset}});
  }
}

void Functions::declare(const Statement& head, const std::string& class_name) {
  Tokens rest = head.tokens.subspan(head.tokens[0].is("async") && head.tokens.size() > 1 ? 2 : 1);
  const std::string name = take_name(rest);
  if (rest.empty() || !rest[0].is("(")) return;
  Function& function = functions_[head.body];
  function.name = name;
  function.outer = head.function;
  bool starred = false;
  for (const Tokens parameter : split_at_commas(take_bracket(rest))) {
    const auto word = std::ranges::find(parameter, Token::Kind::name, &Token::kind);
    if (word == parameter.end() || is_one_of(word->spelling, {"self", "cls"})) continue;
    starred |= parameter[0].is("*");
    function.first_starred += starred ? 0 : 1;
    function.parameters.emplace_back(word->spelling);
    function.locals.emplace(word->spelling);
  }
  // So many functions of one name would take quadratic time.
  const std::string& called = name == "__init__" ? class_name : name;
  if (named_.count(called) < 64) named_.emplace(called, head.body);
}

Functions::Place Functions::place_of(std::size_t function, std::string_view name, int& depth) const {
  const bool is_member = name.starts_with("self.");
  const std::string_view root = name.substr(0, name.find('.', is_member ? 5 : 0));
  depth += static_cast<int>(std::ranges::count(name.substr(root.size()), '.'));
  if (is_member) return {0, std::string(root)};
  while (function != 0 && !functions_.at(function).locals.contains(root))
    function = functions_.at(function).outer;
  return {function, std::string(root)};
}

std::vector<Functions::Place> Functions::parameters_for(const Effect& passing) const {
  std::vector<Place> places;
  for (auto [named, end] = named_.equal_range(last_part(passing.other)); named != end; ++named) {
    const Function& function = functions_.at(named->second);
    const std::size_t position = std::min(passing.position, function.first_starred);
    if (!passing.keyword.empty()) {
      places.emplace_back(named->second, passing.keyword);
    } else if (position < function.parameters.size()) {
      places.emplace_back(named->second, function.parameters[position]);
    }
  }
  return places;
}

std::vector<Functions::Site> Functions::changes_at(const Place& place) const {
  const auto found = changes_.find(place);
  return found == changes_.end() ? std::vector<Site>() : found->second;
}

std::string Functions::result_name(std::size_t function) const {
  const auto found = functions_.find(function);
  return result_of(found == functions_.end() ? "" : found->second.name);
}

bool Functions::is_parameter(std::size_t function, std::string_view name) const {
  const auto found = functions_.find(function);
  return found != functions_.end() &&
         std::ranges::count(found->second.parameters, name.substr(0, name.find('.'))) > 0;
}

std::vector<Functions::Site> Functions::changes_to_argument(const Effect& passing) const {
  std::vector<Site> sites;
  for (const Place& parameter : parameters_for(passing))
    std::ranges::copy(changes_at(parameter), std::back_inserter(sites));
  return sites;
}

std::vector<Functions::Site> Functions::changes_to_global(std::string_view name) const {
  return changes_at({0, std::string(name)});
}

}  // namespace iabc::reading
