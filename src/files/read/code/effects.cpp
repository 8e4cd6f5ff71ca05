#include "files/read/code/effects.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "core/support/words.hpp"
#include "iabc/read.hpp"

namespace iabc::reading {
namespace {

/// Methods of arrays, lists and dictionaries whose result is made of the same storage.
bool gives_view(std::string_view method) {
  return is_one_of(method,
                   {"get", "values", "items", "reshape", "ravel", "view", "transpose", "squeeze", "numpy"});
}

/// Any other method is taken to change its object.
bool only_reads(std::string_view method) {
  const auto starts = [&](std::string_view prefix) { return method.starts_with(prefix); };
  if (method.ends_with('_')) return false;  // PyTorch's mark for working in place.
  return gives_view(method) ||
         std::ranges::any_of(std::initializer_list<std::string_view>{"to", "is", "has_", "get", "number_of_",
                                                                     "arg", "cum", "in_", "out_", "as"},
                             starts) ||
         is_one_of(method,
                   {"copy",      "keys",     "index",      "count",         "sum",         "mean",
                    "max",       "min",      "std",        "var",           "prod",        "any",
                    "all",       "dot",      "nonzero",    "flatten",       "diagonal",    "trace",
                    "round",     "clip",     "conj",       "conjugate",     "item",        "take",
                    "repeat",    "swapaxes", "t",          "size",          "dim",         "float",
                    "double",    "long",     "int",        "bool",          "clone",       "cpu",
                    "cuda",      "detach",   "contiguous", "unsqueeze",     "matmul",      "mm",
                    "multiply",  "abs",      "union",      "intersection",  "difference",  "nodes",
                    "edges",     "data",     "degree",     "neighbors",     "successors",  "predecessors",
                    "adjacency", "order",    "subgraph",   "edge_subgraph", "nbunch_iter", "eigenvals",
                    "det",       "inv",      "rank",       "format",        "join",        "split",
                    "strip",     "lower",    "upper",      "replace",       "startswith",  "endswith"});
}

bool changes_links(std::string_view function) {
  return function.starts_with("add_") || function.starts_with("remove_") || function.starts_with("delete_") ||
         function.ends_with("edge_swap") || function == "clear_edges";
}

/// What a library's function does to its first argument.
std::optional<Change::Kind> change_by_function(std::string_view function, Tokens arguments) {
  const auto has = [&](std::string_view word) {
    return std::ranges::count(arguments, word, &Token::spelling) > 0;
  };
  if (is_one_of(function, {"add_path", "add_cycle", "add_star"}) || function.ends_with("edge_swap") ||
      (function == "relabel_nodes" && has("False")))
    return Change::Kind::links;
  if (is_one_of(function, {"shuffle", "heapify"})) return Change::Kind::order;
  if (is_one_of(function,
                {"fill_diagonal", "put", "putmask", "put_along_axis", "place", "copyto", "at", "setitem",
                 "delitem", "heappop", "heappush", "insort", "set_edge_attributes", "setattr"}))
    return Change::Kind::items;
  return std::nullopt;
}

bool is_operator(const Token& token) {
  return token.kind == Token::Kind::symbol && !token.opens() && !token.closes() &&
         !is_one_of(token.spelling, {",", ":", "="});
}

class EffectFinder {
 public:
  explicit EffectFinder(Language language) : python_(language == Language::python) {}

  std::vector<Effect> find(const Statement& statement) && {
    Tokens tokens = statement.tokens;
    const bool loops = is_one_of(tokens[0].spelling, {"for", "parfor"});
    const std::size_t in =
        find_outside_brackets(tokens, [](const Token& token) { return token.is("in") || token.is("="); });
    const std::size_t equals = find_assignment(tokens);
    if (loops && in < tokens.size() && in > 0) {
      assign_to(tokens.subspan(1, in - 1), true);
      scan_source(tokens.subspan(in + 1), 1);
    } else if (python_ && tokens[0].is("del")) {
      for (const Tokens target : split_at_commas(tokens.subspan(1))) {
        if (target.size() > 1) write_to(target, false);
      }
    } else if (statement.body == 0 && equals < tokens.size()) {
      assign_to(tokens.first(equals), tokens[equals].is("="));
      scan_source(tokens.subspan(equals + 1), 0);
    } else if (python_ && tokens[0].is(returned)) {
      targets_.emplace_back(returned);
      scan_source(tokens.subspan(1), 0);
    } else if (python_ && !is_one_of(tokens[0].spelling, {"def", "class", "async"})) {
      scan(tokens, {});
    } else if (!python_ && tokens.size() > 2 && is_one_of(tokens.back().spelling, {"+", "-"})) {
      write_to(tokens, false);  // Octave's A(1, 2)++.
    }
    if (python_) reach_through_comprehensions(tokens);
    return std::move(effects_);
  }

