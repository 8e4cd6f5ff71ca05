#pragma once

#include <optional>

#include "files/text/text.hpp"
#include "iabc/read.hpp"

namespace iabc::reading {

/// What an attribute or a column of a link can mean for the network.
struct LinkRole {
  /// --min-weight looks at it.
  bool weight = false;
  /// It is a delivery ratio, or says whether the link is in service. Either way, 0 is no link.
  bool liveness = false;
  /// It says whether `harden` added the link.
  bool added = false;

  bool matters() const { return weight || liveness || added; }
};

std::string weight_name(const ReadOptions& options);
LinkRole link_role(std::string_view name, const ReadOptions& options);
/// 1 for true, yes, on, up and the like, and 0 for their opposites.
std::optional<double> truth_value(std::string_view word);

/// Other programs keep dates under this name, so only a plain yes counts.
inline bool says_added(std::string_view value) { return value == "1" || truth_value(value) == 1.0; }

/// Gathers the attributes of one link. An attribute with several values counts by their mean.
class LinkAttributes {
 public:
  LinkAttributes(const Text& text, const ReadOptions& options, std::size_t offset)
      : text_(text), options_(options), offset_(offset) {}

  void offer(LinkRole role, std::string_view value);
  void offer(std::string_view name, std::string_view value) { offer(link_role(name, options_), value); }
  bool has_weight() const { return weights_ > 0; }
  bool is_added() const { return added_; }
  bool has_liveness() const { return live_.has_value(); }

  /// Nothing if the link is dead. Fails if it needs a weight and has none.
  std::optional<double> weight() const;

 private:
  const Text& text_;
  const ReadOptions& options_;
  std::size_t offset_;
  double total_ = 0;
  std::size_t weights_ = 0;
  std::optional<std::string> unreadable_;
  std::optional<bool> live_;
  bool added_ = false;
};

}  // namespace iabc::reading
