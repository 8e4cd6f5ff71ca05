#pragma once

#include "files/read/draft/draft.hpp"

namespace iabc::reading {

/// Gathers the attributes of one link. An attribute with several values counts by their mean.
class LinkAttributes {
 public:
  LinkAttributes(Draft& draft, std::size_t offset)
      : draft_(draft), offset_(offset), passage_(draft.sieve(), false) {}

  void offer(Attribute& attribute, std::string_view value);
  void offer(std::string_view name, std::string_view value) { offer(draft_.sieve().attribute(name), value); }
  /// For values that have no name. A weight is ignored unless one is needed.
  void offer_weight(std::string_view value);
  void offer_liveness(std::string_view value);
  void offer_ratio(std::string_view value);
  bool has_weight() const { return weights_ > 0; }
  bool is_added() const { return added_; }

  /// Fails if the link needs a weight and has none.
  LinkState state() const;

 private:
  LinkState state_without_ratio() const;

  Draft& draft_;
  std::size_t offset_;
  LinkSieve::Passage passage_;
  double total_ = 0;
  std::size_t weights_ = 0;
  std::optional<double> ratio_;
  std::size_t ratios_ = 0;
  /// A link that is left out often has no signal strength, so these errors wait.
  std::optional<std::string> unreadable_weight_;
  std::optional<std::string> unreadable_liveness_;
  std::optional<bool> live_;
  bool is_infinite_ = false;
  bool added_ = false;
};

}  // namespace iabc::reading
