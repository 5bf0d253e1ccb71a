#include "grammar/followers.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace readback::grammar {
namespace {

/// How the words of an expression start and end.
struct Ends {
  bool is_nullable = false;
  bool ends_in_token = false;
  BitSet first;
  bool operator==(const Ends&) const = default;
};

class FollowerFinder {
 public:
  FollowerFinder(const Grammar& grammar, Symbol token) : grammar_(grammar) {
    for (const std::uint32_t symbol : indices(grammar.tokens)) {
      symbols_.push_back({false, Symbol(symbol) == token, {symbol}});
    }
    symbols_.resize(grammar.symbol_count());
  }

  BitSet run() && {
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (std::size_t rule = grammar_.rules.size(); rule-- > 0;) {
        const Ends ends = ends_of(grammar_.rules[rule].expression);
        has_grown |= std::exchange(symbols_[grammar_.tokens.size() + rule], ends) != ends;
      }
    }
    if (symbols_[grammar_.start].ends_in_token) followers_.insert(kEndOfInput);
    return std::move(followers_);
  }

 private:
  using Kind = regular::Expression::Kind;

  static void add_alternative(Ends& ends, const Ends& other) {
    ends.is_nullable |= other.is_nullable;
    ends.ends_in_token |= other.ends_in_token;
    ends.first.insert_all(other.first);
  }

  void add_item(Ends& ends, const Ends& next) {
    if (ends.ends_in_token) followers_.insert_all(next.first);
    if (ends.is_nullable) ends.first.insert_all(next.first);
    ends.ends_in_token = next.ends_in_token || (ends.ends_in_token && next.is_nullable);
    ends.is_nullable &= next.is_nullable;
  }

  Ends ends_of(const regular::Expression& expression) {
    const Kind kind = expression.kind;
    Ends ends;
    ends.is_nullable = kind == Kind::sequence || kind == Kind::option ||
                       (kind == Kind::repeat && expression.least == 0);
    for (const auto& [low, high] : expression.letters.ranges()) {
      for (auto symbol = low; symbol <= high; ++symbol) add_alternative(ends, symbols_[symbol]);
    }
    for (const regular::Expression& part : expression.parts) {
      if (kind == Kind::sequence) {
        add_item(ends, ends_of(part));
      } else {
        add_alternative(ends, ends_of(part));
      }
    }
    if (kind == Kind::repeat && ends.ends_in_token) followers_.insert_all(ends.first);
    return ends;
  }

  const Grammar& grammar_;
  std::vector<Ends> symbols_;
  BitSet followers_;
};

}  // namespace

std::optional<BitSet> followers(const Grammar& grammar, Symbol token) {
  const auto is_automaton = [](const Rule& rule) { return rule.diagram.has_value(); };
  if (std::ranges::any_of(grammar.rules, is_automaton)) return std::nullopt;
  return FollowerFinder(grammar, token).run();
}

}  // namespace readback::grammar
