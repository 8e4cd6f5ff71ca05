#include "show/report/page.hpp"

#include <fmt/format.h>

#include <map>

#include "core/support/markup.hpp"
#include "core/support/words.hpp"
#include "report_assets.hpp"
#include "show/present/phrases.hpp"
#include "show/report/figures.hpp"
#include "show/report/table_html.hpp"

namespace iabc::report {
namespace {

/// A larger map is drawn by the script alone.
constexpr std::size_t most_parts_without_script = 4000;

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

std::string as_html(std::string_view text) { return escape_markup(printable(shortened(text, 1500))); }

/// No name may close the script element that holds this.
std::string script_data(const Json& data) {
  std::string text;
  for (const char letter : one_line(data))
    text += letter == '<' ? std::string("\\u003c") : std::string(1, letter);
  return text;
}

class PageWriter {
 public:
  PageWriter(const Contents& contents, double detail)
      : contents_(contents), network_(contents.found.network), detail_(detail) {}

  std::string write() const {
    const std::string word = verdict_word(contents_.found.verdict);
    std::string figures;
    for (const KeyFigure& figure : contents_.opening.figures)
      figures += fmt::format(R"(<li><strong>{}</strong><span>{}</span><small>{}</small></li>)",
                             as_html(figure.value), as_html(figure.label), as_html(figure.note));
    std::string sections;
    for (const Section& section : contents_.sections) sections += section_html(section);
    std::string assumptions;
    for (const std::string& assumption : network_.origin().assumptions)
      assumptions += (assumptions.empty() ? "Assumed: " : "; ") + as_html(assumption);
    return fill_slots(assets::page_html,
                      {{"style", std::string(assets::page_css)},
                       {"script", fmt::format("{}{}{}{}", assets::map_js, assets::map_controls_js,
                                              assets::player_js, assets::page_js)},
                       {"title", as_html(contents_.title)},
                       {"size", size_text()},
                       {"verdict", lower_case(word)},
                       {"word", word},
                       {"headline", as_html(contents_.opening.headline)},
                       {"meaning", as_html(contents_.opening.meaning)},
                       {"figures", figures},
                       {"assumptions", assumptions + (assumptions.empty() ? "" : ".")},
                       {"map", map_html("first", contents_.first_map, contents_.sketch.caption)},
                       {"sections", sections},
                       {"data", script_data(drawing_data(contents_, detail_))},
                       {"version", IABC_VERSION}});
  }

 private:
  std::string size_text() const {
    const Timeline* const timeline = contents_.found.timeline();
    const bool two_way = network_.direction() == Direction::undirected;
    return counted(network_.node_count(), "node") + ", " +
           (timeline != nullptr
                ? counted(timeline->snapshots, "snapshot")
                : counted(network_.link_count() / (two_way ? 2 : 1), two_way ? "two-way link" : "link"));
  }

  std::string legend_html(const std::vector<LegendEntry>& legend, bool counts = true) const {
    std::string html;
    for (const auto& [meaning, symbol] : legend)
      html += fmt::format(R"(<li><svg viewBox="-13 -10 26 20" aria-hidden="true">{}</svg>{}</li>)", symbol,
                          counts ? meaning : meaning.substr(0, meaning.find(" (")));
    return html;
  }

  static std::string figure_html(const std::string& id, const std::string& still, const std::string& legend,
                                 const std::string& caption) {
    return fmt::format(
        R"(<figure class="map" id="map-{}"><div class="canvas">{}</div><figcaption><ul class="legend">{}</ul>{}</figcaption></figure>)",
        id, still.empty() ? "<noscript><p>This map needs JavaScript.</p></noscript>" : still, legend,
        caption.empty() ? "" : R"(<p class="small">)" + as_html(caption) + "</p>");
  }

