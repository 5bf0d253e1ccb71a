// The names of view classes and accessors. Those inside a class depend on nothing but its own rule.
#pragma once

#include <vector>

#include "emit/rule_text.hpp"
#include "emit/view_classes.hpp"

namespace readback::emit {

Words words_of_symbol(const grammar::Grammar& grammar, Symbol symbol);

/// Empty unless `item` is a literal that starts with a letter.
Words keyword_of(const RuleInGrammar& rule, const regular::Expression& item);

/// For several items that get a class, or a choice among others.
Words words_of_group(const RuleInGrammar& rule, Run run);

/// Each alternative goes by its label, or by as many of its first items as tell it from the others.
/// None goes by the name `taken`.
std::vector<Wish> wishes_of_alternatives(const RuleInGrammar& rule, Run alternatives,
                                         const Words& taken);

/// Turns all wishes into names that clash with nothing.
void give_names(const RuleSet& rules, std::vector<ViewClass>& classes);

}  // namespace readback::emit
