#include "explain/change.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "explain/marks.hpp"
#include "notation/native_lowering.hpp"
#include "regular/ambiguity.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::explain {
namespace {

using regular::Expression;

constexpr std::size_t kMostRewrittenRules = 4;
constexpr std::size_t kMostRewrittenNodes = 150;
constexpr std::size_t kMostCopies = 40;  // of what a count repeats; each may nest one level deeper

/// The symbol that stands for all letters of a leaf, or none.
Symbol symbol_for(const grammar::Grammar& author, const Expression& leaf) {
  if (leaf.letters.is_single()) return Symbol(leaf.letter());
  for (const Symbol token : indices<Symbol>(author.tokens)) {
    if (!author.tokens[token].members.empty() && author.letters(token) == leaf.letters)
      return token;
  }
  return {};
}

/// A difference of classes is named by its text, and so may start and end with brackets too.
bool is_one_class(const std::string& name) {
  std::size_t at = 0;
  while (at < name.size() && name[at] != ']') at += name[at] == '\\' ? 2U : 1U;
  return name.starts_with('[') && at + 1 == name.size();
}

/// What stands for just this symbol in a right part, or nothing. Another notation's class of
/// characters is a token by its spelling, unless the grammar is scannerless.
std::string term_for(const grammar::Grammar& author, Symbol symbol) {
  const std::string& name = author.name(symbol);
  if (has_name(author, symbol) || (name.starts_with('/') && text::visible(name) == name))
    return name;
  return author.is_scannerless && is_one_class(name) ? "/" + name + "/" : "";
}

/// The terms of which a leaf is a choice, or none if one of them cannot be written.
std::vector<std::string> terms_for(const grammar::Grammar& author, const Expression& leaf) {
  const auto whole = [&](Symbol symbol) {
    return symbol.exists() && author.letters(symbol) == leaf.letters ? term_for(author, symbol)
                                                                     : "";
  };
  if (std::string term = whole(symbol_for(author, leaf)); !term.empty()) return {std::move(term)};
  std::vector<std::string> terms;
  for (const auto& [low, high] : leaf.letters.ranges()) {
    for (const Symbol each : IdRange<Symbol>(low, high + 1)) {
      if (terms.emplace_back(term_for(author, each)).empty() || author.members(each).size() > 1)
        return {};
    }
  }
  return terms;
}

/// Each piece of text that it gives starts with a blank.
class RightPartWriter {
 public:
  explicit RightPartWriter(const grammar::Grammar& author) : author_(author) {}

  std::string alternatives(const Expression& part) const {
    if (!part.label.empty() || part.kind != Expression::Kind::choice) return items(part);
    return choice(part);
  }

  std::string marked(const Expression& whole,
                     const std::vector<grammar::PrecedenceMark>& marks) const {
    std::string out;
    for (const std::uint32_t index : indices(marks)) {
      out.append(" |").append(items(marks.size() == 1 ? whole : whole.parts[index]));
      if (marks[index].level) out.append(" %prec ").append(marks[index].name);
    }
    return out.substr(2);
  }

 private:
  std::string choice(const Expression& part) const {
    std::string out;
    for (const Expression& each : part.parts) out.append(" |").append(items(each));
    return out.substr(2);
  }

  std::string leaf(const Expression& part) const {
    const std::vector<std::string> terms = terms_for(author_, part);
    std::string out;
    for (const std::string& term : terms) out.append(" | ").append(term);
    return terms.size() == 1 ? out.substr(2) : " (" + out.substr(2) + " )";
  }

  std::string items(const Expression& part) const {
    if (part.label.empty()) return unlabelled(part);
    const std::string inner = unlabelled(part);
    const bool is_one_item = part.kind != Expression::Kind::sequence;
    return fmt::format(" {}:{}", part.label, is_one_item ? inner.substr(1) : "(" + inner + " )");
  }

