// A grammar's rules while they are rewritten.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/outline.hpp"

namespace readback::transform {

using regular::Expression;
using regular::Letter;

/// The items of one alternative. None of them is a sequence.
using Items = std::vector<Expression>;

Items items_of(const Expression& expression);
std::vector<Items> alternatives_of(const Expression& expression);
Items joined(Items front, const Items& back);
/// The items from index `first` on.
Items from(const Items& items, std::size_t first);
/// Whether both are written alike.
bool same(const Expression& one, const Expression& other);

/// The letters of all right parts index these. An entry that is no rule is a token.
struct Entry {
  grammar::Term term;
  bool is_rule = false;
  Expression right;
  std::uint32_t definition = kNone;  ///< in the document; for a new rule, its origin's
  bool is_new = false;
  bool is_changed = false;
  Letter root = kNone;       ///< of a new rule: the author's that it comes from
  bool is_in_token = false;  ///< tokens use the rule too, so it has to stay regular
};

/// The rules that the start rule reaches, without labels and with automata as expressions.
class Rules {
 public:
  /// The document is in native terms. Throws text::Failure.
  Rules(const grammar::Document& document, const grammar::Outline& outline);

  std::uint32_t size() const { return size32(entries_); }
  const Entry& operator[](Letter letter) const { return entries_[letter]; }
  text::Span span_of(Letter rule) const { return entries_[rule].term.span; }

  /// Whether all rules are in BNF, and so have to stay.
  bool is_bnf() const { return is_bnf_; }

  /// A rule that is named after `origin`, and has yet to be defined.
  Letter add(Letter origin, std::string_view suffix);
  /// Throws LimitExceeded.
  void define(Letter rule, Expression right);

  /// A choice of sequences. In EBNF an empty alternative makes it an option.
  Expression choice_of(std::vector<Items> alternatives) const;

  /// Counts what a rewriting has made. Throws LimitExceeded.
  void spend(const Items& items);

  /// For each entry, whether it can match nothing.
  std::vector<bool> nullable() const;
  /// For each entry, whether it can match something.
  std::vector<bool> nonempty() const;
  Graph uses() const;

 private:
  using Property = std::function<bool(const Expression& right, const std::vector<bool>& known)>;
  /// The least fixed point.
  std::vector<bool> rules_where(const Property& holds) const;

  std::deque<Entry> entries_;
  std::set<std::string> names_;
  std::map<std::string, std::size_t> counts_;  // of the new names with each stem
  bool is_bnf_ = true;
  std::size_t spent_ = 0;
};

inline Expression mention(Letter letter) { return regular::leaf(regular::RangeSet(letter)); }

/// `is_nullable` tells of letters.
template <class IsNullable>
bool can_be_empty(const Expression& expression, const IsNullable& is_nullable) {
  if (expression.is_leaf()) return is_nullable(expression.letter());
  if (expression.kind == Expression::Kind::option) return true;
  if (expression.kind == Expression::Kind::repeat && expression.least == 0) return true;
  const bool is_choice = expression.kind == Expression::Kind::choice;
  for (const Expression& part : expression.parts) {
    if (can_be_empty(part, is_nullable) == is_choice) return is_choice;
  }
  return !is_choice;
}

/// Adds the letters that can come first among `parts`, taken as a sequence.
template <class Parts, class IsNullable>
void add_corners(const Parts& parts, const IsNullable& is_nullable, BitSet& corners) {
  for (const Expression& part : parts) {
    if (part.is_leaf()) {
      corners.insert(part.letter());
    } else if (part.kind == Expression::Kind::choice) {
      for (const Expression& each : part.parts) {
        add_corners(std::span(&each, 1), is_nullable, corners);
      }
    } else {
      add_corners(part.parts, is_nullable, corners);
    }
    if (!can_be_empty(part, is_nullable)) return;
  }
}

}  // namespace readback::transform
