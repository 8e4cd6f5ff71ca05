// What makes a node worth deciding next. The one with the most *strain* goes first: its links from outside
// the side, plus the terms here, all in links.
#pragma once

#include "check/methods/question.hpp"

namespace iabc::solver {

struct BranchingStyle {
  /// For each sender that the other side wants.
  float rival_strain;
  /// Off for each sender that is likely to be paid for.
  float relief_ease;
  /// For being heard by the side's members, and by the other side's.
  float heard_by_allies;
  float heard_by_rivals;
  /// The most that all members which hear one node count for.
  float most_urgency;
  /// Whether `Strides` choose before the strain does.
  bool takes_strides = false;
};

BranchingStyle style_for(const Graph& graph, const Question& question);

}  // namespace iabc::solver
