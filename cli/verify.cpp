#include <fmt/format.h>

#include "commands.hpp"
#include "common_options.hpp"
#include "iabc/error.hpp"
#include "present/answers.hpp"
#include "present/phrases.hpp"
#include "stored/answer.hpp"
#include "support/words.hpp"
#include "terminal.hpp"

namespace iabc::cli {
namespace {

class Verify : public Command {
  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.option({"ANSWER", "FILE", "What `check --json` or `robustness --json` printed", true},
                     answer_path_);
    arguments.option({"-f,--faults", "F", "Verify for this many faults (default: the answer's)"}, faults_);
    arguments.words(
        {"--model", "NAME", "Verify for this model (default: the answer's, or link)", false, model_names()},
        [this](const std::string& word) { model_ = parse_model(word); });
    arguments.option({"--lose", "K", "Verify for this many dead nodes (default: the answer's)"}, lose_);
    declare_json(arguments, json_);
    network_.declare_options(arguments);
  }

  int run() override {
    const Network network = network_.load().network;
    std::optional<std::string> flaw;
    std::string shown;
    for (const stored::Claim& claim : stored::read_claims(answer_path_, network)) {
      if (!flaw) flaw = examine(network, claim, shown);
    }
    if (json_) {
      print(present::verification_json(network, flaw));
    } else if (flaw) {
      print(answer_text(network, fmt::format("Not valid: {}.\n", *flaw),
                        "if the network has changed, run iabc check " + network_.as_typed()));
    } else {
      print(answer_text(network, shown));
    }
    return flaw ? no : yes;
  }

  /// Appends to `shown` what the claim proves if it has no flaw.
  std::optional<std::string> examine(const Network& network, const stored::Claim& claim,
                                     std::string& shown) const {
    if (claim.stranger) return "the network has no node " + quote(*claim.stranger);
    if (claim.robustness && !claim.leaders.empty()) {
      const std::uint32_t r = claim.robustness->first;
      shown += fmt::format("Valid: the witness shows that the network is not {}.\n",
                           present::robust_phrase(r, 1, claim.leaders.size()));
      return find_leader_flaw(network, claim.witness, claim.leaders, r);
    }
    if (claim.robustness) {
      const auto [r, s] = *claim.robustness;
      shown += fmt::format("Valid: the witness shows that the network is not ({}, {})-robust.\n", r, s);
      return find_robustness_flaw(network, claim.witness, r, s);
    }
    const auto faults = faults_ ? faults_ : claim.faults;
    if (!faults)
      throw InputError(answer_path_, 1, "the answer does not say how many faults it is about; give -f");
    const std::uint32_t lose = lose_.value_or(claim.lose);
    const Model model = model_.value_or(claim.model.value_or(Model::link));
    shown += fmt::format("Valid: the witness shows that the network does not tolerate {}.\n",
                         present::faults_phrase(model, *faults, lose));
    return find_flaw_with_losses(network, claim.witness, model, *faults, lose);
  }

  NetworkArgument network_;
  std::string answer_path_;
  std::optional<std::uint32_t> faults_;
  std::optional<std::uint32_t> lose_;
  std::optional<Model> model_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace iabc::cli
