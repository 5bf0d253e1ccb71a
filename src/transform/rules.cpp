#include "transform/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "regular/elimination.hpp"
#include "support/sorted.hpp"

namespace readback::transform {
namespace {

void drop_labels(Expression& expression) {
  expression.label.clear();
  for (Expression& part : expression.parts) drop_labels(part);
}

}  // namespace

Items items_of(const Expression& expression) {
  if (expression.kind != Expression::Kind::sequence) return {expression};
  Items items;
  for (const Expression& part : expression.parts) append(items, items_of(part));
  return items;
}

std::vector<Items> alternatives_of(const Expression& expression) {
  if (expression.kind != Expression::Kind::choice) return {items_of(expression)};
  std::vector<Items> alternatives;
  for (const Expression& part : expression.parts) append(alternatives, alternatives_of(part));
  return alternatives;
}

Items joined(Items front, const Items& back) {
  append(front, back);
  return front;
}

Items from(const Items& items, std::size_t first) {
  return {items.begin() + static_cast<std::ptrdiff_t>(first), items.end()};
}

bool same(const Expression& one, const Expression& other) {
  return one.kind == other.kind && one.letters == other.letters && one.least == other.least &&
         one.most == other.most && std::ranges::equal(one.parts, other.parts, same);
}

Rules::Rules(const grammar::Document& document, const grammar::Outline& outline) {
  using grammar::Term;
  std::map<std::pair<Term::Kind, std::string>, Letter> letters;
  std::vector<std::uint32_t> lexical;
  for (const std::uint32_t index : indices(outline.lexical)) {
    if (outline.lexical[index]) lexical.push_back(index);
  }
  const std::vector<bool> in_tokens = reachable(outline.uses, lexical);
  for (const std::uint32_t index : indices(document.definitions)) {
    const grammar::Name& name = document.definitions[index].name;
    if (!outline.reached[index] || outline.lexical[index]) continue;
    letters.emplace(std::pair(Term::Kind::name, name.text), size());
    entries_.push_back({{Term::Kind::name, name.text, name.span, {}}, true, {}, index});
    entries_.back().is_in_token = in_tokens[index];
  }
  for (const std::string& name : outline.names()) names_.insert(name);

  const auto to_entry = [&](const Expression& leaf) {
    const Term& term = document.term_of(leaf);
    const auto [found, is_new] = letters.emplace(std::pair(term.kind, term.text), size());
    if (is_new) entries_.push_back({term, false, {}});
    if (term.kind == Term::Kind::name) names_.insert(term.text);
    return mention(found->second);
  };
  for (const Letter rule : IdRange<Letter>(0, size())) {
    const grammar::Definition& definition = document.definitions[entries_[rule].definition];
    Expression right = text::blame(definition.name.span, [&] {
      return definition.diagram ? regular::to_expression(definition.diagram->automaton)
                                : definition.expression;
    });
    drop_labels(right);
    for (const Items& items : alternatives_of(right)) {
      is_bnf_ = is_bnf_ && std::ranges::all_of(items, &Expression::is_leaf);
    }
    entries_[rule].right = regular::substitute(right, to_entry);
  }
}

Letter Rules::add(Letter origin, std::string_view suffix) {
  // A rule that comes of a new one is named after the author's, or names would grow and grow.
  const Letter root = entries_[origin].is_new ? entries_[origin].root : origin;
  Entry entry{entries_[root].term, true, {}, entries_[root].definition, true, true, root};
  const std::string stem = fmt::format("{}_{}", entry.term.text, suffix);
  std::size_t& count = counts_[stem];
  do {
    entry.term.text = ++count == 1 ? stem : stem + std::to_string(count);
  } while (!names_.insert(entry.term.text).second);
  entries_.push_back(std::move(entry));
  return size() - 1;
}

void Rules::define(Letter rule, Expression right) {
  enforce_limit(regular::depth(right), limits::kNesting, "levels of nesting");
  entries_[rule].right = std::move(right);
  entries_[rule].is_changed = true;
}

Expression Rules::choice_of(std::vector<Items> alternatives) const {
  const auto is_empty = [](const Items& items) { return items.empty(); };
  const bool has_empty = std::erase_if(alternatives, is_empty) > 0;
  std::vector<Expression> parts;
  parts.reserve(alternatives.size() + 1);
  for (Items& items : alternatives) parts.push_back(regular::sequence(std::move(items)));
  if (has_empty && (is_bnf_ || parts.empty())) {
    parts.emplace_back();
  } else if (has_empty && std::ranges::none_of(parts, regular::is_nullable)) {
    return regular::option(regular::choice(std::move(parts)));
  }
  return regular::choice(std::move(parts));
}

void Rules::spend(const Items& items) {
  ++spent_;
  for (const Expression& item : items) spent_ += regular::node_count(item);
  enforce_limit(spent_, limits::kExpressionNodes, "parts in rewritten rules");
}

std::vector<bool> Rules::nullable() const {
  return rules_where([](const Expression& right, const std::vector<bool>& known) {
    return can_be_empty(right, [&](Letter letter) -> bool { return known[letter]; });
  });
}

std::vector<bool> Rules::nonempty() const {
  std::vector<bool> found =
      rules_where([&](const Expression& right, const std::vector<bool>& known) {
        return std::ranges::any_of(regular::leaves(right), [&](const Expression* leaf) {
          return known[leaf->letter()] || !entries_[leaf->letter()].is_rule;
        });
      });
  for (const Letter letter : indices(entries_))
    found[letter] = found[letter] || !entries_[letter].is_rule;
  return found;
}

Graph Rules::uses() const {
  Graph graph(size());
  for (const Letter rule : indices(entries_)) {
    for (const Expression* leaf : regular::leaves(entries_[rule].right)) {
      graph[rule].push_back(leaf->letter());
    }
  }
  return graph;
}

std::vector<bool> Rules::rules_where(const Property& holds) const {
  std::vector<bool> known(size());
  for (const auto& component : components(uses())) {
    for (bool grew = true; grew;) {
      grew = false;
      for (const Letter rule : component) {
        if (known[rule] || !entries_[rule].is_rule || !holds(entries_[rule].right, known)) continue;
        known[rule] = true;
        grew = true;
      }
    }
  }
  return known;
}

}  // namespace readback::transform