  std::string unlabelled(const Expression& part) const {
    std::string out;
    switch (part.kind) {
      case Expression::Kind::leaf: return leaf(part);
      case Expression::Kind::choice: return " (" + choice(part) + " )";
      case Expression::Kind::option: return " [" + alternatives(part.parts[0]) + " ]";
      case Expression::Kind::repeat: return iterations(part);
      default:
        for (const Expression& each : part.parts) out += items(each);
        return out;
    }
  }

  /// The notation has no counts, so they are spelled out.
  std::string iterations(const Expression& part) const {
    if (part.parts.empty()) return " ( )";
    const Expression& body = part.parts[0];
    std::string out;
    for (std::uint32_t count = size32(part.parts); count > 0; --count) {
      if (part.most == regular::kUnbounded && count == part.parts.size()) {
        out = part.least == 0                        ? " {" + alternatives(body) + " }"
              : body.is_leaf() && body.label.empty() ? items(body) + "+"
                                                     : " (" + alternatives(body) + " )+";
      } else {
        out.insert(0, items(body));
        if (count > part.least) out = fmt::format(" [{} ]", out);
      }
    }
    return out;
  }

  const grammar::Grammar& author_;
};

std::string names_of(const grammar::Grammar& author, const BitSet& symbols) {
  std::string out;
  for (const std::uint32_t symbol : symbols) out.append(" ").append(author.name(Symbol(symbol)));
  return out;
}

std::string preference_line(const grammar::Grammar& author, const grammar::Preference& preference) {
  const std::string& winner = author.name(preference.winner);
  const std::string before = names_of(author, preference.before);
  return (preference.loser.exists()
              ? fmt::format("%prefer {} over {}", winner, author.name(preference.loser))
              : "%longest " + winner) +
         (before.empty() ? "" : " before" + before);
}

}  // namespace

bool Change::can_be_written(const grammar::Grammar& author) const {
  BitSet named = flat;
  for (const auto& level : levels) named.insert_all(level.second);
  for (const grammar::Preference& preference : preferences) {
    named.insert(preference.winner);
    if (preference.loser.exists()) named.insert(preference.loser);
    named.insert_all(preference.before);
  }
  const auto has_no_words = [&](const Expression& part) {
    if (part.kind == Expression::Kind::repeat) return part.parts.size() > kMostCopies;
    return part.is_leaf() ? terms_for(author, part).empty()
                          : part.kind == Expression::Kind::choice && part.parts.empty();
  };
  for (const auto& [symbol, expression] : rules) {
    named.insert(symbol);
    if (regular::find_part(expression, has_no_words) != nullptr) return false;
  }
  for (const auto& entry : marks) {
    for (const grammar::PrecedenceMark& mark : entry.second) {
      if (const Symbol token = token_of(author, mark); token.exists()) named.insert(token);
    }
  }
  return std::all_of(named.begin(), named.end(),
                     [&](std::uint32_t symbol) { return has_name(author, Symbol(symbol)); });
}

grammar::Grammar Change::applied_to(grammar::Grammar author) const {
  for (const auto& [symbol, expression] : rules) {
    grammar::Rule& rule = author.rules[symbol - author.tokens.size()];
    rule.expression = expression;
    rule.written.clear();
    for (const Expression* const leaf : regular::leaves(expression)) {
      rule.written.push_back(symbol_for(author, *leaf));
    }
    rule.is_yaccs = false;
    rule.set_marks(marks.contains(symbol) ? marks.at(symbol)
                                          : std::vector<grammar::PrecedenceMark>());
  }
  for (const auto& [fixity, tokens] : levels) {
    const grammar::Level level(author.levels.size());
    author.levels.push_back({fixity, {}});
    for (const std::uint32_t symbol : tokens) {
      grammar::Token& token = author.tokens[symbol];
      (fixity == grammar::Fixity::prefix ? token.prefix_level : token.level) = level;
      relevel_marks(author, Symbol(symbol), fixity, level);
    }
  }
  append(author.preferences, preferences);
  for (const std::uint32_t symbol : flat) author.rules[symbol - author.tokens.size()].flat = true;
  return author;
}

