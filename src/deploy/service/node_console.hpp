// What a node reads and writes while it runs.
#pragma once

#include "deploy/service/file_replacer.hpp"
#include "deploy/service/line_writer.hpp"
#include "deploy/service/reading_source.hpp"
#include "deploy/service/udp_node.hpp"
#include "iabc/service.hpp"

namespace iabc::service {

class NodeConsole : public Operator {
 public:
  /// Keeps references to both. Throws InputError if the log cannot be opened.
  NodeConsole(const runtime::Configuration& configuration, const ServeOptions& options);

  runtime::Reading take_reading(std::uint64_t now_us) override;
  void report(const runtime::NodeEvent& event) override;
  void remark(std::uint64_t now_us, const std::string& text) override;
  bool has_constant_reading() const override { return !source_; }
  bool has_had_enough() const override;
  bool is_idle() const override;

  /// Throws InputError if the results could not be written.
  ServeResult outcome(const runtime::NodeEvent& end) const;
  void say(const std::string& text);

 private:
  bool expects_loss() const { return configuration_.allowances.memory > 0; }
  void warn(const std::string& text);
  void put_out(std::string line);
  void keep(const NodeResult& result);
  void log(const runtime::NodeEvent& event);
  void on_start(const runtime::NodeEvent& event);
  void on_round(const runtime::NodeEvent& event);
  void on_period(const runtime::NodeEvent& event);
  void on_end(const runtime::NodeEvent& event);
  void tell_of_drops();
  void write_metrics(const runtime::NodeEvent& event);

  const runtime::Configuration& configuration_;
  const ServeOptions& options_;
  const bool periodic_;
  std::optional<ReadingSource> source_;
  std::optional<LineWriter> output_;
  std::optional<LineWriter> notes_;
  std::optional<LineWriter> log_;
  std::optional<FileReplacer> metrics_;
  bool have_metrics_failed_ = false;
  std::optional<NodeResult> last_result_;
  std::uint64_t results_ = 0;
  std::uint64_t bad_rounds_ = 0;
  std::uint64_t drops_told_ = 0;
};

}  // namespace iabc::service
