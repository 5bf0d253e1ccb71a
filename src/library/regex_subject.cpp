#include "library/regex_subject.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "notation/pattern_writer.hpp"
#include "text/words.hpp"

namespace readback::library {
namespace {

constexpr std::size_t kShownLetters = 60;

/// A subexpression as the author wrote it.
std::string fragment(const regular::Expression& part) {
  const std::u32string letters = text::from_utf8(part.span.text());
  if (letters.empty()) return "the empty expression";
  std::string out;
  for (const char32_t letter : letters.substr(0, kShownLetters)) out += text::to_utf8(letter);
  return text::visible(out) + (letters.size() > kShownLetters ? "..." : "");
}

}  // namespace

RegexSubject::RegexSubject(text::Span source, const RegexOptions& options) {
  if (options.xml) {
    read_ = notation::read_content_model(source);
  } else {
    read_ = notation::read_whole_pattern(source, {options.ignore_case, false});
  }
}

const regular::Expression& RegexSubject::expression() const {
  return model() ? model()->expression : std::get<notation::WholePattern>(read_).expression;
}

std::string RegexSubject::written(const regular::Expression& other) const {
  return model() ? notation::write_content_model(other, model()->names)
                 : notation::write_pattern(other, std::get<notation::WholePattern>(read_));
}

std::string RegexSubject::spelled(Word word) const {
  std::string out;
  for (const regular::Letter letter : word) {
    if (model() && !out.empty()) out += ' ';
    out += model() ? model()->names[letter] : text::to_utf8(letter);
  }
  return out;
}

std::string RegexSubject::shown(Word word) const {
  if (word.size() > kShownLetters) {
    return fmt::format("{}...({} more)...{}", shown(word.first(kShownLetters / 3)),
                       word.size() - kShownLetters / 3 * 2, shown(word.last(kShownLetters / 3)));
  }
  std::string escaped;
  for (const char c : spelled(word)) {
    if (c == '"' || c == '\\') escaped += '\\';
    escaped += c;
  }
  return text::visible(escaped);
}

std::string RegexSubject::quoted(Word word) const { return '"' + shown(word) + '"'; }

std::string RegexSubject::bracketed(Word word, const regular::Share& whole,
                                    const std::vector<regular::Share>& shares) const {
  std::vector<std::string> pieces{shown(word.first(whole.begin))};
  for (const regular::Share& share : shares) {
    pieces.push_back("‹" + shown(word.subspan(share.begin, share.end - share.begin)) + "›");
  }
  pieces.push_back(shown(word.subspan(whole.end)));
  std::erase(pieces, "");
  return fmt::format("\"{}\"", fmt::join(pieces, model() ? " " : ""));
}

std::string RegexSubject::reading(Word word, const regular::Share& whole,
                                  const std::vector<regular::Share>& shares) const {
  using Kind = regular::Expression::Kind;
  const std::vector<regular::Expression>& parts = whole.part->parts;
  std::string how;
  if (whole.part->kind == Kind::choice) {
    how = fmt::format("by alternative {}, {}", shares[0].part - parts.data() + 1,
                      fragment(*shares[0].part));
  } else if (whole.part->kind == Kind::option) {
    how = (shares.empty() ? "without " : "with ") + fragment(parts[0]);
  } else if (whole.part->kind == Kind::repeat) {
    how =
        fmt::format("with {} of {}", text::counted(shares.size(), "iteration"), fragment(parts[0]));
  } else {
    std::vector<std::string> takings;
    takings.reserve(shares.size());
    for (const auto& [part, begin, end] : shares) {
      takings.push_back(fragment(*part) + " takes " +
                        (begin == end ? "nothing" : quoted(word.subspan(begin, end - begin))));
    }
    how = "where " + text::listed(takings, "and");
  }
  return bracketed(word, whole, shares) + " " + how;
}

}  // namespace readback::library
