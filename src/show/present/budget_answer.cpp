#include "show/present/budget_answer.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "iabc/options.hpp"
#include "show/present/phrases.hpp"

namespace iabc::present {
namespace {

std::string fit_text(const Deployment& done, double busiest_seconds) {
  const double slot_seconds = to_seconds(done.slot_us);
  if (busiest_seconds > slot_seconds) return " Forced: that does not fit the slot.";
  if (!done.keyed || done.every_us == 0 || 2 * busiest_seconds <= slot_seconds) return "";
  if (done.budget.has_old_keys) return " Forced: twice that does not fit the slot.";
  return fmt::format(" A rotation of keys doubles it, and would need a slot of {:g} ms.",
                     std::ceil(2000 * busiest_seconds));
}

std::string airtime_text(const Network& network, const Deployment& done, const Airtime& airtime) {
  std::string words = fmt::format(
      "At {:.10g} bit/s, with {} more for each frame, the busiest neighbourhood is on the air for {} of each "
      "slot: {} and "
      "its senders. That leaves out backoff, collisions and the clocks' errors.{}",
      done.radio.bit_rate.value_or(0), counted(done.radio.frame_overhead, "byte"),
      duration_phrase(airtime.seconds), printable(network.name(airtime.busiest)),
      fit_text(done, airtime.seconds));
  if (done.every_us > 0)
    words +=
        fmt::format(" The busiest node sends for {:.3g}% of the time.",
                    100 * airtime.seconds_of_one_node * done.schedule.slots() / to_seconds(done.every_us));
  return paragraph(words);
}

std::string frame_caveats(const Deployment& done) {
  std::string words = "A tag has 8 bytes, so a guess forges a frame with a chance below 1 in 10^16.";
  words += done.loss ? " The estimate takes each link's losses to be independent of the others'."
                     : " A frame that is lost to several receivers is a fault on each of those links.";
  if (broadcasts(done.checked_model))
    words += " The model assumes that a liar tells all its receivers the same, which frames do not enforce.";
  return paragraph(words);
}

}  // namespace

std::string budget_text(const Network& network, const Deployment& done) {
  const Budget& budget = done.budget;
  const bool has_frames = done.radio.sends_frames();
  std::string lines = paragraph(
      fmt::format("In {} the nodes send {} of {}{}, {} in all{}.", done.every_us > 0 ? "a period" : "the run",
                  counted(budget.frames * done.schedule.slots(), has_frames ? "frame" : "packet"),
                  has_frames ? "at most " : "", counted(budget.longest_frame, "byte"),
                  counted(budget.bytes * done.schedule.slots(), "byte"),
                  budget.has_old_keys ? ", and up to twice that while old keys count" : ""));
  if (budget.airtime) lines += airtime_text(network, done, *budget.airtime);
  return has_frames ? lines + frame_caveats(done) : lines;
}

void add_budget(Json& answer, const Network& network, const Deployment& done) {
  const Budget& budget = done.budget;
  answer["broadcast"] = done.radio.sends_frames();
  answer["frame_bytes"] = budget.longest_frame;
  answer["frames_per_period"] = budget.frames * done.schedule.slots();
  answer["bytes_per_period"] = budget.bytes * done.schedule.slots();
  answer["bit_rate"] = or_null(done.radio.bit_rate);
  answer["airtime_seconds"] = budget.airtime ? Json(budget.airtime->seconds) : Json();
  answer["busiest"] = budget.airtime ? Json(network.name(budget.airtime->busiest)) : Json();
}

}  // namespace iabc::present
