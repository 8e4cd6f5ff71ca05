#include "show/present/lossy_plan.hpp"

#include <fmt/format.h>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "iabc/options.hpp"
#include "show/present/phrases.hpp"

namespace iabc::present {
namespace {

/// Rounded down, and never all, since it is an estimate.
std::string estimated_share(double share) {
  const double scale = share < 0.999 ? 1e3 : 1e5;
  return fmt::format("{:g}%", std::min(std::floor(share * scale + 1e-6), scale - 1) * 100 / scale);
}

std::string channel_phrase(const Deployment& done, Loss loss) {
  return fmt::format(
      "links that lose {}{}{}",
      loss.is_measured ? "as measured" : fmt::format("{:g}% of their packets", 100 * loss.share),
      done.burst ? fmt::format(" in bursts of {:g} slots", *done.burst) : "",
      done.question.lag > 0 ? ", delays of up to " + counted(done.question.lag, "slot") : "");
}

std::string forecast_text(const Deployment& done, const Forecast& forecast, Loss loss) {
  const RoundsQuestion& question = done.question;
  const bool confirms_despite_deaths = question.lose <= question.miss;
  std::string words = fmt::format(
      "Estimate: all nodes settle in {} of periods{}. That is for {}, {}{}, and the slowest inputs found "
      "from {} to {}.",
      estimated_share(forecast.settled),
      forecast.confirmed ? fmt::format(", and are confirmed in {}{}", estimated_share(*forecast.confirmed),
                                       confirms_despite_deaths ? "" : " of those with no dead node")
                         : "",
      channel_phrase(done, loss), faults_phrase(Threat(done.checked_model, question.faults)),
      question.lose > 0 ? ", " + counted(question.lose, "dead node") : "", question.low, question.high);
  if (forecast.settled_without_faults)
    words += fmt::format(" With that loss alone, and inputs at random, they settle in {}.",
                         estimated_share(*forecast.settled_without_faults));
  if (std::min(forecast.settled, forecast.confirmed.value_or(1)) < done.wanted_availability)
    words +=
        done.rollout
            ? fmt::format(" An availability of {:g} may take a new deployment, with more slots.",
                          done.wanted_availability)
            : fmt::format(" For an availability of {:g}, leave out {}, {} and {}.", done.wanted_availability,
                          option::rounds.flag(), option::check_slots.flag(), option::memory.flag());
  return paragraph(words);
}

std::string excuses_text(const Deployment& done) {
  const protocol::Schedule& schedule = done.schedule;
  if (done.question.lose > schedule.lose)
    return paragraph(
        fmt::format("A dead sender counts as one of a node's f faults when it judges whether it has settled. "
                    "With {}, even 0, it is excused.",
                    option::loss.flag()));
  if (schedule.lose == 0) return "";
  return paragraph(
      fmt::format("A node excuses up to {} that it never heard in a period, and names them. Its being "
                  "settled then assumes "
                  "that they are dead, and not cut off.",
                  counted(schedule.lose, "sender")));
}

std::string confirmation_text(const Deployment& done) {
  if (done.schedule.levels == 0) return "";
  return paragraph(fmt::format(
      "Proved, whatever is lost: any two honest nodes that are confirmed in a period are within {:g}, if the "
      "same "
      "links lie throughout it. Neighbours must end within {:.3g} for that, and the rounds allow for it.{}",
      done.question.epsilon, protocol::gap_to_confirm(done.question.epsilon, done.schedule.levels),
      done.question.lose > done.question.miss
          ? fmt::format(" A dead sender counts as one of the f faults there, unless {} allows for it.",
                        option::miss.flag())
          : ""));
}

}  // namespace

std::string lossy_plan_text(const Network& network, const Deployment& done) {
  const protocol::Schedule& schedule = done.schedule;
  const Threat threat(done.checked_model, done.question.faults);
  std::string lines = fmt::format(
      "  {} and {} of {:g} ms, which take {}. A value is remembered for {}.\n",
      counted(schedule.rounds, "round"), counted(schedule.check_slots, "check slot"),
      static_cast<double>(done.slot_us) / 1000, duration_phrase(to_seconds(schedule.slots() * done.slot_us)),
      counted(schedule.memory, "round"));
  lines += done.forecast ? forecast_text(done, *done.forecast, done.loss.value_or(0))
                         : "  There is no estimate of how often the nodes settle.\n";
  const bool holds = done.advice.check.verdict == Verdict::holds;
  return lines + rule_text(network, threat) + merging_text(network) +
         paragraph(fmt::format(
             "Proved, whatever is lost: no value leaves the range of the honest inputs{}. That assumes that "
             "the same "
             "links lie throughout a period, which the keys see to. No count of rounds is proved.",
             holds ? fmt::format(", and if all nodes settle{} they are within {:g}",
                                 schedule.lose > 0 ? ", and excuse only the dead," : "",
                                 done.question.epsilon * static_cast<double>(network.node_count() - 1))
                   : ""));
}

std::string checks_text(const Deployment& done) {
  std::string lines;
  if (!done.loss) {
    const std::uint32_t slots = done.schedule.check_slots;
    lines = slots > 0 ? fmt::format("  In {}, the nodes compare their final values.\n",
                                    slots == 1 ? "one more slot" : counted(slots, "more slot"))
                      : fmt::format(
                            "  With {} there is no check round, so nodes that agree only in the last round "
                            "report that they have not settled.\n",
                            option::rounds.flag());
    lines +=
        fmt::format("  This assumes links that lose nothing, apart from the faults{}; {} plans for loss.\n",
                    done.question.miss > 0 ? " and the misses" : "", option::loss.flag());
  }
  lines += excuses_text(done) + confirmation_text(done);
  if (done.follows_out_of_range)
    lines += "  A node whose reading is out of range takes its value from its senders.\n";
  return lines;
}

std::string model_text(const Deployment& done) {
  if (done.checked_model == done.question.model) return "";
  return paragraph(
      "Nodes use packets of several slots, so a malicious node can have each listener keep another of its "
      "broadcasts. The network was therefore checked in the node model.");
}

void add_lossy_plan(Json& answer, const Deployment& done) {
  if (done.checked_model != done.question.model) answer["decided_as"] = to_string(done.checked_model);
  answer["check_slots"] = done.schedule.check_slots;
  answer["memory"] = done.schedule.memory;
  answer["confirm"] = done.schedule.levels > 0;
  answer["follow_out_of_range"] = done.follows_out_of_range;
  answer["loss"] = !done.loss ? Json() : (done.loss->is_measured ? Json("measured") : Json(done.loss->share));
  answer["burst"] = or_null(done.burst);
  const Forecast forecast = done.forecast.value_or(Forecast());
  answer["availability"] = done.forecast ? Json(forecast.settled) : Json();
  answer["confirmed_availability"] = or_null(forecast.confirmed);
  answer["availability_without_faults"] = or_null(forecast.settled_without_faults);
}

}  // namespace iabc::present
