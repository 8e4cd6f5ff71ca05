// What the functions that a Python script defines may change: their arguments, and values outside them.
#pragma once

#include <map>
#include <set>

#include "files/read/code/effects.hpp"

namespace iabc::reading {

class Functions {
 public:
  Functions() = default;
  explicit Functions(std::span<const Statement> statements);

  /// A change and the place of a statement that makes it.
  struct Site {
    Change change;
    std::size_t offset;
  };

  /// Also true of a class.
  bool defines(std::string_view function) const { return named_.contains(last_part(function)); }
  bool is_parameter(std::size_t function, std::string_view name) const;
  /// The name under which its callers see what the function returns.
  std::string result_name(std::size_t function) const;
  /// What the function that a value is passed to may do to it.
  std::vector<Site> changes_to_argument(const Effect& passing) const;
  /// What any function may do to a global variable, to an attribute of `self`, or to a function's result.
  std::vector<Site> changes_to_global(std::string_view name) const;

 private:
  struct Function {
    std::string name;
    std::vector<std::string> parameters;
    /// The first of `*args` and `**kwargs`, or the number of parameters.
    std::size_t first_starred = 0;
    std::set<std::string, std::less<>> locals;
    std::set<std::string, std::less<>> globals;
    /// The function that it is defined in, or 0.
    std::size_t outer = 0;
  };
  /// A variable by its function, which is 0 for a global one.
  using Place = std::pair<std::size_t, std::string>;

  void declare(const Statement& head, const std::string& class_name);
  /// Adds to `depth` the parts of the name that lie inside the variable.
  Place place_of(std::size_t function, std::string_view name, int& depth) const;
  std::vector<Place> parameters_for(const Effect& passing) const;
  std::vector<Site> changes_at(const Place& place) const;

  std::map<std::size_t, Function> functions_;
  std::multimap<std::string, std::size_t, std::less<>> named_;
  std::map<Place, std::vector<Site>> changes_;
};

}  // namespace iabc::reading
