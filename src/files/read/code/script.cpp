#include "files/read/code/script.hpp"

#include <algorithm>
#include <map>

#include "core/support/words.hpp"
#include "files/literals/code_values.hpp"
#include "files/read/arrays/matpower.hpp"
#include "files/read/code/graph_calls.hpp"

namespace iabc::reading {
namespace {

using Tokens = std::span<const Token>;

/// The first token outside all brackets for which the test holds, or the number of tokens.
template <class Test>
std::size_t find_outside_brackets(Tokens tokens, Test test) {
  std::size_t depth = 0;
  for (std::size_t index = 0; index < tokens.size(); ++index) {
    if (depth == 0 && test(tokens[index])) return index;
    depth +=
        static_cast<std::size_t>(tokens[index].opens()) - static_cast<std::size_t>(tokens[index].closes());
  }
  return tokens.size();
}

/// Takes a name such as `mpc.bus` or `ppc["bus"]` from the front, and gives it with points.
std::string take_name(Tokens& tokens) {
  if (tokens.empty() || tokens[0].kind != Token::Kind::name) return "";
  std::string name(tokens[0].spelling);
  for (tokens = tokens.subspan(1); tokens.size() >= 2 && name.size() < 200;) {
    const bool field = tokens[0].is(".") && tokens[1].kind == Token::Kind::name;
    const bool key =
        tokens.size() >= 3 && tokens[0].is("[") && tokens[1].kind == Token::Kind::text && tokens[2].is("]");
    if (!field && !key) break;
    name.append(".").append(
        tokens[1].spelling.substr(key ? 1 : 0, tokens[1].spelling.size() - (key ? 2 : 0)));
    tokens = tokens.subspan(key ? 3 : 2);
  }
  return name;
}

class ScriptReader {
 public:
  ScriptReader(const Text& text, Language language)
      : text_(text),
        language_(language),
        evaluator_(text, language, [this](const std::string& name) { return value_of(name); }) {}

  std::deque<Definition> read() && {
    for_each_statement(text_, language_, [&](const Statement& statement) {
      block_ = statement.block;
      offset_ = static_cast<std::size_t>(statement.tokens[0].spelling.data() - text_.content.data());
      used_.clear();
      read_statement(statement.tokens);
    });
    return std::move(definitions_);
  }

 private:
  struct Name {
    Definition* latest = nullptr;
    /// Assigned in more than one block, as in the branches of an if.
    bool branches = false;
  };

  Definition* latest(const std::string& name) {
    const auto found = names_.find(name);
    return found == names_.end() ? nullptr : found->second.latest;
  }

  const Value* value_of(const std::string& name) {
    static const Value unknown;
    const auto found = names_.find(name);
    if (found == names_.end()) return nullptr;
    Definition& definition = *found->second.latest;
    if (definition.changed_at || definition.value.is(Value::Kind::call) ||
        (found->second.branches && definition.block != block_))
      return &unknown;
    used_.push_back(&definition);
    return &definition.value;
  }

  void mark_changed(Definition* definition) const {
    if (definition != nullptr && !definition->changed_at) definition->changed_at = offset_;
  }

  void consume_used() const {
    for (Definition* const definition : used_) definition->consumed = true;
  }

  void define(const std::string& name, Value value) {
    Definition& definition =
        definitions_.emplace_back(Definition{name, offset_, block_, std::move(value), {}, std::nullopt});
    if (name.empty()) return;
    Name& known = names_[name];
    known.branches |= known.latest != nullptr && known.latest->block != block_;
    known.latest = &definition;
  }

  void read_statement(Tokens tokens) {
    const std::size_t equals = find_outside_brackets(tokens, [](const Token& token) {
      return token.kind == Token::Kind::symbol &&
             is_one_of(token.spelling, {"=", "+=", "-=", "*=", "/=", "|=", "&=", "^="});
    });
    if (equals == tokens.size()) return read_expression(tokens);
    Tokens target = tokens.first(equals);
    const std::string name = take_name(target);
    const bool annotated = language_ == Language::python && !target.empty() && target[0].is(":");
    if (!name.empty() && (target.empty() || annotated) && tokens[equals].is("="))
      return assign(name, tokens.subspan(equals + 1));
    if (!name.empty() && leaves_case_intact(name, target, language_ == Language::matlab ? 1 : 0)) return;
    change_owner_of(name);
    // Several names at once, as in "A, B = ..." or "[A, B] = ...".
    for (const Token& token : name.empty() || (!target.empty() && target[0].is(",")) ? target : Tokens())
      mark_changed(latest(std::string(token.spelling)));
  }

