// A table of the links' weights.
#include <set>

#include "core/support/words.hpp"
#include "files/read/tables/heading.hpp"
#include "files/stored/node_field.hpp"
#include "iabc/side_tables.hpp"

namespace iabc {

Weights read_weights(const std::string& path, const Network& network) {
  const Text text = load_text(path);
  Table table(text);
  if (table.sample().size() < 2) text.fail(1, "expected a header, and rows of from, to and weight");
  const Row& header = table.sample()[0];
  const std::size_t width = header.size();
  const auto from = find_column(header, {"from", "source", "sender"});
  const auto to = find_column(header, {"to", "target", "receiver"});
  const auto weight = find_column(header, {"weight"});
  // Without a header, a matrix of three nodes would pass for such a table.
  if (!from || !to || !weight)
    text.fail(header.line, "a table of weights needs the headers from, to and weight");
  table.rewind_below_header(0);
  Weights weights;
  std::set<Link> seen;
  for (Row row; table.next(row);) {
    if (row.size() > width)
      text.fail(row.line, "this row has more cells than the header; is there a decimal comma?");
    const Link link{stored::node_field(table, row, *from, network),
                    stored::node_field(table, row, *to, network)};
    const double value = table.finite_number(row, *weight, "the weight");
    if (value < 0 || value > 1) text.fail(row.line, "a weight is from 0 to 1");
    if (!seen.insert(link).second) text.fail(row.line, "this link has a weight already");
    if (value > 0 && link.from != link.to && !network.has_link(link))
      text.fail(row.line, "the network has no such link");
    weights.given.push_back({link, value});
  }
  return weights;
}

}  // namespace iabc
