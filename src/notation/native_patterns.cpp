#include "notation/native_patterns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "notation/pattern_writer.hpp"
#include "regular/elimination.hpp"
#include "regular/unicode.hpp"
#include "text/report.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

/// How tightly the place binds in which a pattern stands.
enum class Tightness : std::uint8_t { choice, sequence, atom };

/// The author's own spelling of a class, such as `\p{L}`, if as a pattern it means just that.
std::optional<std::string> class_as_written(const regular::Expression& leaf) {
  text::Span span = leaf.span;
  if (span.source == nullptr) return std::nullopt;
  if (span.begin > 0 && span.source->text()[span.begin - 1] == '\\') --span.begin;
  const std::string_view text = span.text();
  if (text.find_first_of("[\\.") != 0 || text::visible(text) != text) return std::nullopt;
  try {
    const regular::Expression read = read_pattern(span, {});
    if (read.is_leaf() && read.letters == leaf.letters) return std::string(text);
    return std::nullopt;
  } catch (const text::Failure&) {
    return std::nullopt;  // it is in another notation
  }
}

std::string pattern_class(const regular::Expression& leaf) {
  const regular::RangeSet letters = leaf.letters & regular::all_characters();
  if (letters.is_single()) return pattern_character(letters.least(), R"(\^$.|?*+()[]{}/)");
  if (auto written = class_as_written(leaf)) return *std::move(written);
  const regular::RangeSet others = regular::all_characters() - letters;
  if (others.empty()) return R"([\s\S])";
  if (letters.empty()) return R"([^\s\S])";
  const bool negated = letters.contains(regular::kLastCodePoint);
  constexpr std::string_view kSpecial = R"(\^-[])";
  std::string out = negated ? "[^" : "[";
  for (const auto& [low, high] : (negated ? others : letters).ranges()) {
    out += pattern_character(low, kSpecial);
    if (high > low) out.append(high > low + 1 ? "-" : "").append(pattern_character(high, kSpecial));
  }
  return out + "]";
}

std::string pattern_text(const regular::Expression& expression, Tightness place) {
  using Kind = regular::Expression::Kind;
  const auto& parts = expression.parts;
  if (expression.is_leaf()) return pattern_class(expression);
  if (expression.kind == Kind::difference) {
    const regular::Dfa dfa =
        regular::subtract(regular::unrolled(parts[0]), regular::unrolled(parts[1]));
    return pattern_text(regular::to_expression(dfa), place);
  }
  const bool is_choice = expression.kind == Kind::choice;
  if (is_choice && parts.empty()) return pattern_class(regular::leaf({}));
  std::string out;
  if (is_choice || expression.kind == Kind::sequence) {
    if (parts.size() == 1) return pattern_text(parts[0], place);
    for (const regular::Expression& part : parts) {
      if (is_choice && &part != parts.data()) out += '|';
      out += pattern_text(part, is_choice ? Tightness::choice : Tightness::sequence);
    }
  } else {
    out = pattern_text(parts[0], Tightness::atom) + quantifier_of(expression);
  }
  return place > (is_choice ? Tightness::choice : Tightness::sequence) ? "(?:" + out + ")" : out;
}

/// The one text that an expression spells out letter by letter, if it does.
std::optional<std::string> spelled_word(const regular::Expression& expression) {
  const auto is_variable = [](const regular::Expression& part) {
    return part.is_leaf() ? !part.letters.is_single()
                          : part.kind != regular::Expression::Kind::sequence;
  };
  if (regular::find_part(expression, is_variable) != nullptr) return std::nullopt;
  std::string word;
  for (const auto* leaf : regular::leaves(expression)) word += text::to_utf8(leaf->letter());
  return word;
}

/// An opener or a closer. `groups` renumbers the groups, as only those that count are written.
std::string delimiter_text(const std::vector<grammar::Piece>& pieces,
                           std::map<std::uint32_t, std::size_t>& groups) {
  if (pieces.size() == 1 && pieces[0].group == 0) {
    const auto word = spelled_word(pieces[0].characters);
    if (word && is_quotable(*word) && text::visible(*word) == *word) return grammar::quote(*word);
  }
  std::string out = "/";
  for (const grammar::Piece& piece : pieces) {
    if (piece.repeats) {
      out += fmt::format("\\{}", groups.at(piece.group));
    } else if (piece.group != 0) {
      groups.emplace(piece.group, groups.size() + 1);
      out += "(" + pattern_text(piece.characters, Tightness::choice) + ")";
    } else {
      out += pattern_text(piece.characters, Tightness::sequence);
    }
  }
  return out + "/";
}

}  // namespace

bool is_quotable(std::string_view text) {
  const auto has = [&](char character) { return text.find(character) != std::string_view::npos; };
  return !text.empty() && !has('\n') && !has('\r') && !has('\0') && !(has('"') && has('\''));
}

std::string write_pattern(const regular::Expression& characters) {
  return "/" + pattern_text(characters, Tightness::choice) + "/";
}

std::string write_pattern(const grammar::Pattern& pattern) {
  if (!pattern.is_delimited()) return write_pattern(pattern.opening());
  std::map<std::uint32_t, std::size_t> groups;
  const std::string opener = delimiter_text(pattern.pieces, groups);
  return fmt::format("{}{} ... {}", pattern.nested ? "nested " : "", opener,
                     delimiter_text(pattern.closer, groups));
}

}  // namespace readback::notation
