// The questions about one network, as Python sees them.
#include "bindings.hpp"

namespace iabc::python {
namespace {

void bind_options(py::module_& module) {
  py::class_<Search>(module, "Search")
      .def(py::init([](double seconds, unsigned threads, std::uint64_t seed, py::object progress,
                       std::string checkpoint) {
        Search search{{}, std::move(progress)};
        search.options.time_limit_seconds = seconds;
        search.options.threads = threads;
        search.options.seed = seed;
        search.options.checkpoint = std::move(checkpoint);
        return search;
      }));
  py::class_<RoundsQuestion>(module, "RoundsQuestion")
      .def(py::init([](std::uint32_t faults, double epsilon, double low, double high,
                       const std::string& model, std::uint32_t lose, double slot_ms, bool use_all_time) {
        RoundsQuestion question{faults, epsilon, low, high, parse_model(model), slot_ms};
        question.lose = lose;
        if (use_all_time) question.improving_seconds = HUGE_VAL;
        return question;
      }));
  using Kind = Inquiry::Kind;
  py::class_<Inquiry>(module, "Inquiry")
      .def_static(
          "of_faults",
          [](std::optional<std::uint32_t> faults, const std::string& model, std::uint32_t lose) {
            return Inquiry{
                faults ? Kind::check : Kind::tolerance, parse_model(model), faults.value_or(0), 0, 1, lose};
          })
      .def_static("of_robustness", [](std::optional<std::uint32_t> r, std::uint32_t s, bool r_only,
                                      std::vector<NodeId> leaders) {
        return Inquiry{r ? Kind::robustness_level : (r_only ? Kind::r_only : Kind::robustness),
                       Model::link,
                       0,
                       r.value_or(0),
                       s,
                       0,
                       std::move(leaders)};
      });
}

std::pair<Reply, Figure> answer_inquiry(const Network& network, const Inquiry& inquiry,
                                        const Search& search) {
  return searching(search, [&](const SearchOptions& limits) {
    const Finding finding = ask(network, inquiry, limits);
    return std::pair(reply(network, finding),
                     Figure{[finding](const Network& drawn, const auto& added, auto) {
                       return draw_finding(drawn, finding, added);
                     }});
  });
}

std::pair<Reply, Figure> answer_losses(const Network& network, std::uint32_t faults, const std::string& model,
                                       const Search& search) {
  return searching(search, [&](const SearchOptions& limits) {
    const SingleLosses losses = single_losses(network, faults, parse_model(model), limits);
    return std::pair(reply(network, losses), Figure{[losses](const Network& drawn, const auto&, auto) {
                       return draw_losses(drawn, losses);
                     }});
  });
}

Reply answer_rounds(const Network& network, const RoundsQuestion& question, const std::string& script_path,
                    const std::string& inputs_path, const Search& search) {
  return searching(search, [&](const SearchOptions& limits) {
    const RoundsResult result = rounds_needed(network, question, limits);
    if (result.check.verdict == Verdict::holds && !*limits.cancel)
      record_slowest(network, result, script_path, inputs_path);
    return reply(network, question, result);
  });
}

Reply answer_verify(const Network& network, const std::string& source, bool is_path,
                    std::optional<std::uint32_t> faults, const std::optional<std::string>& model,
                    std::optional<std::uint32_t> lose) {
  const VerifyOptions options{faults, model ? std::optional(parse_model(*model)) : std::nullopt, lose};
  return reply(network,
               is_path ? verify_file(network, source, options) : verify_json(network, source, options));
}

}  // namespace

void bind_questions(py::module_& module) {
  bind_options(module);
  const py::call_guard<py::gil_scoped_release> released;
  module.def("ask", &answer_inquiry);
  module.def("cnf", &inquiry_dimacs, released);
  module.def("verify", &answer_verify, released);
  module.def("single_losses", &answer_losses);
  module.def("rounds", &answer_rounds);
}

}  // namespace iabc::python
