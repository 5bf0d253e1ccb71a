#include "scanner/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "scanner/utf8_dfa.hpp"
#include "support/interner.hpp"
#include "support/sorted.hpp"

namespace readback::scanner {
namespace {

using regular::Dfa;

regular::Automaton automaton_of(const regular::Expression& characters, text::Span span) {
  return text::blame(span, [&] { return regular::epsilon_nfa(regular::unrolled(characters)); });
}

bool needs_runtime(const grammar::Lexeme& lexeme) {
  return lexeme.pattern.is_delimited() || lexeme.condition;
}

void add_layout(const grammar::Grammar& grammar, Scanner& scanner) {
  using runtime::detail::Layout;
  const grammar::Layout& layout = grammar.layout;
  if (!layout.newline.exists() && !layout.inserted.exists() && !layout.end_marker.exists()) return;
  const auto kind = [](Symbol token) { return token.exists() ? token : kEndOfInput; };
  scanner.layout = {{},
                    kind(layout.newline),
                    kind(layout.indent),
                    kind(layout.dedent),
                    kind(layout.inserted),
                    kind(layout.end_marker)};
  scanner.roles.resize(grammar.tokens.size() + 1);
  for (const std::uint32_t token : layout.openers) scanner.roles[token] |= Layout::kOpener;
  for (const std::uint32_t token : layout.closers) scanner.roles[token] |= Layout::kCloser;
  for (const std::uint32_t token : layout.triggers) scanner.roles[token] |= Layout::kTrigger;
}

class ScannerBuilder {
 public:
  explicit ScannerBuilder(const grammar::Grammar& grammar)
      : grammar_(grammar), beaten_by_(grammar.lexemes.size()), wins_(grammar.lexemes.size()) {
    scanner_.token_count = size32(grammar.tokens);
    scanner_.accepts.push_back({});
    outcomes_.intern({});
    // A rank only has to order a lexeme among those with closers. The automaton does the rest.
    std::uint32_t delimited = 0;
    for (const grammar::Lexeme& lexeme : grammar.lexemes) {
      ranks_.push_back(needs_runtime(lexeme) ? 2 * delimited++ + 1 : 2 * delimited);
    }
  }

  Scanner run(text::Diagnostics& diagnostics) && {
    scanner_.tokens = over_bytes(token_automaton());
    states_.emplace_back();
    add_automaton(scanner_.tokens);
    for (const std::uint32_t index : indices(grammar_.lexemes)) {
      if (needs_runtime(grammar_.lexemes[index])) add_delimited(index);
      if (!wins_[index] && !grammar_.lexemes[index].is_fallback)
        warn_never_matches(index, diagnostics);
    }
    tabulate();
    add_layout(grammar_, scanner_);
    scanner_.reads_bytes = grammar_.reads_bytes;
    return std::move(scanner_);
  }

 private:
  Dfa token_automaton() {
    std::vector<regular::Automaton> automata;
    for (const grammar::Lexeme& lexeme : grammar_.lexemes) {
      automata.push_back(automaton_of(lexeme.pattern.opening(), lexeme.pattern.span));
    }
    try {
      return regular::minimal_dfa(automata, [&](const auto& lexemes) { return colour(lexemes); });
    } catch (const LimitExceeded&) {
      // Mostly one pattern is to blame. If not, the limit is the whole grammar's.
      for (const std::uint32_t index : indices(automata)) {
        text::blame(grammar_.lexemes[index].pattern.span,
                    [&] { regular::minimal_dfa(automata[index]); });
      }
      throw;
    }
  }

  Dfa over_bytes(Dfa dfa) const {
    if (!grammar_.reads_bytes) return over_utf8(dfa);
    for (Dfa::Node& node : dfa.states) {
      std::erase_if(node.edges, [](const Dfa::Edge& edge) { return edge.range.low > 0xFF; });
      if (!node.edges.empty())
        node.edges.back().range.high = std::min(node.edges.back().range.high, 0xFFU);
    }
    return dfa;
  }

