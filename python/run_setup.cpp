#include "run_setup.hpp"

#include "iabc/analysis.hpp"
#include "iabc/timeline.hpp"
#include "tuning.hpp"

namespace iabc::python {

std::vector<Fault> faults_in(const PythonLies& lies, std::size_t width) {
  const auto& [pairs, numbers, values, codes] = lies;
  const std::vector<Link> links = links_in(pairs);
  if (codes.size() != links.size() || numbers.size() != links.size() ||
      static_cast<std::size_t>(values.size()) != links.size() * width)
    throw py::value_error("every faulty link needs a value for each coordinate");
  constexpr int missed = -2;  // See _lies.py.
  std::vector<Fault> faults;
  for (std::size_t index = 0; index < links.size() * width; ++index) {
    const int code = codes[index / width];
    faults.push_back(
        {links[index / width], code == 0 ? std::optional(values.data()[index]) : std::nullopt,
         numbers[index / width],
         code > 0 ? Fault::Kind::late : (code == missed ? Fault::Kind::missed : Fault::Kind::faulty),
         static_cast<std::uint32_t>(std::max(code, 0))});
  }
  return faults;
}

RunSetup::RunSetup(const Keywords& given, py::object adversary_function, py::object motion,
                   py::object rule_function, py::object after_function)
    : options(filled<option::Threats, option::Running, option::Losing>(given, RunOptions())),
      adversary(std::move(adversary_function)),
      network_at(std::move(motion)),
      rule(std::move(rule_function)),
      after(std::move(after_function)) {
  take(given, option::faults, options.faults);
  options.tuning = tuning_in(given, rule);
  if (!after.is_none()) {
    options.after = [this](std::uint64_t round, std::span<double> states) {
      const py::gil_scoped_acquire acquire;
      take_result(after(round, array_of(states)), states);
    };
  }
  if (!adversary.is_none()) {
    options.attack = Attack::none;
    options.adversary = [this, moves = !network_at.is_none()](const RoundView& view,
                                                              std::vector<Fault>& faults) {
      const py::gil_scoped_acquire acquire;
      const py::object lies = adversary(view.round, array_of(view.states), array_of(view.undisturbed),
                                        moves ? std::optional(view.network) : std::nullopt, view.seed,
                                        std::vector(view.faulty_nodes.begin(), view.faulty_nodes.end()));
      faults = faults_in(lies.cast<PythonLies>(), view.width);
    };
  }
  if (py::isinstance<Snapshots>(network_at)) {
    options.network_at = snapshots.emplace(network_at.cast<Snapshots>()).player();
  } else if (!network_at.is_none()) {
    options.network_at = [this](std::uint64_t round, std::span<const double> states) {
      const py::gil_scoped_acquire acquire;
      return network_at(round, array_of(states)).cast<Network>();
    };
  }
}

RunOptions RunSetup::under(const SearchOptions& search) const {
  RunOptions run = options;
  run.seed = search.seed;
  run.threads = search.threads;
  run.cancel = search.cancel;
  return run;
}

RunOptions RunSetup::complete(const Network& network, const SearchOptions& search) const {
  RunOptions run = under(search);
  choose_split(run, network, snapshots ? &*snapshots : nullptr, search);
  return run;
}

}  // namespace iabc::python
