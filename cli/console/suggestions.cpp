#include "suggestions.hpp"

#include <algorithm>
#include <locale>

#include "iabc/error.hpp"
#include "iabc/text.hpp"

namespace iabc::cli {
namespace {

/// Letters added, dropped, changed, or swapped with the next.
std::size_t edits_between(std::string_view first, std::string_view second) {
  std::vector<std::vector<std::size_t>> edits(first.size() + 1, std::vector<std::size_t>(second.size() + 1));
  for (std::size_t row = 0; row <= first.size(); ++row) {
    for (std::size_t column = 0; column <= second.size(); ++column) {
      std::size_t& least = edits[row][column] = std::max(row, column);
      if (row == 0 || column == 0) continue;
      least = std::min({edits[row - 1][column] + 1, edits[row][column - 1] + 1,
                        edits[row - 1][column - 1] + (first[row - 1] == second[column - 1] ? 0 : 1)});
      if (row > 1 && column > 1 && first[row - 1] == second[column - 2] &&
          first[row - 2] == second[column - 1])
        least = std::min(least, edits[row - 2][column - 2] + 1);
    }
  }
  return edits.back().back();
}

std::string_view without_dashes(std::string_view word) {
  return word.substr(std::min(word.find_first_not_of('-'), word.size()));
}

std::string did_you_mean(std::string_view word, const std::vector<std::string>& known) {
  std::string typed(without_dashes(word).substr(0, 100));
  for (char& letter : typed) letter = std::tolower(letter, std::locale::classic());
  std::string nearest;
  std::size_t least = 1 + (typed.size() + 1) / 3;
  for (const std::string& name : known) {
    const std::string_view bare = without_dashes(name);
    const bool is_part = typed.size() > 2 && bare.find(typed) != std::string_view::npos;
    const std::size_t edits = std::min(edits_between(typed, bare), is_part ? std::size_t{1} : least);
    if (edits >= least) continue;
    least = edits;
    nearest = name;
  }
  return nearest.empty() ? "" : ". Did you mean " + nearest + "?";
}

}  // namespace

const CommandEntry* command_among(const std::vector<std::string>& words,
                                  const std::vector<CommandEntry>& commands) {
  const auto word =
      std::ranges::find_if(words, [](const std::string& each) { return !each.starts_with('-'); });
  if (word == words.end()) return nullptr;
  std::vector<std::string> names{"help"};
  for (const CommandEntry& entry : commands) {
    if (*word == entry.name) return &entry;
    names.emplace_back(entry.name);
  }
  if (*word == "help") return nullptr;
  throw InputError("there is no command " + quote(*word) + did_you_mean(*word, names) +
                   "\nTry `iabc --help`.");
}

std::optional<std::string> unknown_option(const std::vector<std::string>& words,
                                          const std::vector<Arguments::Spec>& declared) {
  std::vector<std::string> names{"-h", "--help"};
  if (declared.empty()) names.emplace_back("--version");
  for (const Arguments::Spec& spec : declared) {
    if (!spec.is_positional()) std::ranges::copy(spec.each_name(), std::back_inserter(names));
  }
  for (const std::string& word : words) {
    if (word == "--") break;
    if (!word.starts_with('-') || without_dashes(word).empty() ||
        !std::isalpha(without_dashes(word)[0], std::locale::classic()))
      continue;
    const std::string name = word.substr(0, word.find('='));
    // A short option may have its value attached, as in -f2.
    const bool is_short =
        word[1] != '-' && (word.size() == 2 || !std::isalpha(word[2], std::locale::classic()));
    if (std::ranges::find(names, is_short ? word.substr(0, 2) : name) == names.end())
      return name == option::loss.flag() && std::ranges::count(names, option::lose.flag()) > 0
                 ? "there is no option --loss here; random loss is for `iabc simulate`. For a guarantee, "
                   "--miss K "
                   "allows for K missing messages at each node, and --lose K for K dead nodes"
                 : "there is no option " + printable(name) + did_you_mean(name, names);
  }
  return std::nullopt;
}

}  // namespace iabc::cli
