#include "iabc/watch.hpp"

#include <fmt/format.h>

#include <bit>
#include <utility>

#include "core/support/deadline.hpp"
#include "deploy/watch/line_feed.hpp"
#include "iabc/options.hpp"
#include "iabc/output.hpp"
#include "iabc/text.hpp"

namespace iabc {
namespace {

/// As in `ignored_line_names`.
constexpr std::array reasons_to_ignore{"is no result of a node", "repeats a node's result",
                                       "is from a node that the folder lacks",
                                       "is for a period that is closed"};

class WatchLoop {
 public:
  WatchLoop(const std::string& folder, const WatchOptions& options)
      : options_(options), watcher_(folder, options.model) {
    require_fitting_name(options.page_path, FileKind::html);
    for (const std::string& path : {options.page_path, options.metrics_path}) {
      if (path == "-") throw InputError(option::page() + " and " + option::metrics() + " each need a file");
      if (!path.empty()) OutputFile::probe(path);
    }
    if (!options.page_path.empty()) page_.emplace(view().network);
    if (!view().model)
      say("the folder does not name its model, so the network is not checked; " + option::model() +
          " gives one");
  }

  void read(const std::string& path) {
    using Progress = watching::LineFeed::Progress;
    watching::LineFeed feed(path);
    std::uint64_t lines_before = 0;
    const auto on_ignored = [&](std::size_t place, std::size_t kind) {
      if (const std::uint64_t count = view().ignored[kind]; std::has_single_bit(count))
        say(fmt::format("{}:{}: this line {}, and is left out ({} so far)",
                        path == "-" ? "standard input" : path, lines_before + place + 1,
                        reasons_to_ignore[kind], grouped_digits(count)));
    };
    for (Progress progress = Progress::more; progress != Progress::ended && !clock_.cancelled();) {
      std::vector<std::string> lines;
      progress = feed.read_some(lines);
      tell(watcher_.add_all(lines, on_ignored));
      lines_before += lines.size();
      if (progress == Progress::idle) tell(watcher_.close_quiet());
      if (has_news_ && clock_.elapsed_seconds() >= next_save_seconds_) save();
    }
  }

  void finish() {
    // Results that were still to come would make nodes look missing.
    if (!clock_.cancelled()) tell(watcher_.finish());
    save();
    if (!has_closed_any_)
      say(clock_.cancelled() ? "no period was complete yet" : "the input has no result of a node");
    std::vector<std::string> counts;
    for (std::size_t kind = 0; kind < ignored_line_names.size(); ++kind) {
      if (view().ignored[kind] > 0)
        counts.push_back(grouped_digits(view().ignored[kind]) + " " + ignored_line_names[kind]);
    }
    if (!counts.empty()) say(fmt::format("lines left out: {}", fmt::join(counts, ", ")));
  }

 private:
  const FleetView& view() const { return watcher_.view(); }
  void say(const std::string& text) const {
    if (options_.on_note) options_.on_note(text);
  }

  void tell(const std::vector<WatchedPeriod>& periods) {
    has_news_ |= !periods.empty();
    has_closed_any_ |= !periods.empty();
    for (const WatchedPeriod& period : periods) {
      if (options_.on_period) options_.on_period(view(), period);
    }
  }

  void save() {
    const double before = clock_.elapsed_seconds();
    try {
      if (!options_.metrics_path.empty()) write_file(options_.metrics_path, watch_metrics(view()));
      if (page_) write_file(options_.page_path, page_->html(view()));
      has_failed_ = false;
    } catch (const InputError& error) {
      if (!std::exchange(has_failed_, true)) say(error.what());
    }
    has_news_ = false;
    next_save_seconds_ = before + std::max(0.5, 10 * (clock_.elapsed_seconds() - before));
  }

  const WatchOptions& options_;
  Watcher watcher_;
  std::optional<WatchPage> page_;
  Deadline clock_{0, options_.cancel};
  double next_save_seconds_ = 0;
  bool has_news_ = true;
  bool has_closed_any_ = false;
  bool has_failed_ = false;
};

}  // namespace

void watch(const std::string& folder, const std::vector<std::string>& files, const WatchOptions& options) {
  WatchLoop loop(folder, options);
  for (const std::string& path : files) loop.read(path);
  loop.finish();
}

}  // namespace iabc
