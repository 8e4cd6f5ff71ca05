#include "check/certify/audit.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>

#include "check/certificate/file.hpp"
#include "check/methods/scribe.hpp"
#include "check/verifier/claims.hpp"
#include "core/support/watch.hpp"
#include "iabc/error.hpp"
#include "iabc/options.hpp"
#include "iabc/output.hpp"

namespace iabc::solver {
namespace {

constexpr std::size_t most_waiting_bytes = std::size_t{1} << 20U;

void append_fixed(std::string& bytes, std::uint64_t number, int width) {
  for (int byte = 0; byte < width; ++byte) bytes += static_cast<char>(number >> 8 * byte);
}

std::string as_block(std::string_view content) {
  if (content.size() > certificate::most_block_bytes)
    throw InputError("this network is too large for a certificate's file");
  std::string block;
  append_fixed(block, content.size(), 4);
  block += content;
  append_fixed(block, certificate::checksum(content), 8);
  return block;
}

certificate::Claim claim_in(const Subject& subject) {
  return claim_of(subject.inquiry, subject.repetition.value_or(Repetition()).rule);
}

std::string header_of(const Subject& subject) {
  std::string bytes;
  append_number(bytes, certificate::fingerprint(links_of_windows(subject.windows)));
  append_number(bytes, subject.windows[0].node_count());
  for (const std::string& name : subject.windows[0].names()) {
    append_number(bytes, name.size());
    bytes += name;
  }
  const certificate::Claim claim = claim_in(subject);
  for (const std::int64_t number : {std::int64_t{claim.kind}, claim.faults, claim.r, claim.s, claim.lose,
                                    claim.miss, claim.lag, std::int64_t{claim.holds_still}})
    append_number(bytes, number);
  for (const std::vector<int>* nodes : {&claim.trusted, &claim.leaders}) {
    append_number(bytes, nodes->size());
    for (const int node : *nodes) append_number(bytes, node);
  }
  append_number(bytes, subject.repetition ? 1 : 0);
  append_number(bytes, subject.repetition.value_or(Repetition()).memory.value_or(0));
  return bytes;
}

[[noreturn]] void fail_to_keep_steps() {
  throw InputError(fmt::format("cannot keep the certificate in a temporary file: {}", std::strerror(errno)));
}

}  // namespace

void require_certifiable(const SearchOptions& options) {
  if (!options.certifies()) return;
  if (!options.checkpoint.empty())
    throw InputError(
        fmt::format("{} does not go with {}, which holds what is left to search and not the proof so far",
                    options.certify ? option::certify() : option::certificate(), option::checkpoint()));
  if (options.certificate == "-")
    throw InputError(option::certificate() + " takes a file, since the answer goes to standard output");
  if (!options.certificate.empty()) OutputFile::probe(options.certificate);
}

Audit::Audit(Subject subject, std::string path, const Deadline& deadline)
    : subject_(std::move(subject)), path_(std::move(path)), deadline_(deadline), waiting_(subject_.preface) {}

void Audit::take(std::string_view steps) {
  waiting_ += steps;
  if (waiting_.size() > most_waiting_bytes) check_waiting_steps(false);
}

void Audit::check_waiting_steps(bool are_last) {
  const std::string steps = std::exchange(waiting_, {});
  if (is_abandoned_) return;
  try {
    if (!checker_) {
      const std::size_t nodes = subject_.windows[0].node_count();
      // Between two pulses the checker may pass over all nodes.
      auto pulse = [watch = Watch(&deadline_), nodes]() mutable { watch.spend((1U << 16U) + nodes); };
      pulse();
      checker_.emplace(static_cast<int>(nodes), links_of_windows(subject_.windows), claim_in(subject_),
                       pulse);
    }
    checker_->follow(steps);
    if (are_last) checker_->finish();
  } catch (const OutOfTime&) {
    is_abandoned_ = true;
  } catch (const certificate::Rejection& rejection) {
    throw std::logic_error(std::string("the checker rejected the solver's proof: ") + rejection.what());
  }
  if (path_.empty() || steps.empty()) return;
  if (!last_block_.empty()) {
    if (!earlier_blocks_)
      earlier_blocks_ = {std::tmpfile(), [](std::FILE* file) { return std::fclose(file); }};
    if (!earlier_blocks_ ||
        std::fwrite(last_block_.data(), last_block_.size(), 1, earlier_blocks_.get()) != 1)
      fail_to_keep_steps();
  }
  last_block_ = as_block(steps);
}

bool Audit::finish() {
  check_waiting_steps(true);
  checker_.reset();
  return !is_abandoned_;
}

bool Audit::finish_and_save() {
  if (!finish()) return false;
  save();
  return true;
}

void Audit::save() {
  if (path_.empty()) return;
  OutputFile file(path_);
  file.write(fmt::format("{}{}\n", certificate::file_mark, certificate::file_version) +
             as_block(header_of(subject_)));
  if (std::FILE* const earlier = earlier_blocks_.get()) {
    if (std::fseek(earlier, 0, SEEK_SET) != 0) fail_to_keep_steps();
    std::string bytes(1U << 20U, ' ');
    while (const std::size_t count = std::fread(bytes.data(), 1, bytes.size(), earlier))
      file.write({bytes.data(), count});
    if (std::ferror(earlier) != 0) fail_to_keep_steps();
  }
  file.write(last_block_ + as_block(""));
  file.commit();
}

}  // namespace iabc::solver
