#include "check/solver/certifier.hpp"

#include "check/certify/one_side.hpp"
#include "check/methods/dead_nodes.hpp"

namespace iabc::solver {

Certifier::Certifier(Schedule& schedule, const SearchOptions& options)
    : schedule_(schedule), options_(options) {
  schedule.transcribe_with([this](const Question& question) -> Transcript* {
    const auto found = attempts_.find(question);
    if (found == attempts_.end()) return nullptr;
    Attempt& attempt = found->second;
    return &attempt.transcript.emplace(
        [&audit = new_audit(attempt)](std::string_view steps) { audit.take(steps); });
  });
}

Audit& Certifier::new_audit(Attempt& attempt) const {
  return attempt.audit.emplace(attempt.subject, options_.certificate, schedule_.deadline());
}

void Certifier::expect(const Question& question, const std::function<Subject()>& subject) {
  if (!attempts_.contains(question)) attempts_[question].subject = subject();
}

bool Certifier::write_steps(const Question& question, const Standing& standing, Attempt& attempt) {
  if (standing.grounds == Standing::Grounds::search) return true;
  Workshop& workshop = schedule_.workshop();
  const Question searched = with_dead_as_removed(question, workshop.graph.trust());
  const Deadline deadline = schedule_.deadline().with_grace();
  Audit& audit = new_audit(attempt);
  if (standing.grounds == Standing::Grounds::core)
    return prove_from_core(workshop.graph, searched, standing.core, audit, deadline);
  if (standing.grounds == Standing::Grounds::none)
    return prove_from_source(workshop.graph, searched, standing.method == proof::trusted_links.name, audit,
                             deadline);
  Eigenvalues needed = workshop.sizes.certified();
  std::fill(needed.begin() + workshop.sizes.strength_needed(searched), needed.end(), std::nullopt);
  Scribe scribe;
  scribe.rely_on(needed);
  scribe.bound_sizes(0);
  audit.take(scribe.take());
  return true;
}

bool Certifier::work_on(const Question& question) {
  Attempt& attempt = attempts_.at(question);
  if (attempt.is_certified) return true;
  const Standing* standing = &schedule_.standings().at(question);
  const bool has_source =
      standing->method == proof::source_components.name || standing->method == proof::trusted_links.name;
  if (standing->grounds == Standing::Grounds::none && !has_source) {
    if (!attempt.rerun) attempt.rerun = {.open = standing->unsearched, .transcript = standing->transcript};
    Workshop& workshop = schedule_.workshop();
    if (!attempt.turns)
      attempt.turns.emplace(workshop, with_dead_as_removed(question, workshop.graph.trust()), *attempt.rerun,
                            schedule_.deadline(), true);
    attempt.turns->take();
    standing = &*attempt.rerun;
    if (standing->verdict == Verdict::fails)
      throw std::logic_error("the search splits a network that was proved to pass");
    if (standing->verdict == Verdict::undecided) return false;
  }
  attempt.is_certified = write_steps(question, *standing, attempt) && attempt.audit.value().finish();
  return true;
}

bool Certifier::certify(const Question& question) {
  while (!work_on(question) && !schedule_.deadline().passed()) {
  }
  Attempt& attempt = attempts_.at(question);
  if (attempt.is_certified == true) attempt.audit.value().save();
  return attempt.is_certified == true;
}

}  // namespace iabc::solver
