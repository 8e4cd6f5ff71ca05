#include "files/bytes/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <memory>
#include <utility>

#include "iabc/error.hpp"

namespace iabc {
namespace {

class Inflater {
 public:
  explicit Inflater(int window_bits) {
    if (inflateInit2(&state_, window_bits) != Z_OK) throw std::bad_alloc();
  }
  ~Inflater() { inflateEnd(&state_); }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;

  /// Takes from the front of `packed`, appends at most a stretch, and returns zlib's status.
  int step(std::string_view& packed, std::string& bytes) {
    const std::size_t before = bytes.size();
    bytes.resize(before + stretch_bytes);
    const auto offered = static_cast<uInt>(std::min(packed.size(), stretch_bytes));
    state_.next_in = reinterpret_cast<const Bytef*>(packed.data());
    state_.avail_in = offered;
    state_.next_out = reinterpret_cast<Bytef*>(bytes.data() + before);
    state_.avail_out = stretch_bytes;
    const int status = inflate(&state_, Z_NO_FLUSH);
    bytes.resize(bytes.size() - state_.avail_out);
    packed.remove_prefix(offered - state_.avail_in);
    if (status == Z_STREAM_END) inflateReset(&state_);
    return status;
  }

 private:
  z_stream state_{};
};

class Gunzip {
 public:
  explicit Gunzip(Stream packed) : packed_(std::move(packed)) {}

  bool read_into(std::string& bytes) {
    if (between_members_ && !find_next_member()) return false;
    if (unread_.empty()) refill();
    const int status = inflater_.step(unread_, bytes);
    between_members_ = status == Z_STREAM_END;
    if (status == Z_BUF_ERROR) throw InputError("the gzip data is cut short");
    if (status != Z_OK && !between_members_) throw InputError("the gzip data is damaged");
    return true;
  }

 private:
  bool refill() {
    buffer_.clear();
    const bool more = packed_(buffer_);
    unread_ = buffer_;
    return more;
  }

  /// Tapes and some tools pad the end with zeros.
  bool find_next_member() {
    while (unread_.find_first_not_of('\0') == std::string_view::npos) {
      if (!refill()) return false;
    }
    unread_.remove_prefix(unread_.find_first_not_of('\0'));
    if (unread_.front() != '\x1F')
      throw InputError("other bytes follow the gzip data; unpack it, add them, and pack it again");
    return true;
  }

  Stream packed_;
  Inflater inflater_{16 + MAX_WBITS};
  std::string buffer_;
  std::string_view unread_;
  bool between_members_ = false;
};

}  // namespace

Stream gunzipped(Stream packed) {
  return [state = std::make_shared<Gunzip>(std::move(packed))](std::string& bytes) {
    return state->read_into(bytes);
  };
}

std::optional<std::string> inflated(std::string_view bytes) {
  Inflater inflater(MAX_WBITS);
  int status = Z_OK;
  std::string content;
  while (status == Z_OK) status = inflater.step(bytes, content);
  return status == Z_STREAM_END ? std::optional(std::move(content)) : std::nullopt;
}

}  // namespace iabc
