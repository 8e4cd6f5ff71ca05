#include "files/read/code/script.hpp"

#include <algorithm>
#include <map>

#include "core/support/words.hpp"
#include "files/literals/code_values.hpp"
#include "files/read/arrays/matpower.hpp"
#include "files/read/code/functions.hpp"
#include "files/read/code/graph_calls.hpp"
#include "files/read/code/imports.hpp"
#include "files/read/code/rivals.hpp"

namespace iabc::reading {
namespace {

/// The order of links does not matter, nor that of a node's neighbours.
bool is_harmless_reordering(const Definition& definition, int depth) {
  const Value& value = definition.value;
  if (depth > 0) return value.is(Value::Kind::dictionary) || hints({definition.name}, {"neigh", "nbr"});
  return hints({definition.name}, {"edge", "link"}) ||
         (!value.items.empty() && value.items[0].is(Value::Kind::tuple));
}

class ScriptReader {
 public:
  ScriptReader(const Text& text, Language language)
      : text_(text),
        language_(language),
        evaluator_(text, language, [this](const std::string& name) { return value_of(name); }) {}

  std::deque<Definition> read() && {
    const auto visit = [&](const Statement& statement) {
      statement_ = statement;
      used_.clear();
      if (!is_python() || !imports_.follow(statement.tokens)) read_statement(statement.tokens);
    };
    if (is_python() && text_.content.find("def") != std::string_view::npos) {
      const KeptStatements statements(text_, language_);
      functions_ = Functions(statements.all());
      std::ranges::for_each(statements.all(), visit);
    } else {
      for_each_statement(text_, language_, visit);
    }
    for (Definition& definition : definitions_) {
      if (runs_text_at_ > definition.offset) mark_changed(definition, runs_text_at_);
      if (loads_at_ > definition.offset && !definition.lent) definition.lent = {loads_at_, "load"};
    }
    return std::move(definitions_);
  }

 private:
  struct Share {
    Definition* definition;
    /// How deep in the definition the shared part lies.
    int depth;
  };
  struct Name {
    Definition* latest = nullptr;
    /// Assigned in more than one block, as in the branches of an if.
    bool branches = false;
    /// The other definitions that a change through this name reaches.
    std::vector<Share> shares;
    /// Declared so in MATLAB, where a function above its definition may change it.
    bool is_global = false;
    std::optional<std::size_t> changed_early_at;
    /// For a lambda: what it may do to an argument.
    std::optional<Change> lambda_change;
  };

  bool is_python() const { return language_ == Language::python; }
  bool is_graph(const Definition& definition) const { return makes_graph(definition.value, language_); }

  Definition* latest(std::string_view name) {
    const auto found = names_.find(name);
    return found == names_.end() ? nullptr : found->second.latest;
  }

  const Value* value_of(const std::string& name) {
    static const Value unknown;
    Definition* const definition = latest(name);
    if (definition == nullptr) return nullptr;
    if (definition->changed_at || definition->value.is(Value::Kind::call) ||
        (names_[name].branches && definition->block != statement_.block))
      return &unknown;
    used_.push_back(definition);
    return &definition->value;
  }

  Value evaluate(Tokens tokens) {
    Value value = evaluator_.evaluate(tokens);
    const auto resolve = [&](Value& call) {
      if (!is_python() || !call.is(Value::Kind::call)) return;
      // Only igraph's class has this keyword.
      call.text = call.text == "Graph" && call.find({"directed"}) != nullptr && !functions_.defines("Graph")
                      ? "igraph.Graph"
                      : imports_.resolved(call.text);
    };
    resolve(value);
    if (value.is(Value::Kind::call) && !value.items.empty()) resolve(value.items[0]);
    return value;
  }

  static void mark_changed(Definition& definition, std::size_t offset) {
    if (!definition.changed_at) definition.changed_at = offset;
  }

  void apply(Change change, Definition& definition, std::size_t offset) const {
    if (change.depth < 0) return;
    if (is_graph(definition) && change.kind != Change::Kind::links) {
      if (change.kind == Change::Kind::items && !definition.annotated_at) definition.annotated_at = offset;
    } else if (change.kind != Change::Kind::order || !is_harmless_reordering(definition, change.depth)) {
      mark_changed(definition, offset);
      // A copy that is changed like a graph is one.
      if (change.kind == Change::Kind::links && definition.building == Building::something &&
          copies_graph_.contains(&definition))
        definition.building = Building::graph;
    }
  }

