#include "files/bytes/archive.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <algorithm>
#include <clocale>
#include <exception>
#include <memory>
#include <utility>

#include "core/support/shared_library.hpp"

namespace iabc {
namespace {

const SharedLibrary& libarchive() {
  static const SharedLibrary library(IABC_LIBARCHIVE_FILE, "libarchive");
  return library;
}

using Archive = std::unique_ptr<archive, int (*)(archive*)>;

Archive new_archive() {
  Archive reader(IABC_FIND(libarchive(), archive_read_new)(), IABC_FIND(libarchive(), archive_read_free));
  if (!reader) throw std::bad_alloc();
  return reader;
}

/// Appends a stretch of the current file. Returns its length, which is negative if the data is damaged.
la_ssize_t read_stretch(const Archive& reader, std::string& bytes) {
  const std::size_t before = bytes.size();
  bytes.resize(before + stretch_bytes);
  const la_ssize_t count =
      IABC_FIND(libarchive(), archive_read_data)(reader.get(), bytes.data() + before, stretch_bytes);
  bytes.resize(before + static_cast<std::size_t>(std::max<la_ssize_t>(count, 0)));
  return count;
}

class Unpacker {
 public:
  Unpacker(Stream packed, std::string_view packing) : packed_(std::move(packed)), packing_(packing) {
    const auto support = packing == "bzip2" ? IABC_FIND(libarchive(), archive_read_support_filter_bzip2)
                         : packing == "xz"  ? IABC_FIND(libarchive(), archive_read_support_filter_xz)
                                            : IABC_FIND(libarchive(), archive_read_support_filter_zstd);
    // Anything but this status means that libarchive would start another program.
    if (support(reader_.get()) != ARCHIVE_OK)
      throw InputError(fmt::format("this libarchive cannot unpack {}", packing));
    IABC_FIND(libarchive(), archive_read_support_format_raw)(reader_.get());
    IABC_FIND(libarchive(), archive_read_support_format_empty)(reader_.get());
    if (IABC_FIND(libarchive(), archive_read_open)(reader_.get(), this, nullptr, &supply, nullptr) !=
            ARCHIVE_OK ||
        IABC_FIND(libarchive(), archive_filter_count)(reader_.get()) < 2)
      fail();
    archive_entry* entry = nullptr;
    const int status = IABC_FIND(libarchive(), archive_read_next_header)(reader_.get(), &entry);
    empty_ = status == ARCHIVE_EOF;
    if (status != ARCHIVE_OK && !empty_) fail();
  }

  bool read_into(std::string& bytes) {
    const la_ssize_t count = empty_ ? 0 : read_stretch(reader_, bytes);
    if (count < 0) fail();
    if (count == 0 &&
        (IABC_FIND(libarchive(), archive_filter_bytes)(reader_.get(), -1) < supplied_ || packed_(buffer_)))
      throw InputError(fmt::format("other bytes follow the {} data", packing_));
    return count > 0;
  }

 private:
  static la_ssize_t supply(archive* /*reader*/, void* context, const void** bytes) {
    auto& self = *static_cast<Unpacker*>(context);
    try {
      self.buffer_.clear();
      self.packed_(self.buffer_);
    } catch (...) {
      self.failure_ = std::current_exception();  // It must not cross the C library.
      return ARCHIVE_FATAL;
    }
    *bytes = self.buffer_.data();
    self.supplied_ += std::ssize(self.buffer_);
    return std::ssize(self.buffer_);
  }

  [[noreturn]] void fail() const {
    if (failure_) std::rethrow_exception(failure_);
    throw InputError(fmt::format("the {} data is damaged or cut short", packing_));
  }

  Stream packed_;
  std::string_view packing_;
  std::string buffer_;
  la_int64_t supplied_ = 0;
  bool empty_ = false;
  std::exception_ptr failure_;
  Archive reader_ = new_archive();
};

/// libarchive gives names in the thread's locale, and fails on those that it cannot hold.
class Utf8Locale {
 public:
  Utf8Locale() : own_(::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), previous_(::uselocale(own_)) {}
  ~Utf8Locale() {
    ::uselocale(previous_);
    if (own_ != nullptr) ::freelocale(own_);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  locale_t own_;
  locale_t previous_;
};

}  // namespace

std::string_view other_packing(std::string_view head) {
  // A name may start with "BZh", so the mark of the first block, or of the end, must follow.
  if (head.starts_with("BZh") && head.size() >= 10 &&
      (head.substr(4, 6) == "1AY&SY" || head.substr(4, 6) == "\x17rE8P\x90"))
    return "bzip2";
  if (head.starts_with("\xFD"
                       "7zXZ"))
    return "xz";
  return head.starts_with("\x28\xB5\x2F\xFD") || head.starts_with("P*M\x18") ? "zstd" : "";
}

Stream unpacked(Stream packed, std::string_view packing) {
  return [state = std::make_shared<Unpacker>(std::move(packed), packing)](std::string& bytes) {
    return state->read_into(bytes);
  };
}

std::string_view first_zip_member(std::string_view head) {
  if (!is_zip(head) || head.size() < 30) return "";
  return head.substr(
      30, static_cast<unsigned char>(head[26]) + std::size_t{256} * static_cast<unsigned char>(head[27]));
}

std::map<std::string, std::string> unzip(std::string_view bytes,
                                         std::initializer_list<std::string_view> endings) {
  const auto fail = [] { throw InputError("the ZIP data is damaged, cut short or locked with a password"); };
  const Utf8Locale locale;
  const Archive reader = new_archive();
  IABC_FIND(libarchive(), archive_read_support_format_zip_seekable)(reader.get());
  if (IABC_FIND(libarchive(), archive_read_open_memory)(reader.get(), bytes.data(), bytes.size()) !=
      ARCHIVE_OK)
    fail();
  std::map<std::string, std::string> members;
  // Deflate packs at most 1,032 bytes into one; more takes files that overlap.
  const std::size_t most = std::min(max_unpacked_bytes, 1100 * bytes.size());
  std::size_t total = 0;
  archive_entry* entry = nullptr;
  for (int status = 0;
       (status = IABC_FIND(libarchive(), archive_read_next_header)(reader.get(), &entry)) != ARCHIVE_EOF;) {
    const char* const name =
        status == ARCHIVE_OK ? IABC_FIND(libarchive(), archive_entry_pathname)(entry) : nullptr;
    if (name == nullptr) fail();
    if (std::ranges::none_of(endings,
                             [&](std::string_view end) { return std::string_view(name).ends_with(end); }))
      continue;
    std::string& content = members[name];
    for (la_ssize_t count = 1; count > 0; total += static_cast<std::size_t>(count)) {
      count = read_stretch(reader, content);
      if (count < 0) fail();
      if (total > most) throw InputError("the ZIP data unpacks to more than 1,100 times its size, or 16 GiB");
    }
    content.shrink_to_fit();
  }
  return members;
}

}  // namespace iabc
