#include "sample/speller.hpp"

#include <algorithm>
#include <array>

#include "readback/runtime/tokens.hpp"
#include "text/words.hpp"

namespace readback::sample {

Speller::Speller(const grammar::Grammar& grammar, const scanner::Scanner& scanner, Random& random)
    : grammar_(grammar),
      tables_(scanner.tables()),
      plain_(grammar, scanner),
      random_(random),
      patterns_(grammar.tokens.size()) {
  for (const grammar::Lexeme& lexeme : grammar.lexemes) {
    if (lexeme.token.exists()) patterns_[lexeme.token].push_back(&lexeme.pattern);
  }
}

std::optional<std::string> Speller::text(std::span<const Symbol> tokens) {
  const grammar::Layout& layout = grammar_.layout;
  std::string out;
  std::string last;  // the spelling of the token before, if that is on this line
  std::size_t level = 0;
  for (const std::uint32_t index : indices(tokens)) {
    const Symbol token = tokens[index];
    level += token == layout.indent ? 1 : 0;
    level -= token == layout.dedent && level > 0 ? 1 : 0;
    if (token == layout.indent || token == layout.dedent || token == layout.end_marker) continue;
    if (is_made_up_by_parser(token)) continue;
    if (token == layout.newline || (token == layout.inserted && patterns_[token].empty())) {
      out += '\n';
      last.clear();
      continue;
    }
    const std::string next = spelling(token);
    if (last.empty()) {
      out.append(2 * level, ' ');
    } else {
      const auto separator = std::ranges::find_if(plain_.separators(), [&](const std::string& gap) {
        return plain_.scans_as(std::string(last).append(gap).append(next),
                               tokens.subspan(index - 1, 2));
      });
      if (separator == plain_.separators().end()) return std::nullopt;
      out += *separator;
    }
    out += last = next;
  }
  return gives(out, tokens) ? std::optional(out) : std::nullopt;
}

std::string Speller::spelling(Symbol token) {
  constexpr int kTries = 4;
  for (int tries = 0; tries < kTries && !patterns_[token].empty(); ++tries) {
    std::string text =
        explain::written_out(*random_.one_of(patterns_[token]), std::string(random_.below(3), 'a'),
                             [&](const regular::Expression& piece) { return match(piece); });
    if (plain_.scans_as(text, {&token, 1})) return text;
  }
  return plain_.text({&token, 1}).value_or("");
}

/// A text that is likely to match; the scanner has the last word.
std::string Speller::match(const regular::Expression& pattern) {
  using Kind = regular::Expression::Kind;
  constexpr std::size_t kLongEnough = 12;
  std::string out;
  switch (pattern.kind) {
    case Kind::leaf: return character(pattern.letters);
    case Kind::option: return random_.below(2) == 0 ? out : match(pattern.parts[0]);
    case Kind::difference: return match(pattern.parts[0]);
    case Kind::choice: return pattern.parts.empty() ? out : match(random_.one_of(pattern.parts));
    case Kind::sequence:
      for (const regular::Expression& part : pattern.parts) out += match(part);
      return out;
    case Kind::repeat: break;
  }
  // With fewer than one iteration on average, nested repetitions stay short.
  for (std::uint32_t count = 0; count < pattern.most; ++count) {
    if (count >= pattern.least && (out.size() >= kLongEnough || random_.below(9) < 5)) break;
    out += match(pattern.parts[0]);
  }
  return out;
}

/// Mostly one that can be read and typed.
std::string Speller::character(const regular::RangeSet& characters) {
  const regular::RangeSet common = characters & regular::RangeSet(' ', '~');
  const regular::RangeSet rare = characters & regular::RangeSet(0xC0, 0xFF);
  const bool takes_rare = !rare.empty() && (common.empty() || random_.below(16) == 0);
  const regular::RangeSet& pool = takes_rare ? rare : common.empty() ? characters : common;
  if (pool.empty()) return "";
  const auto [low, high] = random_.one_of(pool.ranges());
  const regular::Letter letter = low + random_.below(high - low + 1);
  return grammar_.reads_bytes ? std::string(1, static_cast<char>(letter)) : text::to_utf8(letter);
}

bool Speller::gives(const std::string& text, std::span<const Symbol> tokens) const {
  runtime::detail::TokenStream stream(tables_, text);
  for (const Symbol token : tokens) {
    if (is_made_up_by_parser(token) && stream.current().kind == kEndOfInput) continue;
    if (stream.current().kind != token) return false;
    stream.advance();
  }
  return stream.current().kind == kEndOfInput;
}

}  // namespace readback::sample
