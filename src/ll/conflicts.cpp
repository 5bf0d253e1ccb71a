#include "ll/conflicts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::ll {
namespace {

using regular::Expression;

/// One of the ways on that a double entry offers, as the author would see it.
struct Way {
  Symbol next;                 ///< the symbol that comes next; none where the rule ends
  regular::Position position;  ///< where that stands; kNone in a flat rule or at the end
  bool reads;                  ///< the token is part of the rule, and does not follow it
  bool recurses;               ///< it can lead back to this choice before anything is read

  auto key() const { return std::tuple<std::uint32_t, std::uint32_t, bool>(position, next, reads); }
  bool operator<(const Way& other) const { return key() < other.key(); }
};

/// A choice that one token does not decide.
struct Clash {
  Symbol symbol;  ///< the first row that has it
  std::vector<Way> ways;
  Symbol token;  ///< the one for which `ways` are shown
  BitSet tokens;
};

class ClashReporter {
 public:
  ClashReporter(const grammar::Grammar& author, const cfg::Grammar& grammar, const Table& table)
      : author_(author), grammar_(grammar), table_(table), uses_(grammar.visible_count) {
    for (const cfg::ProductionId id : indices<cfg::ProductionId>(grammar.productions)) {
      const cfg::Production& production = grammar.productions[id];
      for (const std::uint32_t index : indices(production.positions)) {
        uses_[production.right[index]].emplace_back(id, index);
      }
    }
    for (const Symbol rule : author.rule_symbols()) {
      occurrences_[rule] = author.rule(rule).occurrences();
      if (table.left_cycle[rule] != kNone) cycles_[table.left_cycle[rule]].push_back(rule);
    }
  }

  /// The states of a subgrammar often repeat one choice, which is then one clash.
  std::vector<Clash> clashes(const BitSet& ambiguous_rules) const {
    std::map<std::pair<std::uint32_t, std::vector<Way>>, Clash> found;
    for (const Symbol symbol : indices<Symbol>(table_.rows)) {
      if (ambiguous_rules.contains(grammar_.origin(symbol))) continue;
      for (const Entry& entry : table_.rows[symbol]) {
        if (!entry.is_conflict()) continue;
        std::vector<Way> ways;
        ways.reserve(entry.productions.size());
        for (const cfg::ProductionId id : entry.productions) ways.push_back(way(id, entry.token));
        std::sort(ways.begin(), ways.end());
        found.try_emplace({grammar_.origin(symbol), ways}, Clash{symbol, ways, entry.token, {}})
            .first->second.tokens.insert(entry.token);
      }
    }
    std::vector<Clash> all;
    // Where a rule can end, all the tokens that could also go on with it have one cause.
    std::map<Symbol, std::size_t> endings;
    for (auto& entry : found) {
      Clash& clash = entry.second;
      const bool may_end = clash.ways.size() == 2 && clash.ways[0].reads &&
                           !clash.ways[0].recurses && !clash.ways[1].next.exists();
      const std::size_t index =
          may_end ? endings.try_emplace(clash.symbol, all.size()).first->second : all.size();
      if (index == all.size()) {
        all.push_back(std::move(clash));
      } else {
        all[index].tokens.insert_all(clash.tokens);
      }
    }
    return all;
  }

