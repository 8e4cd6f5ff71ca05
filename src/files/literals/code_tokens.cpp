#include "files/literals/code_tokens.hpp"

#include <algorithm>

#include "core/support/words.hpp"

namespace iabc {
namespace {

bool is_name_letter(char letter) {
  return is_digit(letter) || is_letter(letter) || letter == '_' || static_cast<unsigned char>(letter) >= 0x80;
}

class CodeSplitter {
 public:
  /// With `kept`, the tokens of a statement outlive its visit.
  CodeSplitter(const Text& text, Language language, const std::function<void(const Statement&)>& visit,
               std::vector<std::vector<Token>>* kept = nullptr)
      : text_(text), matlab_(language == Language::matlab), visit_(visit), kept_(kept), rest_(text.content) {}

  void run() {
    while (!rest_.empty()) step();
    if (!open_.empty()) text_.fail_at(open_.back(), "a bracket opens here and never closes");
    end_statement();
  }

 private:
  struct Block {
    std::size_t number;
    std::size_t indent;
    std::size_t function;
  };

  std::size_t offset() const { return text_.content.size() - rest_.size(); }
  void skip(std::size_t count) {
    rest_.remove_prefix(std::min(count, rest_.size()));
    follows_blank_ = true;
  }
  void take(Token::Kind kind, std::size_t length) {
    if (tokens_.empty() && fresh_line_) indent_ = offset() - line_start_;
    tokens_.push_back({kind, follows_blank_, rest_.substr(0, length)});
    rest_.remove_prefix(tokens_.back().spelling.size());
    follows_blank_ = fresh_line_ = false;
  }

  void release_tokens() {
    if (kept_ != nullptr && !tokens_.empty()) kept_->push_back(std::move(tokens_));
    tokens_.clear();
  }

  void step() {
    const char letter = rest_.front();
    if (letter == '\n') return end_line();
    if (letter == ' ' || letter == '\t' || letter == '\f') return skip(1);
    if (rest_.starts_with("\xC2\xA0") || (!matlab_ && rest_.starts_with("\\\n"))) return skip(2);
    if (letter == '#' || (matlab_ && letter == '%')) return skip_comment();
    if (matlab_ && rest_.starts_with("...")) return skip(std::min(rest_.find('\n'), rest_.size()) + 1);
    if (is_digit(letter) || (letter == '.' && rest_.size() > 1 && is_digit(rest_[1]))) return take_number();
    if (is_name_letter(letter))
      return take(Token::Kind::name, std::ranges::find_if_not(rest_, is_name_letter) - rest_.begin());
    if (letter == '"' || (letter == '\'' && !transposes())) return take_text();
    if (open_.empty() && (letter == ';' || (matlab_ && letter == ','))) {
      skip(1);
      return end_statement();
    }
    take_symbol();
  }

  void end_line() {
    if (open_.empty()) end_statement();
    if (!open_.empty() && matlab_) {
      take(Token::Kind::line_end, 1);
    } else {
      skip(1);
    }
    line_start_ = offset();
    follows_blank_ = fresh_line_ = true;
  }

  /// MATLAB's block comments have their marks on lines of their own, and nest.
  void skip_comment() {
    std::string_view below = rest_;
    std::size_t depth = 0;
    do {
      rest_ = below;
      const std::string_view line = trimmed(take_line(below));
      if (matlab_ && fresh_line_ && is_one_of(line, {"%{", "#{"})) ++depth;
      if (depth > 0 && is_one_of(line, {"%}", "#}"})) --depth;
    } while (depth > 0 && !below.empty());
    skip(rest_.find('\n'));
  }

  bool transposes() const {
    return matlab_ && !follows_blank_ && !tokens_.empty() &&
           (tokens_.back().kind != Token::Kind::symbol || tokens_.back().closes() ||
            is_one_of(tokens_.back().spelling, {"'", "."}));
  }

  void take_number() {
    std::size_t length = 1;
    for (; length < rest_.size(); ++length) {
      const std::string_view tail = rest_.substr(length);
      const bool exponent =
          (tail[0] == '+' || tail[0] == '-') && (rest_[length - 1] == 'e' || rest_[length - 1] == 'E');
      const bool point = tail[0] == '.' && !tail.starts_with("...");
      if (!is_name_letter(tail[0]) && !exponent && !point) break;
    }
    take(Token::Kind::number, length);
  }

  /// A quote that its line does not close is an apostrophe.
  void take_text() {
    const bool triple = !matlab_ && (rest_.starts_with("\"\"\"") || rest_.starts_with("'''"));
    const std::string_view mark = rest_.substr(0, triple ? 3 : 1);
    std::size_t end = mark.size();
    for (; end < rest_.size() && (triple || rest_[end] != '\n'); ++end) {
      const bool closes = rest_.substr(end).starts_with(mark);
      if (matlab_ ? closes && rest_.substr(end + 1).starts_with(mark) : rest_[end] == '\\') {
        ++end;
      } else if (closes) {
        return take(Token::Kind::text, end + mark.size());
      }
    }
    if (triple) text_.fail_at(offset(), "a quote opens here and never closes");
    take(Token::Kind::symbol, end);
  }

