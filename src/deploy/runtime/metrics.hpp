// Prometheus's text format.
#pragma once

#include <initializer_list>

#include "deploy/runtime/configuration.hpp"
#include "iabc/node.hpp"

namespace iabc::runtime {

class Metrics {
 public:
  using Label = std::pair<const char*, std::string_view>;

  /// Every sample gets the deployment as a label.
  explicit Metrics(std::uint64_t deployment) : deployment_(deployment) {}

  /// The samples that follow are of this metric. A name that ends in _total is a counter's.
  void begin(std::string_view name, std::string_view help);
  /// Nothing for no value.
  void add(std::optional<double> value, std::initializer_list<Label> labels = {});
  const std::string& text() const { return text_; }

 private:
  std::uint64_t deployment_;
  std::string name_;
  std::string text_;
};

std::string node_metrics(const Configuration& configuration, const NodeResult& result,
                         const PacketCounts& packets);

}  // namespace iabc::runtime
