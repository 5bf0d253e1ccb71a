// The rules that get view classes. Each start rule has a grammar of its own, and they share these.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "grammar/grammar.hpp"
#include "readback/runtime/syntax.hpp"

namespace readback::emit {

/// A rule, and the grammar whose symbols it has. Both must outlive it.
struct RuleInGrammar {
  const grammar::Grammar& grammar;
  const grammar::Rule& rule;
  bool has_structure;

  /// The literal that `part` of the right part is, or null.
  const std::string* literal(const regular::Expression& part) const;
  /// What the author wrote for a leaf.
  Symbol symbol(const regular::Expression& leaf) const { return written.at(&leaf); }

  std::map<const regular::Expression*, Symbol> written = {};
};

class RuleSet {
 public:
  /// The first grammar has the default start rule.
  void add(const grammar::Grammar& grammar, const runtime::detail::Syntax& syntax);

  /// By their numbers.
  const std::vector<RuleInGrammar>& rules() const { return rules_; }
  std::uint32_t start() const;
  std::vector<std::uint32_t> numbers_in(const grammar::Grammar& grammar) const;

  /// The number of the rule that `symbol` is with every start rule, or else kNone.
  std::uint32_t number_of(const grammar::Grammar& grammar, Symbol symbol) const;

 private:
  std::vector<RuleInGrammar> rules_;
  std::map<std::string, std::uint32_t> numbers_;
  std::set<std::string> tokens_;
};

}  // namespace readback::emit
