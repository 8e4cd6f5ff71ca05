#include "files/read/collections/collection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/support/words.hpp"
#include "files/read/collections/node_tables.hpp"
#include "files/read/collections/switches.hpp"
#include "files/read/collections/table_roles.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/tables/heading.hpp"

namespace iabc::reading {
namespace {

class Collection {
 public:
  Collection(std::vector<NamedTable> tables, Container container, Draft& draft)
      : tables_(std::move(tables)),
        is_workbook_(container == Container::workbook),
        option_(is_workbook_ ? option::sheet : option::variable),
        noun_(is_workbook_ ? "sheet" : "table"),
        draft_(draft),
        file_(draft.spot(0, 0).text) {
    if (!file_->encoding_note.empty()) draft.warn(file_->encoding_note);
    if (tables_.size() > 1) apply_switches(tables_);
    for (const NamedTable& table : tables_) roles_.emplace_back(table);
  }

  void read() const {
    const std::vector<std::string> wanted =
        is_workbook_ ? draft_.options().sheets : draft_.options().variables;
    if (!wanted.empty()) return fill(named(wanted), draft_);
    if (tables_.size() == 1 && (is_workbook_ || roles_[0].ends || !draft_.options().source.empty()))
      return fill({0}, draft_);
    const Readings readings = candidates();
    if (readings.empty()) refuse();
    settle(draft_, readings, 0);
  }

 private:
  /// Places among the tables.
  using Choice = std::vector<std::size_t>;

  template <class Test>
  Choice those(Test test) const {
    Choice found;
    for (std::size_t index = 0; index < tables_.size(); ++index) {
      if (!tables_[index].is_hidden && test(index)) found.push_back(index);
    }
    return found;
  }
  Choice node_tables() const {
    return those([&](std::size_t index) { return roles_[index].lists_nodes; });
  }

  std::vector<std::string> names_of(const Choice& choice) const {
    std::vector<std::string> names;
    for (const std::size_t index : choice) names.push_back(tables_[index].name);
    return names;
  }

  Choice named(const std::vector<std::string>& wanted) const {
    Choice choice;
    for (const std::string& name : wanted) {
      const NamedTable* const table = table_named(tables_, name);
      if (table == nullptr) {
        std::vector<std::string> names(tables_.size());
        std::ranges::transform(tables_, names.begin(), &NamedTable::name);
        draft_.text().fail(0, fmt::format("the {} has no {} {} with cells, for {}; it has {}",
                                          is_workbook_ ? "workbook" : "file", noun_, quote(name), option_(),
                                          quoted_list(names)));
      }
      if (std::ranges::count(choice, table - tables_.data()) == 0) choice.push_back(table - tables_.data());
    }
    return choice;
  }

  void read_one(std::size_t index, bool is_joined, Draft& draft) const {
    const NamedTable& table = tables_[index];
    const TableRole& role = roles_[index];
    ReadOptions& options = draft.options();
    const ReadOptions before = options;
    draft.switch_to(table.text);
    if (table.delimiter) options.delimiter = table.delimiter;
    if (table.has_header) options.header = true;
    const bool has_chosen_ends =
        !(options.source + options.target).empty() &&
        (!is_joined || chosen_column(role.header, options.source.empty() ? options.target : options.source));
    const bool needs_ends =
        is_joined || table.ends || (!options.radius && (table.has_header || !role.part.empty()));
    if (role.ends && needs_ends && !has_chosen_ends) {
      options.source = std::to_string(role.ends->first + 1);
      options.target = std::to_string(role.ends->second + 1);
    }
    for (const std::string& node : table.nodes) draft.node(node);
    for (const std::string& assumption : table.assumptions) draft.assume(assumption);
    for (const std::string& warning : table.warnings) draft.warn(warning);
    read_table(draft, is_joined ? &format::edgelist : nullptr);
    std::tie(options.source, options.target, options.header, options.delimiter) =
        std::tie(before.source, before.target, before.header, before.delimiter);
  }

