#include "explain/right_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "explain/change.hpp"
#include "explain/drawing.hpp"
#include "explain/marks.hpp"
#include "explain/phrases.hpp"
#include "explain/wording.hpp"
#include "regular/ambiguity.hpp"
#include "regular/divergence.hpp"
#include "regular/equivalent.hpp"
#include "text/words.hpp"

namespace readback::explain {
namespace {

/// A part of a right part as the author wrote it, on one line and not too long.
std::string caption(const regular::Expression& part) {
  constexpr std::size_t kLongest = 24;
  std::u32string out;
  for (const char32_t c : text::from_utf8(part.span.text())) {
    if (c > U' ') {
      out += c;
    } else if (!out.ends_with(U' ')) {
      out += U' ';
    }
  }
  if (out.size() > kLongest)
    out = out.substr(0, kLongest / 2) + U"…" + out.substr(out.size() - kLongest / 2);
  std::string shortened;
  for (const char32_t c : out) shortened += text::to_utf8(c);
  return out.empty() ? "ε" : text::visible(shortened);
}

/// Takes back the unrolling of counts.
void roll_up(regular::Expression& part) {
  if (part.kind == regular::Expression::Kind::repeat) part.parts.resize(1);
  for (regular::Expression& inner : part.parts) roll_up(inner);
}

bool are_alike(const regular::Expression& one, const regular::Expression& other) {
  return one.kind == other.kind && one.letters == other.letters && one.least == other.least &&
         one.most == other.most && one.label == other.label &&
         std::ranges::equal(one.parts, other.parts, are_alike);
}

/// Leaves out the alternatives that repeat an earlier one, if that ends the ambiguity. The others
/// stay as they are, and so keep their precedence.
std::optional<Change> without_repeats(const grammar::Grammar& author, Symbol symbol) {
  constexpr std::size_t kMostAlternatives = 200;
  const grammar::Rule& rule = author.rule(symbol);
  const std::span<const regular::Expression> alternatives = rule.alternatives();
  if (!may_restate(rule) || alternatives.size() > kMostAlternatives) return std::nullopt;
  const std::vector<grammar::PrecedenceMark> all_marks = marks_to_write(author, rule);
  std::vector<regular::Expression> kept;
  std::vector<grammar::PrecedenceMark> marks;
  for (const std::uint32_t index : indices(alternatives)) {
    const auto is_same = [&](const auto& each) { return are_alike(each, alternatives[index]); };
    if (std::ranges::any_of(kept, is_same)) continue;
    kept.push_back(alternatives[index]);
    marks.push_back(all_marks[index]);
  }
  if (kept.size() == alternatives.size()) return std::nullopt;
  Change change;
  change.rules[symbol] = regular::choice(std::move(kept));
  if (regular::shortest_ambiguity(regular::glushkov(change.rules[symbol]))) return std::nullopt;
  if (needs_marks(author, rule)) change.marks[symbol] = std::move(marks);
  return change;
}

std::optional<Change> rewritten(const grammar::Grammar& author, Symbol symbol) {
  if (std::optional<Change> change = without_repeats(author, symbol)) return change;
  if (!may_rewrite(author, author.rule(symbol))) return std::nullopt;
  regular::Expression rolled = author.rule(symbol).expression;
  roll_up(rolled);
  const std::optional<regular::Expression> found = regular::unambiguous_equivalent(rolled);
  if (!found) return std::nullopt;
  return Change{{}, {}, {{symbol, regular::unrolled(*found)}}, {}};
}

class RightPartReporter {
 public:
  explicit RightPartReporter(const Subject& subject)
      : author_(subject.author),
        samples_(subject.author, subject.scanner),
        phrases_(subject.grammar, samples_) {}

  Diagnostic report(Symbol symbol, const regular::Witness& witness) {
    const grammar::Rule& rule = author_.rule(symbol);
    std::vector<Symbol> word(witness.word.begin(), witness.word.end());
    std::vector<Note> notes;
    Finding finding;
    std::string drawing;
    // The witness came from an automaton. The readings come from the expression itself.
    const std::optional<regular::TwoPaths> paths = rule.diagram ? std::nullopt : readings_of(rule);
    if (paths) {
      word = std::vector<Symbol>(paths->word.begin(), paths->word.end());
      const regular::Divergence divergence = regular::divergence(rule.expression, *paths);
      notes = places_of(divergence);
      if (word.size() <= limits::kExampleTokens) {
        finding.trees = {sketch(divergence.whole, divergence.one, word),
                         sketch(divergence.whole, divergence.other, word)};
        drawing = "\n" + draw({finding.trees[0], finding.trees[1]});
      }
    } else {
      notes = places_of(rule, witness);
    }

    if (paths || rule.diagram) finding.example = example(symbol, word);
    if (finding.example) finding.ambiguous = true;
    if (finding.example || !drawing.empty()) {
      notes.push_back(
          text::note((finding.example ? fmt::format("So {} has two trees.", shown(*finding.example))
                                      : "These are the two ways.") +
                     drawing));
    }
    add_remedy(symbol, finding, notes);
    Diagnostic diagnostic =
        text::error(rule.span, "ambiguous-right-part",
                    fmt::format("the right part of {} is ambiguous: it matches {} in two ways",
                                rule.name, word.empty() ? "nothing" : author_.spelling(word)),
                    notes);
    diagnostic.finding = std::move(finding);
    return diagnostic;
  }

