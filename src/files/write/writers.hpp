#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <concepts>

#include "iabc/output.hpp"
#include "iabc/write.hpp"

namespace iabc::writing {

/// One network on its way into one file.
class Export {
 public:
  /// A text that `is_held` reaches the file only at `commit`.
  Export(const Network& network, const std::string& path, std::vector<Link> added, bool is_held);

  const Network& network() const { return network_; }
  bool directed() const { return network_.direction() == Direction::directed; }
  bool marks_links() const { return !added_.empty(); }
  /// Pairs of an attribute's name and its value; none if the position is unknown.
  std::vector<std::pair<const char*, double>> coordinates(NodeId node) const;
  std::vector<const char*> coordinate_names() const;

  /// Two-way links come once, unless `both_ways`. A visitor of two arguments also learns which are added.
  template <class Visit>
  void for_each_link(bool both_ways, Visit visit) const {
    constexpr bool marks = std::invocable<Visit, Link, bool>;
    const Network turned = directed() ? network_.reversed() : Network(std::size_t{0}, {});
    const Network added = marks && marks_links() ? added_by_sender() : Network(std::size_t{0}, {});
    for (NodeId from = 0; from < network_.node_count(); ++from) {
      const auto heard = (directed() ? turned : network_).senders(from);
      for (std::size_t place = 0; place < heard.size(); ++place) {
        const Link link{from, heard[place]};
        if (!both_ways && !directed() && from > link.to) continue;
        if constexpr (marks) {
          // Of parallel links, the added ones are the last.
          const std::size_t after = place + added.multiplicity({link.to, from});
          visit(link, after >= heard.size() || heard[after] != link.to);
        } else {
          visit(link);
        }
      }
    }
  }

  template <class Test>
  std::size_t count_names(Test test) const {
    std::size_t count = 0;
    for (NodeId node = 0; node < network_.node_count(); ++node) count += test(network_.name(node)) ? 1 : 0;
    return count;
  }

  template <class... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    fmt::format_to(std::back_inserter(buffer_), format, std::forward<Values>(values)...);
    flush_if_full();
  }
  /// Parses no format, for what is written by the million.
  template <class... Texts>
  void append(const Texts&... texts) {
    const std::size_t start = buffer_.size();
    buffer_.resize(start + (std::string_view(texts).size() + ...));
    char* at = buffer_.data() + start;
    ((at = std::ranges::copy(std::string_view(texts), at).out), ...);
    flush_if_full();
  }
  std::string_view held() const { return {buffer_.data(), buffer_.size()}; }
  void note(std::string text) { notes_.push_back(std::move(text)); }
  std::vector<std::string> commit() &&;

 private:
  /// The added links, turned round.
  Network added_by_sender() const;
  void flush();
  void flush_if_full() {
    if (!is_held_ && buffer_.size() > 1U << 16U) flush();
  }

  const Network& network_;
  std::vector<Link> added_;
  OutputFile file_;
  bool is_held_;
  fmt::memory_buffer buffer_;
  std::vector<std::string> notes_;
};

void write_edge_list(Export& out);
void write_csv(Export& out);
void write_matrix(Export& out);
void write_matrix_market(Export& out);
void write_graphml(Export& out);
void write_gml(Export& out);
void write_dot(Export& out);
void write_node_link(Export& out);

}  // namespace iabc::writing