std::vector<std::string> Change::lines(const grammar::Grammar& author) const {
  std::vector<std::string> out;
  out.reserve(levels.size() + preferences.size() + rules.size() + 1);
  for (const auto& [fixity, tokens] : levels) {
    out.push_back((fixity == grammar::Fixity::prefix ? "%prefix" : "%left") +
                  names_of(author, tokens));
  }
  for (const grammar::Preference& each : preferences) out.push_back(preference_line(author, each));
  for (const auto& [symbol, expression] : rules) {
    const grammar::Rule& rule = author.rule(Symbol(symbol));
    const RightPartWriter writer(author);
    out.push_back(fmt::format("{}{} ={} .", rule.is_imported ? "%replace " : "", rule.name,
                              marks.contains(symbol) ? writer.marked(expression, marks.at(symbol))
                                                     : writer.alternatives(expression)));
  }
  if (!flat.empty()) out.push_back("%flat" + names_of(author, flat));
  return out;
}

bool has_name(const grammar::Grammar& author, Symbol symbol) {
  const notation::Vocabulary vocabulary = notation::native_vocabulary();
  const std::string& name = author.name(symbol);
  if (author.is_token(symbol) && author.tokens[symbol].literal) {
    return vocabulary.can_quote(*author.tokens[symbol].literal) && text::visible(name) == name;
  }
  return vocabulary.nearest_name(name) == name;
}

bool may_restate(const grammar::Rule& rule) {
  const auto has_label = [](const Expression& part) { return !part.label.empty(); };
  return !rule.diagram && !rule.is_derived &&
         !(rule.is_imported && regular::find_part(rule.expression, has_label) != nullptr);
}

bool may_rewrite(const grammar::Grammar& author, const grammar::Rule& rule) {
  return may_restate(rule) && !needs_marks(author, rule);
}

BitSet inline_rules(const grammar::Grammar& author, const BitSet& inner, const BitSet& users,
                    Change& change) {
  const auto right_part = [&](std::uint32_t rule) -> const Expression& {
    const auto changed = change.rules.find(rule);
    return changed == change.rules.end() ? author.rule(Symbol(rule)).expression : changed->second;
  };
  const auto is_movable = [&](std::uint32_t symbol) {
    return may_rewrite(author, author.rule(Symbol(symbol))) &&
           regular::node_count(right_part(symbol)) <= kMostRewrittenNodes;
  };
  BitSet inlined;
  std::map<std::uint32_t, Expression> rewritten;
  for (const std::uint32_t user : users) {
    const auto is_inlined = [&](const Expression& part) {
      return part.is_leaf() && part.letter() != user && inner.contains(part.letter()) &&
             is_movable(part.letter());
    };
    if (regular::find_part(right_part(user), is_inlined) == nullptr) continue;
    if (!is_movable(user) || rewritten.size() == kMostRewrittenRules) return {};
    rewritten[user] = regular::substitute(right_part(user), [&](const Expression& leaf) {
      if (!is_inlined(leaf)) return leaf;
      inlined.insert(leaf.letter());
      Expression body = right_part(leaf.letter());
      if (!leaf.label.empty()) body.label = leaf.label;
      return body;
    });
    if (regular::node_count(rewritten[user]) > kMostRewrittenNodes) return {};
  }
  for (auto& [user, expression] : rewritten) {
    if (!author.rule(Symbol(user)).flat &&
        regular::shortest_ambiguity(regular::glushkov(expression))) {
      change.flat.insert(user);
    }
    change.rules[user] = std::move(expression);
  }
  const bool fits = change.rules.size() <= kMostRewrittenRules && change.can_be_written(author);
  return fits ? inlined : BitSet();
}

}  // namespace readback::explain
