#include "notation/native_differences.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "grammar/token_rules.hpp"
#include "regular/elimination.hpp"
#include "regular/letter_by_letter.hpp"

namespace readback::notation {
namespace {

[[noreturn]] void cannot_put_in(const grammar::Term& term, const std::string& reason) {
  text::fail(term.span, "not-written",
             "Readback's notation has no difference, and this one cannot be worked out, as " +
                 grammar::spelling(term) + " " + reason);
}

}  // namespace

regular::Expression PartInliner::expand(const regular::Expression& part, bool all_rules,
                                        std::size_t depth) {
  depth += regular::depth(part);
  enforce_limit(depth, 4 * limits::kNesting, "levels of nesting in a difference");
  enforce_limit(nodes_ += regular::node_count(part), limits::kExpressionNodes,
                "parts in differences");
  return regular::substitute(part, [&](const regular::Expression& leaf) {
    const grammar::Term& term = document_.term_of(leaf);
    if (all_rules && std::ranges::any_of(document_.exclusions, [&](const auto& exclusion) {
          return exclusion.part.text == grammar::spelling(term);
        })) {
      cannot_put_in(term, "is named by %exclude");
    }
    const std::uint32_t index = outline_.definition_of(term);
    if (index == kNone || (outline_.lexical[index] && !all_rules)) return leaf;
    if (document_.definitions[index].diagram) cannot_put_in(term, "is an automaton");
    return expand(document_.definitions[index].expression, all_rules, depth);
  });
}

regular::Expression PartInliner::declared_pattern(const grammar::Term& name) const {
  std::vector<regular::Expression> patterns;
  for (const grammar::TokenDeclaration& token : document_.tokens) {
    if (token.pattern && token.subject && grammar::spelling(*token.subject) == name.text) {
      patterns.push_back(token.pattern->opening());
    }
  }
  if (patterns.empty()) cannot_put_in(name, "has no pattern");
  return regular::choice(std::move(patterns));
}

regular::Expression PartInliner::characters_of(const regular::Expression& part, bool lexical) {
  return regular::substitute(expand(part, lexical, 0), [&](const regular::Expression& leaf) {
    const grammar::Term& term = document_.term_of(leaf);
    if (term.kind == grammar::Term::Kind::characters) return term.characters;
    if (term.kind == grammar::Term::Kind::literal) {
      return grammar::characters_of_literal(
          document_, term.text, lexical ? term.ignores_case : document_.ignores_case(term), {});
    }
    if (!lexical) cannot_put_in(term, "is a token among characters");
    return declared_pattern(term);
  });
}

regular::Expression PartInliner::remainder_of(const regular::Expression& difference) {
  std::map<std::string, regular::Letter> first_mentions;
  const regular::Expression over_tokens =
      regular::substitute(expand(difference, false, 0), [&](const regular::Expression& leaf) {
        const grammar::Term& term = document_.term_of(leaf);
        for (const grammar::TokenRelation& soft : document_.soft_keywords) {
          if (soft.token.text == grammar::spelling(term)) cannot_put_in(term, "has soft keywords");
        }
        const auto first = first_mentions.emplace(grammar::spelling(term), leaf.letter()).first;
        return regular::leaf(regular::RangeSet(first->second));
      });
  return regular::to_expression(regular::letter_by_letter(
      regular::minimal_dfa(regular::epsilon_nfa(regular::unrolled(over_tokens)))));
}

}  // namespace readback::notation
