#include <gtest/gtest.h>

#include "iabc/error.hpp"
#include "iabc/formats.hpp"
#include "iabc/options.hpp"
#include "iabc/text.hpp"

namespace iabc {
namespace {

InputError refusal_of(const std::string& bytes, const ReadOptions& options = {}) try {
  parse_network(bytes, options, "links.txt");
  throw std::logic_error("it was read");
} catch (const InputError& error) {
  return error;
}

TEST(Errors, EachFrontSpellsOptionsItsOwnWay) {
  const std::string message = "add " + option::source("my end") + " " + option::min_weight(0.5) + ", " +
                              option::radius.open() + " or " + option::undirected() + " to " +
                              option::faults();
  EXPECT_EQ(spell(message, Spelling::flags),
            "add --source 'my end' --min-weight 0.5, --radius R or --undirected to -f");
  EXPECT_EQ(spell(message, Spelling::keywords),
            "add source_column=\"my end\", min_weight=0.5, radius=R or directed=False to faults=");
  EXPECT_EQ(
      spell(message, Spelling::fields),
      "add `source = \"my end\"`, `min_weight = 0.5`, `radius = R` or `direction = undirected` to `faults`");
}

TEST(Errors, UsersTextIsNeverAMention) {
  for (const std::string& name : {std::string("--min-weight"), option::radius()}) {
    EXPECT_TRUE(mentions_in(quote(name)).empty());
    const std::vector<Mention> mentions = mentions_in(option::sheet(name) + " or " + option::header());
    ASSERT_EQ(mentions.size(), 2);
    EXPECT_EQ(mentions[0].value, name);
  }
  const std::string whole = option::sheet("one");
  for (std::size_t length = 0; length < whole.size(); ++length)
    EXPECT_EQ(spell(whole.substr(0, length), Spelling::flags), whole.substr(0, length));
}

TEST(Errors, HaveAFileALineACauseAndOptions) {
  ReadOptions options;
  options.min_weight = 1;
  const InputError error =
      refusal_of("graph [\n node [ id 1 ] node [ id 2 ]\n edge [ source 1 target 2 ] ]", options);
  EXPECT_EQ(error.file(), "links.txt");
  EXPECT_EQ(error.line(), 3);
  EXPECT_EQ(error.cause(Spelling::flags), "this link has no 'weight' to compare with --min-weight");
  EXPECT_STREQ(error.what(), "links.txt:3: this link has no 'weight' to compare with `min_weight`");
  ASSERT_EQ(error.options().size(), 1);
  EXPECT_EQ(error.options()[0].keyword, "min_weight");
  EXPECT_EQ(error.at("other", 9).file(), "links.txt");
  EXPECT_STREQ(InputError("no").at("other", 9).what(), "other:9: no");
}

TEST(Errors, AnAmbiguousFileListsItsReadings) {
  const InputError error = refusal_of("old = [0 1 0; 0 0 1; 1 0 0];\nnew = [0 1 1; 1 0 1; 1 1 0];\n");
  ASSERT_EQ(error.choices().size(), 2);
  EXPECT_EQ(spell(error.choices()[1].options, Spelling::flags), "--variable new");
  EXPECT_TRUE(error.choices()[1].description.ends_with("3 nodes, 6 links"));
}

}  // namespace
}  // namespace iabc