 private:
  /// Where a value goes that stands in an expression by itself: nowhere, to the targets, or to a function.
  struct Destination {
    bool is_target = false;
    std::string function{};
    std::size_t position = 0;
    std::string keyword{};
    std::optional<Change::Kind> change{};
    int depth = 0;
  };

  /// In `[row.pop() for row in A]`, what happens to `row` happens to a row of `A`.
  void reach_through_comprehensions(Tokens tokens) {
    std::map<std::string_view, std::string> sources;
    for (std::size_t index = 1; index + 2 < tokens.size(); ++index) {
      if (!tokens[index].is("in") || tokens[index - 1].kind != Token::Kind::name || index < 3 ||
          !is_one_of(tokens[index - 2].spelling, {"for", ","}))
        continue;
      Tokens source = tokens.subspan(index + (tokens[index + 1].is("enumerate") ? 3 : 1));
      const std::string name = take_name(source);
      const bool is_called = !source.empty() && source[0].is("(");
      if (!name.empty() && (source.empty() || !source[0].is("[")))
        sources[tokens[index - 1].spelling] = is_called ? without_last_part(name) : name;
    }
    for (Effect& effect : effects_) {
      const auto source = sources.find(effect.name);
      if (source == sources.end() || effect.kind != Effect::Kind::changes) continue;
      effect.name = source->second;
      ++effect.change.depth;
    }
  }

  void assign_to(Tokens targets, bool plain) {
    for (Tokens target : split_at_commas(targets)) {
      if (target[0].is("*") && target.size() > 1) target = target.subspan(1);
      if (!target[0].opens()) {
        write_to(target, plain);
        continue;
      }
      const Tokens inside = take_bracket(target);
      // MATLAB needs no commas in "[A B] = ...".
      const bool only_names =
          std::ranges::all_of(inside, [](const Token& token) { return token.kind == Token::Kind::name; });
      for (std::size_t index = 0; only_names && index < inside.size(); ++index)
        write_to(inside.subspan(index, 1), plain);
      if (!only_names) assign_to(inside, plain);
    }
  }

  void write_to(Tokens target, bool plain) {
    const bool switches = std::ranges::any_of(target, [](const Token& token) {
      return token.kind == Token::Kind::text &&
             is_liveness_name(token.spelling.substr(1, token.spelling.size() - 2));
    });
    const std::string name = take_name(target);
    const bool is_structure = is_one_of(last_part(name), {"_adj", "_succ", "_pred", "Edges"});
    const Change::Kind kind = switches || is_structure ? Change::Kind::links : Change::Kind::items;
    if (name.empty()) return;
    if (plain && (target.empty() || (python_ && target[0].is(":")))) {
      effects_.push_back({Effect::Kind::rebinds, name});
      targets_.push_back(name);
      if (const std::string_view owner = without_last_part(name); !owner.empty())
        effects_.push_back({Effect::Kind::changes, std::string(owner), {kind, 0}});
      return;
    }
    int indices = 0;
    for (; !target.empty() && target[0].opens(); ++indices) take_bracket(target);
    effects_.push_back({Effect::Kind::changes, name, {kind, std::max(indices - 1, 0)}});
  }

  /// `depth` is 1 for the source of a loop, whose targets get its items.
  void scan_source(Tokens source, int depth) {
    if (!python_ || std::ranges::count(source, Token::Kind::name, &Token::kind) == 0) return;
    const bool pairs = std::ranges::any_of(source, [](const Token& token) {
      return is_one_of(token.spelling, {"enumerate", "zip", "items"});
    });
    const bool unpacks = targets_.size() > 1 && !pairs && split_at_commas(source).size() == 1;
    scan(source, {.is_target = true, .depth = depth + (unpacks ? 1 : 0)});
  }

  void scan(Tokens tokens, const Destination& destination) {
    for (const Token* before = nullptr; !tokens.empty();) {
      const Token* const first = tokens.data();
      if (first->opens()) {
        Destination inner = destination;
        const Tokens inside = take_bracket(tokens);
        inner.depth -= first->is("(") && split_at_commas(inside).size() < 2 ? 0 : 1;
        scan(inside, tokens.empty() || !is_operator(tokens[0]) ? inner : Destination{});
      } else if (first->kind == Token::Kind::name &&
                 !is_one_of(first->spelling,
                            {"in", "if", "else", "return", "and", "or", "not", "while", "elif"})) {
        // What follows these is only looked at.
        const bool looked_at =
            before != nullptr && (is_operator(*before) || is_one_of(before->spelling, {"in", "if", "not"}));
        follow_name(tokens, looked_at ? Destination{} : destination);
      } else {
        tokens = tokens.subspan(1);
      }
      before = first;
    }
  }