  void take_symbol() {
    const std::size_t start = offset();
    const bool compound = rest_.size() > 1 && rest_[1] == '=' &&
                          std::string_view("=<>~!+-*/|&^").find(rest_[0]) != std::string_view::npos;
    take(Token::Kind::symbol, compound ? 2 : 1);
    if (tokens_.back().opens()) open_.push_back(start);
    if (open_.size() > max_nesting) text_.fail_nesting_at(start);
    if (tokens_.back().closes()) {
      if (open_.empty()) text_.fail_at(start, "this bracket closes nothing");
      open_.pop_back();
    }
    if (!matlab_ && open_.empty() && tokens_.back().is(":") && is_python_head()) {
      leave_python_blocks();
      enter_block(std::span(tokens_).first(tokens_.size() - 1), indent_ + 1);
      release_tokens();
      ++indent_;  // For a body on the same line.
    }
  }

  bool is_python_head() const {
    return is_one_of(tokens_[0].spelling, {"if", "elif", "else", "for", "while", "try", "except", "finally",
                                           "with", "def", "class", "async", "case"});
  }

  void visit(std::span<const Token> tokens, std::size_t body) const {
    visit_({tokens, blocks_.back().number, blocks_.back().function, body,
            static_cast<std::size_t>(tokens[0].spelling.data() - text_.content.data())});
  }

  void enter_block(std::span<const Token> head, std::size_t indent) {
    visit(head, ++block_count_);
    const bool is_function =
        head[0].is(matlab_ ? "function" : "def") || (head.size() > 1 && head[1].is("def"));
    blocks_.push_back({block_count_, indent, is_function ? block_count_ : blocks_.back().function});
  }

  void leave_python_blocks() {
    while (indent_ < blocks_.back().indent) blocks_.pop_back();
  }

  /// Returns the tokens that are left for a statement.
  std::span<const Token> follow_matlab_blocks() {
    const std::string_view word = tokens_[0].spelling;
    const bool branches = is_one_of(word, {"else", "elseif", "case", "otherwise", "catch"});
    const bool opens =
        branches || is_one_of(word, {"if", "for", "parfor", "while", "switch", "try", "function"});
    const bool closes = branches || is_one_of(word, {"end", "endif", "endfor", "endwhile", "endfunction"});
    if (closes && blocks_.size() > 1) blocks_.pop_back();
    if (!opens && !closes) return tokens_;
    const std::size_t head = matlab_head_length();
    if (opens) enter_block(std::span(tokens_).first(head), 0);
    return std::span(tokens_).subspan(head);
  }

  std::size_t matlab_head_length() const {
    const std::string_view word = tokens_[0].spelling;
    // A body may follow its head on the same line, as in "if broken A(1, 2) = 0".
    std::size_t depth = 0;
    for (std::size_t index = 1; index < tokens_.size() && word != "function"; ++index) {
      const Token& before = tokens_[index - 1];
      depth += static_cast<std::size_t>(before.opens()) - static_cast<std::size_t>(before.closes());
      const bool after_head = index > 1 ? before.kind != Token::Kind::symbol || before.closes()
                                        : is_one_of(word, {"else", "otherwise", "try"});
      if (depth == 0 && after_head && tokens_[index].kind == Token::Kind::name) return index;
    }
    return tokens_.size();
  }

  void end_statement() {
    if (tokens_.empty()) return;
    if (!matlab_) leave_python_blocks();
    const std::span<const Token> tokens = matlab_ ? follow_matlab_blocks() : tokens_;
    if (!tokens.empty()) visit(tokens, 0);
    release_tokens();
  }

  const Text& text_;
  bool matlab_;
  const std::function<void(const Statement&)>& visit_;
  std::vector<std::vector<Token>>* kept_;
  std::string_view rest_;
  std::vector<Token> tokens_;
  /// Where the open brackets are.
  std::vector<std::size_t> open_;
  std::vector<Block> blocks_{{0, 0, 0}};
  std::size_t block_count_ = 0;
  std::size_t line_start_ = 0;
  std::size_t indent_ = 0;
  bool fresh_line_ = true;
  bool follows_blank_ = true;
};

}  // namespace

Language guess_language(std::string_view content) {
  std::ptrdiff_t python_lead = 0;
  bool opened = false;
  while (!content.empty()) {
    const std::string_view line = trimmed(take_line(content));
    const auto starts = [&](std::string_view word) { return line.starts_with(word); };
    const auto has = [&](std::string_view word) { return line.find(word) != std::string_view::npos; };
    if (starts("#")) {
      ++python_lead;
      continue;
    }
    if (starts("import ") || (starts("from ") && has(" import ")) || (starts("def ") && has("("))) {
      python_lead += 100;
    } else if (starts("%") || starts("function ") || line == "end" || line.ends_with("...")) {
      python_lead -= 3;
    } else if (line.ends_with(';') || has(" graph(") || has("=graph(") || has("(graph(") || has("digraph(")) {
      python_lead -= 2;
    } else if (has("np.") || has("nx.") || has("array(") || has("[[") || has("[(") || has("],") || has("{") ||
               starts("(") || (opened && starts("["))) {
      ++python_lead;
    }
    opened = line.ends_with('[');
  }
  return python_lead > 0 ? Language::python : Language::matlab;
}

KeptStatements::KeptStatements(const Text& text, Language language) {
  CodeSplitter(
      text, language, [&](const Statement& statement) { statements_.push_back(statement); }, &tokens_)
      .run();
}

void for_each_statement(const Text& text, Language language,
                        const std::function<void(const Statement&)>& visit) {
  CodeSplitter(text, language, visit).run();
}

}  // namespace iabc
