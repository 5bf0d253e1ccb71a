// What a tree needs to know of its grammar: names, and the shape of each right part.
//
// Labels. A node's label says which symbol it is and where that symbol stands in its parent's right
// part. The first labels are the symbols themselves, for nodes that stand nowhere in particular.
// Then come the occurrences of symbols, rule by rule, from left to right.
#ifndef READBACK_RUNTIME_SYNTAX_HPP
#define READBACK_RUNTIME_SYNTAX_HPP

#include <cstdint>
#include <span>
#include <string_view>

namespace readback::runtime::detail {

enum class Form : std::uint8_t { token, literal, expression, flat, automaton };

struct SymbolInfo {
  std::string_view name;
  Form form;
  std::uint32_t first;  ///< an expression's first Part, or an automaton's first AutomatonMove
  std::uint32_t count;
};

enum class PartKind : std::uint8_t { symbol, sequence, choice, option, repeat, loop };

/// A subexpression. The parts of a right part lie in pre-order. A `repeat` has one child for each
/// iteration that it allows; a `loop` is a repeat whose last child may go on for ever.
struct Part {
  PartKind kind;
  bool nullable;
  std::uint32_t required;  ///< the least number of iterations
  std::uint32_t size;      ///< this part and all below it
  std::uint32_t first_label;
  std::uint32_t end_label;
};

/// A move of a right part that is given as an automaton. A move from the empty name leads to the
/// start state, and one to the empty name leaves a final state.
struct AutomatonMove {
  std::string_view from;
  std::string_view to;
  std::uint32_t label;  ///< 0 for a move that reads nothing
};

struct ScannerTables;

struct Syntax {
  std::span<const SymbolInfo> symbols;  ///< the end of the input, the other tokens, the rules
  std::uint32_t token_count;
  std::span<const std::uint32_t> label_symbols;
  std::uint32_t label_mask;  ///< the bits of a node's tag that hold its label
  std::span<const Part> parts;
  std::span<const AutomatonMove> moves;
  const ScannerTables* scanner = nullptr;  ///< which divides the text between tokens into pieces

  // For repair. Each state has a list of words, in which 0 ends a word and an empty word the list.
  std::span<const std::uint32_t> ways_out_of = {};
  std::span<const std::uint16_t> ways_out = {};

  // Only of a generated parser: its name, and for each rule the number of its view class. Those are
  // the same for all start rules, and symbols are not.
  std::string_view parser = {};
  std::span<const std::uint32_t> views = {};
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_SYNTAX_HPP