  /// Takes a name with its indices and calls.
  void follow_name(Tokens& tokens, const Destination& destination) {
    std::string name = take_name(tokens);
    std::string method;
    if (!tokens.empty() && tokens[0].is("(")) {
      scan_call(name, take_bracket(tokens), destination);
      method = last_part(name);
      name = std::string(without_last_part(name));
      if (name.empty() || name == "self") name = result_of(std::exchange(method, ""));
    } else if (changes_links(last_part(name)) || is_one_of(last_part(name), {"pop", "append", "remove"})) {
      method = last_part(name);  // It may be called under another name.
      name = std::string(without_last_part(name));
    }
    int depth = 0;
    bool same_storage = !name.empty() && !is_one_of(last_part(name), {"shape", "size", "ndim", "dtype"});
    while (true) {
      if (!method.empty() && same_storage) {
        note_method(name, method, depth);
        same_storage = gives_view(method);
        depth += method == "get" ? 1 : 0;
      }
      method.clear();
      if (!tokens.empty() && tokens[0].is("[")) {
        const Tokens index = take_bracket(tokens);
        const bool slices =
            find_outside_brackets(index, [](const Token& token) { return token.is(":"); }) < index.size();
        const int parts = static_cast<int>(std::min<std::size_t>(split_at_commas(index).size(), 2));
        depth += slices ? 1 : parts;
        scan(index, {});
      } else if (tokens.size() > 1 && tokens[0].is(".")) {
        const std::string_view attribute = tokens[1].spelling;
        tokens = tokens.subspan(tokens[1].kind == Token::Kind::name ? 2 : 1);
        if (tokens.empty() || !tokens[0].is("(")) continue;
        method = attribute;
        scan_call("." + method, take_bracket(tokens), {});
      } else {
        break;
      }
    }
    if (same_storage && (tokens.empty() || !is_operator(tokens[0]))) deliver(name, depth, destination);
  }

  void note_method(const std::string& name, std::string_view method, int depth) {
    if (only_reads(method)) return;
    const bool links = changes_links(method) ||
                       (depth == 0 && is_one_of(method, {"clear", "update"}) && last_part(name) != "graph");
    const Change::Kind kind =
        links ? Change::Kind::links
              : (is_one_of(method, {"sort", "reverse"}) ? Change::Kind::order : Change::Kind::items);
    effects_.push_back({Effect::Kind::changes, name, {kind, depth}});
  }

  void scan_call(const std::string& function, Tokens arguments, const Destination& result) {
    const std::string_view called = last_part(function);
    const bool is_transparent =
        is_one_of(called, {"enumerate", "zip", "reversed", "iter", "asarray", "asmatrix", "from_numpy"});
    std::size_t position = 0;
    for (Tokens argument : split_at_commas(arguments)) {
      Destination destination{.function = function, .position = position++};
      if (argument.size() > 2 && argument[1].is("=")) {
        destination.keyword = argument[0].spelling;
        argument = argument.subspan(2);
      }
      if (destination.position == 0) destination.change = change_by_function(called, arguments);
      if (is_one_of(destination.keyword, {"out", "create_using"})) destination.change = Change::Kind::links;
      scan(argument, is_transparent ? result : destination);
    }
  }

  void deliver(const std::string& name, int depth, const Destination& to) {
    depth += to.depth;
    if (depth >= 2) return;  // A number or a name.
    if (to.change) {
      effects_.push_back({Effect::Kind::changes, name, {*to.change, depth}});
    } else if (!to.function.empty()) {
      effects_.push_back(
          {Effect::Kind::passes, name, {.depth = depth}, to.function, to.position, to.keyword});
    }
    // More targets than these are not written by hand, and would take quadratic time.
    for (std::size_t index = 0; to.is_target && index < std::min<std::size_t>(targets_.size(), 16); ++index)
      effects_.push_back({Effect::Kind::shares, name, {.depth = depth}, targets_[index]});
  }

  bool python_;
  std::vector<std::string> targets_;
  std::vector<Effect> effects_;
};

}  // namespace

std::vector<Effect> effects_of(const Statement& statement, Language language) {
  return EffectFinder(language).find(statement);
}

}  // namespace iabc::reading
