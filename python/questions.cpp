// The questions about one network, as Python sees them.
#include "bindings.hpp"
#include "iabc/hull.hpp"

namespace iabc::python {
namespace {

std::pair<Reply, Figure> answer_inquiry(const Network& network, const Inquiry& inquiry,
                                        const Keywords& given) {
  return searching(given, [&](const SearchOptions& limits) {
    const Finding finding = ask(network, inquiry, limits);
    return std::pair(reply(network, finding),
                     Figure{[finding](const Network& drawn, const auto& added, auto) {
                       return draw_finding(drawn, finding, added);
                     }});
  });
}

std::pair<Reply, Figure> answer_losses(const Network& network, const Keywords& given) {
  const Threat threat = threat_in(given);
  return searching(given, [&](const SearchOptions& limits) {
    const SingleLosses losses = single_losses_under(network, threat, limits);
    return std::pair(reply(network, losses), Figure{[losses](const Network& drawn, const auto&, auto) {
                       return draw_losses(drawn, losses);
                     }});
  });
}

Reply answer_hull(const Network& network, const Keywords& given) {
  const Threat threat = threat_in(given);
  std::size_t dimensions = 2;
  take(given, option::dimensions, dimensions);
  const auto question = has(given, option::faults) ? check_hull : hull_tolerance;
  return searching(given, [&](const SearchOptions& limits) {
    return reply(network, question(network, threat, dimensions, limits));
  });
}

Reply answer_rounds(const Network& network, const std::string& script_path, const std::string& inputs_path,
                    const Keywords& given) {
  const RoundsQuestion question = rounds_question_in(given);
  return searching(given, [&](const SearchOptions& limits) {
    const RoundsResult result = rounds_needed(network, question, limits);
    if (result.check.verdict == Verdict::holds && !*limits.cancel)
      record_slowest(network, result, script_path, inputs_path);
    return reply(network, question, result);
  });
}

Reply answer_verify(const Network& network, const std::string& source, bool is_path, const Keywords& given) {
  const VerifyOptions options = verifying_in(given);
  const Released release;
  return reply(network,
               is_path ? verify_file(network, source, options) : verify_json(network, source, options));
}

}  // namespace

VerifyOptions verifying_in(const Keywords& given) {
  VerifyOptions options = filled<option::Threats>(given, VerifyOptions());
  take(given, option::faults, options.faults);
  take(given, option::r, options.r);
  take(given, option::s, options.s);
  return options;
}

RoundsQuestion rounds_question_in(const Keywords& given) {
  RoundsQuestion question = filled<option::Counting>(given, under<RoundsQuestion>(threat_in(given)));
  if (has(given, option::time_limit)) question.use_all_time();
  return question;
}

void bind_questions(py::module_& module) {
  using Kind = Inquiry::Kind;
  py::class_<Inquiry>(module, "Inquiry")
      .def_static("of_faults",
                  [](const Keywords& given) {
                    return under(threat_in(given),
                                 Inquiry{has(given, option::faults) ? Kind::check : Kind::tolerance});
                  })
      .def_static("of_robustness", [](const Keywords& given, bool r_only) {
        Inquiry inquiry{has(given, option::r) ? Kind::robustness_level
                                              : (r_only ? Kind::r_only : Kind::robustness)};
        take(given, option::r, inquiry.r);
        take(given, option::s, inquiry.s);
        return under(threat_in(given), inquiry);
      });
  module.def("ask", &answer_inquiry);
  module.def("ask_hull", &answer_hull);
  module.def("cnf", &inquiry_dimacs, py::call_guard<Released>());
  module.def("verify", &answer_verify);
  module.def("single_losses", &answer_losses);
  module.def("rounds", &answer_rounds);
}

}  // namespace iabc::python
