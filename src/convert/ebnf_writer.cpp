#include "convert/ebnf_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <span>
#include <utility>

#include "notation/filling.hpp"
#include "regular/unicode.hpp"
#include "support/sorted.hpp"

namespace readback::convert {
namespace {

/// How a notation writes what all three have.
struct Signs {
  struct Pair {
    std::string before;
    std::string after;
  };

  std::string defines;
  std::string bar;
  std::string comma;
  std::string terminator;
  std::string empty;
  Pair prose;
  Pair option;  ///< these three enclose alternatives if they have two sides, and else an item
  Pair any_number;
  Pair at_least_one;
};

Signs signs_of(notation::Notation target) {
  if (target == notation::Notation::iso) {
    return {"=", "|", ",", ";", "", {"? ", " ?"}, {"[", "]"}, {"{", "}"}, {"{", "}-"}};
  }
  if (target == notation::Notation::w3c) {
    return {"::=", "|", "", "", "\"\"", {"/* ", " */"}, {"", "?"}, {"", "*"}, {"", "+"}};
  }
  return {"=", "/", "", "", "\"\"", {"<", ">"}, {"[", "]"}, {"*", ""}, {"1*", ""}};
}

std::string w3c_class(const regular::RangeSet& letters) {
  if (letters.is_single()) return fmt::format("#x{:X}", letters.least());
  const regular::RangeSet others = regular::all_characters() - letters;
  const bool negated = !others.empty() && others.ranges().size() < letters.ranges().size() &&
                       letters.contains(regular::kLastCodePoint);
  std::string out = negated ? "[^" : "[";
  bool after_number = false;  // which a hexadecimal digit would continue
  const auto add = [&](regular::Letter c, bool may_be_itself) {
    after_number = !may_be_itself || c <= ' ' || c > '~' ||
                   contains(std::string_view("[]^-#"), static_cast<char>(c)) ||
                   (after_number && std::isxdigit(static_cast<int>(c)) != 0);
    out += after_number ? fmt::format("#x{:X}", c) : std::string(1, static_cast<char>(c));
  };
  for (const auto& [low, high] : (negated ? others : letters).ranges()) {
    add(low, high > low || low < '0' || low > '9');  // [12] looks like a rule's number
    if (high == low) continue;
    const bool is_plain = !std::exchange(after_number, false);
    out += '-';
    add(high, is_plain);
  }
  return out + "]";
}

std::string abnf_term(const grammar::Term& term) {
  if (term.kind == grammar::Term::Kind::characters) {
    const auto [low, high] = term.characters.letters.ranges().front();
    return low == high ? fmt::format("%x{:02X}", low) : fmt::format("%x{:02X}-{:02X}", low, high);
  }
  const std::vector<unsigned char> bytes(term.text.begin(), term.text.end());
  if (contains(term.text, '"')) return fmt::format("%x{:02X}", fmt::join(bytes, "."));
  const bool has_case = std::ranges::any_of(bytes, [](auto c) { return std::isalpha(c) != 0; });
  return fmt::format("{}\"{}\"", has_case && !term.ignores_case ? "%s" : "", term.text);
}

class EbnfWriter {
 public:
  EbnfWriter(const Division& division, notation::Notation target)
      : division_(division), target_(target), signs_(signs_of(target)) {}

  std::string run() const {
    std::string out;
    auto role = grammar::Definition::Role::syntax;
    for (const grammar::Definition& rule : division_.rules) {
      if (std::exchange(role, rule.role) != rule.role) out += '\n';
      out += rule_text(rule.name.text, alternatives_of(tidied(rule.expression)));
    }
    if (!division_.left_open.empty()) out += '\n';
    for (const std::string& name : division_.left_open) {
      out +=
          rule_text(name, {{signs_.prose.before + "see the comment below" + signs_.prose.after}});
    }
    return out;
  }

 private:
  using Expression = regular::Expression;
  using Kind = Expression::Kind;
  using Words = notation::WordList;

  std::string rule_text(const std::string& name, std::vector<Words> alternatives) const {
    alternatives.back().back() += signs_.terminator;
    return notation::filled_rule(name, signs_.defines, signs_.bar, alternatives);
  }

  static bool is_empty(const Expression& expression) {
    return expression.kind == Kind::sequence && expression.parts.empty();
  }

  /// Without needless groups, and with the empty word nowhere but at the top.
  static Expression tidied(const Expression& given) {
    if (given.is_leaf()) return given;
    std::vector<Expression> parts;
    bool has_empty = false;
    for (const Expression& each : given.parts) {
      Expression part = tidied(each);
      if (is_empty(part)) {
        has_empty = true;
      } else if (part.kind == given.kind && part.parts.size() > 1) {
        append(parts, part.parts);
      } else {
        parts.push_back(std::move(part));
      }
    }
    if (parts.empty() || given.kind == Kind::sequence) return regular::sequence(std::move(parts));
    if (given.kind != Kind::choice) return {given.kind, {}, parts, given.least, given.most, {}, {}};
    Expression choice = regular::choice(std::move(parts));
    return has_empty ? regular::option(std::move(choice)) : choice;
  }

  std::vector<Words> alternatives_of(const Expression& expression) const {
    if (is_empty(expression)) return {{signs_.empty}};
    std::vector<Words> alternatives;
    for (const Expression& alternative : parts_of(expression, Kind::choice)) {
      Words& words = alternatives.emplace_back();
      for (const Expression& item : parts_of(alternative, Kind::sequence)) {
        if (!words.empty()) words.back() += signs_.comma;
        append(words, item_of(item));
      }
    }
    return alternatives;
  }

  static std::span<const Expression> parts_of(const Expression& expression, Kind kind) {
    return expression.kind == kind ? std::span(expression.parts) : std::span(&expression, 1);
  }

  Words item_of(const Expression& item) const {
    if (item.is_leaf()) return {word_of(division_.annex.term_of(item))};
    if (item.kind == Kind::option) return enclosed(signs_.option, item.parts[0]);
    if (item.kind != Kind::repeat) return enclosed({"(", ")"}, item);
    return enclosed(item.least == 0 ? signs_.any_number : signs_.at_least_one, item.parts[0]);
  }

  Words enclosed(Signs::Pair pair, const Expression& body) const {
    if ((pair.before.empty() || pair.after.empty()) && !body.is_leaf()) {
      pair = {pair.before + "(", ")" + pair.after};
    }
    Words words;
    for (const Words& alternative : alternatives_of(body)) {
      if (!words.empty()) words.push_back(signs_.bar);
      append(words, alternative);
    }
    words.front().insert(0, pair.before);
    words.back() += pair.after;
    return words;
  }

  std::string word_of(const grammar::Term& term) const {
    if (term.kind == grammar::Term::Kind::name) return term.text;
    if (target_ == notation::Notation::abnf) return abnf_term(term);
    return term.kind == grammar::Term::Kind::literal ? grammar::quote(term.text)
                                                     : w3c_class(term.characters.letters);
  }

  const Division& division_;
  notation::Notation target_;
  Signs signs_;
};

}  // namespace

std::string write_ebnf(const Division& division, notation::Notation target) {
  return EbnfWriter(division, target).run();
}

}  // namespace readback::convert
