#include "check/verifier/saved_certificate.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>

#include "check/certificate/file.hpp"
#include "check/verifier/claims.hpp"
#include "check/verifier/windows.hpp"
#include "core/threat/requirements.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "iabc/text.hpp"

namespace iabc {
namespace {

/// With the network's own numbers for its nodes.
Inquiry named_question(const certificate::Header& header, const Network& network) {
  Inquiry inquiry = inquiry_of(header.claim);
  for (std::vector<NodeId>* nodes : {&inquiry.trusted, &inquiry.leaders}) {
    for (NodeId& node : *nodes) {
      const std::optional<NodeId> found = network.find(header.names[node]);
      if (!found)
        throw certificate::Rejection("it is for a network with a node " + quote(header.names[node]));
      node = *found;
    }
  }
  return inquiry;
}

Inquiry question_asked(const Inquiry& named, const VerifyOptions& options) {
  const bool asks_faults =
      options.faults || options.model || options.miss || options.lag || !options.trusted.empty();
  if (asks_faults && (options.r || options.s))
    throw InputError(
        fmt::format("{} and {} are about robustness, and go with no fault model", option::r(), option::s()));
  const std::uint32_t lose = options.lose.value_or(named.lose);
  if (options.r || options.s || (!asks_faults && !named.is_about_faults())) {
    if (!options.r && named.is_about_faults()) throw InputError(option::s() + " needs " + option::r());
    const std::uint32_t s = options.s.value_or(options.r ? 1 : named.s);
    if (s == 0) throw InputError("s must be at least 1");
    const bool has_leaders = s == 1 && lose == 0 && !named.is_about_faults();
    return {.kind = Inquiry::Kind::robustness_level,
            .r = options.r.value_or(named.r),
            .s = s,
            .lose = lose,
            .leaders = has_leaders ? named.leaders : std::vector<NodeId>()};
  }
  if (!options.faults && !named.is_about_faults())
    throw InputError("this certificate is about robustness; to try it for faults, give " + option::faults());
  return under(Threat({.model = options.model.value_or(named.model),
                       .faults = options.faults.value_or(named.faults),
                       .lose = lose,
                       .miss = options.miss.value_or(named.miss),
                       .lag = options.lag.value_or(named.lag),
                       .trusted = options.trusted.empty() ? named.trusted : options.trusted}),
               Inquiry());
}

}  // namespace

bool is_certificate(const std::string& path) {
  std::error_code ignored;
  if (path.find('\0') != std::string::npos || !std::filesystem::is_regular_file(path, ignored)) return false;
  std::string start(certificate::file_mark.size(), ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == certificate::file_mark;
}

Verification verify_certificate(const Network& network, const Snapshots* snapshots, const std::string& path,
                                const VerifyOptions& options, Repetition repetition) {
  Verification result{.is_of_certificate = true};
  std::string made_for;
  try {
    std::ifstream input(path, std::ios::binary);
    certificate::File file(input);
    const certificate::Header& header = file.header();
    if (header.repeats != (snapshots != nullptr))
      throw InputError(path, 0,
                       header.repeats
                           ? "this certificate is about snapshots that repeat; read the network with " +
                                 option::time() + ", as a whole"
                           : "this certificate is about one network, and " + option::time() +
                                 " gives many snapshots; choose one by its time");
    const Inquiry named = named_question(header, network);
    const Inquiry& asked = result.question.emplace(question_asked(named, options));
    if (property_phrase(named) != property_phrase(asked))
      made_for = "; it was made to show that the network " + property_phrase(named);
    threat_of(asked).require_fit(network);
    if (snapshots == nullptr) {
      file.check(network.names(), links_of_windows({&network, 1}), claim_of(asked));
      result.shown = {property_phrase(asked)};
      return result;
    }
    if (!asked.is_about_faults())
      throw InputError(option::repeating() + " is about faults, and not about robustness");
    result.memory = repetition.memory = repetition.memory.value_or(static_cast<std::uint32_t>(header.memory));
    result.rule = repetition.rule =
        repetition.rule.value_or(header.claim.holds_still ? Rule::trimmed : Rule::wmsr);
    require_exact_condition(threat_of(asked), repetition);
    const Windows windows(*snapshots, *result.memory, asked.model);
    file.check(network.names(), links_of_windows(windows.all()), claim_of(asked, repetition.rule));
    result.shown = {
        fmt::format("{}, when its snapshots are played over and over with the {} rule and a memory of {}",
                    property_phrase(asked), to_string(*result.rule), *result.memory)};
  } catch (const certificate::Damage& damage) {
    throw InputError(path, 0, std::string("this certificate cannot be read, since ") + damage.what());
  } catch (const certificate::Rejection& rejection) {
    result.flaw = std::string("the certificate is rejected, since ") + rejection.what() + made_for;
  }
  return result;
}

}  // namespace iabc
