// Links written with arrows or dashes, as in "a -> b", "a -- b; b -- c" or "a -> b -> c, d".
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "core/support/words.hpp"
#include "files/read/draft/formats.hpp"
#include "files/read/draft/link_attributes.hpp"
#include "files/text/loose_lines.hpp"

namespace iabc::reading {
namespace {

struct Arrow {
  std::string_view mark;
  Way way;
  bool backwards = false;
};

/// The longer before those that they start with.
constexpr std::array arrow_marks{Arrow{"<-->", Way::two_way},
                                 Arrow{"<->", Way::two_way},
                                 Arrow{"<=>", Way::two_way},
                                 Arrow{"\xE2\x86\x94", Way::two_way},
                                 Arrow{"--->", Way::one_way},
                                 Arrow{"-->", Way::one_way},
                                 Arrow{"->", Way::one_way},
                                 Arrow{"==>", Way::one_way},
                                 Arrow{"=>", Way::one_way},
                                 Arrow{"\xE2\x86\x92", Way::one_way},
                                 Arrow{"<--", Way::one_way, true},
                                 Arrow{"<-", Way::one_way, true},
                                 Arrow{"\xE2\x86\x90", Way::one_way, true},
                                 Arrow{"---", Way::two_way},
                                 Arrow{"--", Way::two_way},
                                 Arrow{" - ", Way::two_way},
                                 Arrow{"\t-\t", Way::two_way},
                                 Arrow{"\xE2\x80\x93", Way::two_way},
                                 Arrow{"\xE2\x80\x94", Way::two_way},
                                 Arrow{"-", Way::two_way}};

/// Names, and the arrows between them.
struct Chain {
  std::vector<std::string_view> sides;
  std::vector<Arrow> arrows;
};

/// A lone hyphen joins two nodes only in a file where every line is two names and a hyphen.
Chain split_at_arrows(std::string_view statement, bool hyphens) {
  Chain chain;
  const auto marks = std::span(arrow_marks).first(arrow_marks.size() - (hyphens ? 0 : 1));
  for (std::size_t at = 0; at != std::string_view::npos;) {
    auto arrow = marks.end();
    at = find_bare(statement, [&](std::string_view rest) {
      if (is_letter(rest[0]) || is_digit(rest[0])) return false;
      arrow = std::ranges::find_if(marks, [&](const Arrow& each) { return rest.starts_with(each.mark); });
      return arrow != marks.end();
    });
    chain.sides.push_back(trimmed(statement.substr(0, at)));
    if (at == std::string_view::npos) break;
    chain.arrows.push_back(*arrow);
    statement.remove_prefix(at + arrow->mark.size());
  }
  return chain;
}

/// One name, and not the first fields of a table that has a column of arrows.
bool is_sender(std::string_view side) {
  return !side.empty() && side != "-" && split_bare(side, ",;|\t").size() == 1 &&
         std::string_view(",;|").find(side.back()) == std::string_view::npos;
}

/// As in "a--1 b--1", where blanks part the names and the dashes touch them.
bool has_dashes_in_names(const Chain& chain) {
  const std::string_view mark = chain.arrows[0].mark;
  const bool touches = chain.sides[1].data() == chain.sides[0].data() + chain.sides[0].size() + mark.size();
  if (!touches || chain.arrows[0].way != Way::two_way || mark[0] == '<' || mark[0] == ' ' || mark[0] == '\t')
    return false;
  const std::vector<std::string_view> after =
      split_bare(chain.sides[1].substr(0, chain.sides[1].find(';')), " \t,");
  return split_bare(chain.sides[0], " \t").size() > 1 ||
         (after.size() > 1 && !parse_number(after[1]) && after[1][0] != '[');
}

/// A matrix may have dashes for no link.
bool is_matrix_row(std::string_view line) {
  const std::vector<std::string_view> words = split_bare(line, " \t");
  const auto is_entry = [](std::string_view word) {
    return is_missing_mark(word) || word.find_first_not_of("0123456789+-.,%e") == std::string_view::npos;
  };
  return words.size() > 3 && (words.size() > 4 || words[1] != "-" || is_missing_mark(words[2])) &&
         words[1] != "--" && std::all_of(words.begin() + 1, words.end(), is_entry);
}

/// What blanks mean after the last arrow.
enum class Blanks { inside_names, between_targets, before_extras };

class ArrowList {
 public:
  explicit ArrowList(const Text& text) : text_(text) {}