  /// The definitions that a name such as `cfg.links` reaches, each with the depth of what is named in it.
  std::vector<Share> reached_by(std::string_view name) {
    std::vector<Share> reached;
    if (functions_.is_parameter(statement_.function, name)) return reached;
    for (int depth = 0; !name.empty(); name = without_last_part(name), ++depth) {
      auto found = names_.find(name);
      // An object's attribute was defined as one of self.
      if (found == names_.end() && name.find('.') != std::string_view::npos)
        found = names_.find("self." + std::string(last_part(name)));
      if (found == names_.end()) continue;
      if (found->second.latest != nullptr) reached.push_back({found->second.latest, depth});
      for (const Share& share : found->second.shares)
        reached.push_back({share.definition, share.depth + depth});
      if (!is_python()) break;
    }
    return reached;
  }

  void follow(const Effect& effect) {
    if (const auto found = names_.find(effect.name);
        found != names_.end() && found->second.is_global && found->second.latest == nullptr)
      found->second.changed_early_at = statement_.offset;
    const auto callee = names_.find(effect.other);
    const std::optional<Change> by_lambda =
        callee == names_.end() ? std::nullopt : callee->second.lambda_change;
    for (const auto& [definition, depth] : reached_by(effect.name)) {
      const int inside = depth + effect.change.depth;
      if (effect.kind == Effect::Kind::changes)
        apply({effect.change.kind, inside}, *definition, statement_.offset);
      const bool can_change =
          is_graph(*definition) ? inside <= 0
                                : !definition->value.items.empty() || definition->building != Building::none;
      if (effect.kind != Effect::Kind::passes || !can_change) continue;
      if (by_lambda) apply({by_lambda->kind, inside + by_lambda->depth}, *definition, statement_.offset);
      for (const Functions::Site& site : functions_.changes_to_argument(effect))
        apply({site.change.kind, inside + site.change.depth}, *definition, site.offset);
      if (!definition->lent && inside <= 0 && !functions_.defines(effect.other) &&
          !imports_.is_familiar(effect.other) &&
          !is_one_of(last_part(effect.other), {"dot", "format", "append", "imshow", "add_edges_from",
                                               "add_weighted_edges_from", "add_nodes_from"}))
        definition->lent = {statement_.offset, effect.other};
    }
  }

  /// After `B = A`, a change through either name changes both.
  void share(const std::string& alias, const std::string& source, const std::vector<Share>& reached,
             int depth) {
    constexpr std::size_t most_shares = 64;
    Name& name = names_[alias];
    for (const auto& [definition, inside] : reached) {
      const bool is_container = !definition->value.items.empty() || definition->building != Building::none;
      if (definition == name.latest || (is_graph(*definition) ? inside + depth > 0 : !is_container)) continue;
      if (name.shares.size() < most_shares) name.shares.push_back({definition, inside + depth});
      if (statement_.function == 0 || alias.starts_with("self.") || alias.ends_with(')')) {
        for (const Functions::Site& site : functions_.changes_to_global(alias))
          apply({site.change.kind, inside + depth + site.change.depth}, *definition, site.offset);
      }
      if (name.latest == nullptr || name.latest->offset != statement_.offset) continue;
      if (inside + depth >= 0 && name.latest->building == Building::something)
        name.latest->building = Building::none;
      if (std::vector<Share>& back = names_[source].shares;
          name.latest->value.is_literal() && back.size() < most_shares)
        back.push_back({name.latest, -depth});
    }
  }

  void consume_used() const {
    for (Definition* const definition : used_) definition->consumed = true;
  }

  Definition& define(const std::string& name, Value value, Building building = Building::none) {
    Definition& definition = definitions_.emplace_back();
    definition.name = name;
    definition.offset = statement_.offset;
    definition.block = statement_.block;
    definition.function = statement_.function;
    definition.value = std::move(value);
    definition.building = building;
    if (name.empty()) return definition;
    Name& known = names_[name];
    known.branches |= known.latest != nullptr && known.latest->block != statement_.block;
    // After a branch, the name may still stand for what it stood for before.
    if (!known.branches) known.shares.clear();
    known.latest = &definition;
    if (known.is_global && known.changed_early_at) mark_changed(definition, *known.changed_early_at);
    if (statement_.function == 0 || name.starts_with("self.")) {
      for (const Functions::Site& site : functions_.changes_to_global(name))
        apply(site.change, definition, site.offset);
    }
    return definition;
  }

