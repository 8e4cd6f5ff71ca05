// What the page says, as plain text. The HTML and the JSON are both made from this.
#pragma once

#include "show/report/findings.hpp"
#include "show/report/marks.hpp"
#include "show/report/recording.hpp"

namespace iabc::report {

/// One of the few figures of the first screen.
struct KeyFigure {
  std::string value;
  std::string label;
  std::string note;
};

struct Table {
  /// Names its CSV file.
  std::string name;
  std::string title;
  std::vector<std::string> columns;
  /// A page shows few of perhaps millions of rows, so they are made on demand, from the findings.
  std::size_t size = 0;
  std::function<std::vector<std::string>(std::size_t)> row{};
};

struct Section {
  /// `run` gets the charts and the replay, `timeline` the timeline and the moving map, and `margin` is folded
  /// away.
  std::string id;
  std::string heading;
  std::vector<std::string> paragraphs{};
  std::optional<Marks> map{};
  std::vector<Table> tables{};
};

struct Opening {
  /// It follows the verdict's word.
  std::string headline;
  std::string meaning;
  std::vector<KeyFigure> figures;
};

Opening opening_of(const Findings& found, const RunResult& run);
Marks first_map_of(const Findings& found, const std::vector<Link>& added);
/// All but the run's, and so without waiting for it.
std::vector<Section> sections_of(const Findings& found, const ReportOptions& options);
Section run_section(const Findings& found, const RunOptions& options, const Comparison& comparison);

/// "Yes", "No" or "Undecided".
std::string verdict_word(Verdict verdict);
/// "0.000001" where a terminal has "1e-06".
std::string plain_number(double value);
/// "1 faulty link per round", with any dead nodes.
std::string threat_phrase(const Findings& found, std::uint32_t faults);
/// Of every node, for so many faults; 0 where there is no such rule.
std::uint64_t senders_needed_in(const Findings& found, std::uint32_t faults);

}  // namespace iabc::report
