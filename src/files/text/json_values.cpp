#include "files/text/json_values.hpp"

#include <cmath>
#include <utility>

#include "files/text/json_document.hpp"

namespace iabc {
namespace {

/// Feeds the parser, and shows how far it has come. It gives "0" and blanks for NaN and Infinity.
class JsonFeed {
 public:
  explicit JsonFeed(std::string_view content) : content_(content) { settle(); }

  char letter() const { return letter_; }
  std::size_t consumed() const { return position_; }
  bool ended() const { return position_ >= content_.size(); }
  void advance() {
    ++position_;
    settle();
  }

  /// What the "0" just parsed stands for, if it is not itself.
  std::optional<double> take_special() {
    if (special_start_ + 1 >= position_) return std::nullopt;
    return std::exchange(special_, std::nullopt);
  }

 private:
  void settle() {
    letter_ = ended() ? '\0' : content_[position_];
    if (position_ < blank_until_) {
      letter_ = ' ';
    } else if (std::exchange(escaped_, false)) {
      return;
    } else if (letter_ == '"') {
      in_string_ = !in_string_;
    } else if (in_string_) {
      escaped_ = letter_ == '\\';
    } else if (letter_ == 'N' || letter_ == 'I' || letter_ == '-') {
      replace("NaN", std::nan(""));
      replace("Infinity", HUGE_VAL);
      replace("-Infinity", -HUGE_VAL);
    }
  }

  void replace(std::string_view word, double value) {
    const bool starts_value =
        position_ > 0 && std::string_view(" \t\n,:[").find(content_[position_ - 1]) != std::string_view::npos;
    if (!starts_value || !content_.substr(position_).starts_with(word)) return;
    letter_ = '0';
    special_ = value;
    special_start_ = position_;
    blank_until_ = position_ + word.size();
  }

  std::string_view content_;
  std::size_t position_ = 0;
  std::size_t blank_until_ = 0;
  std::size_t special_start_ = 0;
  std::optional<double> special_;
  char letter_ = '\0';
  bool in_string_ = false;
  bool escaped_ = false;
};

/// A null feed is the end.
struct JsonCursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  JsonFeed* feed;

  char operator*() const { return feed->letter(); }
  JsonCursor& operator++() {
    feed->advance();
    return *this;
  }
  bool ended() const { return feed == nullptr || feed->ended(); }
  bool operator==(const JsonCursor& other) const { return ended() == other.ended(); }
};

/// nlohmann's SAX interface.
class ValueBuilder {
 public:
  using Json = nlohmann::json;
  using Kind = Value::Kind;

  ValueBuilder(const Text& text, const ElementTaker& take) : text_(text), take_(take), feed_(text.content) {}

  Value parse() && {
    Json::sax_parse(JsonCursor{&feed_}, JsonCursor{nullptr}, this);
    return std::move(document_);
  }

  bool null() { return add(here(Kind::nothing)); }
  bool boolean(bool truth) { return add({Kind::truth, offset(), truth ? 1.0 : 0.0, "", {}}); }
  bool number_integer(std::int64_t number) {
    return add_number(static_cast<double>(number), std::to_string(number));
  }
  bool number_unsigned(std::uint64_t number) {
    const auto special = feed_.take_special();
    return special ? add_number(*special, "")
                   : add_number(static_cast<double>(number), std::to_string(number));
  }
  bool number_float(double number, const std::string& /*as_written*/) {
    return add_number(number, Json(number).dump());
  }
  bool string(std::string& text) { return add({Kind::text, offset(), 0, text, {}}); }
  static bool binary(Json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Kind::dictionary); }
  bool start_array(std::size_t /*size*/) { return open(Kind::list); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool key(std::string& name) {
    if (open_lists_ == 0) keys_.back() = name;
    return string(name);
  }
  [[noreturn]] bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                                const std::exception& error) {
    fail_json(text_, feed_.consumed(), error);
  }

 private:
  std::size_t offset() const { return feed_.consumed() - std::min<std::size_t>(feed_.consumed(), 2); }
  Value here(Kind kind) const { return Value::of(kind, feed_.consumed() - 1); }
  bool add_number(double number, std::string spelling) {
    return add({Kind::number, offset(), number, std::move(spelling), {}});
  }

  bool add(Value value) {
    if (open_.empty()) {
      document_ = std::move(value);
    } else if (!(take_ && open_lists_ == 1 && open_.back().is(Kind::list) && take_(keys_, value))) {
      open_.back().items.push_back(std::move(value));
    }
    return true;
  }

  bool open(Kind kind) {
    if (open_.size() == max_nesting) text_.fail_nesting_at(feed_.consumed());
    open_.push_back(here(kind));
    if (kind == Kind::dictionary) open_.back().items.reserve(4);
    open_lists_ += kind == Kind::list ? 1 : 0;
    if (open_lists_ == 0) keys_.emplace_back();
    return true;
  }

  bool close() {
    Value value = std::move(open_.back());
    open_.pop_back();
    if (open_lists_ == 0) keys_.pop_back();
    open_lists_ -= value.is(Kind::list) ? 1 : 0;
    return add(std::move(value));
  }

  const Text& text_;
  const ElementTaker& take_;
  JsonFeed feed_;
  Value document_;
  std::vector<Value> open_;
  std::size_t open_lists_ = 0;
  std::vector<std::string> keys_;
};

}  // namespace

Value parse_json_values(const Text& text, const ElementTaker& take) {
  return ValueBuilder(text, take).parse();
}

}  // namespace iabc