  std::string map_html(const std::string& id, const Marks& marks, const std::string& caption = "") const {
    const Sketch& sketch = contents_.sketch;
    const bool is_small =
        static_cast<double>(sketch.nodes.size() + sketch.links.size()) <= detail_ * most_parts_without_script;
    return figure_html(id, is_small ? network_figure(network_, sketch, marks, Legend::left_out) : "",
                       legend_html(legend_of(network_, marks)), caption);
  }

  std::string player_html(const char* id, const std::string& legend, const std::string& beside) const {
    return fmt::format(R"(<div class="beside player" id="player-{}">{}<div class="side">{}</div></div>)", id,
                       figure_html(id, "", legend, ""), beside);
  }

  std::string run_html() const {
    const Recording& run = contents_.comparison.run;
    const std::vector<std::string> charts = run_figures(contents_.comparison, contents_.run.epsilon);
    Marks marks = run_marks(run.result);
    if (run.result.total_faults > 0)
      marks.add({"Lies in this round", Stroke::solid, colour::red, {Link()}, true});
    const std::string legend = fmt::format(R"(<li>{:.4g}<span class="ramp"></span>{:.4g}</li>)",
                                           run.frames[0].range.low, run.frames[0].range.high) +
                               legend_html(legend_of(network_, marks), false);
    const bool is_sample = network_.node_count() > run.plotted().size() + run.result.faulty_nodes.size() +
                                                       run.result.dead_nodes.size();
    const std::string sample =
        is_sample
            ? fmt::format(R"(<p class="small">The lines are a sample of {} nodes.</p>)", run.plotted().size())
            : "";
    return player_html("replay", legend, fmt::format(R"(<div class="chart">{}{}</div>)", charts[0], sample)) +
           fmt::format(R"(<div class="charts">{}</div>)", fmt::join(std::span(charts).subspan(1), ""));
  }

  std::string timeline_html(const Timeline& timeline, const std::string& tables) const {
    const Findings& found = contents_.found;
    const Marks marks = witness_marks(
        network_, found.split ? std::optional(found.split->witness) : std::nullopt, found.leaders());
    return fmt::format(
               R"(<div class="timeline"><div class="wide">{}</div><div class="narrow">{}</div></div>)",
               timeline_figure(timeline, 1080), timeline_figure(timeline, 380)) +
           player_html("film", legend_html(legend_of(network_, marks), false), tables);
  }

  std::string section_html(const Section& section) const {
    std::string words;
    for (const std::string& paragraph : section.paragraphs) words += "<p>" + as_html(paragraph) + "</p>";
    std::string tables;
    for (const Table& table : section.tables) tables += table_html(table, detail_);
    std::string body;
    if (section.id == "timeline") {
      body = words + timeline_html(*contents_.found.timeline(), tables);
    } else if (section.map && section.tables.size() == 1) {
      body = fmt::format(R"({}<div class="beside">{}<div class="side">{}</div></div>)", words,
                         map_html(section.id, *section.map), tables);
    } else if (section.map) {
      body = fmt::format(
          R"(<div class="beside">{}<div>{}</div></div><div class="stacked"><div class="tables">{}</div></div>)",
          map_html(section.id, *section.map), words, tables);
    } else {
      body = section.id == "run"
                 ? words + run_html()
                 : fmt::format(R"(<div class="{}"><div>{}</div><div class="tables">{}</div></div>)",
                               section.tables.size() == 1 ? "beside" : "stacked", words, tables);
    }
    return section.id == "margin"
               ? fmt::format("<details id=\"margin\"><summary><h2>{}</h2></summary>{}</details>\n",
                             as_html(section.heading), body)
               : fmt::format("<section id=\"{}\"><h2>{}</h2>{}</section>\n", section.id,
                             as_html(section.heading), body);
  }

  const Contents& contents_;
  const Network& network_;
  double detail_;
};

}  // namespace

std::string page_html(const Contents& contents, double detail) {
  return PageWriter(contents, detail).write();
}

}  // namespace iabc::report
