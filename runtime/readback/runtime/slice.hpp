// The children of a node that one part of its rule has matched. Typed views are made of these.
//
// In one pass through a sequence the labels only tell of later and later items, so an item's
// children are found by their labels alone. Only iterations need the descent of structure.hpp.
#ifndef READBACK_RUNTIME_SLICE_HPP
#define READBACK_RUNTIME_SLICE_HPP

#include <cstdint>

#include "tree.hpp"

namespace readback::runtime::detail::typed {

struct Slice {
  const TreeData* tree = nullptr;
  const RawNode* parent = nullptr;
  const RawNode* first = nullptr;
  const RawNode* end = nullptr;  ///< the next child, or the parent
  /// What has matched, or the first of a run of items that have. Views count parts from here, so
  /// one class serves each copy of a counted repeat and both places of a list's element.
  const Part* part = nullptr;

  static Slice of(Node rule) {
    const SymbolInfo& symbol = Access::symbol(rule);
    const Children children = rule.children();
    const RawNode* const raw = Access::raw(rule);
    return {&Access::data(rule), raw, children.empty() ? raw : Access::raw(*children.begin()), raw,
            symbol.form == Form::expression ? &Access::syntax(rule).parts[symbol.first] : nullptr};
  }

  bool empty() const { return first == end; }
  Node front() const { return Access::node(*tree, first); }
  void pop_front() { first = next_sibling(first, parent); }

  /// From the first child with text to the last child.
  Span span() const {
    if (empty()) {
      const std::uint32_t place = end == parent ? parent->end : end->begin;
      return {place, place};
    }
    const RawNode* const last = (end == parent ? parent : subtree_start(end)) - 1;
    const RawNode* start = first;
    while (start != last && start->begin == start->end) start = next_sibling(start, parent);
    return {start->begin, last->end};
  }

  /// What the items from part `from` to part `to` have matched.
  Slice narrowed(std::uint32_t from, std::uint32_t to) const {
    Slice rest = *this;
    while (!rest.empty() && rest.label() < part[from].first_label) rest.pop_front();
    const RawNode* const start = rest.first;
    while (!rest.empty() && rest.label() < part[to].end_label) rest.pop_front();
    return {tree, parent, start, rest.first, part + from};
  }

  struct Chosen {
    std::uint32_t index;
    const Part* part;
  };

  /// The alternative of `choice` with which this starts.
  Chosen chosen(const Part* choice) const {
    const bool reads = starts_in(choice);
    Chosen found{0, choice + 1};
    for (; !(reads ? starts_in(found.part) : found.part->nullable); ++found.index) {
      found.part += found.part->size;
    }
    return found;
  }

  /// Takes off the front what the items in the `size` parts from `items` on have matched.
  Slice take(const Part* items, std::uint32_t size) {
    const RawNode* const start = first;
    for (const Part* item = items; item != items + size; item += item->size) skip(item);
    return {tree, parent, start, first, items};
  }

  /// The copy of the body for the iteration after one of `body`; past them all if there is none.
  static const Part* next_body(const Part* repeat, const Part* body) {
    const Part* const next = body + body->size;
    return repeat->kind == PartKind::loop && next == repeat + repeat->size ? body : next;
  }

 private:
  std::uint32_t label() const { return Access::label(front()); }

  bool starts_in(const Part* item) const {
    return !empty() && label() >= item->first_label && label() < item->end_label;
  }

  // Recurses on the nesting of one right part, never on the input's.
  void skip(const Part* item) {
    switch (item->kind) {
      case PartKind::symbol: pop_front(); break;
      case PartKind::sequence: take(item + 1, item->size - 1); break;
      case PartKind::choice: skip(chosen(item).part); break;
      case PartKind::option:
        if (starts_in(item)) skip(item + 1);
        break;
      case PartKind::repeat:
      case PartKind::loop:
        for (const Part* body = item + 1;
             body != item + item->size && starts_in(item) && label() >= body->first_label;
             body = next_body(item, body)) {
          skip(body);
        }
        break;
    }
  }
};

}  // namespace readback::runtime::detail::typed

#endif  // READBACK_RUNTIME_SLICE_HPP
