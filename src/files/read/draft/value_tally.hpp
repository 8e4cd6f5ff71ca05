// Whether the values of one attribute suggest that some links are switched off.
#pragma once

#include "files/read/draft/doubt.hpp"
#include "files/read/draft/link_words.hpp"

namespace iabc::reading {

class ValueTally {
 public:
  explicit ValueTally(Topic topic) : topic_(topic) {}

  /// False once its values have shown that it is about something else.
  bool is_open() const { return is_open_; }
  void close() { is_open_ = false; }
  /// In a pipe, open is on.
  void take_open_for_on() { is_pipe_ = true; }

  /// The value's number, if it is worth counting. `spot` is asked only for a new one.
  template <class Where>
  std::optional<std::size_t> see(std::string_view value, Where spot) {
    if (!is_telling(value)) return std::nullopt;
    for (std::size_t number = 0; number < values_.size(); ++number) {
      if (values_[number].text == value) return number;
    }
    return add(value, spot());
  }
  /// A link with that value is in the network.
  void count(std::size_t number) { ++values_[number].links; }

  /// `name` is what the options call the attribute. So many `links` could have had it; any that lack it are
  /// blank.
  std::optional<Doubt> doubt(const std::string& name, std::size_t links) const;

 private:
  struct Value {
    std::string text;
    Spot spot;
    std::size_t links = 0;
  };

  bool is_telling(std::string_view value);
  std::optional<std::size_t> add(std::string_view value, Spot spot);
  StateWord meaning(const std::string& value) const;
  bool raises_doubt(const std::vector<Value>& values) const;
  std::vector<std::vector<std::string>> filters(const std::string& name,
                                                const std::vector<Value>& values) const;

  Topic topic_;
  std::vector<Value> values_;
  bool is_open_ = true;
  bool is_pipe_ = false;
  /// Of a number: some value is neither 1 nor a placeholder.
  bool has_amounts_ = false;
};

}  // namespace iabc::reading
