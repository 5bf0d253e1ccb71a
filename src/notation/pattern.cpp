#include "notation/pattern.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include "notation/pattern_syntax.hpp"
#include "regular/unicode.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

using regular::Expression;
using regular::RangeSet;

enum class PatternUse : std::uint8_t { token, whole_text };

class PatternConverter {
 public:
  explicit PatternConverter(PatternFlags flags, PatternUse use = PatternUse::token)
      : flags_(flags), use_(use) {}

  Expression convert(const peg::Node& node) const {
    namespace syntax = pattern_syntax;
    const auto each = [&](const peg::Node& child) { return convert(child); };
    if (node.is<syntax::alternatives>()) {
      return regular::choice(peg::convert_children(node, each), node.span);
    }
    if (node.is<syntax::terms>()) {
      std::vector<Expression> parts;
      for (const auto& term : node.children) {
        if (use_ == PatternUse::token || !(*term)[0].is<syntax::anchor>()) {
          parts.push_back(convert(*term));
        }
      }
      return regular::sequence(std::move(parts), node.span);
    }
    if (node.is<syntax::term>()) return quantified(node);
    if (node.is<syntax::capture>()) return convert(node[0]);
    if (node.is<syntax::back_reference>()) {
      text::fail(
          node.span, "syntax",
          use_ == PatternUse::token
              ? "a back-reference is not regular; it can only stand by itself in a token's closer"
              : "a back-reference is not regular, and is not supported");
    }
    if (node.is<syntax::anchor>()) {
      text::fail(
          node.span, "syntax",
          fmt::format("an anchor has no meaning here; write \\{} for the character", node.text()));
    }
    if (node.is<syntax::property>() && node.text().front() == 'p' && use_ == PatternUse::token) {
      const auto [characters, strings] = property_of(node);
      return with_strings(folded(characters), strings, node.span);
    }
    if (!node.is<syntax::character_class>()) return regular::leaf(folded(set_of(node)), node.span);
    return with_strings(class_of(node), strings_in_class(node), node.span);
  }

  /// Tells of each negated property of strings.
  static void tell_of_lost_strings(const peg::Node& node, bool is_negated,
                                   text::Diagnostics& diagnostics) {
    is_negated = is_negated || node.find<pattern_syntax::negation>() != nullptr;
    if (node.is<pattern_syntax::property>() && (is_negated || node.text().front() == 'P') &&
        !property_of(node).strings.empty()) {
      diagnostics.push_back(text::warning(
          node[0].span, "guess",
          "this property of strings is negated, so only its single characters count"));
    }
    for (const auto& child : node.children) tell_of_lost_strings(*child, is_negated, diagnostics);
  }

 private:
  static regular::UnicodeProperty property_of(const peg::Node& node) {
    auto property = regular::unicode_property(node[0].text());
    if (!property) text::fail(node[0].span, "syntax", "there is no such Unicode property");
    return *std::move(property);
  }

  static std::vector<std::string> strings_in_class(const peg::Node& node) {
    std::vector<std::string> strings;
    if (node.find<pattern_syntax::negation>() != nullptr) return strings;
    for (const auto& range : node.children) {
      for (const auto& member : range->children) {
        if (member->is<pattern_syntax::property>() && member->text().front() == 'p') {
          append(strings, property_of(*member).strings);
        }
      }
    }
    sort_unique(strings);
    return strings;
  }

  Expression with_strings(RangeSet characters, const std::vector<std::string>& strings,
                          text::Span span) const {
    std::vector<Expression> parts{regular::leaf(std::move(characters), span)};
    for (const std::string& string : strings) {
      parts.push_back(regular::word(string, flags_.ignore_case, {span.source, span.end, span.end}));
    }
    if (parts.size() > 1) parts.front().span.begin = span.end;  // it is not what was written
    return regular::choice(std::move(parts), span);
  }

  Expression quantified(const peg::Node& term) const {
    namespace syntax = pattern_syntax;
    if (const peg::Node* lazy = term.find<syntax::lazy>(); lazy && use_ == PatternUse::token) {
      text::fail(lazy->span, "syntax",
                 "a token is always the longest match, so a lazy quantifier would mislead; "
                 "opener ... closer stops at the first closer");
    }
    Expression body = convert(term[0]);
    if (use_ == PatternUse::whole_text && body.is_leaf() && term.text().front() != '(') {
      body.span = {term.span.source, term.span.begin, atom_end(term)};
      body.label = body.span.text();
    }
    if (const peg::Node* postfix = term.find<syntax::postfix>()) {
      return peg::with_postfix(std::move(body), term.span, postfix->text().front());
    }
    const peg::Node* count = term.find<syntax::count>();
    if (count == nullptr) {
      if (body.is_leaf() || use_ == PatternUse::whole_text) body.span = term.span;
      return body;
    }
    const std::uint32_t least = number((*count)[0], 10);
    const peg::Node& bound = *count->children.back();
    const std::uint32_t most = bound.text().empty() ? regular::kUnbounded : number(bound, 10);
    if (most < least) text::fail(count->span, "syntax", "the counts are out of order");
    return regular::repeat(std::move(body), least, most, term.span);
  }

