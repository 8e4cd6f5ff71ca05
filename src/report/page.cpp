#include "report/page.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "present/answers.hpp"
#include "present/json_parts.hpp"
#include "present/phrases.hpp"
#include "report_assets.hpp"
#include "support/markup.hpp"
#include "support/words.hpp"
#include "text/text.hpp"

namespace iabc::report {
namespace {

std::string first_line(const std::string& text) { return escape_markup(text.substr(0, text.find('\n'))); }

/// An answer's text as paragraphs. Deeply indented lines make a list.
std::string paragraphs(std::string_view text) {
  std::string html;
  std::string list;
  const auto close_list = [&] {
    if (!list.empty()) html += "<ul>" + std::exchange(list, "") + "</ul>\n";
  };
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    const std::string words = escape_markup(shortened(trimmed(line), 600));
    if (line.starts_with("    ")) {
      list += "<li>" + words + "</li>";
    } else if (!words.empty()) {
      close_list();
      html += "<p>" + words + "</p>\n";
    }
  }
  close_list();
  return html;
}

/// What the slider needs. Values are shown, not computed with, so a few digits do.
std::string replay_data(const Network& network, const Sketch& sketch, const Recording& recording) {
  using present::Json;
  const simulation::Range inputs = recording.frames[0].range;
  const auto rounded = [](double value) { return fmt::format("{:.4g}", value); };
  Json frames = Json::array();
  for (const Recording::Frame& frame : recording.frames) {
    std::vector<int> shades;
    for (const double value : frame.values) {
      const double share = (value / 2 - inputs.low / 2) / (inputs.high / 2 - inputs.low / 2);
      shades.push_back(share > 0 ? static_cast<int>(std::min(share, 1.0) * 99) : 0);
    }
    Json faults = Json::array();
    for (const Fault& fault : frame.faults) {
      const std::string words =
          faults.size() < 6
              ? fmt::format("{} to {} {}", printable(shortened(network.name(fault.link.from), 30)),
                            printable(shortened(network.name(fault.link.to), 30)),
                            fault.value ? "says " + rounded(*fault.value) : "drops its message")
              : "";
      faults.push_back(
          {or_null(sketch.place_of(fault.link.from)), or_null(sketch.place_of(fault.link.to)), words});
    }
    frames.push_back({{"round", frame.round},
                      {"spread", rounded(frame.spread)},
                      {"shades", shades},
                      {"faults", faults},
                      {"faultCount", frame.fault_count}});
  }
  std::string data;
  // No name may close the script element that holds this.
  for (const char letter : one_line(frames))
    data += letter == '<' ? std::string("\\u003c") : std::string(1, letter);
  return data;
}

/// One pass, so that nothing in a value is ever taken for a slot.
std::string fill_slots(std::string_view pattern, const std::map<std::string_view, std::string>& values) {
  std::string filled;
  for (std::size_t open = pattern.find("{{"); open != std::string_view::npos; open = pattern.find("{{")) {
    const std::size_t close = pattern.find("}}", open);
    filled.append(pattern.substr(0, open)).append(values.at(pattern.substr(open + 2, close - open - 2)));
    pattern.remove_prefix(close + 2);
  }
  return filled.append(pattern);
}

/// The parts of the page that depend on the kind of question.
struct Story {
  std::string answer;
  std::string also;
  std::string heading;
  Marks marks;
  std::string why;
  std::string cure;
};

Story story_of(const Network& network, const FaultFindings& found) {
  const HardenResult& cure = found.cure;
  const std::string tolerance = first_line(present::text(network, found.tolerance));
  const std::string cure_text = present::text(network, cure, found.radius);
  return {found.check ? first_line(present::text(network, *found.check)) : tolerance,
          found.check ? tolerance : "",
          "Where it splits with " + present::faults_phrase(cure.model, cure.faults, cure.lose),
          {found.witness, cure.added},
          paragraphs(present::witness_text(network, found.witness, cure.model, cure.faults, cure.lose)),
          "<h3>Links to add</h3>\n" +
              (cure.witness ? "<p>" + first_line(cure_text) + "</p>" : paragraphs(cure_text))};
}

Story story_of(const Network& network, const LeaderFindings& found) {
  const std::string most = first_line(present::text(network, found.most));
  const bool fails = found.check && found.check->witness;
  const std::uint32_t r = fails ? found.check->r : found.most.r + 1;
  const Witness& witness = fails ? *found.check->witness : found.most.witness;
  return {found.check ? first_line(present::text(network, *found.check)) : most,
          found.check ? most : "",
          fmt::format("Whom the leaders do not reach at r = {}", r),
          {witness, {}, found.most.leaders},
          paragraphs("Why: " + present::unreached_text(network, witness, r)),
          ""};
}

}  // namespace

std::string page(const Network& network, const Findings& findings) {
  const Story story = std::visit([&](const auto& found) { return story_of(network, found); }, findings.found);
  const Sketch sketch = sketch_network(network, story.marks.witness);
  const Comparison comparison = compare_with_averaging(network, findings.run_options, sketch.nodes);
  const RunResult& result = comparison.run.result;
  const auto charts = run_figures(comparison, findings.run_options.epsilon);
  const std::string averaging = comparison.average.result.valid() ? "stayed valid" : "left the valid range";
  return fill_slots(
      assets::page_html,
      {{"style", std::string(assets::page_css)},
       {"script", std::string(assets::page_js)},
       {"title", escape_markup(printable(findings.title))},
       {"answer", story.answer},
       {"also", story.also},
       {"assumptions", paragraphs(present::assumptions_text(network))},
       {"heading", story.heading},
       {"network", network_figure(network, sketch, story.marks)},
       {"caption", escape_markup(sketch.caption)},
       {"witness", story.why},
       {"cure", story.cure},
       {"run", paragraphs(present::text(network, findings.run_options, result)) +
                   fmt::format("<p>Against the same adversary, plain averaging {}.{}</p>", averaging,
                               network.node_count() > 800 ? " The plots show a sample of the nodes." : "")},
       {"charts", charts[0] + charts[1] + charts[2]},
       {"replay", replay_figure(network, sketch)},
       {"low", fmt::format("{:.4g}", result.input_low)},
       {"high", fmt::format("{:.4g}", result.input_high)},
       {"frames", replay_data(network, sketch, comparison.run)},
       {"version", IABC_VERSION}});
}

}  // namespace iabc::report
