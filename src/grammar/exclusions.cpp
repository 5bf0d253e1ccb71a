#include "grammar/exclusions.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "grammar/outline.hpp"
#include "grammar/token_rules.hpp"
#include "support/sorted.hpp"

namespace readback::grammar {
namespace {

/// For each copy of a rule, the name that the author knows it by.
using Originals = std::map<std::string, std::string>;

std::vector<std::string> with_copies(const std::string& name, const Originals& originals) {
  std::vector<std::string> names{name};
  for (const auto& [copy, original] : originals) {
    if (original == name) names.push_back(copy);
  }
  return names;
}

class Excluder {
 public:
  Excluder(Document& document, const Exclusion& exclusion, Originals& originals)
      : document_(document),
        exclusion_(exclusion),
        originals_(originals),
        outline_(outline(document, {}, faults_)) {}

  /// Returns whether it has applied the exclusion.
  bool run() && {
    const Term part{Term::Kind::name, exclusion_.part.text, exclusion_.part.span, {}};
    const std::uint32_t whole = outline_.definitions.at(exclusion_.rule.text);
    if (text::has_errors(faults_) || !can_subtract_from(part)) return false;
    const std::vector<std::uint32_t> way = rules_between(whole, outline_.definition_of(part));
    if (way.empty() || !std::ranges::all_of(way, [&](auto rule) { return is_plain(rule); })) {
      return false;
    }
    const std::vector<bool> is_shared = used_outside(whole);
    for (const std::uint32_t rule : way) {
      if (rule != whole && is_shared[rule]) name_copy_of(document_.definitions[rule].name.text);
    }
    for (const std::uint32_t rule : way) rewrite(rule);
    return true;
  }

 private:
  using Expression = regular::Expression;

  bool is_plain(std::uint32_t rule) const {
    return !outline_.lexical[rule] && !document_.definitions[rule].diagram;
  }

  /// The part must be regular, consist of characters only, and match something that is excluded.
  bool can_subtract_from(const Term& part) const {
    const std::uint32_t first = outline_.definition_of(part);
    if (first == kNone) return false;
    const auto is_token = [&](const Term* term) {
      return term->kind == Term::Kind::name && outline_.definition_of(*term) == kNone;
    };
    const std::vector<bool> is_within = reachable(outline_.uses, {first});
    for (const std::uint32_t rule : indices(is_within)) {
      if (!is_within[rule]) continue;
      if (!is_plain(rule) ||
          std::ranges::any_of(document_.terms_of(document_.definitions[rule]), is_token)) {
        return false;
      }
    }
    return matches_any(document_, outline_, part, exclusion_.characters).value_or(false);
  }

  /// Those that `whole` reaches and that reach `part`, but for that itself.
  std::vector<std::uint32_t> rules_between(std::uint32_t whole, std::uint32_t part) const {
    Graph users(outline_.uses.size());
    for (const std::uint32_t rule : indices(users)) {
      for (const std::uint32_t used : outline_.uses[rule]) users[used].push_back(rule);
    }
    const std::vector<bool> below = reachable(outline_.uses, {whole});
    const std::vector<bool> above = reachable(users, {part});
    std::vector<std::uint32_t> way;
    for (const std::uint32_t rule : indices(users)) {
      if (below[rule] && above[rule] && rule != part) way.push_back(rule);
    }
    return way;
  }

  std::vector<bool> used_outside(std::uint32_t whole) const {
    const std::vector<bool> below = reachable(outline_.uses, {whole});
    std::vector<std::uint32_t> roots{outline_.start};
    for (const std::uint32_t rule : indices(below)) {
      const std::string& name = document_.definitions[rule].name.text;
      if (!below[rule] || std::ranges::count(document_.starts, name, &Name::text) > 0) {
        roots.push_back(rule);
      }
    }
    Graph uses = outline_.uses;
    uses[whole].clear();
    return reachable(uses, roots);
  }

  void name_copy_of(const std::string& name) {
    const std::vector<std::string> taken = outline_.names();
    std::string copy = name + "-in-" + exclusion_.rule.text;
    while (contains(taken, copy)) copy += '_';
    originals_.emplace(copy, originals_.contains(name) ? originals_.at(name) : name);
    copies_.emplace(name, std::move(copy));
  }

  void rewrite(std::uint32_t rule) {
    Definition result = document_.definitions[rule];
    result.expression = regular::substitute(result.expression,
                                            [&](const Expression& leaf) { return within(leaf); });
    result.is_derived = true;
    const auto copy = copies_.find(result.name.text);
    if (copy == copies_.end()) {
      document_.definitions[rule] = std::move(result);
    } else {
      result.name.text = copy->second;
      document_.definitions.push_back(std::move(result));
    }
  }

  /// What `leaf` stands for within the whole.
  Expression within(const Expression& leaf) {
    Term term = document_.term_of(leaf);
    const bool is_name = term.kind == Term::Kind::name;
    const bool is_part = is_name && term.text == exclusion_.part.text;
    if (is_name && copies_.contains(term.text)) term.text = copies_.at(term.text);
    Expression result = document_.mention(std::move(term));
    if (is_part) {
      const Expression& texts = exclusion_.characters;
      const Term excluded{Term::Kind::characters, std::string(texts.span.text()), texts.span,
                          texts};
      result = regular::difference(std::move(result), document_.mention(excluded), leaf.span);
    }
    result.label = leaf.label;
    return result;
  }

  Document& document_;
  const Exclusion& exclusion_;
  Originals& originals_;
  text::Diagnostics faults_;  // which are told when the document is outlined for good
  Outline outline_;
  std::map<std::string, std::string> copies_;  // by the names of their originals
};

}  // namespace

void exclude_in_syntax(Document& document, text::Diagnostics& diagnostics) {
  if (!document.is_scannerless) return;
  std::vector<Exclusion> left;
  Originals originals;
  for (const Exclusion& exclusion : document.exclusions) {
    bool is_applied = false;
    Exclusion variant = exclusion;
    for (const std::string& whole : with_copies(exclusion.rule.text, originals)) {
      for (const std::string& part : with_copies(exclusion.part.text, originals)) {
        variant.rule.text = whole;
        variant.part.text = part;
        is_applied |= Excluder(document, variant, originals).run();
      }
    }
    if (!is_applied) {
      left.push_back(exclusion);
      continue;
    }
    diagnostics.push_back(text::warning(
        exclusion.rule.span, "guess",
        exclusion.rule.text + " is a syntax rule, so this changes its tree: " +
            exclusion.part.text + " becomes plain characters there",
        {text::note("`%replace` can say the same, and keeps the tree as you write it")}));
  }
  document.exclusions = std::move(left);
}

}  // namespace readback::grammar