  static std::uint32_t atom_end(const peg::Node& term) {
    return term.children.size() > 1 ? term[1].span.begin : term.span.end;
  }

  RangeSet folded(const RangeSet& set) const {
    return flags_.ignore_case ? regular::ignoring_case(set) : set;
  }

  RangeSet class_of(const peg::Node& node) const {
    std::vector<regular::Range> ranges;
    for (const auto& range : node.children) {
      if (range->is<pattern_syntax::negation>()) continue;
      const RangeSet low = member_of((*range)[0]);
      const RangeSet high = member_of(*range->children.back());
      if (range->children.size() == 1) {
        append(ranges, low.ranges());
      } else if (!low.is_single() || !high.is_single()) {  // as in [\w-.], where "-" is itself
        append(ranges, (low | RangeSet('-') | high).ranges());
      } else if (low.least() <= high.least()) {
        ranges.push_back({low.least(), high.least()});
      } else {
        text::fail(range->span, "syntax", "the ends of this range are out of order");
      }
    }
    const RangeSet set = folded(RangeSet(std::move(ranges)));
    const bool negated = node.find<pattern_syntax::negation>() != nullptr;
    return negated ? regular::all_characters() - set : regular::all_characters() & set;
  }

  RangeSet member_of(const peg::Node& node) const {
    const bool is_backspace = node.is<pattern_syntax::simple_escape>() && node.text() == "b";
    return is_backspace ? RangeSet('\b') : set_of(node);
  }

  RangeSet set_of(const peg::Node& node) const {
    namespace syntax = pattern_syntax;
    const std::string_view text = node.text();
    if (node.is<syntax::character>()) return RangeSet(text::from_utf8(text).front());
    if (node.is<syntax::simple_escape>()) return escaped(node);
    if (node.is<syntax::control_escape>())
      return RangeSet(static_cast<unsigned char>(text[1]) % 32U);
    if (node.is<syntax::dot>()) {
      const RangeSet line_ends({{'\n', '\n'}, {'\r', '\r'}});
      return regular::all_characters() - (flags_.dot_matches_all ? RangeSet() : line_ends);
    }
    if (node.is<syntax::property>()) {
      const auto [set, strings] = property_of(node);
      if (!strings.empty() && use_ == PatternUse::whole_text) {
        text::fail(node[0].span, "syntax",
                   "a property of strings is supported only in the tokens of a grammar");
      }
      return text.front() == 'P' ? regular::all_characters() - set : set;
    }
    const regular::Letter code_point = number(node, 16);
    if (!regular::all_characters().contains(code_point)) {
      text::fail(node.span, "syntax", "this is not a character; write those past FFFF as \\u{...}");
    }
    return RangeSet(code_point);
  }

  static RangeSet escaped(const peg::Node& node) {
    const char32_t character = text::from_utf8(node.text()).front();
    if (character > 0x7F || std::isalnum(static_cast<int>(character)) == 0) {
      return RangeSet(character);
    }
    const auto class_or_rest = [&](const RangeSet& set) {
      return character >= 'a' ? set : regular::all_characters() - set;
    };
    switch (character) {
      case '0': return RangeSet(0U);
      case 't': return RangeSet('\t');
      case 'n': return RangeSet('\n');
      case 'v': return RangeSet('\v');
      case 'f': return RangeSet('\f');
      case 'r': return RangeSet('\r');
      case 'd':
      case 'D': return class_or_rest({'0', '9'});
      case 's':
      case 'S': return class_or_rest(RangeSet({{'\t', '\r'}, {' ', ' '}}));
      case 'w':
      case 'W': return class_or_rest(RangeSet({{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}}));
      case 'b':
      case 'B':
        text::fail(node.span, "syntax", "a word boundary is look-around, which is not supported");
      case 'A':
      case 'z':
      case 'Z': text::fail(node.span, "syntax", "the only anchors are ^ and $");
      default: text::fail(node.span, "syntax", fmt::format("\\{} is no escape", node.text()));
    }
  }

  static std::uint32_t number(const peg::Node& node, int base) {
    const std::string_view digits = node.text();
    std::int32_t value = 0;
    if (std::from_chars(digits.begin(), digits.end(), value, base).ec != std::errc()) {
      text::fail(node.span, "limit", "this number is too large");
    }
    return static_cast<std::uint32_t>(value);
  }

  PatternFlags flags_;
  PatternUse use_;
};

