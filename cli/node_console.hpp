// What `iabc node` reads and prints while it runs.
#pragma once

#include "service/line_writer.hpp"
#include "service/reading_source.hpp"
#include "service/udp_node.hpp"

namespace iabc::cli {

struct ConsoleOptions {
  /// One of these two.
  NodeValue input;
  std::string input_path;
  std::optional<std::uint64_t> periods;
  std::string log_path;
  bool quiet = false;
  bool json = false;
};

class NodeConsole : public service::Operator {
 public:
  /// Keeps references to both. Throws InputError if the log cannot be opened.
  NodeConsole(const runtime::Configuration& configuration, const ConsoleOptions& options);

  runtime::Reading take_reading(std::uint64_t now_us) override;
  void report(const runtime::NodeEvent& event) override;
  void remark(std::uint64_t now_us, const std::string& text) override;
  bool has_constant_reading() const override { return !source_; }
  bool has_had_enough() const override;
  bool is_idle() const override;

  /// The exit code. Throws InputError if the results could not be written.
  int verdict(const runtime::NodeEvent& end) const;

 private:
  void say(const std::string& text);
  void log(const runtime::NodeEvent& event);
  void on_start(const runtime::NodeEvent& event);
  void on_round(const runtime::NodeEvent& event);
  void on_period(const runtime::NodeEvent& event);
  void on_end(const runtime::NodeEvent& event);
  void tell_of_drops();

  const runtime::Configuration& configuration_;
  const ConsoleOptions& options_;
  const bool periodic_;
  std::optional<service::ReadingSource> source_;
  service::LineWriter output_;
  service::LineWriter notes_;
  std::optional<service::LineWriter> log_;
  std::optional<NodeResult> last_result_;
  std::uint64_t results_ = 0;
  std::uint64_t bad_rounds_ = 0;
  std::uint64_t drops_told_ = 0;
};

}  // namespace iabc::cli
