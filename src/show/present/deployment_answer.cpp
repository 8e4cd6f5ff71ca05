#include <fmt/format.h>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "iabc/answers.hpp"
#include "iabc/options.hpp"
#include "show/present/budget_answer.hpp"
#include "show/present/fields.hpp"
#include "show/present/json_parts.hpp"
#include "show/present/lossy_plan.hpp"
#include "show/present/phrases.hpp"
#include "show/present/rollout.hpp"

namespace iabc::present {
namespace {

std::string shortfall(const RoundsQuestion& question, const Deployment& done) {
  const RoundsResult& advice = done.advice;
  std::string lines;
  const bool agreed = advice.slowest_ending == RoundsResult::Ending::agreed;
  if (advice.slowest_ending != RoundsResult::Ending::stuck && (done.rounds < advice.worst_seen || !agreed))
    lines += fmt::format("  An attack is known that takes {}{}.\n", agreed ? "" : "more than ",
                         counted(advice.worst_seen, "round"));
  if (advice.proved && !done.rounds_proved())
    lines += fmt::format("  A guarantee takes {}, or {}.\n", counted(*advice.proved, "round"),
                         duration_phrase(static_cast<double>(*advice.proved) * question.slot_ms / 1000));
  return lines;
}

std::string count_text(const Network& network, const Deployment& done) {
  RoundsQuestion question = done.question;
  question.model = done.checked_model;
  return fmt::format("  {} of {:g} ms: {} to bring inputs from {} to {} within {:g}.\n",
                     counted(done.rounds, "round"), static_cast<double>(done.slot_us) / 1000,
                     done.rounds_proved() ? "proved" : "not proved", question.low, question.high,
                     question.epsilon) +
         caveats_text(network, question) + shortfall(question, done) + rounding_text(done.advice);
}

std::string count_after_a_loss(const Network& network, const Deployment& done, const SingleLosses& losses) {
  if (done.question.lose > 0 || losses.fatal.size() + losses.undecided.size() == network.node_count())
    return "";
  if (!done.rounds_after_a_loss)
    return fmt::format("  The {}; {} 1 plans for one.\n",
                       done.loss ? "estimate is for no dead node" : "count of rounds does not cover a loss",
                       option::lose.flag());
  if (*done.rounds_after_a_loss <= done.rounds)
    return "  The count is proved for that too, if the node is dead when a run begins.\n";
  return fmt::format(
      "  The count of rounds does not cover that. With one node dead, {} are proved; {} 1 plans for it.\n",
      grouped_digits(*done.rounds_after_a_loss), option::lose.flag());
}

Json losses_json(const Network& network, const SingleLosses& losses) {
  return {{"fatal", names_json(network, losses.fatal)},
          {"undecided", names_json(network, losses.undecided)},
          {"time_limit", losses.time_limit_seconds}};
}

Json paths_json(const Network& network, const std::string& folder, const std::vector<std::string>& files) {
  Json::object_t paths;
  for (NodeId node = 0; node < network.node_count(); ++node)
    paths.emplace_back(network.name(node), folder + "/" + files[node]);
  return paths;
}

std::string indented(const std::string& lines) {
  std::string shifted;
  for (std::size_t at = 0; at < lines.size(); at = lines.find('\n', at) + 1)
    shifted += "  " + lines.substr(at, lines.find('\n', at) + 1 - at);
  return shifted;
}

}  // namespace

std::string text(const Network& network, const SingleLosses& losses) {
  if (losses.are_all_survived()) return "Agreement survives the loss of any one node.\n";
  std::string lines;
  if (!losses.fatal.empty())
    lines += fmt::format("The guarantee ends if {} dies: {}\n",
                         losses.fatal.size() == 1
                             ? "this node"
                             : fmt::format("any one of these {} nodes", grouped_digits(losses.fatal.size())),
                         node_list(network, losses.fatal));
  if (!losses.undecided.empty())
    lines += fmt::format(
        "Undecided{} whether agreement survives the loss of {}: {}\n",
        losses.time_limit_seconds > 0 ? " after " + duration_phrase(losses.time_limit_seconds) : "",
        losses.undecided.size() == 1 ? "this node" : "one of these", node_list(network, losses.undecided));
  if (losses.fatal.size() + losses.undecided.size() < network.node_count())
    lines += "Agreement survives the loss of any one other node.\n";
  return lines;
}

std::string json(const Network& network, const SingleLosses& losses) {
  Json answer = answer_about(network);
  answer.update(losses_json(network, losses));
  return one_line(answer);
}

std::string text(const Network& network, const Deployment& done) {
  if (done.files.empty())
    return text(network, done.advice.check) + model_text(done) +
           (done.is_unplanned ? "Undecided how many slots this loss needs: no trial period ended in time.\n"
                              : "");
  std::string lines = fmt::format("Wrote {}{} to {}, {}.\n", counted(done.files.size(), "configuration"),
                                  done.headers.empty() ? "" : " and their C headers", printable(done.folder),
                                  done.keyed ? "with a key for each link" : "without keys");
  const std::optional<bool> certified = done.advice.check.certified;
  if (done.advice.check.verdict != Verdict::holds) {
    lines += "  Forced: the network is not proved to tolerate the faults.\n";
  } else if (certified) {
    lines += *certified ? "  Certified: an independent checker accepted the proof that the network tolerates "
                          "the faults.\n"
                        : certified_text(false);
  }
  lines += done.loss ? lossy_plan_text(network, done) : count_text(network, done);
  if (done.losses)
    lines += indented(text(network, *done.losses)) + count_after_a_loss(network, done, *done.losses);
  if (done.dimensions > 1)
    lines += fmt::format(
        "  That is for each of {}. Values stay in the inputs' bounding box, not always in their convex "
        "hull.\n",
        counted(done.dimensions, "coordinate"));
  lines += checks_text(done) + model_text(done) + budget_text(network, done);
  if (done.rollout) return lines + rollout_text(network, done, *done.rollout);
  if (done.every_us > 0)
    return lines +
           fmt::format("  A period begins every {} s from {}. A node joins by itself whenever it starts.\n",
                       to_seconds(done.every_us), iso_time(done.start_us));
  return lines + fmt::format("  Round 1 begins at {}. For another time, give every node the same {}.\n",
                             iso_time(done.start_us), option::start.flag());
}

std::string json(const Network& network, const Deployment& done) {
  if (done.files.empty()) {
    Json refusal = fields_of(network, done.advice.check);
    if (done.is_unplanned) refusal["unplanned"] = true;
    return one_line(refusal);
  }
  const RoundsQuestion& question = done.question;
  Json answer = answer_about(network);
  add_threat(answer, network, threat_of(question));
  answer["faults"] = question.faults;
  answer["verdict"] = verdict_json(done.advice.check.verdict);
  answer["certified"] = done.advice.check.certified.value_or(false);
  answer["rounds"] = done.rounds;
  answer["rounds_proved"] = done.rounds_proved();
  answer["proved"] = or_null(done.advice.proved);
  answer["epsilon_too_fine"] = done.advice.epsilon_too_fine;
  answer["least_epsilon"] = or_null(done.advice.least_epsilon);
  answer["start_us"] = done.start_us;
  answer["slot_us"] = done.slot_us;
  answer["check_round"] = done.check_round;
  add_lossy_plan(answer, done);
  if (done.rollout) answer.update(rollout_json(network, *done.rollout));
  answer["every_us"] = done.every_us > 0 ? Json(done.every_us) : Json();
  answer["epsilon"] = question.epsilon;
  answer["range"] = {question.low, question.high};
  answer["dimensions"] = done.dimensions;
  answer["keys"] = done.keyed;
  answer["single_losses"] = done.losses ? losses_json(network, *done.losses) : Json();
  answer["rounds_after_a_loss"] = or_null(done.rounds_after_a_loss);
  add_budget(answer, network, done);
  answer["files"] = paths_json(network, done.folder, done.files);
  answer["headers"] = done.headers.empty() ? Json() : paths_json(network, done.folder, done.headers);
  return one_line(answer);
}

}  // namespace iabc::present