  void fill(const Choice& choice, Draft& draft) const {
    Choice links = choice;
    std::erase_if(links, [&](std::size_t index) { return roles_[index].lists_nodes; });
    if (links.empty()) links = {choice[0]};
    if (tables_.size() > choice.size() || choice.size() > 1)
      draft.assume(
          fmt::format("the network is {} the {}{} {}{}", is_workbook_ ? "on" : "in", noun_,
                      choice.size() > 1 ? "s" : "", quoted_list(names_of(choice)),
                      tables_.size() > choice.size() ? ", and the other " + noun_ + "s were not used" : ""));
    for (const std::size_t index : links) read_one(index, links.size() > 1, draft);
    if (draft.options().radius || draft.inner_format() == format::matrix.name) return;
    for (const std::size_t index : node_tables()) {
      if (index == links[0]) continue;
      const NodeTable nodes(tables_[index], draft);
      if (std::ranges::count(choice, index) > 0) {
        nodes.add_to(draft, !is_workbook_ && draft.timed() == nullptr);
      } else if (nodes.count_unlinked() > 0) {
        draft.warn(fmt::format("the {} {} lists {} with no link; {} adds them", noun_,
                               quote(tables_[index].name), counted(nodes.count_unlinked(), "more node"),
                               option_(tables_[index].name)));
      }
    }
  }

  enum class Trial { nothing, trouble, network };
  Trial try_out(std::size_t index, bool as_links) const try {
    if (!roles_[index].has_rows && !is_workbook_) return Trial::nothing;
    // Any settings have a record or two, in which two fields could pass for ends.
    const bool needs_rows =
        !is_workbook_ && !roles_[index].ends && !draft_.options().radius && draft_.options().source.empty();
    if (needs_rows && cells_of(tables_[index], 3).rows.size() < 3) return Trial::nothing;
    Draft trial = draft_.fresh();
    read_one(index, as_links, trial);
    return Trial::network;
  } catch (const NoEvidence&) {
    return Trial::nothing;
  } catch (const InputError&) {
    return Trial::trouble;  // Broken or in doubt, which is for the user to hear.
  }

  /// The tables of links with those of nodes. `is_named` if options are to select it, which need not name
  /// those.
  Reading reading_of(Choice links, bool is_named) const {
    std::string description =
        links.size() == 1 ? "one " + noun_ : fmt::format("{} together", counted(links.size(), noun_));
    if (!draft_.options().radius && !roles_[links[0]].lists_nodes && (links.size() > 1 || !is_named)) {
      for (const std::size_t index : node_tables()) {
        if (adds_something(index, links)) links.push_back(index);
      }
    }
    std::string mentions;
    for (const std::size_t index : links)
      mentions += (mentions.empty() ? "" : " ") + option_(tables_[index].name);
    return {std::move(description), mentions, Evidence::likely,
            [this, links](Draft& filled) { fill(links, filled); }};
  }

  /// A sheet of nodes gives no positions, so it matters only for nodes without links.
  bool adds_something(std::size_t index, const Choice& links) const try {
    if (!is_workbook_) return true;
    Draft trial = draft_.fresh();
    fill(links, trial);
    return NodeTable(tables_[index], trial).count_unlinked() > 0;
  } catch (const InputError&) {
    return false;
  }

  /// The tables of lines, transformers, pumps and so on, if there are such and no kind comes twice.
  Choice parts() const {
    const Choice found = those([&](std::size_t index) {
      return !roles_[index].part.empty() && roles_[index].has_rows &&
             (roles_[index].ends || try_out(index, true) == Trial::network);
    });
    std::set<std::string> kinds;
    for (const std::size_t index : found) kinds.insert(roles_[index].part);
    const bool is_plain = found.size() > 1 || !node_tables().empty() || !is_workbook_;
    return kinds.size() == found.size() && is_plain &&
                   std::ranges::any_of(found,
                                       [&](std::size_t index) { return roles_[index].ends.has_value(); })
               ? found
               : Choice();
  }