  /// `A[0][1] = 0` changes A, but `G.nodes[0]["colour"] = 1` changes no link of G.
  void change_owner_of(std::string name) {
    for (; !name.empty() && latest(name) == nullptr;
         name.resize(name.rfind('.') == std::string::npos ? 0 : name.rfind('.'))) {
    }
    if (Definition* const owner = latest(name); owner != nullptr && !makes_graph(owner->value, language_))
      mark_changed(owner);
  }

  void assign(const std::string& name, Tokens source) {
    if (source.size() > 3 && source[0].is("addedge") && source[2].is(name) &&
        add_to(latest(name), evaluator_.evaluate(source), 1))
      return;
    Value value = evaluator_.evaluate(source);
    const bool literal = value.is_literal();
    if (literal && name.find('.') != std::string::npos) change_dictionary_of(name);
    if (makes_graph(value, language_) || (literal && !value.items.empty())) consume_used();
    const bool uses_itself = std::ranges::any_of(
        source, [&](const Token& token) { return token.is(name.substr(name.rfind('.') + 1)); });
    Definition* const earlier = latest(name);
    if (literal || makes_graph(value, language_)) return define(name, std::move(value));
    // A name that is given something new in another function is another variable.
    if (earlier != nullptr && (uses_itself || earlier->block == block_)) return mark_changed(earlier);
    note_derived_graph(source);
    define(name, std::move(value));
  }

  /// `graph["e"] = [...]` changes the dictionary `graph`.
  void change_dictionary_of(const std::string& name) {
    if (Definition* const owner = latest(name.substr(0, name.rfind('.')));
        owner != nullptr && owner->value.is(Value::Kind::dictionary))
      mark_changed(owner);
  }

  /// `H = rmedge(G, 1, 2)` makes it doubtful that G is the script's network.
  void note_derived_graph(Tokens source) {
    if (source.size() > 2 && is_one_of(source[0].spelling, {"addedge", "rmedge", "addnode", "rmnode"}))
      mark_changed(latest(std::string(source[2].spelling)));
  }

  /// `skipped` arguments are the graph itself.
  bool add_to(Definition* graph, Value call, std::ptrdiff_t skipped) {
    if (graph == nullptr || !makes_graph(graph->value, language_)) return false;
    if (call.is(Value::Kind::call) && std::ssize(call.items) >= skipped)
      call.items.erase(call.items.begin(), call.items.begin() + skipped);
    if (!graph->changed_at && graph->block == block_ && call.is(Value::Kind::call) &&
        is_literal_addition(call)) {
      graph->additions.push_back(std::move(call));
      consume_used();
    } else {
      mark_changed(graph);
    }
    return true;
  }

  void read_expression(Tokens tokens) {
    const bool returns = tokens[0].is("return");
    const bool deletes = tokens[0].is("del");
    if (returns || deletes) tokens = tokens.subspan(1);
    Tokens rest = tokens;
    const std::string name = take_name(rest);
    if (deletes) return change_owner_of(rest.empty() ? "" : name);
    const std::size_t point = name.rfind('.');
    const std::string method = name.substr(point + 1);
    const auto is_list_method = [](const Token& token) {
      return is_one_of(token.spelling, {"append", "extend", "insert", "remove", "pop", "add", "discard",
                                        "update", "clear", "fill", "setdefault"});
    };
    if (changes_graph(method) && rest.size() > 1 && rest[0].is("(")) {
      // The method alone is a call that the evaluator can read.
      if (point != std::string::npos &&
          add_to(latest(name.substr(0, point)), evaluator_.evaluate(tokens.last(rest.size() + 1)), 0))
        return;
      if (Definition* const given = latest(std::string(rest[1].spelling));
          given != nullptr && makes_graph(given->value, language_))
        mark_changed(given);
    }
    if (find_outside_brackets(tokens, is_list_method) < tokens.size()) return change_owner_of(name);
    if (tokens.empty() || (!name.empty() && rest.empty())) return;
    Value value = evaluator_.evaluate(tokens.first(tokens.size() - (tokens.back().is(",") ? 1 : 0)));
    // MATLAB users often draw a graph without naming it.
    if (value.is(Value::Kind::call) && !value.items.empty() && makes_graph(value.items[0], language_))
      value = Value(std::move(value.items[0]));
    if (!makes_graph(value, language_) && !(value.is_literal() && !value.items.empty())) return;
    consume_used();
    const bool named = returns || makes_graph(value, language_);
    define(named ? "ans" : "", std::move(value));
  }

  const Text& text_;
  Language language_;
  Evaluator evaluator_;
  std::deque<Definition> definitions_;
  std::map<std::string, Name> names_;
  std::size_t block_ = 0;
  std::size_t offset_ = 0;
  /// The definitions that the current statement has looked up.
  std::vector<Definition*> used_;
};

}  // namespace

std::deque<Definition> find_definitions(const Text& text, Language language) {
  return ScriptReader(text, language).read();
}

}  // namespace iabc::reading
