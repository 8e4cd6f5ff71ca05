#include <fmt/format.h>

#include "check/verifier/saved_certificate.hpp"
#include "core/threat/phrases.hpp"
#include "files/stored/answer.hpp"
#include "iabc/hull.hpp"
#include "iabc/options.hpp"
#include "iabc/repeating.hpp"
#include "iabc/text.hpp"
#include "iabc/verify.hpp"

namespace iabc {
namespace {

Threat threat_claimed(const stored::Claim& claim, const VerifyOptions& options, const Text& answer) {
  if (options.r || options.s) answer.fail(1, "this answer is about faults, and not about robustness");
  const auto faults = options.faults ? options.faults : claim.faults;
  if (!faults)
    answer.fail(1, "the answer does not say how many faults it is about; give " + option::faults());
  return Threat({.model = options.model.value_or(claim.model.value_or(Model::link)),
                 .faults = *faults,
                 .lose = options.lose.value_or(claim.lose),
                 .miss = options.miss.value_or(claim.miss),
                 .lag = options.lag.value_or(claim.lag),
                 .trusted = options.trusted.empty() ? claim.trusted : options.trusted});
}

Verification examine_claim(const Network& network, const stored::Claim& claim, const VerifyOptions& options,
                           const Text& answer) {
  if (claim.repetition)
    answer.fail(1, "this answer is about snapshots that repeat; read the network with " + option::time() +
                       ", as a whole");
  if (claim.stranger) return {"the network has no node " + quote(*claim.stranger), {}};
  if (claim.robustness) {
    const std::uint32_t r = options.r.value_or(claim.robustness->first);
    const std::uint32_t s = options.s.value_or(claim.robustness->second);
    const std::uint32_t lose = options.lose.value_or(claim.lose);
    if (claim.leaders.empty())
      return {find_robustness_flaw_after_losses(network, claim.witness, r, s, lose),
              {fmt::format("is not ({}, {})-robust{}", r, s, losses_phrase(lose))}};
    return {find_leader_flaw(network, claim.witness, claim.leaders, r),
            {"is not " + robust_phrase(r, 1, claim.leaders.size())}};
  }
  const Threat threat = threat_claimed(claim, options, answer);
  if (claim.is_about_hull)
    return {find_hull_flaw(network, {claim.witness, claim.third}, threat),
            {"does not tolerate " + faults_phrase(threat) + " under the hull rule"}};
  return {find_flaw_under(network, claim.witness, threat), {"does not tolerate " + faults_phrase(threat)}};
}

Verification verify_text(const Network& network, const Text& answer, const VerifyOptions& options) {
  Verification all;
  for (const stored::Claim& claim : stored::read_claims(answer, network)) {
    const Verification one = examine_claim(network, claim, options, answer);
    if (one.flaw) return {one.flaw, {}};
    all.shown.push_back(one.shown.at(0));
  }
  return all;
}

Verification verify_text(const Snapshots& snapshots, const Text& answer, const VerifyOptions& options,
                         Repetition repetition) {
  const stored::Claim claim = stored::read_claims(answer, snapshots.nodes().network).at(0);
  if (!claim.repetition)
    answer.fail(1, "this answer is about one network, and " + option::time() +
                       " gives many snapshots; choose one by its time");
  if (claim.stranger) return {"the network has no node " + quote(*claim.stranger), {}};
  if (!repetition.memory) repetition.memory = claim.repetition->memory;
  if (!repetition.rule) repetition.rule = claim.repetition->rule;
  const Threat threat = threat_claimed(claim, options, answer);
  if (auto flaw = find_repeating_flaw(snapshots, claim.witness, threat, repetition))
    return {std::move(flaw), {}};
  return {std::nullopt,
          {"does not tolerate " + faults_phrase(threat) + ", when its snapshots are played over and over"}};
}

}  // namespace

Verification verify_file(const Snapshots& snapshots, const std::string& path, const VerifyOptions& options,
                         const Repetition& repetition) {
  if (is_certificate(path))
    return verify_certificate(snapshots.nodes().network, &snapshots, path, options, repetition);
  return verify_text(snapshots, load_text(path), options, repetition);
}

Verification verify_json(const Snapshots& snapshots, std::string json, const VerifyOptions& options,
                         const Repetition& repetition) {
  return verify_text(snapshots, decode("the answer", std::move(json)), options, repetition);
}

Verification verify_file(const Network& network, const std::string& path, const VerifyOptions& options) {
  if (is_certificate(path)) return verify_certificate(network, nullptr, path, options, {});
  return verify_text(network, load_text(path), options);
}

Verification verify_json(const Network& network, std::string json, const VerifyOptions& options) {
  return verify_text(network, decode("the answer", std::move(json)), options);
}

}  // namespace iabc
