#include "files/stored/answer.hpp"

#include <fmt/format.h>

#include "files/stored/versioned.hpp"
#include "iabc/error.hpp"

namespace iabc::stored {
namespace {

class AnswerReader {
 public:
  AnswerReader(const Text& text, const Network& network)
      : text_(text), answer_(parse_versioned(text_, "an answer of iabc")), network_(network) {}

  std::vector<Claim> claims() {
    if (!has(answer_, "witness")) text_.fail(1, "this answer has no witness; only a failure comes with one");
    std::vector<Claim> found{claim("witness")};
    found[0].lose = count("lose").value_or(0);
    if (const auto r = count("r")) {
      if (answer_.contains("verdict")) {
        found[0].robustness = {*r, count("s").value_or(1)};
        return found;
      }
      found[0].robustness = {count("r_at_most").value_or(*r) + 1, 1};
      if (!has(answer_, "s_witness")) return found;
      found.push_back(claim("s_witness"));
      found[1].lose = found[0].lose;
      found[1].robustness = {*r, count("s_at_most").value_or(count("s").value_or(0)) + 1};
      return found;
    }
    found[0].faults = count("faults");
    found[0].miss = count("miss").value_or(0);
    found[0].lag = count("lag").value_or(0);
    if (!found[0].faults && answer_.contains("at_most")) {
      const auto at_most = count("at_most");
      found[0].faults = at_most ? *at_most + 1 : 0;
    }
    if (has(answer_, "model")) found[0].model = model();
    if (answer_.value("repeating", Json()) == true) found[0].repetition = {count("memory"), rule()};
    found[0].is_about_hull = answer_.value("rule", Json()) == "hull";
    return found;
  }

 private:
  using Json = nlohmann::json;

  static bool has(const Json& object, const char* key) {
    return object.contains(key) && !object[key].is_null();
  }

  [[noreturn]] void fail(const char* key, const std::string& expected) const {
    const std::size_t offset = text_.content.find(fmt::format("\"{}\"", key));
    text_.fail_at(offset == std::string::npos ? 0 : offset, fmt::format("\"{}\" must be {}", key, expected));
  }

  Model model() const {
    try {
      return parse_model(answer_["model"].is_string() ? answer_["model"].get<std::string>() : "");
    } catch (const InputError&) {
      fail("model", "link, link-local, node, node-local or malicious");
    }
  }

  std::optional<Rule> rule() const {
    if (!has(answer_, "rule")) return std::nullopt;
    if (answer_["rule"] != "trimmed" && answer_["rule"] != "wmsr") fail("rule", "trimmed or wmsr");
    return parse_rule(answer_["rule"].get<std::string>());
  }

  std::optional<std::uint32_t> count(const char* key) const {
    if (!has(answer_, key)) return std::nullopt;
    if (!answer_[key].is_number_unsigned() || answer_[key] > max_links) fail(key, "a whole number");
    return answer_[key].get<std::uint32_t>();
  }

  Claim claim(const char* key) const {
    const Json& witness = answer_[key];
    if (!witness.is_object() || !has(witness, "left") || !has(witness, "right"))
      fail(key, R"(an object with "left" and "right")");
    Claim claim;
    const auto nodes = [&](const Json& names, const char* field) {
      if (!names.is_array()) fail(field, "a list");
      std::vector<NodeId> found;
      for (const Json& name : names) {
        if (!name.is_string()) fail(field, "made of node names, in quotes");
        const auto node = network_.find(name.get<std::string>());
        if (!node) claim.stranger = name.get<std::string>();
        found.push_back(node.value_or(0));
      }
      return found;
    };
    claim.witness.left = nodes(witness["left"], "left");
    claim.witness.right = nodes(witness["right"], "right");
    if (has(witness, "faulty_nodes"))
      claim.witness.faulty_nodes = nodes(witness["faulty_nodes"], "faulty_nodes");
    if (has(witness, "third")) claim.third = nodes(witness["third"], "third");
    if (has(witness, "lost_nodes")) claim.witness.lost_nodes = nodes(witness["lost_nodes"], "lost_nodes");
    if (has(answer_, "leaders")) claim.leaders = nodes(answer_["leaders"], "leaders");
    if (has(answer_, "trusted")) claim.trusted = nodes(answer_["trusted"], "trusted");
    const auto read_links = [&](const char* field, std::vector<Link>& links,
                                std::vector<std::uint32_t>& numbers) {
      for (Json pair : witness.value(field, Json())) {
        const bool numbered =
            pair.is_array() && pair.size() == 3 && pair[2].is_number_unsigned() && pair[2] <= max_links;
        numbers.push_back(numbered ? pair[2].get<std::uint32_t>() : 1);
        if (numbered) pair.erase(2);
        const std::vector<NodeId> ends = nodes(pair, field);
        if (ends.size() != 2) fail(field, "a list of pairs, each perhaps with the number of a parallel link");
        links.push_back({ends[0], ends[1]});
      }
    };
    read_links("faulty_links", claim.witness.faulty_links, claim.witness.faulty_link_numbers);
    read_links("missed_links", claim.witness.missed_links, claim.witness.missed_link_numbers);
    return claim;
  }

  const Text& text_;
  const Json answer_;
  const Network& network_;
};

}  // namespace

std::vector<Claim> read_claims(const Text& text, const Network& network) {
  return AnswerReader(text, network).claims();
}

}  // namespace iabc::stored
