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

std::string silent_phrase(const std::vector<std::string>& silent) {
  std::string names;
  for (std::size_t index = 0; index < std::min(silent.size(), most_named_senders); ++index)
    names += (index > 0 ? ", " : "") + quote(silent[index]);
  return fmt::format("{} {} silent ({}{})", counted(silent.size(), "sender"),
                     silent.size() == 1 ? "was" : "were", names,
                     silent.size() > most_named_senders ? ", ..." : "");
}

std::string senders_table(const NodeStatus& status) {
  std::size_t width = 6;
  for (const SenderStatus& sender : status.senders)
    width = std::max(width, shortened(printable(sender.name), 40).size());
  std::string lines =
      fmt::format("  {:{}}  {:>14}  {:>14}  Problem\n", "Sender", width, "Last heard", "Clock offset");
  for (const SenderStatus& sender : status.senders) {
    lines += fmt::format(
        "  {:{}}  {:>14}  {:>14}  {}\n", shortened(printable(sender.name), 40), width,
        sender.heard_us ? fmt::format("{:.1f} s ago", seconds_between(*sender.heard_us, status.time_us))
                        : "never",
        sender.clock_offset_ms ? fmt::format("{:+.1f} ms", *sender.clock_offset_ms) : "unknown",
        sender.problem.empty() ? "none" : printable(sender.problem));
  }
  return lines;
}

}  // namespace

std::string result_line(const NodeResult& result) {
  return fmt::format("{} {} {}{}\n", value_text(result.value), settled_word(result),
                     to_string(result.reading), result.out_of_range ? " out-of-range" : "");
}

std::string why_unsettled(const NodeResult& result) {
  if (result.value.empty())
    return "the node had no reading, and never heard 2f + 1 senders to take a value from";
  if (std::isinf(result.local_spread))
    return result.silent.empty()
               ? "the node has no more than f senders, or their values are too far away to measure"
               : silent_phrase(result.silent) + ", and more than f leave it unable to tell";
  return fmt::format("the local spread is {:.3g}, which is not below epsilon{}{}", result.local_spread,
                     result.silent.empty() ? "" : "; " + silent_phrase(result.silent),
                     result.out_of_range ? "; the input was out of range" : "");
}

std::string status_text(const NodeStatus& status) {
  std::string lines =
      fmt::format("Node {} {} period {}. Its value is {}.\n", printable(status.name),
                  status.round > 0 ? fmt::format("is in round {} of", status.round) : "waits for",
                  status.period, value_text(status.value));
  if (const auto& result = status.last_result) {
    lines += fmt::format("  Period {} ended {}{}. Its reading was {}{}.\n", result->period,
                         settled_word(*result), result->settled == false ? ": " + why_unsettled(*result) : "",
                         to_string(result->reading), result->out_of_range ? ", and out of range" : "");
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

// The rest of `present` would bring the whole library into iabc-node.
namespace iabc::present {

std::string text(const NodeStatus& status) { return runtime::status_text(status); }
std::string json(const NodeStatus& status) { return runtime::to_json_line(status); }
std::string json(const NodeResult& result) { return runtime::to_json(result); }

}  // namespace iabc::present