  std::uint32_t kind_of(std::uint32_t index) const {
    const grammar::Lexeme& lexeme = grammar_.lexemes[index];
    if (lexeme.token.exists()) return lexeme.token;
    return lexeme.joins ? runtime::detail::kJoin : runtime::detail::kSkip;
  }

  /// The first lexeme wins, unless there are openers: those go on, or fail the scan. One with a
  /// condition leaves the way open for the next.
  std::uint32_t colour(const std::vector<std::uint32_t>& lexemes) {
    const auto has_closer = [&](std::uint32_t index) {
      return grammar_.lexemes[index].pattern.is_delimited();
    };
    bool is_open = std::ranges::none_of(lexemes, has_closer);
    runtime::detail::Accept accept{};
    std::vector<std::uint32_t> winners;
    std::vector<std::uint32_t> openers;
    for (const std::uint32_t lexeme : lexemes) {
      if (!is_open && !has_closer(lexeme)) continue;
      winners.push_back(lexeme);
      wins_[lexeme] = true;
      if (needs_runtime(grammar_.lexemes[lexeme])) {
        openers.push_back(ranks_[lexeme] / 2);
      } else {
        accept = {kind_of(lexeme), ranks_[lexeme], 0, 0};
        is_open = false;
      }
    }
    accept.first_opener = size32(scanner_.openers);
    accept.opener_count = size32(openers);
    for (const std::uint32_t lexeme : lexemes) beaten_by_[lexeme].insert(winners.front());

    const std::uint32_t outcome = outcomes_.intern({accept.token, accept.rank, openers});
    if (outcome == scanner_.accepts.size()) {
      scanner_.accepts.push_back(accept);
      append(scanner_.openers, openers);
    }
    return outcome;
  }

  std::string describe(std::uint32_t lexeme) const {
    const Symbol token = grammar_.lexemes[lexeme].token;
    return token.exists() ? "the token " + grammar_.spelling(token) : "this skipped text";
  }

  void warn_never_matches(std::uint32_t index, text::Diagnostics& diagnostics) const {
    const text::Span span = grammar_.lexemes[index].pattern.span;
    if (span.source == nullptr) return;  // the default white space
    std::vector<Note> notes;
    for (const std::uint32_t rival : beaten_by_[index]) {
      const text::Span place = grammar_.lexemes[rival].pattern.span;
      if (notes.size() < 3) notes.push_back(text::note(place, describe(rival) + " wins"));
    }
    diagnostics.push_back(text::warning(
        span, "never-matches",
        fmt::format("{} can never match: {}", describe(index),
                    notes.empty() ? "no text fits it" : "all that fits it goes to other tokens"),
        notes));
  }

  /// Returns the number of its start state.
  std::uint32_t add_automaton(const Dfa& dfa) {
    const std::uint32_t first = size32(states_);
    for (Dfa::Node node : dfa.states) {
      for (Dfa::Edge& edge : node.edges) edge.to += first;
      states_.push_back(std::move(node));
    }
    enforce_limit(states_.size(), limits::kDfaStates, "states in the scanner");
    return first;
  }

  void add_delimited(std::uint32_t index) {
    using runtime::detail::Ending;
    const grammar::Pattern& pattern = grammar_.lexemes[index].pattern;
    const auto& condition = grammar_.lexemes[index].condition;
    const auto add_pieces = [&](const std::vector<grammar::Piece>& pieces) {
      for (const grammar::Piece& piece : pieces) {
        const std::uint32_t start = piece.repeats ? 0 : text::blame(pattern.span, [&] {
          return add_automaton(
              over_bytes(regular::minimal_dfa(automaton_of(piece.characters, pattern.span))));
        });
        scanner_.pieces.push_back({start, piece.group});
      }
      return size32(scanner_.pieces);
    };
    const std::uint32_t opener = size32(scanner_.pieces);
    const std::uint32_t closer = condition ? opener : add_pieces(pattern.pieces);
    const std::uint32_t end =
        condition ? add_pieces({{condition->characters}}) : add_pieces(pattern.closer);
    Ending ending = pattern.nested ? Ending::nested_closer : Ending::closer;
    if (condition) ending = condition->wanted ? Ending::followed_by : Ending::not_followed_by;

    const Dfa::Node& first = states_[scanner_.pieces[closer].start];
    const bool starts_alike = first.colour == 0 && first.edges.size() == 1 &&
                              first.edges[0].range.low == first.edges[0].range.high;
    const int closer_byte = starts_alike ? static_cast<int>(first.edges[0].range.low) : -1;
    scanner_.delimited.push_back(
        {kind_of(index), ranks_[index], ending, closer_byte, opener, closer, end});
  }

