#include "explain/marks.hpp"

#include <algorithm>
#include <utility>

namespace readback::explain {
namespace {

/// The level that a sequence of symbols has by its own tokens.
grammar::Level own_level(const grammar::Grammar& author, const regular::Expression& sequence) {
  const std::vector<const regular::Expression*> leaves = regular::leaves(sequence);
  grammar::Level level;
  for (const std::uint32_t index : indices(leaves)) {
    if (!author.is_token(Symbol(leaves[index]->letter()))) continue;
    const grammar::Token& token = author.tokens[leaves[index]->letter()];
    if (token.level.exists()) level = token.level;
    if (index == 0 && token.prefix_level.exists()) level = token.prefix_level;
  }
  return level;
}

}  // namespace

std::vector<grammar::PrecedenceMark> marks_to_write(const grammar::Grammar& author,
                                                    const grammar::Rule& rule) {
  std::vector<grammar::PrecedenceMark> marks = rule.marks;
  marks.resize(rule.alternatives().size());
  if (!rule.is_yaccs) return marks;
  for (const std::uint32_t index : indices(marks)) {
    grammar::PrecedenceMark& mark = marks[index];
    if (!mark.level || *mark.level == own_level(author, rule.alternatives()[index])) {
      mark = {};
    } else if (!mark.level->exists()) {
      mark.name = grammar::kNoPrecedence;
    }
  }
  return marks;
}

bool needs_marks(const grammar::Grammar& author, const grammar::Rule& rule) {
  return !rule.marks.empty() &&
         std::ranges::any_of(marks_to_write(author, rule), [](const grammar::PrecedenceMark& mark) {
           return mark.level.has_value();
         });
}

std::optional<std::uint32_t> alternative_at(const grammar::Rule& rule, regular::Position position) {
  if (rule.diagram || rule.flat) return std::nullopt;
  const std::span<const regular::Expression> alternatives = rule.alternatives();
  std::size_t end = 0;
  for (const std::uint32_t index : indices(alternatives)) {
    end += regular::leaves(alternatives[index]).size();
    if (position == kNone ? regular::is_nullable(alternatives[index]) : position < end)
      return index;
  }
  return std::nullopt;
}

Symbol token_of(const grammar::Grammar& author, const grammar::PrecedenceMark& mark) {
  const auto found = std::ranges::find(author.tokens, mark.name, &grammar::Token::name);
  return found == author.tokens.end()
             ? Symbol()
             : Symbol(static_cast<std::size_t>(found - author.tokens.begin()));
}

void relevel_marks(grammar::Grammar& author, Symbol token, grammar::Fixity fixity,
                   grammar::Level level) {
  const auto follows = [&](const grammar::PrecedenceMark& mark) {
    return mark.name == author.name(token) &&
           (fixity != grammar::Fixity::prefix || !mark.level.value_or(grammar::Level()).exists());
  };
  for (grammar::Rule& rule : author.rules) {
    if (std::ranges::none_of(rule.marks, follows)) continue;
    std::vector<grammar::PrecedenceMark> marks = rule.marks;
    for (grammar::PrecedenceMark& mark : marks) {
      if (follows(mark)) mark.level = level;
    }
    rule.set_marks(std::move(marks));
  }
}

}  // namespace readback::explain