  /// Commands that reach variables without naming them in an expression.
  void follow_command(Tokens tokens) {
    const std::string_view word = tokens[0].spelling;
    if (is_one_of(word, {"eval", "evalin", "assignin", "exec", "globals"})) runs_text_at_ = statement_.offset;
    if (is_python()) return;
    if (word == "load") loads_at_ = statement_.offset;
    for (const Token& token : word == "global" ? tokens.subspan(1) : Tokens())
      names_[std::string(token.spelling)].is_global = true;
  }

  void read_statement(Tokens tokens) {
    follow_command(tokens);
    const std::size_t equals = statement_.body == 0 ? find_assignment(tokens) : tokens.size();
    Tokens target = tokens.first(equals);
    const std::string name = take_name(target);
    const bool assigns = equals < tokens.size();
    if (assigns && !name.empty() && leaves_case_intact(name, target, is_python() ? 0 : 1)) return;
    if (!assigns && statement_.body == 0 && extends_graph(tokens)) return;

    const std::vector<Effect> effects = effects_of(statement_, language_);
    std::vector<std::vector<Share>> shared;
    for (const Effect& effect : effects) {
      shared.push_back(effect.kind == Effect::Kind::shares ? reached_by(effect.name) : std::vector<Share>());
      if (effect.kind == Effect::Kind::changes || effect.kind == Effect::Kind::passes) follow(effect);
    }
    const bool is_plain = assigns && !name.empty() && tokens[equals].is("=") &&
                          (target.empty() || (is_python() && target[0].is(":")));
    if (is_plain) assign(name, tokens.subspan(equals + 1));
    if (!assigns && statement_.body == 0) read_expression(tokens);
    for (std::size_t index = 0; index < effects.size(); ++index) {
      const Effect& effect = effects[index];
      if (effect.kind == Effect::Kind::changes && is_plain && equals + 1 < tokens.size() &&
          tokens[equals + 1].is("lambda"))
        names_[name].lambda_change = effect.change;
      if (effect.kind == Effect::Kind::rebinds && !is_plain) rebind(effect.name);
      if (effect.kind == Effect::Kind::shares)
        share(effect.other == returned ? functions_.result_name(statement_.function) : effect.other,
              effect.name, shared[index], effect.change.depth);
    }
  }

  /// By a loop, or as one of several names.
  void rebind(const std::string& name) {
    Definition* const earlier = latest(name);
    if (earlier != nullptr && earlier->function == statement_.function) {
      mark_changed(*earlier, statement_.offset);
      names_[name].shares.clear();
    } else {
      define(name, {},
             statement_.body == 0 && network_rank(name) == 3 ? Building::something : Building::none);
    }
  }

  void assign(const std::string& name, Tokens source) {
    const bool as_function = source.size() > 3 && source[0].is("addedge") && source[2].is(name);
    const bool as_method = source.size() > 4 && source[0].is(name) && source[2].is("addedge");
    if ((as_function || as_method) &&
        add_to(latest(name), source.subspan(as_method ? 2 : 0), as_function ? 1 : 0))
      return;
    Value value = evaluate(source);
    // The global of that name is only a guess at what the function is given.
    const auto is_parameter = [&](const Definition* used) {
      return functions_.is_parameter(statement_.function, used->name) &&
             used->function != statement_.function;
    };
    if (value.is_literal() && std::ranges::any_of(used_, is_parameter)) {
      define(name, {});
      return;
    }
    const bool literal = value.is_literal();
    if (makes_graph(value, language_) || (literal && !value.items.empty())) consume_used();
    const Building building = building_of(source, value);
    const bool uses_itself =
        std::ranges::any_of(source, [&](const Token& token) { return token.is(last_part(name)); });
    Definition* const earlier = latest(name);
    // A name that is given something new in another function is another variable.
    if (!literal && !makes_graph(value, language_) && earlier != nullptr &&
        (uses_itself || earlier->block == statement_.block)) {
      earlier->building =
          std::max(earlier->building, earlier->value.items.empty() ? building : Building::none);
      return mark_changed(*earlier, statement_.offset);
    }
    const Definition& definition = define(name, std::move(value), building);
    const auto names_graph = [&](const Token& token) {
      return latest(token.spelling) != nullptr && is_graph(*latest(token.spelling));
    };
    if (building == Building::something && std::ranges::any_of(source, names_graph))
      copies_graph_.insert(&definition);
  }

