#include "iabc/answers.hpp"
#include "show/present/fields.hpp"
#include "show/report/page.hpp"

namespace iabc::report {
namespace {

Json section_json(const Section& section) {
  Json tables = Json::array();
  for (const Table& table : section.tables) {
    Json rows = verbatim_items("[]", table.size, [&](std::string& json, std::size_t row) {
      const std::vector<std::string> cells = table.row(row);
      append_json_items(json, "[]", cells.size(),
                        [&](std::size_t cell) { append_json_string(json, cells[cell]); });
    });
    tables.push_back({{"name", table.name},
                      {"title", table.title},
                      {"columns", table.columns},
                      {"rows", std::move(rows)}});
  }
  return {{"id", section.id},
          {"heading", section.heading},
          {"paragraphs", section.paragraphs},
          {"tables", std::move(tables)}};
}

Json words_json(const Contents& contents) {
  const Opening& opening = contents.opening;
  Json page{{"title", contents.title},
            {"verdict", present::verdict_json(contents.found.verdict)},
            {"faults", contents.found.faults},
            {"headline", opening.headline},
            {"meaning", opening.meaning}};
  for (const KeyFigure& figure : opening.figures)
    page["figures"].push_back({{"value", figure.value}, {"label", figure.label}, {"note", figure.note}});
  for (const Section& section : contents.sections) page["sections"].push_back(section_json(section));
  return page;
}

}  // namespace

Json drawing_data(const Contents& contents, double detail) {
  const MapData data(contents.found, contents.sketch, detail);
  Json json{{"map", data.map()},
            {"marks", {{"first", data.marks(contents.first_map)}}},
            {"replay", data.replay(contents.run, contents.comparison.run)},
            {"film", data.film()}};
  for (const Section& section : contents.sections) {
    if (section.map) json["marks"][section.id] = data.marks(*section.map);
  }
  return json;
}

std::string page_json(const Contents& contents) {
  const Findings& found = contents.found;
  const Network& network = found.network;
  const auto part = [&](const auto&... results) {
    std::string line = present::json(network, results...);
    line.pop_back();
    return verbatim(std::move(line));
  };
  Json answer =
      std::visit([&](const auto& result) { return present::fields_of(network, result); }, found.answer);
  if (found.timeline() != nullptr) answer.erase("time");
  if (found.merges_times) answer["merges_times"] = true;
  answer["limit"] = nullptr;
  if (found.limit)
    answer["limit"] = {{"faults", found.limit->faults},
                       {"witness", present::witness_json(network, found.limit->witness, found.threat)}};
  answer["proved_faults"] = or_null(found.tolerates);
  answer["rounds"] = found.rounds ? part(found.question, *found.rounds) : Json();
  answer["single_losses"] = found.losses ? part(*found.losses) : Json();
  answer["rounds_after_a_loss"] = or_null(found.rounds_after_a_loss);
  answer["cure"] = found.cure ? part(*found.cure, found.radius) : Json();
  if (found.trust) answer["trust"] = part(*found.trust);
  if (found.repeating) {
    Json& repeating = answer["whole_sequence"] = present::fields_of(network, *found.repeating);
    repeating.erase("time");
  }
  const auto& [run, average] = contents.comparison;
  answer["run"] = present::run_json(network, contents.run, run.result);
  answer["charts"] = {{"run", chart_data(network, run)},
                      {"averaging", average ? chart_data(network, *average) : Json()}};
  if (const Timeline* const timeline = found.timeline()) {
    for (const Level level : timeline->chart)
      answer["charts"]["timeline"].push_back({level.proved, level.at_most});
  }
  answer["page"] = words_json(contents);
  answer["drawing"] = drawing_data(contents, 1);
  return one_line(answer);
}

}  // namespace iabc::report
