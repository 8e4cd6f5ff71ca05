#include "deploy/watch/result_line.hpp"

#include <nlohmann/json.hpp>
#include <utility>

namespace iabc::watching {
namespace {

/// For nlohmann's SAX parser. False from any function rejects the line.
class LineReader {
 public:
  ResultLine line;

  bool null() {
    return !is_at("name") && !is_at("event") && !is_at("period") && !(depth_ > 1 && is_under("value"));
  }
  bool boolean(bool flag) {
    if (is_at("settled")) line.settled = flag;
    if (is_at("confirmed")) line.confirmed = flag;
    if (is_at("interrupted")) line.is_interrupted = flag;
    if (is_in_sender("out_of_range")) line.senders.back().out_of_range = flag;
    return !is_under("value") && null();
  }
  bool number_integer(std::int64_t number) { return number_float(static_cast<double>(number), {}); }
  bool number_unsigned(std::uint64_t number) {
    if (!is_at("period")) return number_float(static_cast<double>(number), {});
    line.period = number;
    return true;
  }
  bool number_float(double number, const std::string& /*digits*/) {
    if (is_under("value")) {
      line.value.push_back(number);
      return depth_ <= 2;
    }
    if (is_in_sender("distance")) line.senders.back().distance = number;
    if (!is_in_sender("delivery")) return !is_at("settled") && null();
    line.senders.back().delivery = number;
    return number >= 0 && number <= 1;
  }
  bool string(std::string& text) {
    if (is_at("event")) line.event = text;
    if (is_at("name")) line.name = text;
    if (depth_ == 2 && is_under("silent")) line.silent.push_back(text);
    return !is_under("value") && !is_at("period") && !is_at("settled");
  }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }

  bool start_object(std::size_t /*size*/) { return !is_under("value") && descend(); }
  bool start_array(std::size_t /*size*/) { return depth_ > 0 && !is_under("senders") && descend(); }
  bool end_object() { return --depth_ < keys_.size(); }
  bool end_array() { return end_object(); }
  bool key(std::string& name) {
    keys_[depth_] = name;
    if (is_at("value") && std::exchange(line.has_value_field, true)) return false;
    if (depth_ == 2 && is_under("senders")) line.senders.push_back({name, 1});
    return true;
  }
  static bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                          const std::exception& /*error*/) {
    return false;
  }

 private:
  bool descend() {
    if (++depth_ == keys_.size()) return false;
    keys_[depth_].clear();
    return true;
  }
  bool is_under(std::string_view field) const { return keys_[1] == field; }
  bool is_at(std::string_view field) const { return depth_ == 1 && is_under(field); }
  bool is_in_sender(std::string_view field) const {
    return depth_ == 3 && keys_[3] == field && is_under("senders");
  }

  std::size_t depth_ = 0;
  /// The latest key at each depth.
  std::array<std::string, 8> keys_;
};

}  // namespace

std::optional<ResultLine> parse_result_line(std::string_view line) {
  LineReader reader;
  if (!line.starts_with('{') || !nlohmann::json::sax_parse(line, &reader)) return std::nullopt;
  return std::move(reader.line);
}

}  // namespace iabc::watching
