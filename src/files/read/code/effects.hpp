// What one statement may do to the values that it names, judged by its form alone.
#pragma once

#include "files/read/code/token_spans.hpp"

namespace iabc::reading {

/// An alteration of a value in place.
struct Change {
  /// `links` changes a graph too. `items` writes only the attributes of a graph, and `order` sorts or
  /// shuffles.
  enum class Kind { links, items, order };
  Kind kind = Kind::items;
  /// 0 if the value itself is altered, 1 if one of its rows is, and so on.
  int depth = 0;
};

struct Effect {
  enum class Kind {
    changes,
    /// The name is given another value.
    rebinds,
    /// The name `other` now stands for the value, for a part of it, or for something that holds it.
    shares,
    /// The value or a part of it goes to the function `other`.
    passes,
  };
  Kind kind;
  std::string name;
  /// For a value that is shared or passed, the depth is that of the part, and -1 if it is put into a list.
  Change change{};
  std::string other{};
  /// Of an argument.
  std::size_t position = 0;
  std::string keyword{};
};

/// The name of a function's result, where it is called. Where the function returns it, it is `returned`.
inline std::string result_of(std::string_view function) { return std::string(last_part(function)) + "()"; }
inline constexpr std::string_view returned = "return";

/// MATLAB copies its values, so only the targets of its assignments count.
std::vector<Effect> effects_of(const Statement& statement, Language language);

}  // namespace iabc::reading
