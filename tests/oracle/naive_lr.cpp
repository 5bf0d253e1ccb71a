#include "oracle/naive_lr.hpp"

#include <algorithm>
#include <utility>

namespace readback::oracle {
namespace {

constexpr std::size_t kShifts = 0;

template <class Set>
bool add_all(Set& set, const Set& more) {
  const std::size_t before = set.size();
  set.insert(more.begin(), more.end());
  return set.size() > before;
}

/// Equal values get one number, in the order in which they first come.
template <class Value>
std::vector<std::size_t> numbered(const std::vector<Value>& values) {
  std::map<Value, std::size_t> numbers;
  std::vector<std::size_t> result;
  result.reserve(values.size());
  for (const Value& value : values) {
    result.push_back(numbers.emplace(value, numbers.size()).first->second);
  }
  return result;
}

template <class Moves>
Moves quotient(const Moves& moves, const std::vector<std::size_t>& classes) {
  Moves result(*std::ranges::max_element(classes) + 1);
  for (std::size_t from = 0; from < moves.size(); ++from) {
    for (const auto& [symbol, to] : moves[from]) result[classes[from]][symbol] = classes[to];
  }
  return result;
}

/// The stack that a handle makes: a state, a symbol, a state and so on.
template <class Moves>
std::vector<std::size_t> spelled(const Moves& moves, std::size_t start, const std::string& handle) {
  std::vector<std::size_t> stack{start};
  for (const char symbol : handle) {
    stack.insert(stack.end(), {static_cast<std::size_t>(symbol), moves[stack.back()].at(symbol)});
  }
  return stack;
}

/// Whether a word of one set starts a word of the other.
bool overlap(const std::set<std::string>& some, const std::set<std::string>& others) {
  return std::ranges::any_of(some, [&](const std::string& one) {
    return std::ranges::any_of(others, [&](const std::string& other) {
      return one.starts_with(other) || other.starts_with(one);
    });
  });
}

}  // namespace

NaiveLr::NaiveLr(const cfg::Grammar& grammar, std::size_t k)
    : k_(k), token_count_(static_cast<char>(grammar.token_count)) {
  for (const cfg::Production& production : grammar.productions) {
    lefts_ += static_cast<char>(production.left);
    String& right = rights_.emplace_back();
    for (const Symbol symbol : production.right) right += static_cast<char>(symbol);
  }
  for (std::uint32_t number = 0; number < grammar.symbol_count(); ++number) {
    const char symbol = static_cast<char>(number);
    first_[symbol] = symbol < token_count_ ? Strings{String(1, symbol)} : Strings{};
  }
  follow_[lefts_[0]] = {""};
  for (bool grew = true; std::exchange(grew, false);) {
    for (std::size_t p = 0; p < rights_.size(); ++p) {
      grew |= add_all(first_[lefts_[p]], first(rights_[p], {""}, k));
      for (std::size_t i = 0; i < rights_[p].size(); ++i) {
        const Strings after = first(rights_[p].substr(i + 1), follow_[lefts_[p]], k);
        grew |= add_all(follow_[rights_[p][i]], after);
      }
    }
  }
}

std::optional<NaiveLr> NaiveLr::of(const cfg::Grammar& grammar, std::size_t k,
                                   std::size_t most_items) {
  NaiveLr naive(grammar, k);
  std::optional<Machine> lr_k = naive.canonical(k, most_items);
  if (!lr_k) return std::nullopt;
  naive.lr_k_ = std::move(*lr_k);
  naive.lr_0_ = naive.canonical(0, most_items).value();
  return naive;
}

NaiveLr::Strings NaiveLr::first(const String& symbols, const Strings& after, std::size_t k) const {
  Strings words = after;
  for (auto symbol = symbols.rbegin(); symbol != symbols.rend(); ++symbol) {
    Strings longer;
    for (const String& head : first_.at(*symbol)) {
      for (const String& tail : words) longer.insert((head + tail).substr(0, k));
    }
    words = std::move(longer);
  }
  return words;
}

std::set<NaiveLr::Item> NaiveLr::closure(std::set<Item> items, std::size_t k) const {
  for (std::vector<Item> pending(items.begin(), items.end()); !pending.empty();) {
    const auto [p, dot, lookahead] = pending.back();
    pending.pop_back();
    if (dot == rights_[p].size() || rights_[p][dot] < token_count_) continue;
    for (const String& word : first(rights_[p].substr(dot + 1), {lookahead}, k)) {
      for (std::size_t q = 0; q < rights_.size(); ++q) {
        if (lefts_[q] != rights_[p][dot]) continue;
        if (items.emplace(q, 0, word).second) pending.emplace_back(q, 0, word);
      }
    }
  }
  return items;
}

std::optional<NaiveLr::Machine> NaiveLr::canonical(std::size_t k, std::size_t most_items) const {
  Machine machine{{closure({{0, 0, ""}}, k)}, {}};
  std::size_t items = 0;
  for (std::size_t state = 0; state < machine.states.size(); ++state) {
    items += machine.states[state].size();
    if (items > most_items) return std::nullopt;
    std::map<char, std::set<Item>> kernels;
    for (const auto& [p, dot, lookahead] : machine.states[state]) {
      if (dot < rights_[p].size()) kernels[rights_[p][dot]].emplace(p, dot + 1, lookahead);
    }
    machine.moves.emplace_back();
    for (const auto& [symbol, kernel] : kernels) {
      std::set<Item> target = closure(kernel, k);
      const auto known = std::ranges::find(machine.states, target);
      machine.moves[state][symbol] = static_cast<std::size_t>(known - machine.states.begin());
      if (known == machine.states.end()) machine.states.push_back(std::move(target));
    }
  }
  return machine;
}

/// States with the same rests are one (§6).
NaiveLr::Moves NaiveLr::reduced(const Machine& machine) const {
  std::vector<std::set<std::pair<String, String>>> rests;
  for (const std::set<Item>& state : machine.states) {
    rests.emplace_back();
    for (const auto& [p, dot, word] : state) rests.back().emplace(rights_[p].substr(dot), word);
  }
  return quotient(machine.moves, numbered(rests));
}

/// Each state gets the actions of all LR(k) states that share a viable prefix with it (§8).
NaiveLr::Parser NaiveLr::projected(const Moves& moves, lr::Method method) const {
  Parser parser{moves, Actions(moves.size())};
  std::set<std::pair<std::size_t, std::size_t>> seen{{0, 0}};
  for (std::vector pending(seen.begin(), seen.end()); !pending.empty();) {
    const auto [exact, state] = pending.back();
    pending.pop_back();
    for (const auto& [symbol, to] : lr_k_.moves[exact]) {
      const std::pair next(to, moves[state].at(symbol));
      if (seen.insert(next).second) pending.push_back(next);
    }
    for (const auto& [p, dot, word] : lr_k_.states[exact]) {
      const Strings after = method == lr::Method::slr ? follow_.at(lefts_[p]) : Strings{word};
      if (dot == 0 && p != 0) add_all(parser.actions[state][p], after);
      if (dot == rights_[p].size() || rights_[p][dot] >= token_count_) continue;
      for (const String& more : first(rights_[p].substr(dot + 1), after, k_)) {
        parser.actions[state][kShifts].insert(
            (rights_[p][dot] + more).substr(0, std::max<std::size_t>(k_, 1)));
      }
    }
  }
  if (method != lr::Method::lalr) return parser;
  const Actions ending = by_top_state(parser);
  for (std::size_t state = 0; state < moves.size(); ++state) {
    for (auto& [p, words] : parser.actions[state]) {
      if (p != kShifts) words = ending[spelled(moves, state, rights_[p]).back()].at(p);
    }
  }
  return parser;
}

/// The complete items, each in the state where its handle ends.
NaiveLr::Actions NaiveLr::by_top_state(const Parser& parser) const {
  Actions ending(parser.moves.size());
  ending[spelled(parser.moves, 0, rights_[0]).back()][0] = {""};
  for (std::size_t state = 0; state < ending.size(); ++state) {
    for (const auto& [p, words] : parser.actions[state]) {
      if (p != kShifts) add_all(ending[spelled(parser.moves, state, rights_[p]).back()][p], words);
    }
  }
  return ending;
}

/// Two states differ if their actions do, or if some symbol takes them to states that differ.
NaiveLr::Parser NaiveLr::minimal(const Parser& parser, lr::Determined determined) const {
  const std::size_t count = parser.moves.size();
  Actions told(count);
  const Actions ending = determined == lr::Determined::nothing ? told : by_top_state(parser);
  for (std::size_t state = 0; state < count; ++state) {
    for (const auto& [p, words] : ending[state]) {
      add_all(told[state][determined == lr::Determined::rules ? p : 0], words);
    }
  }
  std::vector differ(count, std::vector<bool>(count));
  const auto now_differ = [&](std::size_t a, std::size_t b) {
    return parser.actions[a] != parser.actions[b] || told[a] != told[b] ||
           std::ranges::any_of(parser.moves[a], [&](const auto& move) -> bool {
             return differ[move.second][parser.moves[b].at(move.first)];
           });
  };
  for (bool grew = true; std::exchange(grew, false);) {
    for (std::size_t a = 0; a < count; ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if (differ[a][b] || !now_differ(a, b)) continue;
        differ[a][b] = true;
        differ[b][a] = true;
        grew = true;
      }
    }
  }
  const std::vector<std::size_t> classes = numbered(differ);
  Parser result{quotient(parser.moves, classes), {}};
  result.actions.resize(result.moves.size());
  for (std::size_t a = 0; a < count; ++a) result.actions[classes[a]] = parser.actions[a];
  return result;
}

