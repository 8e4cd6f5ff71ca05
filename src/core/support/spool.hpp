// Sorts any number of records in bounded memory, by merging sorted runs from a temporary file.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "core/support/scratch_file.hpp"

namespace iabc {

template <class Record>
class Spool {
  static_assert(std::is_trivially_copyable_v<Record>);

 public:
  /// Keeps a reference to the spool. A copy goes on from the same place.
  class Reader {
   public:
    Reader(const Spool& spool, std::uint64_t first, std::uint64_t end)
        : spool_(&spool), next_(first), end_(end) {
      refill();
    }

    /// Null at the end.
    const Record* front() const { return place_ < held_.size() ? &held_[place_] : nullptr; }
    void pop() {
      if (++place_ == held_.size()) refill();
    }

   private:
    void refill() {
      held_.resize(std::min<std::uint64_t>(end_ - next_, 128));
      if (spool_->file_) {
        spool_->file_->read(next_ * sizeof(Record), std::as_writable_bytes(std::span(held_)));
      } else {
        std::copy_n(spool_->waiting_.data() + next_, held_.size(), held_.begin());
      }
      next_ += held_.size();
      place_ = 0;
    }

    const Spool* spool_;
    std::uint64_t next_;
    std::uint64_t end_;
    std::vector<Record> held_;
    std::size_t place_ = 0;
  };

  explicit Spool(std::size_t run_length = 32768) : run_length_(run_length) {}

  std::uint64_t size() const { return size_; }
  void add(const Record& record) {
    if (waiting_.size() == run_length_) spill();
    waiting_.push_back(record);
    ++size_;
  }

  /// After the last `add`, and before `read`. Equal records keep their order.
  void finish() {
    if (!file_) return static_cast<void>(std::stable_sort(waiting_.begin(), waiting_.end()));
    spill();
    if (run_ends_.size() > 1) merge();
    waiting_ = {};
  }
  Reader read() const { return {*this, 0, size_}; }

 private:
  void spill() {
    if (!std::is_sorted(waiting_.begin(), waiting_.end())) std::stable_sort(waiting_.begin(), waiting_.end());
    if (!file_) file_ = std::make_unique<ScratchFile>();
    if (run_ends_.empty() || waiting_.front() < last_spilled_) run_ends_.emplace_back();
    run_ends_.back() = size_;
    last_spilled_ = waiting_.back();
    flush_to(*file_);
  }

  void flush_to(const ScratchFile& file) {
    file.append(std::as_bytes(std::span(waiting_)));
    waiting_.clear();
  }

  void merge() {
    std::vector<Reader> runs;
    std::vector<std::size_t> heap;
    for (const std::uint64_t end : run_ends_) {
      heap.push_back(runs.size());
      runs.emplace_back(*this, runs.empty() ? 0 : run_ends_[runs.size() - 1], end);
    }
    const auto later = [&](std::size_t a, std::size_t b) {
      return a > b ? !(*runs[a].front() < *runs[b].front()) : *runs[b].front() < *runs[a].front();
    };
    auto merged = std::make_unique<ScratchFile>();
    for (std::ranges::make_heap(heap, later); !heap.empty();) {
      std::ranges::pop_heap(heap, later);
      Reader& run = runs[heap.back()];
      waiting_.push_back(*run.front());
      run.pop();
      run.front() == nullptr ? heap.pop_back() : static_cast<void>(std::ranges::push_heap(heap, later));
      if (waiting_.size() == run_length_ || heap.empty()) flush_to(*merged);
    }
    file_ = std::move(merged);
  }

  std::size_t run_length_;
  std::uint64_t size_ = 0;
  std::vector<Record> waiting_;
  std::unique_ptr<ScratchFile> file_;
  std::vector<std::uint64_t> run_ends_;
  Record last_spilled_{};
};

}  // namespace iabc
