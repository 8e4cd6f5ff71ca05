// Moving networks, as Python sees them.
#include "bindings.hpp"
#include "iabc/answers.hpp"
#include "iabc/figures.hpp"
#include "iabc/repeating.hpp"

namespace iabc::python {
namespace {

struct SnapshotCursor {
  Snapshots::Cursor next;
};

/// The answer, the text of the weakest moment, the figure, and a row of the time and the two levels for each
/// snapshot.
std::tuple<Reply, std::string, std::string, Doubles> ask_timeline(const Snapshots& snapshots,
                                                                  const Inquiry& inquiry,
                                                                  const Keywords& given) {
  std::vector<double> rows;
  std::string figure;
  std::string weakest_text;
  Reply answer = searching(given, [&](const SearchOptions& limits) {
    const Timeline result =
        timeline(snapshots, inquiry, limits, [&](const Network& snapshot, const Finding& finding) {
          const Level level = level_of(finding);
          rows.insert(rows.end(), {snapshot.origin().time.value_or(Moment()).value,
                                   static_cast<double>(level.proved), static_cast<double>(level.at_most)});
        });
    figure = draw_timeline(result);
    if (result.weakest) weakest_text = present::text(result.weakest->network, result.weakest->finding);
    const Network& nodes = snapshots.nodes().network;
    return Reply{present::json(nodes, result),
                 present::text(nodes, result) + present::assumptions_text(nodes)};
  });
  return {std::move(answer), std::move(weakest_text), std::move(figure), array_of(rows)};
}

Repetition repetition_in(const Keywords& given) { return filled<option::Repeating>(given, Repetition()); }

std::pair<Reply, Figure> answer_repeating(const Snapshots& snapshots, const Inquiry& inquiry,
                                          const Keywords& given) {
  return searching(given, [&, repetition = repetition_in(given)](const SearchOptions& limits) {
    const RepeatingResult result = ask_repeating(snapshots, inquiry, repetition, limits);
    return std::pair(reply(snapshots.nodes().network, result),
                     Figure{[snapshots, result](const Network&, const auto&, auto) {
                       return draw_finding(snapshots.merged(), result.finding);
                     }});
  });
}

Reply verify_repeating(const Snapshots& snapshots, const std::string& source, bool is_path,
                       const Keywords& given) {
  const VerifyOptions options = verifying_in(given);
  const Repetition repetition = repetition_in(given);
  const Released release;
  return reply(snapshots.nodes().network, is_path ? verify_file(snapshots, source, options, repetition)
                                                  : verify_json(snapshots, source, options, repetition));
}

std::string repeating_cnf(const Snapshots& snapshots, const Keywords& given) {
  const Threat threat = threat_in(given);
  const Repetition repetition = repetition_in(given);
  const Released release;
  return repeating_dimacs(snapshots, threat, repetition);
}

}  // namespace

void bind_snapshots(py::module_& module) {
  const py::call_guard<Released> released;
  py::class_<SnapshotCursor>(module, "Cursor").def("next", [](SnapshotCursor& cursor) {
    return cursor.next();
  });
  py::class_<Snapshots>(module, "Snapshots")
      .def(py::pickle([](const Snapshots& snapshots) { return state_of(snapshots); }, &snapshots_from))
      .def("nodes", [](const Snapshots& snapshots) { return snapshots.nodes().network; })
      .def("notes", [](const Snapshots& snapshots) { return snapshots.nodes().notes; })
      .def("size", &Snapshots::size)
      .def("cursor", [](const Snapshots& snapshots) { return SnapshotCursor{snapshots.cursor()}; })
      .def("at", &Snapshots::at, released)
      .def("merged", &Snapshots::merged, released);
  module.def("read_snapshots", [](std::string source, bool is_path, const Keywords& given) {
    const ReadOptions options = reading_in(given);
    const Released release;
    return is_path ? read_snapshots(source, options)
                   : parse_snapshots(std::move(source), options, "the table");
  });
  module.def("timeline", &ask_timeline);
  module.def("ask_repeating", &answer_repeating);
  module.def("verify_repeating", &verify_repeating);
  module.def("repeating_cnf", &repeating_cnf);
}

}  // namespace iabc::python
