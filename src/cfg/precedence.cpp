#include "cfg/precedence.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "support/graph.hpp"
#include "support/interner.hpp"
#include "support/sorted.hpp"
#include "text/report.hpp"

namespace readback::cfg {
namespace {

using grammar::Level;
using regular::Expression;

/// How tightly an operator binds after an operand, and at the start of a handle.
struct Strength {
  Level infix;
  Level prefix;

  bool exists() const { return infix.exists() || prefix.exists(); }
  auto key() const { return std::pair<std::uint32_t, std::uint32_t>(infix, prefix); }
  bool operator==(const Strength& other) const { return key() == other.key(); }
  std::size_t hash() const { return Hash{}(key()); }
};

struct Variant {
  Symbol symbol;
  Strength strength;
};

class PrecedenceSplitter {
 public:
  PrecedenceSplitter(const grammar::Grammar& grammar, std::vector<RightPart> parts)
      : grammar_(grammar), parts_(std::move(parts)), is_operator_(grammar.symbol_count()) {
    for (const Symbol symbol : IdRange<Symbol>(0, grammar.symbol_count())) {
      Strength strength;
      if (grammar.is_token(symbol)) {
        strength = {grammar.tokens[symbol].level, grammar.tokens[symbol].prefix_level};
      }
      variants_.push_back({{symbol, strength}});
    }
  }

  /// Rules are taken after those that they use, so their variants are known.
  std::vector<RightPart> run() && {
    Graph uses(grammar_.symbol_count());
    for (const Symbol symbol : grammar_.rule_symbols()) {
      for (const auto& used : grammar_.rule(symbol).occurrences())
        uses[symbol].push_back(used.symbol);
    }
    for (const auto& component : components(uses)) {
      for (const std::uint32_t member : component) {
        const Symbol symbol(member);
        if (grammar_.is_token(symbol)) continue;
        is_operator_[symbol] = symbol != grammar_.start && names_operators(grammar_.rule(symbol));
        text::blame(grammar_.rule(symbol).span, [&] { split(symbol); });
      }
    }
    return std::move(parts_);
  }

 private:
  /// Each alternative is a token, an operator rule, or several literals such as `"not" "in"`.
  bool names_operators(const grammar::Rule& rule) const {
    const auto is_literal = [&](const Expression& part) {
      return part.is_leaf() && grammar_.is_token(Symbol(part.letter())) &&
             grammar_.tokens[part.letter()].literal;
    };
    const auto is_operator = [&](const Expression& part) -> bool {
      if (part.is_leaf())
        return grammar_.is_token(Symbol(part.letter())) || is_operator_[part.letter()];
      return part.kind == Expression::Kind::sequence && !part.parts.empty() &&
             std::ranges::all_of(part.parts, is_literal);
    };
    if (!rule.fixed_levels.empty()) return false;
    return rule.expression.kind == Expression::Kind::choice
               ? std::ranges::all_of(rule.expression.parts, is_operator)
               : is_operator(rule.expression);
  }

  void split(Symbol symbol) {
    const std::size_t index = symbol - grammar_.tokens.size();
    const bool has_operators =
        std::ranges::any_of(parts_[index].automaton.letters, [&](const regular::RangeSet& letters) {
          const std::vector<Variant>& variants = variants_[letters.least()];
          return variants.size() > 1 || variants.front().strength.exists();
        });
    if (!has_operators && grammar_.rule(symbol).fixed_levels.empty()) {
      parts_[index].levels.resize(parts_[index].automaton.state_count);
      return;
    }
    std::vector<Strength> strengths;
    RightPart whole = product(parts_[index], is_operator_[symbol], strengths);
    if (!is_operator_[symbol]) {
      parts_[index] = std::move(whole);
      return;
    }
    Interner<Strength> distinct;
    for (const regular::State state : whole.automaton.finals) distinct.intern(strengths[state]);
    // Only where operators run on, as "is" and "is" "not" do, is the end of one a matter of levels.
    const bool has_runs = regular::find_part(grammar_.rule(symbol).expression, [](auto& part) {
                            return part.kind == Expression::Kind::sequence;
                          }) != nullptr;
    variants_[symbol].clear();
    for (const Strength& strength : distinct) {
      RightPart variant = whole;
      std::erase_if(variant.automaton.finals,
                    [&](auto state) { return strengths[state] != strength; });
      variant.automaton = regular::trimmed(variant.automaton);
      variant.levels.assign(variant.automaton.state_count, has_runs ? strength.infix : Level());
      const std::size_t slot = variants_[symbol].empty() ? index : parts_.size();
      parts_.resize(std::max(parts_.size(), slot + 1));
      parts_[slot] = std::move(variant);
      variants_[symbol].push_back({Symbol(grammar_.tokens.size() + slot), strength});
    }
  }

  static Strength strength_after(Strength so_far, Strength read, bool is_operator, bool at_start) {
    if (!is_operator) read = {at_start && read.prefix.exists() ? read.prefix : read.infix, {}};
    return read.exists() ? read : so_far;
  }

  /// The automaton whose states also know the strength of the last operator. An operator rule keeps
  /// both levels of it, for only its user knows whether it starts a handle.
  RightPart product(const RightPart& part, bool is_operator,
                    std::vector<Strength>& strengths) const {
    RightPart result{part.rule, {}, {}, {}};
    std::vector<regular::Position> first_position;
    for (const regular::Position position : indices(part.origins)) {
      first_position.push_back(size32(result.origins));
      for (const Variant& variant : variants_[part.automaton.letters[position].least()]) {
        result.automaton.letters.emplace_back(variant.symbol);
        result.origins.push_back(part.origins[position]);
      }
    }

    const std::vector<std::optional<Level>>& fixed = grammar_.rule(part.rule).fixed_levels;
    const Graph leaving = part.automaton.moves_by_state();
    const std::vector<std::uint32_t> final_counts = part.automaton.final_counts();
    Interner<std::tuple<regular::State, Strength, bool>> states;  // true: nothing is read yet
    states.intern({0, {}, true});
    for (regular::State from = 0; from < states.size(); ++from) {
      const auto [state, so_far, at_start] = states[from];
      strengths.push_back(so_far);
      result.levels.push_back(at_start && !fixed.empty() ? fixed.back().value_or(Level())
                                                         : so_far.infix);
      result.automaton.finals.insert(result.automaton.finals.end(), final_counts[state], from);
      for (const std::uint32_t index : leaving[state]) {
        const regular::Move& move = part.automaton.moves[index];
        if (move.is_epsilon()) {
          result.automaton.add_move(from, kNone, states.intern({move.to, so_far, at_start}));
          continue;
        }
        regular::Position position = first_position[move.position];
        const regular::Position origin = part.origins[move.position];
        for (const Variant& variant : variants_[part.automaton.letters[move.position].least()]) {
          const Strength read =
              origin < fixed.size() && fixed[origin]
                  ? Strength{*fixed[origin], {}}
                  : strength_after(so_far, variant.strength, is_operator, at_start);
          result.automaton.add_move(from, position++, states.intern({move.to, read, false}));
        }
      }
    }
    result.automaton.state_count = states.size();
    return result;
  }

  const grammar::Grammar& grammar_;
  std::vector<RightPart> parts_;
  std::vector<std::vector<Variant>> variants_;
  std::vector<bool> is_operator_;
};

}  // namespace

std::vector<RightPart> split_by_precedence(const grammar::Grammar& grammar,
                                           std::vector<RightPart> parts) {
  return PrecedenceSplitter(grammar, std::move(parts)).run();
}

}  // namespace readback::cfg