/// No two actions may apply to one stack and one input.
bool NaiveLr::is_deterministic(const Parser& parser) const {
  std::vector<std::pair<std::vector<std::size_t>, const Strings*>> earlier;
  for (std::size_t state = 0; state < parser.moves.size(); ++state) {
    for (const auto& [p, words] : parser.actions[state]) {
      const auto stack = spelled(parser.moves, state, p == kShifts ? "" : rights_[p]);
      for (const auto& [other, other_words] : earlier) {
        const auto ends = std::mismatch(stack.rbegin(), stack.rend(), other.rbegin(), other.rend());
        const bool fits_both = ends.first == stack.rend() || ends.second == other.rend();
        if (fits_both && overlap(words, *other_words)) return false;
      }
      earlier.emplace_back(stack, &words);
    }
  }
  return true;
}

LrFigures NaiveLr::figures(lr::Method method, lr::MachineKind kind,
                           lr::Determined determined) const {
  const Machine& base = method == lr::Method::lr ? lr_k_ : lr_0_;
  Parser parser = projected(kind == lr::MachineKind::reduced ? reduced(base) : base.moves, method);
  if (kind == lr::MachineKind::minimal) parser = minimal(parser, determined);

  LrFigures figures{is_deterministic(parser), parser.moves.size(), 0, 0};
  const String end(1, static_cast<char>(kEndOfInput));
  for (const auto& actions : parser.actions) {
    for (const auto& [p, words] : actions) {
      if (p == kShifts) {
        figures.shift += words.size() - words.count(end);
      } else {
        figures.reduce += words.size();
      }
    }
  }
  return figures;
}

}  // namespace readback::oracle