  /// Whether the lines are links with arrows, but for a title and for lone nodes.
  bool survey(bool hyphens) {
    hyphens_ = hyphens;
    std::size_t lines = 0;
    const bool reached_end = for_each_line(text_, [&](std::string_view line, std::size_t number) {
      const Chain chain = split_at_arrows(line, hyphens_);
      const bool is_link = !chain.arrows.empty() && is_sender(chain.sides[0]) && !has_dashes_in_names(chain);
      if (hyphens_ && (chain.arrows.size() != 1 || line.find_first_of(" \t,;|") != std::string_view::npos))
        return false;
      if (++lines == 1 && !is_link && split_bare(line, " \t").size() > 1) title_line_ = number;
      if (is_matrix_row(line) && lines > 1) return false;
      if (is_link) survey_link(line);
      return is_link || number == title_line_ || links_ > 2 ||
             (split_bare(line, " \t,;|").size() == 1 && lines < 100);
    });
    return reached_end && links_ > 0 && (links_ >= 2 || links_ == lines) && (!hyphens_ || shares_names());
  }

  /// The meanings of blanks that the file leaves open.
  std::vector<Blanks> meanings(const Format* shape) const {
    if (shape != nullptr && !spaced_senders_)
      return {shape == &format::adjlist ? Blanks::between_targets : Blanks::before_extras};
    if (spaced_senders_ || extras_.empty()) return {Blanks::inside_names};
    const auto is_node = [&](std::string_view word) {
      return senders_.contains(word) || targets_.contains(word);
    };
    const auto known = static_cast<std::size_t>(std::ranges::count_if(extras_, is_node));
    const bool numbers = std::ranges::all_of(extras_, [](std::string_view word) {
      return parse_number(word) || word.find_first_of("[({:=") != std::string_view::npos;
    });
    if (numbers && (known == 0 || (senders_.size() < links_ && extra_count_ == links_) ||
                    !std::ranges::all_of(extras_, [](auto word) { return parse_count(word).has_value(); })))
      return {Blanks::before_extras};
    if (!numbers && 2 * known >= extras_.size()) return {Blanks::between_targets};
    return {Blanks::before_extras, Blanks::between_targets};
  }

  void read(Blanks blanks, Draft& draft) const {
    draft.name_format(blanks == Blanks::between_targets ? format::adjlist.name : format::edgelist.name);
    if (title_line_ > 0) draft.warn(fmt::format("line {} was read as a title", title_line_));
    draft.assume("an arrow is a link one way, and a dash a link both ways");
    if (blanks == Blanks::between_targets) draft.assume("every name after an arrow receives");
    if (blanks == Blanks::before_extras && !draft.needs_weights())
      draft.assume("every line is a link, whatever follows its second node (" + option::min_weight() +
                   " filters them)");
    for_each_line(text_, [&](std::string_view line, std::size_t number) {
      if (number == title_line_) return true;
      for (const std::string_view statement : split_bare(line, ";"))
        read_chain(split_at_arrows(statement, hyphens_), blanks, line, number, draft);
      return true;
    });
  }

 private:
  void survey_link(std::string_view line) {
    for (const std::string_view statement : split_bare(line, ";")) {
      const Chain chain = split_at_arrows(statement, hyphens_);
      if (chain.arrows.empty()) continue;
      ++links_;
      senders_.insert(bare_name(chain.sides[0]));
      spaced_senders_ |= split_bare(chain.sides[0], " \t").size() > 1;
      for (const std::string_view target : split_bare(chain.sides.back(), ",")) {
        const std::vector<std::string_view> words = split_bare(target, " \t");
        if (words.empty()) continue;
        targets_.insert(bare_name(words[0]));
        extras_.insert(words.begin() + 1, words.end());
        extra_count_ += words.size() - 1;
      }
    }
  }

  bool shares_names() const {
    return std::ranges::any_of(targets_, [&](std::string_view name) { return senders_.contains(name); });
  }