  Building building_of(Tokens source, const Value& value) {
    const Building building = building_in(source, value, language_);
    if (building != Building::something) return building;
    const std::string first = take_name(source);
    const bool is_indexed = latest(first) != nullptr && !source.empty() && source[0].opens();
    // What an unknown function makes of a literal is listed as an assumption.
    const bool only_lends =
        value.is(Value::Kind::call) && is_python() && !functions_.defines(first) &&
        !imports_.is_familiar(first) &&
        std::ranges::any_of(used_, [](const Definition* used) { return used->lent.has_value(); });
    return is_indexed || only_lends ? Building::none : building;
  }

  /// `skipped` arguments of the call are the graph itself.
  bool add_to(Definition* graph, Tokens tokens, std::ptrdiff_t skipped) {
    if (graph == nullptr || !is_graph(*graph)) return false;
    Value call = evaluator_.evaluate(tokens);
    if (!call.is(Value::Kind::call) || std::ssize(call.items) < skipped) return false;
    call.items.erase(call.items.begin(), call.items.begin() + skipped);
    if (graph->changed_at || graph->block != statement_.block || !is_literal_addition(call)) return false;
    graph->additions.push_back(std::move(call));
    consume_used();
    return true;
  }

  /// Whether the statement is a call that adds literals to a graph, or one whose result MATLAB drops.
  bool extends_graph(Tokens tokens) {
    Tokens rest = tokens;
    const std::string name = take_name(rest);
    if (rest.size() < 2 || !rest[0].is("(")) return false;
    const std::string_view owner = without_last_part(name);
    // The method alone is a call that the evaluator can read.
    if (is_python())
      return last_part(name).starts_with("add_") && add_to(latest(owner), tokens.last(rest.size() + 1), 0);
    Definition* const graph = latest(owner.empty() ? rest[1].spelling : owner);
    if (graph == nullptr || !is_one_of(last_part(name), {"addedge", "rmedge", "addnode", "rmnode"}))
      return false;
    if (!graph->discarded_at) graph->discarded_at = statement_.offset;
    return true;
  }

  void read_expression(Tokens tokens) {
    const bool returns = tokens[0].is("return");
    if (returns) tokens = tokens.subspan(1);
    Tokens rest = tokens;
    if (tokens.empty() || (!take_name(rest).empty() && rest.empty())) return;
    Value value = evaluate(tokens.first(tokens.size() - (tokens.back().is(",") ? 1 : 0)));
    // MATLAB users often draw a graph without naming it.
    if (value.is(Value::Kind::call) && !value.items.empty() && makes_graph(value.items[0], language_))
      value = Value(std::move(value.items[0]));
    if (!makes_graph(value, language_) && !(value.is_literal() && !value.items.empty())) return;
    consume_used();
    const bool named = returns || makes_graph(value, language_);
    Definition& definition = define(named ? "ans" : "", std::move(value));
    if (!returns) return;
    for (const Functions::Site& site :
         functions_.changes_to_global(functions_.result_name(statement_.function)))
      apply(site.change, definition, site.offset);
  }

  const Text& text_;
  Language language_;
  Evaluator evaluator_;
  Functions functions_;
  Imports imports_;
  std::deque<Definition> definitions_;
  std::map<std::string, Name, std::less<>> names_;
  /// What code made of a graph, and may be a copy of it.
  std::set<const Definition*> copies_graph_;
  Statement statement_;
  /// Where the script last runs a text as code, which may change anything before it.
  std::size_t runs_text_at_ = 0;
  /// Where MATLAB last loads variables from a file.
  std::size_t loads_at_ = 0;
  /// The definitions that the current statement has looked up.
  std::vector<Definition*> used_;
};

}  // namespace

std::deque<Definition> find_definitions(const Text& text, Language language) {
  return ScriptReader(text, language).read();
}

}  // namespace iabc::reading
