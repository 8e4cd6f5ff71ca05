// Turns the user's questions into the solver's, and its solutions into verified witnesses.
#pragma once

#include <functional>

#include "check/solver/certifier.hpp"
#include "check/solver/checkpoint.hpp"
#include "check/solver/ladder.hpp"

namespace iabc::solver {

/// Throws std::logic_error if the verifier finds a flaw.
Witness verified_witness(const Network& network, const Solution& solution, const Threat& threat);

Witness verified_robustness_witness(const Network& network, const Solution& solution, std::uint32_t r,
                                    std::uint32_t s, std::uint32_t lose = 0);

class Checker {
 public:
  /// Keeps references to its arguments. The network has only the links that count in the model, and the trust
  /// is that of every threat that is asked about.
  Checker(const Network& network, const SearchOptions& options, Explorer* explorer = nullptr,
          Trust trust = {})
      : network_(network), options_(options), schedule_(network, options, explorer, std::move(trust)) {
    if (options.certifies()) certifier_.emplace(schedule_, options);
  }

  /// With `subject`, the certificate is about that, and its preface leads to this network and threat.
  CheckResult check(const Threat& threat, const std::optional<Subject>& subject = std::nullopt);
  ToleranceResult tolerance(const Threat& threat);
  RobustnessResult robustness(RobustnessGoal goal, std::uint32_t lose);
  RobustnessCheck check_robustness(std::uint32_t r, std::uint32_t s, std::uint32_t lose);

 private:
  struct Outcome {
    const Standing& standing;
    /// Where it fails: the level of the witness, which is one for all higher levels. Otherwise the highest
    /// that is proved.
    std::uint32_t level;
  };

  /// Level 0 must hold, unless it is the one asked. Progress shows the levels less `shift`.
  Outcome decide(const Ladder::Levels& levels, std::uint32_t level, const char* quantity,
                 std::uint32_t shift = 0);
  void pulse(const Ladder& ladder, const char* quantity, std::uint32_t shift = 0);
  /// Each of these tells the certifier what the question stands for.
  Question asked(const Threat& threat);
  Question asked(std::uint32_t r, std::uint32_t s, std::uint32_t lose);
  /// So that what is proved is certified even if the next level takes all the time.
  void certify_early(const Ladder& ladder, const Question& proved);
  /// Empty unless that is wanted. The question must hold, or be empty.
  std::optional<bool> certify(const std::optional<Question>& question);
  std::optional<bool> certify_robustness(std::uint32_t r, std::uint32_t s, std::uint32_t lose);
  Witness fault_witness(const Threat& threat);
  Witness robustness_witness(std::uint32_t r, std::uint32_t s, std::uint32_t lose);
  void resume(const std::function<std::string()>& task);
  void save();
  /// Reports progress and saves the checkpoint, when they are due.
  void pulse(const std::function<std::string()>& describe);

  const Network& network_;
  const SearchOptions& options_;
  Schedule schedule_;
  std::optional<Checkpoint> checkpoint_;
  std::optional<Certifier> certifier_;
  double next_report_seconds_ = 1;
  double saved_at_seconds_ = 0;
};

}  // namespace iabc::solver