  /// Those that are no parts, and could be the network by themselves.
  Choice rivals(const Choice& together) const {
    const bool has_radius = draft_.options().radius.has_value();
    Choice named_links = those(
        [&](std::size_t index) { return roles_[index].ends && std::ranges::count(together, index) == 0; });
    if (!has_radius && (!together.empty() || (!is_workbook_ && !named_links.empty()))) return named_links;
    std::vector<Trial> trials(tables_.size(), Trial::nothing);
    const Choice others = those([&](std::size_t index) {
      const TableRole& role = roles_[index];
      const bool has_places = names_coordinates(role.header) && !role.ends;
      if (has_radius ? !is_workbook_ && !has_places && std::ranges::none_of(role.header, names_distance)
                     : (named_links.empty() ? role.lists_nodes && !has_places && !is_workbook_
                                            : role.lists_nodes || has_places))
        return false;
      return (trials[index] = try_out(index, false)) != Trial::nothing;
    });
    const Choice working = those([&](std::size_t index) { return trials[index] == Trial::network; });
    return has_radius && !working.empty() ? working : others;
  }

  Readings candidates() const {
    const Choice together = draft_.options().radius ? Choice() : parts();
    const Choice others = rivals(together);
    const bool is_alone = others.size() + (together.empty() ? 0 : 1) == 1;
    Readings readings;
    if (!together.empty()) readings.push_back(reading_of(together, !is_alone));
    Choice all = together;
    for (const std::size_t index : others) {
      readings.push_back(reading_of({index}, !is_alone));
      if (roles_[index].ends) all.push_back(index);
    }
    if (all.size() > std::max<std::size_t>(together.size(), 1))
      readings.insert(readings.begin() + std::min<std::ptrdiff_t>(std::ssize(readings), 4),
                      reading_of(all, true));
    return readings;
  }

  [[noreturn]] void refuse() const {
    constexpr std::size_t most_listed = 8;
    InputError::Parts parts{
        draft_.text().name, 0,
        fmt::format("no {} shows that it holds a network; choose one with {}, and its ends with {} and {}",
                    noun_, option_(), option::source(), option::target())};
    const auto has_positions = [](const TableRole& role) { return names_coordinates(role.header); };
    if (!draft_.options().radius && std::ranges::any_of(roles_, has_positions))
      parts.cause += ", or link positions with " + option::radius();
    for (std::size_t index = 0; index < std::min(tables_.size(), most_listed); ++index) {
      std::vector<std::string> first = roles_[index].header;
      std::erase(first, "");
      parts.dead_ends.push_back(fmt::format(
          "The {}{} {} has {}.", tables_[index].is_hidden ? "hidden " : "", noun_, quote(tables_[index].name),
          first.empty() ? "no header" : "the columns " + quoted_list(first)));
    }
    throw NoEvidence(std::move(parts));
  }

  std::vector<NamedTable> tables_;
  std::vector<TableRole> roles_;
  bool is_workbook_;
  const Option& option_;
  std::string noun_;
  Draft& draft_;
  /// The draft lets go of it when it turns to a table.
  std::shared_ptr<const Text> file_;
};

}  // namespace

const NamedTable* table_named(const std::vector<NamedTable>& tables, const std::string& name) {
  auto found = std::ranges::find(tables, name, &NamedTable::name);
  const auto matches = [&](const NamedTable& table) {
    return lower_case(table.name) == lower_case(name) || table.name.ends_with("." + name);
  };
  if (found == tables.end() && std::ranges::count_if(tables, matches) == 1)
    found = std::ranges::find_if(tables, matches);
  return found == tables.end() ? nullptr : &*found;
}

void read_collection(std::vector<NamedTable> tables, Container container, Draft& draft) {
  Collection(std::move(tables), container, draft).read();
}

}  // namespace iabc::reading
