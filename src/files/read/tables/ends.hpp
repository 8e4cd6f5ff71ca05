// Which two columns of a table are the ends of its links.
#pragma once

#include "files/read/tables/pair_evidence.hpp"

namespace iabc::reading {

/// The best pair, and those that are too close to it to be ruled out. `pairs` are what the header suggests.
std::vector<Ends> likeliest_ends(const Survey& survey, const Heading& heading,
                                 const std::vector<HeaderPair>& pairs, char delimiter);

/// False if rows further down could change that answer. Otherwise it may rule out the best pair's rivals.
bool settles_without_the_rest(Table& table, const Survey& survey, std::vector<Ends>& ends);

}  // namespace iabc::reading
