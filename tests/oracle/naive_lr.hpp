// The naive twin of src/lr, straight from the definitions. It builds the canonical LR(k) machine of
// whole items with one lookahead each, and gets every other parser from that by projection.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "cfg/grammar.hpp"
#include "lr/construct.hpp"

namespace readback::oracle {

struct LrFigures {
  bool deterministic;
  std::size_t states;
  std::size_t shift;
  std::size_t reduce;
};

/// All parsers of one grammar for one k. The grammar must have fewer than 128 symbols.
class NaiveLr {
 public:
  /// Nothing if the canonical LR(k) machine has more than `most_items` items in all.
  static std::optional<NaiveLr> of(const cfg::Grammar& grammar, std::size_t k,
                                   std::size_t most_items);

  LrFigures figures(lr::Method method, lr::MachineKind kind, lr::Determined determined) const;

 private:
  using String = std::string;  // of symbols
  using Strings = std::set<String>;
  using Item = std::tuple<std::size_t, std::size_t, String>;  // production, dot, lookahead
  using Moves = std::vector<std::map<char, std::size_t>>;
  /// For each state, the lookaheads of each production's handles that start there. Those of its
  /// shifts stand in the place of production 0, which is never reduced.
  using Actions = std::vector<std::map<std::size_t, Strings>>;

  struct Machine {
    std::vector<std::set<Item>> states;
    Moves moves;
  };
  struct Parser {
    Moves moves;
    Actions actions;
  };

  NaiveLr(const cfg::Grammar& grammar, std::size_t k);

  Strings first(const String& symbols, const Strings& after, std::size_t k) const;
  std::set<Item> closure(std::set<Item> items, std::size_t k) const;
  std::optional<Machine> canonical(std::size_t k, std::size_t most_items) const;
  Moves reduced(const Machine& machine) const;
  Parser projected(const Moves& moves, lr::Method method) const;
  Actions by_top_state(const Parser& parser) const;
  Parser minimal(const Parser& parser, lr::Determined determined) const;
  bool is_deterministic(const Parser& parser) const;

  std::size_t k_;
  char token_count_;
  String lefts_;
  std::vector<String> rights_;
  std::map<char, Strings> first_;
  std::map<char, Strings> follow_;
  Machine lr_0_;
  Machine lr_k_;
};

}  // namespace readback::oracle
