#include "deploy/service/node_console.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <bit>

#include "core/support/paths.hpp"
#include "core/support/times.hpp"
#include "deploy/runtime/metrics.hpp"
#include "deploy/runtime/node_answer.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "iabc/text.hpp"

namespace iabc::service {

using runtime::NodeEvent;

NodeConsole::NodeConsole(const runtime::Configuration& configuration, const ServeOptions& options)
    : configuration_(configuration), options_(options), periodic_(configuration.timetable.is_periodic()) {
  if (options.output_descriptor) output_.emplace(*options.output_descriptor);
  if (!options.log_path.empty() && options.log_path != "-") {
    const int descriptor =
        ::open(whole_path(options.log_path).c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (descriptor < 0) throw InputError(options.log_path, 0, "cannot write");
    log_.emplace(descriptor);
  }
  if (options.notes_descriptor && (log_ || !options.quiet)) notes_.emplace(*options.notes_descriptor);
  if (options.metrics_path == "-") throw InputError(option::metrics() + " needs a file");
  if (!options.metrics_path.empty()) metrics_.emplace(options.metrics_path);
  if (options.input.empty()) source_.emplace(options.input_path);
}

runtime::Reading NodeConsole::take_reading(std::uint64_t now_us) {
  return source_ ? source_->take(now_us) : runtime::Reading{ReadingState::constant, options_.input};
}

void NodeConsole::say(const std::string& text) {
  if (!options_.quiet) warn(text);
}

void NodeConsole::warn(const std::string& text) {
  if (notes_) notes_->write("note: " + printable_lines(text) + "\n");
}

void NodeConsole::put_out(std::string line) {
  if (output_) output_->write(std::move(line));
}

void NodeConsole::keep(const NodeResult& result) {
  last_result_ = result;
  if (options_.on_result) options_.on_result(result);
}

void NodeConsole::remark(std::uint64_t now_us, const std::string& text) {
  say(iso_time(now_us) + " " + text);
}

bool NodeConsole::has_had_enough() const {
  return periodic_ &&
         ((options_.periods && results_ >= *options_.periods) || (output_ && output_->has_failed()));
}

bool NodeConsole::is_idle() const {
  return (!output_ || output_->is_idle()) && (!notes_ || notes_->is_idle()) && (!log_ || log_->is_idle()) &&
         (!metrics_ || metrics_->is_idle());
}

void NodeConsole::report(const NodeEvent& event) {
  if (has_had_enough() && event.kind != NodeEvent::Kind::start && event.kind != NodeEvent::Kind::end) return;
  if (event.kind == NodeEvent::Kind::result) write_metrics(event);
  // The end line of a single run holds its result.
  if (event.kind == NodeEvent::Kind::result && !periodic_) return;
  log(event);
  if (event.kind == NodeEvent::Kind::start) on_start(event);
  if (event.kind == NodeEvent::Kind::round) on_round(event);
  if (event.kind == NodeEvent::Kind::result) on_period(event);
  if (event.kind == NodeEvent::Kind::end) on_end(event);
  tell_of_drops();
}

void NodeConsole::log(const NodeEvent& event) {
  if (log_ && log_->has_failed()) {
    warn("cannot write to " + printable(options_.log_path) + "; the run goes on without a log");
    log_.reset();
  }
  if (log_) log_->write(runtime::to_json_line(configuration_, event));
  if (options_.log_path == "-") put_out(runtime::to_json_line(configuration_, event));
}

void NodeConsole::on_start(const NodeEvent& event) {
  const double wait = seconds_between(now_us(), configuration_.timetable.start_of(event.period));
  if (periodic_) return say(fmt::format("period {} begins in {:.1f} s", event.period, std::max(wait, 0.0)));
  say(wait > 0 ? fmt::format("round 1 begins in {:.1f} s", wait)
               : fmt::format("the run is under way; joining at round {}", event.round));
}

void NodeConsole::on_round(const NodeEvent& event) {
  // Said ever more rarely, so that a long outage does not flood the journal.
  if (periodic_ || expects_loss() || event.failures <= configuration_.silence_allowed() ||
      !std::has_single_bit(++bad_rounds_))
    return;
  say(fmt::format("{} failed in round {}, more than f = {}, so the guarantee may not hold",
                  counted(event.failures, "link"), event.round, configuration_.faults));
}

void NodeConsole::on_period(const NodeEvent& event) {
  const NodeResult& result = event.result;
  if (options_.log_path != "-")
    put_out(options_.json ? runtime::to_json_line(configuration_, event) : runtime::result_line(result));
  if (result.settled != (last_result_ ? last_result_->settled : true))
    remark(now_us(), result.settled == true ? fmt::format("period {} is settled", result.period)
                                            : fmt::format("period {} is not settled: {}", result.period,
                                                          runtime::why_unsettled(result)));
  if (result.settled == true &&
      result.excused != (last_result_ ? last_result_->excused : decltype(result.excused)()) &&
      !result.excused.empty() && configuration_.allowances.miss == 0)
    remark(now_us(), fmt::format("in period {}, {}", result.period, runtime::excuse_text(result)));
  keep(result);
  ++results_;
}

void NodeConsole::on_end(const NodeEvent& event) {
  if (!periodic_) keep(event.result);
  // A log on standard output already ends with the value.
  if (!periodic_ && options_.log_path != "-")
    put_out(options_.json
                ? runtime::to_json_line(configuration_, event)
                : (event.value.empty() ? "nan\n" : fmt::format("{}\n", fmt::join(event.value, ","))));
  if (event.interrupted && options_.stops_at_signals)
    say(periodic_ ? "stopped by a signal after " + counted(results_, "period")
                  : fmt::format("stopped by a signal after round {}", event.round));
  if (event.failures > 0 && !expects_loss())
    say(fmt::format("more than f links failed in {}, so the guarantee may not hold",
                    counted(event.failures, "round")));
  if (const std::string ignored = runtime::ignored_packets(event.packets); !ignored.empty())
    say("ignored packets: " + ignored);
  if (event.interrupted || !last_result_) return;
  if (last_result_->settled == false) say("not settled: " + runtime::why_unsettled(*last_result_));
  if (!periodic_ && !last_result_->excused.empty()) say(runtime::excuse_text(*last_result_));
  if (last_result_->settled == true && last_result_->confirmed == false)
    say("settled, but not confirmed: other nodes may be further than epsilon from this one");
  if (!last_result_->settled)
    say(fmt::format(
        "the local spread is {:.3g}; this configuration has no epsilon to judge it by, and {} gives one",
        last_result_->local_spread, option::epsilon.flag()));
}

void NodeConsole::write_metrics(const NodeEvent& event) {
  if (!metrics_) return;
  const auto failure = metrics_->replace(runtime::node_metrics(configuration_, event.result, event.packets));
  if (failure && !have_metrics_failed_)
    remark(now_us(), *failure + "; the node goes on, and tries again after each period");
  have_metrics_failed_ = failure.has_value();
}

void NodeConsole::tell_of_drops() {
  const std::uint64_t drops = (output_ ? output_->dropped_lines() : 0) + (log_ ? log_->dropped_lines() : 0);
  if (drops <= 2 * drops_told_) return;
  drops_told_ = drops;
  remark(now_us(),
         fmt::format("the output or the log is not being read; {} dropped so far", counted(drops, "line")));
}

ServeResult NodeConsole::outcome(const NodeEvent& end) const {
  if (output_ && output_->has_failed()) throw InputError("cannot write to standard output");
  return {last_result_, end.interrupted};
}

}  // namespace iabc::service