 private:
  static std::optional<regular::TwoPaths> readings_of(const grammar::Rule& rule) {
    try {
      return regular::two_readings(regular::all_readings(rule.expression));
    } catch (const LimitExceeded&) {
      return std::nullopt;
    }
  }

  static std::vector<Note> places_of(const regular::Divergence& divergence) {
    const auto [one, other] = std::ranges::mismatch(divergence.one, divergence.other);
    if (one != divergence.one.end() && other != divergence.other.end() &&
        one->part != other->part) {
      return {text::note(one->part->span, "one way takes this"),
              text::note(other->part->span, "and the other takes this")};
    }
    return {
        text::note(divergence.whole.part->span, "the two ways share out this part differently")};
  }

  std::vector<Note> places_of(const grammar::Rule& rule, const regular::Witness& witness) const {
    const auto [one, other] = std::ranges::mismatch(witness.one, witness.other);
    if (one == witness.one.end())
      return {text::note("They differ only in moves that read nothing.")};
    const auto occurrences = rule.occurrences();
    return {
        text::note(occurrences[*one].span, fmt::format("{}, symbol {} of these, can be this one",
                                                       author_.spelling(occurrences[*one].symbol),
                                                       one - witness.one.begin() + 1)),
        text::note(occurrences[*other].span, "or this one")};
  }

  Sketch sketch(const regular::Share& whole, const std::vector<regular::Share>& shares,
                const std::vector<Symbol>& word) const {
    Sketch nodes;
    const auto add = [&](std::string label, std::vector<std::uint32_t> children) {
      if (children.empty()) {
        children.push_back(size32(nodes));
        nodes.push_back({"ε", {}});
      }
      nodes.push_back({std::move(label), std::move(children)});
      return size32(nodes) - 1;
    };
    std::vector<std::uint32_t> parts;
    parts.reserve(shares.size());
    for (const regular::Share& share : shares) {
      std::vector<std::uint32_t> leaves;
      for (std::uint32_t at = share.begin; at < share.end; ++at) {
        leaves.push_back(size32(nodes));
        nodes.push_back({author_.spelling(word[at]), {}});
      }
      parts.push_back(add(label_of(*share.part, *whole.part), std::move(leaves)));
    }
    add(caption(*whole.part), std::move(parts));
    return nodes;
  }

  /// Alternatives can look the same, so they get their numbers.
  static std::string label_of(const regular::Expression& part, const regular::Expression& whole) {
    if (whole.kind != regular::Expression::Kind::choice) return caption(part);
    return fmt::format("alternative {}", &part - whole.parts.data() + 1);
  }

  std::optional<std::string> example(Symbol rule, const std::vector<Symbol>& word) const {
    const Phrase input = phrases_.in_context(rule, phrases_.shortest(word));
    return input.is_spelled_out() ? samples_.text(input.tokens) : std::nullopt;
  }

  void add_remedy(Symbol symbol, Finding& finding, std::vector<Note>& notes) {
    const grammar::Rule& rule = author_.rule(symbol);
    std::optional<Change> change;
    if (++rewrites_ <= kMostRewrites) change = rewritten(author_, symbol);
    const Change flat{{}, {}, {}, {symbol}};
    // A flat rule has no alternatives for `%prec` to speak of.
    const bool may_be_flat = !needs_marks(author_, rule) && flat.can_be_written(author_);
    std::string advice = "Say the same in one way only";
    if (change && change->can_be_written(author_)) {
      if (may_be_flat) advice += fmt::format(", or add `%flat {}`", rule.name);
    } else if (may_be_flat) {
      change = flat;
      advice = "If the rule's children need no structure, allow it";
    } else {
      notes.push_back(text::note(advice + "."));
      return;
    }
    finding.remedy = change->lines(author_);
    notes.push_back(remedy_note(advice, finding.remedy));
  }

  static constexpr std::size_t kMostRewrites = 50;

  const grammar::Grammar& author_;
  Samples samples_;
  Phrases phrases_;
  std::size_t rewrites_ = 0;
};

}  // namespace

BitSet check_right_parts(const Subject& subject, text::Diagnostics& diagnostics) {
  std::optional<RightPartReporter> reporter;
  BitSet ambiguous;
  for (const Symbol symbol : subject.author.rule_symbols()) {
    const grammar::Rule& rule = subject.author.rule(symbol);
    if (cfg::is_flat(rule, subject.right_parts)) continue;
    // Of two equal alternatives, yacc takes the first.
    if (subject.author.settles_like_yacc() && cfg::is_bnf(rule)) continue;
    const auto witness = text::blame(rule.span, [&] {
      return regular::shortest_ambiguity(rule.diagram ? regular::without_epsilon(rule.automaton())
                                                      : rule.automaton());
    });
    if (!witness) continue;
    ambiguous.insert(symbol);
    if (!reporter) reporter.emplace(subject);
    diagnostics.push_back(reporter->report(symbol, *witness));
  }
  return ambiguous;
}

}  // namespace readback::explain
