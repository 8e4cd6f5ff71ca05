// Snapshots as numbers: a head, and then each row. Pickles hold this, so a change needs a new version.
#include "files/read/snapshots/data.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace {

constexpr double packing_version = 2;
/// Version 1 lacks the last of these, the greatest weight.
constexpr std::size_t full_head_size = 12;
constexpr std::size_t row_size = 8;

reading::TimedRow unpacked_row(std::span<const double> row, std::size_t node_count) {
  const auto is_below = [](double value, std::size_t end) {
    return value >= 0 && value < static_cast<double>(end);
  };
  if (!is_below(row[4], node_count) || !is_below(row[5], node_count) || !is_below(row[6], 4))
    throw InputError("the packed snapshots are damaged");
  return {row[0],
          {row[1], row[2], row[3]},
          {static_cast<NodeId>(row[4]), static_cast<NodeId>(row[5])},
          0,
          static_cast<reading::TimedRow::Kind>(static_cast<int>(row[6])),
          row[7] != 0};
}

}  // namespace

std::vector<double> Snapshots::packed() const {
  const ReadOptions& options = data_->options;
  const reading::WeightBounds& bounds = data_->timed->bounds;
  const auto [kind, is_whole, earliest, latest] = data_->timed->clock.packed();
  const auto number = [](auto value) { return static_cast<double>(value); };
  std::vector numbers{packing_version,
                      kind,
                      is_whole,
                      earliest,
                      latest,
                      options.step.value_or(NAN),
                      options.radius.value_or(NAN),
                      bounds.least.value_or(NAN),
                      number(bounds.are_ratios),
                      number(size()),
                      last().value,
                      bounds.most.value_or(NAN)};
  for (auto rows = data_->timed->spool.read(); rows.front() != nullptr; rows.pop()) {
    const reading::TimedRow& row = *rows.front();
    numbers.insert(numbers.end(),
                   {row.time, row.values[0], row.values[1], row.values[2], number(row.link.from),
                    number(row.link.to), number(row.kind), number(row.is_interval)});
  }
  return numbers;
}

Snapshots Snapshots::unpacked(LoadedNetwork nodes, std::span<const double> numbers) {
  const bool is_version_1 = !numbers.empty() && numbers[0] == 1;
  const std::size_t head_size = full_head_size - (is_version_1 ? 1 : 0);
  if (numbers.size() < head_size || (numbers[0] != packing_version && !is_version_1) ||
      (numbers.size() - head_size) % row_size != 0 || !(numbers[9] >= 1 && numbers[9] < 0x1p53))
    throw InputError("the packed snapshots are damaged, or from a later version of iabc");
  const auto timed = std::make_shared<reading::TimedRows>();
  timed->clock.unpack({numbers[1], numbers[2], numbers[3], numbers[4]});
  const auto if_given = [](double value) { return std::isnan(value) ? std::nullopt : std::optional(value); };
  timed->bounds = {if_given(numbers[7]), if_given(is_version_1 ? NAN : numbers[11]), numbers[8] != 0};
  for (auto rest = numbers.subspan(head_size); !rest.empty(); rest = rest.subspan(row_size))
    timed->spool.add(unpacked_row(rest, nodes.network.node_count()));
  timed->spool.finish();
  Data data{std::move(nodes), timed, {}, static_cast<std::uint64_t>(numbers[9])};
  data.options.step = if_given(numbers[5]);
  data.options.radius = if_given(numbers[6]);
  data.first = data.moment(timed->clock.first());
  data.last = data.moment(numbers[10]);
  return Snapshots(std::make_shared<const Data>(std::move(data)));
}

}  // namespace iabc