/// Checks that each `anchor`, ^ or $, stands where no letter can lie beyond it, given that this
/// holds for `alternatives` if it is `outermost`. Returns whether every alternative has one.
bool check_anchors(const peg::Node& alternatives, char anchor, bool outermost) {
  namespace syntax = pattern_syntax;
  bool all = true;
  for (const auto& terms : alternatives.children) {
    const std::size_t count = terms->children.size();
    bool outer = outermost;
    bool anchored = false;
    for (std::size_t i = 0; i < count; ++i) {
      const peg::Node& term = (*terms)[anchor == '^' ? i : count - 1 - i];
      const peg::Node& atom = term[0].is<syntax::capture>() ? term[0][0] : term[0];
      const bool plain = term.children.size() == 1;
      if (atom.is<syntax::alternatives>()) {
        const bool once = plain || term[1].text() == "?";
        anchored |= check_anchors(atom, anchor, outer && once) && plain;
      } else if (atom.is<syntax::anchor>() && atom.text().front() == anchor) {
        if (!outer || !plain) {
          text::fail(
              term.span, "syntax",
              fmt::format("{0} is supported only at the very {1}; write \\{0} for the character",
                          anchor, anchor == '^' ? "start" : "end"));
        }
        anchored = true;
      }
      outer &= atom.is<syntax::anchor>();
    }
    all &= anchored;
  }
  return all;
}

std::uint32_t count_captures(const peg::Node& node) {
  std::uint32_t count = node.is<pattern_syntax::capture>() ? 1 : 0;
  for (const auto& child : node.children) count += count_captures(*child);
  return count;
}

/// Cuts a pattern before and after each of its outermost terms that `cut` makes a piece of.
template <class Cut>
std::vector<grammar::Piece> read_pieces(text::Span pattern, PatternFlags flags, Cut cut) {
  const auto root = peg::read<pattern_syntax::whole>(pattern);
  const peg::Node& alternatives = (*root)[0];
  const PatternConverter converter(flags);
  if (alternatives.children.size() > 1 || alternatives[0].children.empty()) {
    return {{converter.convert(alternatives)}};
  }
  std::vector<grammar::Piece> pieces;
  for (const auto& term : alternatives[0].children) {
    const std::uint32_t group = cut(*term);
    if (group != 0 && (*term)[0].is<pattern_syntax::back_reference>()) {
      pieces.push_back({regular::sequence({}, term->span), group, true});
    } else if (group != 0) {
      pieces.push_back({converter.convert(*term), group});
    } else {
      if (pieces.empty() || pieces.back().group != 0) pieces.emplace_back();
      pieces.back().characters.parts.push_back(converter.convert(*term));
    }
  }
  return pieces;
}

}  // namespace

Expression read_pattern(text::Span pattern, PatternFlags flags) {
  return PatternConverter(flags).convert((*peg::read<pattern_syntax::whole>(pattern))[0]);
}

void tell_doubts_about_pattern(text::Span pattern, text::Diagnostics& diagnostics) {
  if (!contains(pattern.text(), '\\')) return;
  PatternConverter::tell_of_lost_strings(*peg::read<pattern_syntax::whole>(pattern), false,
                                         diagnostics);
}

WholePattern read_whole_pattern(text::Span pattern, PatternFlags flags) {
  const auto root = peg::read<pattern_syntax::flagged_whole>(pattern);
  const peg::Node& alternatives = *root->children.back();
  WholePattern whole;
  whole.opening = pattern.text().substr(0, alternatives.span.begin - pattern.begin);
  flags.ignore_case |= contains(whole.opening, 'i');
  flags.dot_matches_all |= contains(whole.opening, 's');
  whole.expression = PatternConverter(flags, PatternUse::whole_text).convert(alternatives);
  if (check_anchors(alternatives, '^', true)) whole.opening += '^';
  if (check_anchors(alternatives, '$', true)) whole.closing += '$';
  return whole;
}

std::vector<grammar::Piece> read_closer(text::Span pattern, PatternFlags flags) {
  std::size_t references = 0;
  return read_pieces(pattern, flags, [&](const peg::Node& term) -> std::uint32_t {
    if (term.children.size() > 1 || !term[0].is<pattern_syntax::back_reference>()) return 0;
    peg::check_nesting(++references, term.span);  // the matcher recurses from piece to piece
    return static_cast<std::uint32_t>(term.text()[1] - '0');
  });
}

std::vector<grammar::Piece> read_opener(text::Span pattern, PatternFlags flags,
                                        const std::vector<grammar::Piece>& closer) {
  std::uint32_t groups_before = 0;
  return read_pieces(pattern, flags, [&](const peg::Node& term) -> std::uint32_t {
    const std::uint32_t group = groups_before + 1;
    groups_before += count_captures(term);
    const bool is_group = term.children.size() == 1 && term[0].is<pattern_syntax::capture>();
    const bool is_wanted = std::ranges::find(closer, group, &grammar::Piece::group) != closer.end();
    return is_group && is_wanted ? group : 0;
  });
}

}  // namespace readback::notation
