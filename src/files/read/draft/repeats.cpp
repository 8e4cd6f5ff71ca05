#include "files/read/draft/repeats.hpp"

#include <algorithm>
#include <iterator>

#include "core/support/words.hpp"
#include "iabc/options.hpp"

namespace iabc::reading {

std::size_t pair_up_reverses(std::vector<Link>& links) {
  std::vector<Link> rising;
  std::vector<Link> falling;
  for (const Link link : links) {
    link.from < link.to ? rising.push_back(link) : falling.push_back({link.to, link.from});
  }
  std::ranges::sort(rising);
  std::ranges::sort(falling);
  links.clear();
  std::ranges::set_union(rising, falling, std::back_inserter(links));
  return rising.size() + falling.size() - links.size();
}

std::string merged_repeats_note(std::size_t count) {
  return "merged " + counted(count, "repeated link") + " (" + option::parallel() +
         " keeps repeats as links of their own)";
}

}  // namespace iabc::reading