  void read_chain(const Chain& chain, Blanks blanks, std::string_view line, std::size_t number,
                  Draft& draft) const {
    if (chain.arrows.empty() &&
        split_bare(chain.sides[0], blanks == Blanks::inside_names && spaced_senders_ ? "," : " \t,").size() !=
            1)
      text_.fail(number, "expected ->, -- or <-> between the nodes");
    std::vector<NodeId> before;
    for (std::size_t side = 0; side < chain.sides.size(); ++side) {
      std::vector<std::string_view> names =
          split_bare(chain.sides[side], blanks == Blanks::between_targets ? ", \t" : ",");
      LinkAttributes attributes(draft, line.data() - text_.content.data());
      if (side > 0 && !names.empty())
        take_extras(names, chain.sides[side], blanks, attributes, draft.needs_weights());
      if (names.empty() && (blanks != Blanks::between_targets || side == 0))
        text_.fail(number, "an arrow needs a node at each end");
      if (side + 1 < chain.sides.size() && side > 0 && names.size() > 1)
        text_.fail(number, "put a semicolon or a line break between links");
      std::vector<NodeId> nodes(names.size());
      std::ranges::transform(names, nodes.begin(),
                             [&](std::string_view name) { return draft.node(bare_name(name)); });
      if (before.size() > 1 && nodes.size() > 1)
        text_.fail(number, "an arrow may have several nodes at only one end");
      for (const NodeId left : before) {
        const Arrow& arrow = chain.arrows[side - 1];
        for (const NodeId right : nodes)
          draft.link(arrow.backwards ? right : left, arrow.backwards ? left : right, arrow.way,
                     attributes.state());
      }
      before = std::move(nodes);
    }
  }

  /// Leaves only the names. A weight follows its node as "b 0.5", "b: 0.5", "b, 0.5" or "b [weight=0.5]".
  void take_extras(std::vector<std::string_view>& names, std::string_view side, Blanks blanks,
                   LinkAttributes& attributes, bool weighted) const {
    const bool fraction_follows = names.size() == 2 && parse_number(names[1]) &&
                                  !senders_.contains(names[1]) &&
                                  !(parse_count(names[0]) && parse_count(names[1]));
    const std::size_t bracket = side.find(" [");
    if (blanks != Blanks::before_extras && !fraction_follows && bracket == std::string_view::npos) return;
    const std::string_view name =
        blanks == Blanks::before_extras ? split_bare(names[0], " \t")[0] : names[0].substr(0, bracket);
    names = {name.substr(0, name.size() - (name.size() > 1 && name.ends_with(':') ? 1 : 0))};
    std::string_view extras = side.substr(name.data() + name.size() - side.data());
    std::string_view key;
    for (const std::string_view word : split_bare(extras, " \t:=[]{}")) {
      const std::string_view value =
          bare_name(word.substr(word.starts_with(',') ? 1 : 0, word.find_last_not_of(',') + 1));
      if (value.empty()) continue;
      if (!key.empty() &&
          (is_liveness_name(key) || key == "added" || topic_of(key) != Topic::other || parse_number(value)))
        attributes.offer(key, value);
      if (key.empty() && weighted && !attributes.has_weight() && !is_letter(value[0]))
        attributes.offer_weight(value);
      key = is_letter(value[0]) ? value : "";
    }
  }

  const Text& text_;
  bool hyphens_ = false;
  std::size_t title_line_ = 0;
  std::size_t links_ = 0;
  bool spaced_senders_ = false;
  std::set<std::string_view> senders_;
  std::set<std::string_view> targets_;
  /// The words that follow a target.
  std::set<std::string_view> extras_;
  std::size_t extra_count_ = 0;
};

}  // namespace

Readings propose_arrows(const Draft& draft) {
  const ReadOptions& options = draft.options();
  const Format* const shape = chosen_shape(options);
  if ((shape != nullptr && shape != &format::edgelist && shape != &format::adjlist) || options.radius ||
      !options.source.empty())
    return {};
  for (const bool hyphens : {false, true}) {
    const auto list = std::make_shared<ArrowList>(draft.text());
    if (!list->survey(hyphens)) continue;
    Readings readings;
    for (const Blanks blanks : list->meanings(shape)) {
      const bool several = blanks == Blanks::between_targets;
      readings.push_back(
          {several ? "every name after an arrow receives" : "only the first name after an arrow receives",
           several ? format::adjlist.mention() : format::edgelist.mention(), Evidence::stated,
           [list, blanks](Draft& filled) { list->read(blanks, filled); }});
    }
    return readings;
  }
  return {};
}

}  // namespace iabc::reading
