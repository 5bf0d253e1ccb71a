#include "explain/samples.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "text/words.hpp"

namespace readback::explain {
namespace {

using regular::Expression;

/// Printable ASCII, in the order in which it makes a good sample.
constexpr std::string_view kReadable =
    "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ\"'_-+*/.,:;=<>()[]{}!?#$%&@^|~"
    "\\` \n\t";

std::string readable_character(const regular::RangeSet& characters) {
  for (const char c : kReadable) {
    if (characters.contains(static_cast<regular::Letter>(c))) return {c};
  }
  return characters.empty() ? "" : text::to_utf8(characters.least());
}

/// A short text that is likely to match; the scanner has the last word.
std::string short_match(const Expression& pattern) {
  std::string out;
  switch (pattern.kind) {
    case Expression::Kind::leaf: return readable_character(pattern.letters);
    case Expression::Kind::option: return out;
    case Expression::Kind::difference: return short_match(pattern.parts[0]);
    case Expression::Kind::sequence:
      for (const Expression& part : pattern.parts) out += short_match(part);
      return out;
    case Expression::Kind::choice:
      for (const Expression& part : pattern.parts) {
        std::string other = short_match(part);
        if (&part == pattern.parts.data() || other.size() < out.size()) out = std::move(other);
      }
      return out;
    case Expression::Kind::repeat: break;
  }
  const std::string once = pattern.least == 0 ? "" : short_match(pattern.parts[0]);
  for (std::uint32_t count = 0; count < pattern.least; ++count) out += once;
  return out;
}

}  // namespace

std::string written_out(const grammar::Pattern& pattern, std::string_view between,
                        const std::function<std::string(const Expression&)>& match) {
  std::map<std::uint32_t, std::string> groups;
  std::string out;
  const auto add = [&](const std::vector<grammar::Piece>& pieces) {
    for (const grammar::Piece& piece : pieces) {
      if (!piece.repeats) groups[piece.group] = match(piece.characters);
      out += groups[piece.group];
    }
  };
  add(pattern.pieces);
  if (pattern.is_delimited()) out += between;
  add(pattern.closer);
  return out;
}

Samples::Samples(const grammar::Grammar& author, const scanner::Scanner& scanner)
    : author_(author), tables_(scanner.tables()), texts_(author.tokens.size()) {
  const auto offer = [&](Symbol token, const std::string& text) {
    if (!token.exists()) {
      if (scans_as(text, {})) separators_.push_back(text);
    } else if (texts_[token].empty() && scans_as(text, {&token, 1})) {
      texts_[token] = text;
    }
  };
  for (const char* const separator : {" ", "", "\n", "\t"}) offer({}, separator);
  for (const Symbol token : indices<Symbol>(author.tokens)) {
    if (const auto& literal = author.tokens[token].literal) offer(token, *literal);
  }
  sample_automaton();
  for (const grammar::Lexeme& lexeme : author.lexemes) {
    const Symbol token = lexeme.token;
    if (token.exists()) scanned_.insert(token);
    if (token.exists() && !lexeme.pattern.is_delimited()) continue;
    for (const char* const between : {"", "a", "\n"}) {
      offer(token, written_out(lexeme.pattern, between, short_match));
    }
  }
}

/// Breadth first through the scanner itself, which knows that a keyword is no name.
void Samples::sample_automaton() {
  std::string bytes(kReadable);
  for (int byte = 0; byte < 256; ++byte) bytes += static_cast<char>(byte);
  std::vector<std::pair<std::uint32_t, char>> reached_by(tables_.accept_of.size(), {kNone, 0});
  std::vector<std::uint32_t> queue{1};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const std::uint32_t state = queue[next];
    for (const char byte : bytes) {
      const std::uint32_t to = tables_.automaton.step(state, byte);
      if (to <= 1 || reached_by[to].first != kNone) continue;
      reached_by[to] = {state, byte};
      queue.push_back(to);
    }
    const Symbol token(tables_.accepts[tables_.accept_of[state]].token);
    if (token == kEndOfInput || token >= texts_.size() || !texts_[token].empty()) continue;
    std::string text;
    for (std::uint32_t at = state; at != 1; at = reached_by[at].first) {
      text += reached_by[at].second;
    }
    std::ranges::reverse(text);
    if (scans_as(text, {&token, 1})) texts_[token] = std::move(text);
  }
}

std::uint32_t Samples::cost(Symbol token) const {
  constexpr std::uint32_t kLong = 7;
  if (token == kEndOfInput) return 0;
  const std::string& text = texts_[token];
  if (text.empty()) return scanned_.contains(token) ? 20 * kTokenCost : kTokenCost + 2;
  const bool is_plain = text::visible(text) == text;
  return kTokenCost + (is_plain ? std::min(size32(text) - 1, kLong) : kLong);
}

bool Samples::scans_as(const std::string& text, std::span<const Symbol> tokens) const {
  runtime::detail::Token read;
  for (const Symbol token : tokens) {
    read = runtime::detail::next_token(tables_, text, read.end);
    if (read.kind != token) return false;
  }
  return runtime::detail::next_token(tables_, text, read.end).kind == kEndOfInput;
}

std::optional<std::string> Samples::joined(std::span<const Symbol> tokens) const {
  std::string out;
  for (const std::uint32_t index : indices(tokens)) {
    const std::string& next = texts_[tokens[index]];
    const auto separator = std::ranges::find_if(separators_, [&](const std::string& between) {
      return index == 0 ||
             scans_as(std::string(out).append(between).append(next), tokens.first(index + 1));
    });
    if (next.empty() || separator == separators_.end()) return std::nullopt;
    out.append(index == 0 ? "" : *separator).append(next);
  }
  return out;
}

std::optional<std::string> Samples::text(std::span<const Symbol> tokens) const {
  if (!tokens.empty() && tokens.back() == kEndOfInput) tokens = tokens.first(tokens.size() - 1);
  while (!tokens.empty() && tokens.back() == author_.omitted_at_end())
    tokens = tokens.first(tokens.size() - 1);
  if (std::ranges::all_of(tokens, [&](Symbol token) { return scanned_.contains(token); })) {
    return joined(tokens);
  }
  std::string out;
  for (const Symbol token : tokens) {
    out.append(out.empty() ? "" : " ")
        .append(texts_[token].empty() ? author_.name(token) : texts_[token]);
  }
  return out;
}

}  // namespace readback::explain
