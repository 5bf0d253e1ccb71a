// From the labels of a node's children to its regular structure (§9.2.3).
//
// A right part is strongly unambiguous, so between two of its occurrences there is only one way
// through the expression. Descending it greedily finds that way: a part is entered exactly when the
// next child's label lies in it.
#ifndef READBACK_RUNTIME_STRUCTURE_HPP
#define READBACK_RUNTIME_STRUCTURE_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "tree.hpp"

namespace readback::runtime::detail {

/// The structure of a subtree, bracket by bracket.
struct Event {
  /// An `alternative` is a choice that is a whole right part.
  enum Kind : std::uint8_t {
    child,
    rule,
    alternative,
    choice,
    option,
    no_option,
    repeat,
    iteration
  };

  Kind kind;
  bool closes;
  std::uint32_t number;  ///< the alternative, the iteration, or the count of iterations
  Node node;             ///< the child, or else the rule that this is part of
};

class StructureReader {
 public:
  /// Appends the events of `node`, a rule, with its children unopened.
  static void read(Node node, bool flat, std::vector<Event>& events) {
    StructureReader reader(node, events);
    const SymbolInfo& symbol = Access::symbol(node);
    reader.bracket(Event::rule, 0, [&] {
      if (!flat && symbol.form == Form::expression) {
        reader.descend(&Access::syntax(node).parts[symbol.first]);
      }
      while (reader.next_ != reader.children_.end()) reader.take_child();
    });
  }

 private:
  StructureReader(Node node, std::vector<Event>& events)
      : node_(node), children_(node.children()), next_(children_.begin()), events_(events) {}

  bool next_is_in(const Part* part) const {
    if (next_ == children_.end()) return false;
    const std::uint32_t label = Access::label(*next_);
    return label >= part->first_label && label < part->end_label;
  }

  void take_child() { events_.push_back({Event::child, false, 0, *next_++}); }

  template <class Body>
  void bracket(Event::Kind kind, std::uint32_t number, Body body) {
    events_.push_back({kind, false, number, node_});
    body();
    events_.push_back({kind, true, number, node_});
  }

  // Recurses on the nesting of one right part, never on the input's.
  void descend(const Part* part) {
    switch (part->kind) {
      case PartKind::symbol: take_child(); break;
      case PartKind::sequence:
        for (const Part* item = part + 1; item != part + part->size; item += item->size) {
          descend(item);
        }
        break;
      case PartKind::choice: choose(part); break;
      case PartKind::option:
        if (next_is_in(part)) {
          bracket(Event::option, 0, [&] { descend(part + 1); });
        } else {
          events_.push_back({Event::no_option, false, 0, node_});
        }
        break;
      case PartKind::repeat:
      case PartKind::loop: iterate(part); break;
    }
  }

  void choose(const Part* part) {
    const bool reads = next_is_in(part);
    const Part* alternative = part + 1;
    std::uint32_t number = 1;
    for (; !(reads ? next_is_in(alternative) : alternative->nullable); ++number) {
      alternative += alternative->size;
    }
    const bool whole = part == &Access::syntax(node_).parts[Access::symbol(node_).first];
    bracket(whole ? Event::alternative : Event::choice, number, [&] { descend(alternative); });
  }

  void iterate(const Part* part) {
    const std::size_t opening = events_.size();
    const Part* const end = part + part->size;
    std::uint32_t count = 0;
    bracket(Event::repeat, 0, [&] {
      const auto goes_on = [&](const Part* body) {
        return next_is_in(part) && Access::label(*next_) >= body->first_label;
      };
      for (const Part* body = part + 1; body != end && (count < part->required || goes_on(body));) {
        bracket(Event::iteration, ++count, [&] { descend(body); });
        if (part->kind != PartKind::loop || body + body->size != end) body += body->size;
      }
    });
    events_[opening].number = count;
  }

  Node node_;
  Children children_;
  Children::Iterator next_;
  std::vector<Event>& events_;
};

/// Calls `visit` with all events of the tree in order. The only children left are tokens.
template <class Visit>
void for_each_event(const Tree& tree, bool flat, Visit visit) {
  if (tree.empty()) return;
  std::vector<Event> pending{{Event::child, false, 0, tree.root()}};
  while (!pending.empty()) {
    const Event event = pending.back();
    pending.pop_back();
    if (event.kind != Event::child || event.node.is_token()) {
      visit(event);
      continue;
    }
    const auto first = static_cast<std::ptrdiff_t>(pending.size());
    StructureReader::read(event.node, flat, pending);
    std::reverse(pending.begin() + first, pending.end());
  }
}

/// The moves that led through `node`, whose right part is an automaton. Labels name the moves that
/// read a child; the automaton is unambiguous, so only one path of ε-moves joins two of them.
inline std::vector<AutomatonMove> moves_taken(Node node) {
  const SymbolInfo& symbol = Access::symbol(node);
  const auto moves = Access::syntax(node).moves.subspan(symbol.first, symbol.count);
  std::vector<AutomatonMove> taken;
  std::string_view state = moves.front().to;
  const auto go_on_to = [&](std::string_view goal) {
    // Searches backwards from the goal, so that the path can be followed forwards.
    struct Reached {
      std::string_view state;
      const AutomatonMove* move;
      std::size_t next;
    };
    std::vector<Reached> found{{goal, nullptr, 0}};
    std::size_t at = 0;
    for (; found[at].state != state; ++at) {
      for (const AutomatonMove& move : moves) {
        const auto is_source = [&](const Reached& known) { return known.state == move.from; };
        if (move.label == 0 && !move.from.empty() && move.to == found[at].state &&
            std::none_of(found.begin(), found.end(), is_source)) {
          found.push_back({move.from, &move, at});
        }
      }
    }
    for (; at != 0; at = found[at].next) {
      if (!found[at].move->to.empty()) taken.push_back(*found[at].move);
    }
  };
  for (const Node child : node.children()) {
    const AutomatonMove& move = *std::find_if(moves.begin(), moves.end(), [&](const auto& each) {
      return each.label == Access::label(child);
    });
    go_on_to(move.from);
    taken.push_back(move);
    state = move.to;
  }
  go_on_to({});
  return taken;
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_STRUCTURE_HPP
