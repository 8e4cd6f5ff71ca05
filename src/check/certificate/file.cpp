#include "check/certificate/file.hpp"

#include <algorithm>
#include <map>

namespace iabc::certificate {
namespace {

/// Little-endian.
std::uint64_t fixed_number(std::string_view bytes) {
  std::uint64_t value = 0;
  for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte)
    value = value << 8U | static_cast<std::uint8_t>(*byte);
  return value;
}

/// Grows only as the bytes arrive.
std::string read_bytes(std::istream& input, std::size_t count) {
  std::string bytes;
  for (std::size_t done = 0; done < count; done = bytes.size()) {
    bytes.resize(std::min(count, done + (1U << 20U)));
    if (!input.read(&bytes[done], static_cast<std::streamsize>(bytes.size() - done)))
      throw Damage("it is cut short");
  }
  return bytes;
}

Header header_in(std::string_view bytes) {
  const auto number = [&](std::int64_t below = std::int64_t{1} << 32) { return take_number(bytes, below); };
  Header header;
  header.fingerprint = number(std::int64_t{1} << 62);
  for (std::int64_t left = number(1 << 26); left > 0; --left) {
    const auto length = static_cast<std::size_t>(number());
    header.names.emplace_back(bytes.substr(0, length));
    bytes.remove_prefix(std::min(length, bytes.size()));
  }
  header.claim = {static_cast<Claim::Kind>(number(Claim::robustness + 1)),
                  number(),
                  number(),
                  number(),
                  number(),
                  number(),
                  number(),
                  number(2) == 1};
  for (std::vector<int>* nodes : {&header.claim.trusted, &header.claim.leaders}) {
    for (std::int64_t left = number(std::ssize(header.names) + 1); left > 0; --left)
      nodes->push_back(static_cast<int>(number(std::ssize(header.names))));
  }
  header.repeats = number(2) == 1;
  header.memory = number();
  return header;
}

}  // namespace

// FNV-1a.
std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001b3;
  return hash;
}

std::uint64_t fingerprint(Windows windows) {
  std::string text;
  for (std::vector<Link>& links : windows) {
    std::ranges::sort(links);
    links.erase(std::unique(links.begin(), links.end()), links.end());
    for (const auto& [from, to] : links)
      text += from == to ? "" : std::to_string(from) + ' ' + std::to_string(to) + ' ';
    text += '\n';
  }
  return checksum(text) >> 2U;
}

File::File(std::istream& input) : input_(input) {
  if (read_bytes(input, file_mark.size()) != file_mark) throw Damage("it is not a certificate of iabc");
  if (read_bytes(input, file_version.size() + 1) != std::string(file_version) + '\n')
    throw Damage("it is of another version than 1, which takes a newer iabc");
  const std::string block = next_block();
  try {
    header_ = header_in(block);
  } catch (const Rejection& rejection) {
    throw Damage(std::string("in its header, ") + rejection.what());
  }
}

std::string File::next_block() {
  const std::uint64_t size = fixed_number(read_bytes(input_, 4));
  if (size > most_block_bytes) throw Damage("it is damaged: a block is too long");
  std::string block = read_bytes(input_, size);
  if (fixed_number(read_bytes(input_, 8)) != checksum(block))
    throw Damage("it is damaged: a checksum does not match");
  return block;
}

void File::check(const std::vector<std::string>& names, Windows windows, Claim claim) {
  std::map<std::string_view, int> unused;
  for (const std::string& name : header_.names) unused.emplace(name, static_cast<int>(unused.size()));
  require(unused.size() == header_.names.size() && unused.size() == names.size(),
          "it is for a network with another number of nodes");
  std::vector<int> numbers;
  numbers.reserve(names.size());
  for (const std::string& name : names) {
    const auto found = unused.extract(name);
    require(!found.empty(), "it is for a network whose nodes have other names");
    numbers.push_back(found.mapped());
  }
  for (std::vector<Link>& links : windows) {
    for (auto& [from, to] : links) from = numbers.at(from), to = numbers.at(to);
  }
  for (std::vector<int>* nodes : {&claim.trusted, &claim.leaders}) {
    for (int& node : *nodes) node = numbers.at(node);
  }
  require(fingerprint(windows) == header_.fingerprint, "it is for a network with other links");
  Checker checker(static_cast<int>(names.size()), std::move(windows), claim);
  for (std::string block = next_block(); !block.empty(); block = next_block()) checker.follow(block);
  if (input_.peek() != std::istream::traits_type::eof())
    throw Damage("it is damaged: there is more after its end");
  checker.finish();
}

}  // namespace iabc::certificate
