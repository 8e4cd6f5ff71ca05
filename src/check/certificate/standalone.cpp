// The checker as a program of its own, for a plain edge list:
//   c++ -std=c++20 -O3 -Isrc src/check/certificate/*.cpp -o iabc-checker
#include <algorithm>
#include <charconv>
#include <fstream>
#include <iostream>
#include <map>
#include <set>
#include <sstream>

#include "check/certificate/file.hpp"

namespace {

using namespace iabc::certificate;

constexpr const char* usage =
    "Usage: iabc-checker EDGES CERTIFICATE (-f F [--model M] [--miss K] [--lag T] [--trusted NAME]... |\n"
    "       -r R [-s S | --leaders NAME...]) [--lose K] [--undirected] [--parallel]\n"
    "EDGES has a sender and a receiver on each line, and # starts a comment. Repeat --trusted and --leaders "
    "for each name.";

class Options {
 public:
  explicit Options(const std::vector<std::string>& words) {
    const std::set<std::string> valued{"-f",    "-r",     "-s",        "--model",  "--miss",
                                       "--lag", "--lose", "--trusted", "--leaders"};
    for (std::size_t at = 3; at < words.size(); ++at) {
      const std::string& word = words[at];
      const bool has_value = valued.contains(word) && at + 1 < words.size();
      if (!has_value && word != "--undirected" && word != "--parallel") throw std::invalid_argument(usage);
      given_[word].push_back(has_value ? words[++at] : "");
    }
    const bool misfits = has("-f")
                             ? has("-r") || has("-s") || has("--leaders")
                             : !has("-r") || has("--model") || has("--miss") || has("--lag") ||
                                   has("--trusted") || (has("--leaders") && (has("-s") || has("--lose")));
    if (misfits || number("-s", 1) == 0) throw std::invalid_argument(usage);
  }

  bool has(const std::string& option) const { return given_.contains(option); }
  std::vector<std::string> all(const std::string& option) const {
    return has(option) ? given_.at(option) : std::vector<std::string>();
  }
  std::uint32_t number(const std::string& option, std::uint32_t value = 0) const {
    for (const std::string& word : all(option)) {
      const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
      if (error != std::errc() || *end != '\0') throw std::invalid_argument(option + " takes a whole number");
    }
    return value;
  }

 private:
  std::map<std::string, std::vector<std::string>> given_;
};

Claim claim_in(const Options& options, const std::map<std::string, int>& numbers) {
  const std::vector<std::string> models{"link", "link-local", "node", "malicious", "node-local"};
  const auto model =
      std::ranges::find(models, options.has("--model") ? options.all("--model").back() : "link");
  if (model == models.end()) throw std::invalid_argument("the model is unknown");
  Claim claim{options.has("-r") ? Claim::robustness : static_cast<Claim::Kind>(model - models.begin()),
              options.number("-f"),
              options.number("-r"),
              options.number("-s", 1),
              options.number("--lose"),
              options.number("--miss"),
              options.number("--lag")};
  for (const auto& [option, nodes] :
       {std::pair("--trusted", &claim.trusted), {"--leaders", &claim.leaders}}) {
    for (const std::string& name : options.all(option)) {
      if (!numbers.contains(name))
        throw std::invalid_argument(std::string(option) + " names a node that is in no link");
      nodes->push_back(numbers.at(name));
    }
  }
  return claim;
}

void run(const std::vector<std::string>& words) {
  const Options options(words);
  std::ifstream edges(words[1]);
  std::ifstream saved(words[2], std::ios::binary);
  if (!edges || !saved) throw std::invalid_argument(words[edges ? 2 : 1] + ": cannot read");
  std::map<std::string, int> numbers;
  std::vector<std::string> names;
  std::vector<Link> links;
  std::size_t count = 1;
  for (std::string line; std::getline(edges, line); ++count) {
    std::istringstream fields(line.substr(0, line.find('#')));
    std::vector<int> ends;
    for (std::string name; fields >> name; ends.push_back(numbers[name])) {
      if (numbers.emplace(name, static_cast<int>(names.size())).second) names.push_back(name);
    }
    if (ends.empty()) continue;
    if (ends.size() != 2)
      throw std::invalid_argument(words[1] + ":" + std::to_string(count) + ": expected two names");
    links.emplace_back(ends[0], ends[1]);
    if (options.has("--undirected")) links.emplace_back(ends[1], ends[0]);
  }
  std::ranges::sort(links);
  if (!options.has("--parallel")) links.erase(std::unique(links.begin(), links.end()), links.end());
  File(saved).check(names, {std::move(links)}, claim_in(options, numbers));
}

}  // namespace

int main(int count, char** words) try {
  run({words, words + count});
  std::cout << "Valid.\n";
  return 0;
} catch (const std::exception& error) {
  const bool is_verdict =
      dynamic_cast<const Rejection*>(&error) != nullptr && dynamic_cast<const Damage*>(&error) == nullptr;
  (is_verdict ? std::cout << "Not valid: " : std::cerr << "iabc-checker: ") << error.what() << '\n';
  return is_verdict ? 1 : 2;
}