  const runtime::detail::Accept& accept_in(regular::State state) const {
    static constexpr runtime::detail::Accept kNothing{};
    return state <= scanner_.tokens.states.size() ? scanner_.accepts[states_[state].colour]
                                                  : kNothing;
  }

  /// The states in the order that runtime::detail::ByteAutomaton describes, copies and all.
  std::vector<regular::State> ordered_states() {
    std::vector<regular::State> order(states_.size());
    std::iota(order.begin(), order.end(), 0);
    const auto plain = std::stable_partition(
        order.begin() + 2, order.end(),
        [&](regular::State state) { return accept_in(state).opener_count > 0; });
    scanner_.first_plain = static_cast<std::uint32_t>(plain - order.begin());
    scanner_.first_copy = size32(order);
    std::vector<regular::State> firsts;
    for (const Dfa::Edge& edge : states_[1].edges) {
      if (edge.to != 1 && accept_in(edge.to).opener_count == 0) firsts.push_back(edge.to);
    }
    sort_unique(firsts);
    append(order, firsts);
    return order;
  }

  /// Bytes that every state treats alike share a column.
  void tabulate() {
    const std::vector<regular::State> order = ordered_states();
    std::vector<std::uint16_t> numbers(states_.size());
    std::vector<std::uint16_t> copies(states_.size());
    std::vector<std::vector<std::uint16_t>> columns(256, std::vector<std::uint16_t>(order.size()));
    for (const std::uint32_t number : indices(order)) {
      (number < scanner_.first_copy ? numbers : copies)[order[number]] =
          static_cast<std::uint16_t>(number);
    }
    for (const std::uint32_t number : indices(order)) {
      const auto fill = [&](regular::State state, const std::vector<std::uint16_t>& targets) {
        for (const auto& [range, to] : states_[state].edges) {
          for (auto byte = range.low; byte <= range.high; ++byte)
            columns[byte][number] = targets[to];
        }
      };
      const runtime::detail::Accept& accept = accept_in(order[number]);
      if (number >= scanner_.first_plain && accept.token != 0) fill(1, copies);
      fill(order[number], numbers);
      scanner_.accept_of.push_back(static_cast<std::uint16_t>(states_[order[number]].colour));
    }
    Interner<std::vector<std::uint16_t>> distinct;
    for (auto& column : columns)
      scanner_.columns.push_back(distinct.intern(std::move(column)) * size32(scanner_.accept_of));
    for (const auto& column : distinct) append(scanner_.next, column);
    for (runtime::detail::Piece& piece : scanner_.pieces) piece.start = numbers[piece.start];
  }

  const grammar::Grammar& grammar_;
  Scanner scanner_;
  std::vector<Dfa::Node> states_;
  std::vector<std::uint32_t> ranks_;
  Interner<std::tuple<std::uint32_t, std::uint32_t, std::vector<std::uint32_t>>> outcomes_;
  std::vector<std::set<std::uint32_t>> beaten_by_;
  std::vector<bool> wins_;
};

}  // namespace

runtime::detail::ScannerTables Scanner::tables() const {
  runtime::detail::ScannerTables view{{columns, size32(accept_of), next, first_plain, first_copy},
                                      accept_of,
                                      accepts,
                                      openers,
                                      delimited,
                                      pieces,
                                      token_count,
                                      reads_bytes,
                                      layout};
  view.layout.roles = roles;
  return view;
}

Scanner build_scanner(const grammar::Grammar& grammar, text::Diagnostics& diagnostics) {
  return ScannerBuilder(grammar).run(diagnostics);
}

}  // namespace readback::scanner
