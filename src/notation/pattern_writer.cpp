#include "notation/pattern_writer.hpp"

#include <fmt/format.h>
#include <unicode/uchar.h>

#include <string_view>
#include <utility>

#include "regular/unicode.hpp"
#include "support/hash.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

/// What stands between the brackets of a class.
std::string class_members(regular::RangeSet set) {
  using regular::RangeSet;
  const std::pair<const char*, RangeSet> shorthands[] = {
      {"\\w", RangeSet({{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}})},
      {"\\d", RangeSet('0', '9')},
      {"\\s", RangeSet({{'\t', '\r'}, {' ', ' '}})}};
  std::string out;
  for (const auto& [name, members] : shorthands) {
    if (!(members - set).empty()) continue;
    out += name;
    set = set - members;
  }
  constexpr std::string_view kSpecial = "\\[]^-";
  for (const auto& [low, high] : set.ranges()) {
    out += pattern_character(low, kSpecial);
    if (high > low + 1) out += '-';
    if (high > low) out += pattern_character(high, kSpecial);
  }
  return out;
}

class PatternWriter {
 public:
  explicit PatternWriter(const regular::Expression& original) {
    for (const regular::Expression* position : regular::leaves(original)) {
      spellings_.emplace(position->letters, position->label);
    }
  }

  /// How tightly a place binds what is written there.
  enum class Binding : std::uint8_t { alternative, factor, operand };

  std::string write(const regular::Expression& expression, Binding binding) const {
    using Kind = regular::Expression::Kind;
    if (expression.is_leaf()) return spelling(expression.letters);
    std::string out;
    const bool is_choice = expression.kind == Kind::choice;
    if (is_choice || expression.kind == Kind::sequence) {
      for (const regular::Expression& part : expression.parts) {
        if (is_choice && &part != &expression.parts.front()) out += '|';
        out += write(part, is_choice ? Binding::alternative : Binding::factor);
      }
    } else {
      out = write(expression.parts[0], Binding::operand) + quantifier_of(expression);
    }
    const bool grouped = binding == Binding::operand || (is_choice && binding == Binding::factor);
    return grouped ? "(" + out + ")" : out;
  }

 private:
  std::string spelling(const regular::RangeSet& set) const {
    if (set.is_single()) return pattern_character(set.least(), "\\^$.|?*+()[]{}");
    if (const auto known = spellings_.find(set); known != spellings_.end()) return known->second;
    std::string inside = class_members(set);
    const std::string outside = class_members(regular::all_characters() - set);
    if (outside.empty()) return "[\\s\\S]";
    if (inside == "\\w" || inside == "\\d" || inside == "\\s") return inside;
    if (inside.empty() || outside.size() < inside.size()) return "[^" + outside + "]";
    return "[" + inside + "]";
  }

  HashMap<regular::RangeSet, std::string> spellings_;
};

}  // namespace

std::string write_pattern(const regular::Expression& expression, const WholePattern& original) {
  using Binding = PatternWriter::Binding;
  const bool anchored = original.opening.ends_with('^') || !original.closing.empty();
  const std::string body =
      PatternWriter(original.expression)
          .write(expression, anchored ? Binding::factor : Binding::alternative);
  return original.opening + (body.empty() && !anchored ? "()" : body) + original.closing;
}

std::string pattern_character(regular::Letter letter, std::string_view special) {
  if (letter >= '\t' && letter <= '\r') return {'\\', "tnvfr"[letter - '\t']};
  if (letter < 0x80 && special.find(static_cast<char>(letter)) != std::string_view::npos) {
    return {'\\', static_cast<char>(letter)};
  }
  if (letter == ' ' || u_isgraph(static_cast<UChar32>(letter)) != 0) return text::to_utf8(letter);
  if (letter <= 0xFF) return fmt::format("\\x{:02X}", letter);
  return letter <= 0xFFFF ? fmt::format("\\u{:04X}", letter) : fmt::format("\\u{{{:X}}}", letter);
}

std::string quantifier_of(const regular::Expression& expression) {
  const std::uint32_t least = expression.least;
  if (expression.kind == regular::Expression::Kind::option) return "?";
  if (expression.most == least) return fmt::format("{{{}}}", least);
  if (expression.most != regular::kUnbounded) {
    return fmt::format("{{{},{}}}", least, expression.most);
  }
  if (least > 1) return fmt::format("{{{},}}", least);
  return least == 0 ? "*" : "+";
}

}  // namespace readback::notation
