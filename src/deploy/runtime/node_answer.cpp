#include "deploy/runtime/node_answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "deploy/runtime/link_health.hpp"
#include "deploy/runtime/status_json.hpp"
#include "iabc/answers.hpp"

namespace iabc::runtime {
namespace {

constexpr std::size_t most_named_senders = 8;

std::string value_text(const NodeValue& value) {
  return value.empty() ? "none" : fmt::format("{}", fmt::join(value, ","));
}

const char* settled_word(const NodeResult& result) {
  return !result.settled ? "unjudged" : (*result.settled ? "settled" : "unsettled");
}

std::string senders_phrase(const std::vector<std::string>& senders, const char* what) {
  std::string names;
  for (std::size_t index = 0; index < std::min(senders.size(), most_named_senders); ++index)
    names += (index > 0 ? ", " : "") + quote(senders[index]);
  return fmt::format("{} {} {} ({}{})", counted(senders.size(), "sender"),
                     senders.size() == 1 ? "was" : "were", what, names,
                     senders.size() > most_named_senders ? ", ..." : "");
}

std::string last_heard(const SenderStatus& sender, std::uint64_t now_us) {
  if (!sender.heard_us) return "never";
  const double seconds = seconds_between(*sender.heard_us, now_us);
  return seconds < -0.05 ? "before a step" : fmt::format("{:.1f} s ago", std::max(seconds, 0.0));
}

std::string wait_text(const NodeStatus& status) {
  if (!(status.wait_seconds > 0)) return "";
  std::string next =
      fmt::format("  It plays next in {:.1f} s, at {}.\n", status.wait_seconds,
                  iso_time(status.time_us + to_microseconds(std::min(status.wait_seconds, 8e9))));
  if (status.problem.empty()) return next;
  return next + fmt::format(
                    "  Problem: {}. The node sits out the time that it has seen before, since those packets\n"
                    "  may be replays. If the clock is right now, restart the node.\n",
                    printable(status.problem));
}

std::string senders_table(const NodeStatus& status) {
  std::size_t width = 6;
  for (const SenderStatus& sender : status.senders)
    width = std::max(width, shortened(printable(sender.name), 40).size());
  std::string lines = fmt::format("  {:{}}  {:>14}  {:>12}  {:>8}  {:>4}  {:>9}  Problem\n", "Sender", width,
                                  "Last heard", "Clock offset", "Delivery", "Late", "Distance");
  for (const SenderStatus& sender : status.senders) {
    lines +=
        fmt::format("  {:{}}  {:>14}  {:>12}  {:>8}  {:>4}  {:>9}  {}\n",
                    shortened(printable(sender.name), 40), width, last_heard(sender, status.time_us),
                    sender.clock_offset_ms ? fmt::format("{:+.1f} ms", *sender.clock_offset_ms) : "unknown",
                    sender.last ? fmt::format("{:.0f}%", 100 * sender.last->delivery) : "",
                    sender.last ? std::to_string(sender.last->late) : "",
                    sender.last && sender.last->distance ? fmt::format("{:.2g}", *sender.last->distance) : "",
                    sender.problem.empty() ? "none" : printable(sender.problem));
  }
  return lines;
}

}  // namespace

std::string result_line(const NodeResult& result) {
  return fmt::format("{} {} {}{}{}\n", value_text(result.value), settled_word(result),
                     to_string(result.reading),
                     !result.confirmed ? "" : (*result.confirmed ? " confirmed" : " unconfirmed"),
                     result.out_of_range ? " out-of-range" : "");
}

std::string why_unsettled(const NodeResult& result) {
  if (result.value.empty())
    return "the node had no reading, and never heard 2f + 1 senders to take a value from";
  const std::string silent = result.silent.empty() ? "" : senders_phrase(result.silent, "silent");
  if (result.cause != protocol::Cause::disagrees)
    return "it did not hear enough to tell; " + (silent.empty() ? "it has no more than f senders" : silent);
  return fmt::format(
      "it disagrees with more than f senders{}{}{}",
      std::isinf(result.local_spread)
          ? ""
          : fmt::format("; the local spread is {:.3g}, which is not below epsilon", result.local_spread),
      silent.empty() ? "" : "; " + silent,
      result.out_of_range && !result.input.empty() ? "; the input was out of range" : "");
}

std::string excuse_text(const NodeResult& result) {
  return result.excused.empty() ? "" : senders_phrase(result.excused, "excused");
}

std::string status_text(const NodeStatus& status) {
  std::string lines =
      fmt::format("Node {} {} period {}. Its value is {}.\n", printable(status.name),
                  status.round > 0 ? fmt::format("is in round {} of", status.round) : "waits for",
                  status.period, value_text(status.value)) +
      wait_text(status);
  if (const auto& result = status.last_result) {
    lines += fmt::format("  Period {} ended {}{}. Its reading was {}{}.\n", result->period,
                         settled_word(*result), result->settled == false ? ": " + why_unsettled(*result) : "",
                         to_string(result->reading), result->out_of_range ? ", and out of range" : "");
    if (result->confirmed)
      lines += *result->confirmed ? "  It was confirmed.\n" : "  It was not confirmed.\n";
    if (!result->excused.empty()) lines += "  " + excuse_text(*result) + ".\n";
  }
  if (status.senders.empty()) return lines;
  lines += "\n" + senders_table(status);
  std::vector<std::string_view> explained;
  for (const SenderStatus& sender : status.senders) {
    const std::string_view advice = advice_for(sender.problem);
    if (advice.empty() || std::ranges::count(explained, advice) > 0) continue;
    lines += fmt::format("{}{}: {}.\n", explained.empty() ? "\n" : "", sender.problem, advice);
    explained.push_back(advice);
  }
  return lines;
}

}  // namespace iabc::runtime

std::string_view iabc::to_string(protocol::Cause cause) {
  constexpr std::array names{"", "disagrees", "unheard"};
  return names.at(static_cast<std::size_t>(cause));
}

// The rest of `present` would bring the whole library into iabc-node.
namespace iabc::present {

std::string text(const NodeStatus& status) { return runtime::status_text(status); }
std::string json(const NodeStatus& status) { return runtime::to_json_line(status); }
std::string json(const NodeResult& result) { return runtime::to_json(result); }

}  // namespace iabc::present