  Diagnostic report(const Clash& clash, const Adviser& advise) const {
    constexpr std::size_t kMostWays = 8;
    const Symbol rule = grammar_.origin(clash.symbol);
    const Symbol token = clash.token;
    const auto readers = std::ranges::count_if(clash.ways, &Way::reads);
    std::vector<std::string> tokens;
    for (const std::uint32_t each : clash.tokens) tokens.push_back(author_.spelling(Symbol(each)));
    const Cause cause = cause_of(clash);

    std::vector<Note> notes;
    for (const std::size_t i : IdRange<std::size_t>(0, std::min(clash.ways.size(), kMostWays))) {
      notes.push_back(describe(clash.symbol, clash.ways[i], token));
    }
    if (clash.ways.size() > kMostWays) {
      notes.push_back(text::note("and " + text::counted(clash.ways.size() - kMostWays, "other")));
    }
    if (!std::ranges::all_of(clash.ways, &Way::reads)) {
      if (const auto note = follower(rule, token)) notes.push_back(*note);
    }
    if (!cause.remedy.empty()) notes.push_back(text::note(cause.remedy));

    Diagnostic diagnostic =
        text::error(author_.rule(rule).span, "conflict",
                    fmt::format("LL(1) conflict in {} before {}: {}", author_.spelling(rule),
                                text::listed(tokens, "or"), cause.reason),
                    std::move(notes));
    diagnostic.finding.emplace().kind = readers > 1 ? "first/first" : "first/follow";
    if (cause.wants_longest && table_.left_cycle[clash.symbol] == kNone) {
      advise(rule, diagnostic);
    }
    return diagnostic;
  }

 private:
  struct Cause {
    std::string reason;
    std::string remedy;
    bool wants_longest = false;
  };

  /// Follows ε-moves to the first symbol or end that the token allows.
  Way way(cfg::ProductionId id, Symbol token) const {
    const cfg::Production& start = grammar_.productions[id];
    Way result{{}, kNone, table_.can_start(start.right, token), recurses(start)};
    std::vector<cfg::ProductionId> pending{id};
    for (std::set<Symbol> seen; !pending.empty();) {
      const cfg::Production& production = grammar_.productions[pending.back()];
      pending.pop_back();
      if (table_.can_start(production.right, token) != result.reads) continue;
      if (production.right.empty()) break;
      if (!production.positions.empty()) {
        result.next = production.right.front();
        result.position = production.positions.front();
        break;
      }
      const Entry* const entry = table_.find(production.right.front(), token);
      if (entry != nullptr && seen.insert(production.right.front()).second) {
        append(pending, entry->productions);
      }
    }
    return result;
  }

  bool recurses(const cfg::Production& production) const {
    const std::uint32_t cycle = table_.left_cycle[production.left];
    if (!cycles_.contains(cycle)) return false;
    for (const Symbol symbol : production.right) {
      if (table_.left_cycle[symbol] == cycle) return true;
      if (!table_.nullable[symbol]) break;
    }
    return false;
  }

  Cause cause_of(const Clash& clash) const {
    const Symbol rule = grammar_.origin(clash.symbol);
    const std::string name = author_.spelling(rule);
    if (std::ranges::any_of(clash.ways, &Way::recurses)) {
      std::vector<std::string> others;
      for (const Symbol other : cycles_.at(table_.left_cycle[clash.symbol])) {
        if (other != rule) others.push_back(author_.spelling(other));
      }
      return {name + " is left-recursive" +
                  (others.empty() ? "" : " through " + text::listed(others, "and")),
              "`readback transform` removes left recursion"};
    }
    std::set<Symbol> starts;
    for (const Way& way : clash.ways) {
      if (way.reads && !starts.insert(way.next).second) {
        return {"a common prefix starts with " + author_.spelling(way.next),
                "`readback transform` factors common prefixes"};
      }
    }
    if (starts.size() > 1) return {"the FIRST sets of its choices overlap", ""};
    if (starts.empty()) return {"it has two ways to match nothing more", ""};
    return {fmt::format("{} can both go on with {} and be followed by it", name,
                        clash.tokens.size() > 1 ? "such a token" : author_.spelling(clash.token)),
            "", true};
  }

  /// The alternative of a whole right part that a way enters, counted from 1, and its span.
  std::pair<std::uint32_t, text::Span> alternative(Symbol symbol, const Way& way) const {
    const grammar::Rule& rule = author_.rule(grammar_.origin(symbol));
    if (rule.expression.kind != Expression::Kind::choice || !is_at_start(symbol)) return {};
    std::size_t end = 0;
    for (const std::uint32_t index : indices(rule.expression.parts)) {
      const Expression& part = rule.expression.parts[index];
      end += regular::leaves(part).size();
      if (way.next.exists() ? way.position < end : regular::is_nullable(part)) {
        return {index + 1, part.span};
      }
    }
    return {};
  }

