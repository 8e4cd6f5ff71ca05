#include "files/read/tables/header_rules.hpp"

#include <gtest/gtest.h>

namespace iabc::reading {
namespace {

TEST(HeaderRules, EachDecidesTheRowsThatItIsFor) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"source,target\n", "plain header of an empty table"},
      {"a,b\n", "only row"},
      {",0,1\n0,a,b\n1,b,c\n", "column numbers"},
      {"1 2\n2 3\n", "only numbers"},
      {"a b weight\nx y 1\ny z 2\n", "measure above numbers"},
      {"from,to\nto,x\n", "plain header with delimiters"},
      {"from to\nto x\n", "plain header that names a node"},
      {"ash elm\nelm oak\n", "names a node"},
      {"fir yew 3\nash elm 1\nelm oak 2\n", "numbers where links have them"},
      {"fir yew 3\nash elm red\nelm oak blue\n", "numbers where links have none"},
      {"from to\nash elm\n", "plain header"},
      {"fir yew\n1 2\n2 3\n", "word above numbers"},
      {"n7 n8\nn1 n2\nn2 n3\n", "follows the code below"},
      {"Our Trees Today\nash elm\nelm oak\n", "title"},
      {"fir yew box\nash elm\nelm oak\noak ash\n", "odd width among many"},
      {"fir yew box\nash elm\nelm oak\n", "odd width among few"},
      {"left right\nash elm\nelm oak\n", "pair that stands out"},
      {"Fir Yew\nash elm\nelm oak\noak ash\n", "breaks the pattern"},
      {"fir yew\nash elm\n", "like the only other row"},
      {"router yew\nash elm\nelm oak\n", "usual header word"},
      {"fir yew\nash elm\nelm oak\n", "no evidence"}};
  for (const auto& [content, rule] : cases) {
    const Text text{"links", content, ""};
    Table table(text);
    RowEvidence row(table, 0, table.sample().back().size());
    EXPECT_EQ(deciding_rule(row).name, rule) << content;
  }
}

}  // namespace
}  // namespace iabc::reading
