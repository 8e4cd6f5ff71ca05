#include "files/read/code/imports.hpp"

#include "core/support/words.hpp"

namespace iabc::reading {
namespace {

bool is_familiar_module(std::string_view name) {
  return is_one_of(name.substr(0, name.find('.')),
                   {"numpy", "networkx", "scipy", "matplotlib", "pylab", "pandas", "seaborn", "torch", "math",
                    "random", "copy", "json", "pprint", "itertools", "collections", "pickle", "sympy"});
}

}  // namespace

bool Imports::follow(Tokens statement) {
  const std::string_view word = statement[0].spelling;
  Tokens rest = statement.subspan(1);
  if (is_one_of(word, {"class", "def"}) && !rest.empty())
    modules_[std::string(rest[0].spelling)] = "script." + std::string(rest[0].spelling);
  if (!is_one_of(word, {"import", "from"})) return false;
  std::string module;
  if (word == "from") {
    for (; !rest.empty() && !rest[0].is("import"); rest = rest.subspan(1)) module += rest[0].spelling;
    if (rest.size() < 2) return true;
    rest = rest.subspan(1);
    if (rest[0].is("*") && (module.starts_with("networkx") || !is_familiar_module(module)))
      graph_module_ = module;
    if (rest[0].is("(")) rest = take_bracket(rest);
    module += '.';
  }
  for (Tokens part : split_at_commas(rest)) {
    const std::string name = take_name(part);
    modules_[part.size() == 2 ? std::string(part[1].spelling) : name] = module + name;
  }
  return true;
}

std::string Imports::resolved(std::string_view name) const {
  const std::string_view first = name.substr(0, name.find('.'));
  if (const auto found = modules_.find(first); found != modules_.end())
    return found->second + std::string(name.substr(first.size()));
  const bool is_graph_function = first.ends_with("Graph") || first.starts_with("from_");
  return (is_graph_function ? graph_module_ + "." : "") + std::string(name);
}

bool Imports::is_familiar(std::string_view function) const {
  const std::string name = resolved(function);
  return is_familiar_module(name) ||
         is_one_of(name, {"print", "len",  "range", "enumerate", "zip",    "sum",   "min",        "max",
                          "abs",   "list", "tuple", "set",       "dict",   "str",   "sorted",     "reversed",
                          "any",   "all",  "map",   "filter",    "repr",   "type",  "isinstance", "int",
                          "float", "iter", "next",  "round",     "format", "array", "frozenset",  "bool"});
}

}  // namespace iabc::reading