  bool is_at_start(Symbol symbol) const {
    const cfg::Nonterminal& row = grammar_.nonterminal(symbol);
    const bool flat = std::ranges::any_of(row.productions, [&](cfg::ProductionId id) {
      return contains(grammar_.productions[id].positions, kNone);
    });
    return grammar_.is_visible(symbol) || (flat ? row.state == 0 : row.after == kNone);
  }

  /// In a flat rule, the first place where the symbol stands.
  text::Span span_of(Symbol rule, regular::Position position, Symbol symbol) const {
    const auto& occurrences = occurrences_.at(rule);
    if (position != kNone) return occurrences[position].span;
    for (const auto& occurrence : occurrences) {
      if (occurrence.symbol == symbol) return occurrence.span;
    }
    return author_.rule(rule).span;
  }

  Note describe(Symbol symbol, const Way& way, Symbol token) const {
    const Symbol rule = grammar_.origin(symbol);
    const auto [number, whole] = alternative(symbol, way);
    const std::string subject =
        number == 0 ? author_.spelling(rule) : fmt::format("alternative {}", number);
    if (!way.next.exists()) {
      const text::Span after = span_of(rule, grammar_.nonterminal(symbol).after, {});
      return text::note(number == 0 ? after : whole,
                        subject + (is_at_start(symbol) ? " can match nothing" : " can end here"));
    }
    const std::string next = author_.spelling(way.next);
    std::string message =
        fmt::format("{} can {} with {}", subject, is_at_start(symbol) ? "start" : "go on", next);
    if (way.next != token) {
      message += way.reads && table_.first[way.next].contains(token)
                     ? ", which can start with " + author_.spelling(token)
                     : ", which can match nothing";
    }
    return text::note(span_of(rule, way.position, way.next), message);
  }

  /// The nearest use that puts the token into the rule's FOLLOW set. The end of the input has none.
  std::optional<Note> follower(Symbol rule, Symbol token) const {
    std::vector<Symbol> ended{rule};
    BitSet seen{rule};
    for (std::size_t i = 0; i < ended.size() && token != kEndOfInput; ++i) {
      for (const auto& [id, index] : uses_[ended[i]]) {
        const cfg::Production& production = grammar_.productions[id];
        const auto rest = std::span(production.right).subspan(index + 1);
        const Symbol user = grammar_.rule_of(id);
        if (table_.can_start(rest, token)) {
          return text::note(
              span_of(user, production.positions[index], ended[i]),
              fmt::format("{} can follow {} here{}", author_.spelling(token),
                          author_.spelling(ended[i]),
                          i == 0 ? "" : ", which can end with " + author_.spelling(rule)));
        }
        if (table_.is_nullable(rest) && seen.insert(user)) ended.push_back(user);
      }
    }
    return std::nullopt;
  }

  const grammar::Grammar& author_;
  const cfg::Grammar& grammar_;
  const Table& table_;
  std::vector<std::vector<std::pair<cfg::ProductionId, std::uint32_t>>> uses_;
  std::map<Symbol, std::vector<grammar::Rule::Occurrence>> occurrences_;
  std::map<std::uint32_t, std::vector<Symbol>> cycles_;  // the rules on each left cycle
};

}  // namespace

void report_conflicts(const grammar::Grammar& author, const cfg::Grammar& grammar,
                      const Table& table, const BitSet& ambiguous_rules, const Adviser& advise,
                      text::Diagnostics& diagnostics) {
  if (!table.has_conflicts()) return;
  const ClashReporter reporter(author, grammar, table);
  for (const Clash& clash : reporter.clashes(ambiguous_rules)) {
    diagnostics.push_back(reporter.report(clash, advise));
  }
}

}  // namespace readback::ll
