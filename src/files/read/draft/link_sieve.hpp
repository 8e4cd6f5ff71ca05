// Which of the links that a file lists are in the network, going by their columns or attributes.
#pragma once

#include <array>
#include <deque>

#include "core/network/name_table.hpp"
#include "files/read/draft/conditions.hpp"
#include "files/read/draft/value_tally.hpp"

namespace iabc::reading {

/// Whether a link is kept, and if not, why.
enum class Fate : std::uint8_t { kept, dead, unreachable, closed, unwanted };

struct LinkState {
  LinkState(double own_weight = 1) : weight(own_weight) {}
  LinkState(Fate own_fate) : fate(own_fate) {}
  friend bool operator==(const LinkState&, const LinkState&) = default;

  double weight = 0;
  Fate fate = Fate::kept;
  /// Of a column or an attribute that is called a delivery ratio.
  std::optional<double> ratio;

  LinkState with_ratio(std::optional<double> delivered) const {
    LinkState state = *this;
    state.ratio = delivered;
    return state;
  }
};

/// What a column or an attribute of the links can mean for the network.
struct Attribute {
  /// As the options can name it.
  std::string name;
  /// The bounds on weights look at it.
  bool is_weight = false;
  /// It is a delivery ratio, or says whether the link is in service. Either way, 0 is no link.
  bool is_liveness = false;
  /// It is the first of those.
  bool is_ratio = false;
  /// It says whether `harden` added the link.
  bool is_added = false;
  bool is_cost = false;
  /// The state of a pipe, which is off when it is closed.
  bool is_valve = false;
  /// A bit for each condition that is about it.
  std::uint32_t conditions = 0;
  ValueTally tally;

  bool is_sifted() const { return conditions != 0 || is_cost || is_valve || tally.is_open(); }
  bool matters() const { return is_weight || is_liveness || is_ratio || is_added || is_sifted(); }
};

std::string weight_name(const ReadOptions& options);

class LinkSieve {
 public:
  /// Keeps a reference to the options.
  explicit LinkSieve(const ReadOptions& options);

  /// `number` counts a table's columns from 1. The result lasts as long as the sieve.
  Attribute& attribute(std::string_view name, std::size_t number = 0,
                       std::optional<Topic> topic = std::nullopt);

  /// One link on its way through.
  class Passage {
   public:
    /// A column that a table lacks asks nothing of its rows, while an attribute that a link lacks is blank.
    Passage(LinkSieve& sieve, bool is_row) : sieve_(sieve), is_row_(is_row) {}

    template <class Where>
    void offer(Attribute& attribute, std::string_view value, Where spot) {
      if (attribute.conditions != 0) return judge(attribute, value);
      if (attribute.is_cost && says_infinite(value)) fate_ = Fate::unreachable;
      if (attribute.is_valve && state_word(value) == StateWord::closed) fate_ = Fate::closed;
      if (!attribute.tally.is_open()) return;
      if (const auto number = attribute.tally.see(value, spot)) {
        if (waiting_ == values_.size()) return attribute.tally.count(*number);
        values_.at(waiting_++) = {&attribute.tally, *number};
      }
    }
    Fate fate() const;
    /// The link is in the network, so its values count.
    void admit() const;

   private:
    void judge(const Attribute& attribute, std::string_view value);

    LinkSieve& sieve_;
    bool is_row_;
    Fate fate_ = Fate::kept;
    std::uint32_t seen_ = 0;
    std::uint32_t met_ = 0;
    std::array<std::pair<ValueTally*, std::size_t>, 8> values_;
    std::size_t waiting_ = 0;
  };

  /// Fails if a condition names no column, or a value that no link has.
  void require_conditions_met(const Text& text) const;
  std::optional<Doubt> doubt() const;

 private:
  const ReadOptions& options_;
  std::vector<Condition> conditions_;
  /// By condition: the first few values that it was shown.
  std::vector<std::vector<std::string>> shown_;
  std::uint32_t ever_met_ = 0;
  std::uint32_t met_by_blank_ = 0;
  NameTable names_;
  std::deque<Attribute> attributes_;
  /// Those that could have had any attribute.
  std::size_t free_links_ = 0;
};

}  // namespace iabc::reading
