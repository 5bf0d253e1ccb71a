// Picks one reading from a forest and builds its tree.
//
// Where the readings of a rule part, the one with a child that `%pick` names earlier wins. Then the
// one whose next child stands earlier in the right part; then the one in which that child is
// longer. It is an ambiguity unless `%pick`, `%first` or `%longest` asked for that.
#ifndef READBACK_RUNTIME_READINGS_HPP
#define READBACK_RUNTIME_READINGS_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "forest.hpp"
#include "place.hpp"
#include "progress.hpp"

namespace readback::runtime::detail {

struct SymbolWish {
  std::uint64_t pick;  ///< one bit, the higher the earlier `%pick` names the symbol; or none
  bool first;
  bool longest;
};

struct Wishes {
  std::span<const SymbolWish> symbols;
  bool has_cycles;  ///< a rule can derive itself
  bool may_idle;    ///< that, or itself after empty symbols: a single stack might reduce for ever
};

class Harvester {
 public:
  /// Builds the subtree of `root` on top of the builder's. Returns false if memory is short.
  bool build(const Forest& forest, const Wishes& wishes, std::uint32_t root, TreeBuilder& builder) {
    forest_ = &forest;
    wishes_ = &wishes;
    if (!picks_.empty()) picks_.clear();
    bool has_room = open(root, builder);
    while (has_room && !frames_.empty()) {
      Frame& frame = frames_.back();
      if (frame.next < frame.end) {
        // No finite reading is deeper than the forest is large.
        has_room = frames_.size() <= forest.ways.size() &&
                   open(way(children_[frame.next++]).child, builder);
        continue;
      }
      builder.start_handle();
      for (; children_.size() > frame.first; children_.pop_back())
        builder.take(way(children_.back()).label);
      has_room = builder.finish(frame.symbol);
      frames_.pop_back();
    }
    return has_room;
  }

 private:
  using Way = Forest::Way;

  struct Frame {
    std::uint32_t symbol;
    std::size_t first;  // its children are a stretch of children_
    std::size_t next;
    std::size_t end;
  };

  /// The reading that the tree has is children_ from `first` on. Another shares those before `at`.
  struct Parting {
    std::size_t first;
    std::size_t at;
    std::uint32_t taken = kNoLink;
    std::uint32_t rival = kNoLink;
  };

  const Way& way(std::uint32_t index) const { return forest_->ways[index]; }
  const Forest::Edge& edge(std::uint32_t index) const { return forest_->edges[index]; }
  Span span_of(const Forest::Edge& symbol) const {
    return {std::min(forest_->vertices[symbol.below].next_begin, symbol.end), symbol.end};
  }

  bool open(std::uint32_t index, TreeBuilder& builder) {
    const Forest::Edge& symbol = edge(index);
    if (symbol.kind == Forest::Edge::Kind::token) {
      return builder.add_token({symbol.symbol, span_of(symbol).begin, symbol.end});
    }
    const std::size_t first = children_.size();
    if (symbol.kind == Forest::Edge::Kind::built) {
      // Any later reading of it has it as a descendant.
      if (symbol.readings != kNoLink) report(symbol, {first, first}, builder);
      return true;
    }
    Parting parting{first, first};
    for (bundles_.assign(1, symbol.readings); !bundles_.empty();) {
      const auto [taken, rival] = choose(symbol);
      if (parting.rival == kNoLink) parting = {first, children_.size(), taken, rival};
      if (way(taken).child != kNoLink) children_.push_back(taken);
    }
    if (parting.rival != kNoLink) report(symbol, parting, builder);
    frames_.push_back({symbol.symbol, first, first, children_.size()});
    return true;
  }

  /// Whether a way in a reading of `symbol` is sure to lead to a finite tree: all that it rests on
  /// is older than its bundle, or cannot lead back.
  bool is_founded(std::uint32_t index, std::uint32_t bundle, const Forest::Edge& symbol) {
    if (!wishes_->has_cycles || index == bundle) return true;
    const auto is_older = [&](std::uint32_t other) { return other == kNoLink || other < bundle; };
    const Way& found = way(index);
    return (is_older(found.tail) &&
            (found.child == kNoLink || is_older(edge(found.child).readings))) ||
           !leads_back(index, bundle, symbol);
  }

  /// Whether the way can come to its own bundle, or to `symbol` again. A circle keeps to one
  /// stretch of text, so the search follows only a child or a tail that has all of it.
  bool leads_back(std::uint32_t index, std::uint32_t bundle, const Forest::Edge& symbol) {
    reached_.clear();
    const auto reach = [&](std::uint32_t other) {
      if (other != kNoLink && std::find(reached_.begin(), reached_.end(), other) == reached_.end())
        reached_.push_back(other);
      return other == bundle;
    };
    const auto returns = [&](const Way& each) {
      if (each.child == kNoLink) return reach(each.tail);
      const Forest::Edge& child = edge(each.child);
      const Span span = span_of(child);
      if (span.begin == span.end && reach(each.tail)) return true;
      if (child.kind != Forest::Edge::Kind::rule || child.end != symbol.end) return false;
      return (child.symbol == symbol.symbol && span.begin == span_of(symbol).begin) ||
             reach(child.readings);
    };
    if (returns(way(index))) return true;
    for (std::size_t i = 0; i < reached_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
      for (std::uint32_t each = reached_[i]; each != kNoLink; each = way(each).next) {
        if (returns(way(each))) return true;
      }
    }
    return false;
  }

  /// The way to take out of `bundles_`, and one that it does not beat by the author's wish, if
  /// there is such. Leaves in `bundles_` all that can come after it.
  std::pair<std::uint32_t, std::uint32_t> choose(const Forest::Edge& symbol) {
    const std::uint32_t rule = symbol.symbol;
    std::uint32_t taken = bundles_.front();
    std::uint32_t rival = kNoLink;
    candidates_.clear();
    circles_.clear();
    if (bundles_.size() > 1 || way(taken).next != kNoLink) {
      for (const std::uint32_t bundle : bundles_) gather(bundle, symbol);
      taken = *std::min_element(candidates_.begin(), candidates_.end(),
                                [&](auto a, auto b) { return merit(a) < merit(b); });
    }
    for (const std::uint32_t other : circles_) {
      if (merit(other) < merit(taken) || !is_wished(rule, taken, other)) rival = other;
    }
    if (way(taken).doubled) rival = taken;
    bundles_.clear();
    if (way(taken).tail != kNoLink) bundles_.push_back(way(taken).tail);
    for (const std::uint32_t other : candidates_) {
      if (other == taken || is_wished(rule, taken, other)) continue;
      const std::uint32_t tail = way(other).tail;
      const bool parts_later = merit(other) == merit(taken) &&
                               way(other).child == way(taken).child && !bundles_.empty() &&
                               std::find(bundles_.begin(), bundles_.end(), tail) == bundles_.end();
      if (parts_later && !way(other).doubled) {
        bundles_.push_back(tail);
      } else {
        rival = other;
      }
    }
    return {taken, rival};
  }

  /// Adds a bundle's ways to the candidates, but those that might go round to the circles.
  void gather(std::uint32_t bundle, const Forest::Edge& symbol) {
    const auto consider = [&](std::uint32_t index, std::uint32_t owner) {
      (is_founded(index, owner, symbol) ? candidates_ : circles_).push_back(index);
    };
    for (std::uint32_t index = bundle; index != kNoLink; index = way(index).next) {
      const Way& found = way(index);
      if (found.child != kNoLink || found.tail == kNoLink || found.doubled ||
          !is_founded(index, bundle, symbol)) {
        consider(index, bundle);
        continue;
      }
      for (std::uint32_t inner = found.tail; inner != kNoLink; inner = way(inner).next)
        consider(inner, found.tail);
    }
  }

  /// Less is better. A rule that ends comes before one that goes on.
  std::tuple<std::uint64_t, std::uint32_t, std::uint32_t, bool> merit(std::uint32_t index) {
    const Way& found = way(index);
    if (found.child == kNoLink) return {~picks_of(found), 0, 0, false};
    return {~picks_of(found), found.label, ~edge(found.child).end, found.tail != kNoLink};
  }

  bool is_wished(std::uint32_t rule, std::uint32_t taken, std::uint32_t other) {
    const auto [picks, label, end, goes_on] = merit(taken);
    const auto [other_picks, other_label, other_end, other_goes_on] = merit(other);
    if (picks != other_picks) return true;
    const bool first_wins = wishes_->symbols[rule].first;
    if (label == other_label && end == other_end) return first_wins && goes_on != other_goes_on;
    return first_wins ||
           (label == other_label && wishes_->symbols[edge(way(taken).child).symbol].longest);
  }

  /// The bits of the picked symbols among the way's children, with the best tail.
  std::uint64_t picks_of(const Way& start) {
    const auto own = [&](const Way& each) {
      const std::uint64_t of_tail = each.tail == kNoLink ? 0 : picks_[each.tail];
      return of_tail | (each.child == kNoLink ? 0 : wishes_->symbols[edge(each.child).symbol].pick);
    };
    for (pending_.assign(1, {start.tail, false}); !pending_.empty();) {
      const auto [bundle, is_ready] = pending_.back();
      pending_.pop_back();
      if (bundle == kNoLink || (!is_ready && !picks_.emplace(bundle, 0).second)) continue;
      if (!is_ready) pending_.emplace_back(bundle, true);
      for (std::uint32_t index = bundle; index != kNoLink; index = way(index).next) {
        if (is_ready) {
          picks_[bundle] = std::max(own(way(index)), picks_[bundle]);
        } else {
          pending_.emplace_back(way(index).tail, false);
        }
      }
    }
    return own(start);
  }

  void report(const Forest::Edge& symbol, const Parting& parting, TreeBuilder& builder) const {
    const auto [first, at, taken, rival] = parting;
    constexpr std::size_t kMostReports = 20;
    TreeData& tree = builder.tree();
    if (tree.ambiguities.size() == kMostReports) return;
    std::string message = "the input is ambiguous: ";
    append_visibly(message, name_of(tree, symbol.symbol));
    if (taken == kNoLink) {
      message += " can also be read as containing itself";
    } else if (taken == rival) {
      message += "'s right part matches " + spell(tree, parting, kNoLink) + " in more than one way";
    } else {
      const std::string ours = spell(tree, parting, kNoLink);
      const std::string theirs = spell(tree, parting, rival);
      message += " is read as " + ours;
      message += ours == theirs ? positions(tree, symbol.symbol, taken, rival)
                                : ", and could be " + theirs;
    }
    tree.ambiguities.push_back({span_of(symbol), std::move(message)});
  }

  static std::string_view name_of(const TreeData& tree, std::uint32_t label) {
    return tree.syntax->symbols[tree.syntax->label_symbols[label]].name;
  }

  /// For two readings with the same children, which differ in where the right part has them.
  std::string positions(const TreeData& tree, std::uint32_t rule, std::uint32_t taken,
                        std::uint32_t rival) const {
    const SymbolInfo& info = tree.syntax->symbols[tree.syntax->label_symbols[rule]];
    if (info.form != Form::expression || way(taken).child == kNoLink ||
        way(rival).child == kNoLink || way(taken).label == way(rival).label) {
      return " in more than one way";
    }
    const auto number = [&](std::uint32_t index) {
      return std::to_string(way(index).label - tree.syntax->parts[info.first].first_label + 1);
    };
    const auto [begin, end] = span_of(edge(way(taken).child));
    return ", where \"" + abridged(tree.text.substr(begin, end - begin)) + "\" is symbol " +
           number(taken) + " of the right part and could be symbol " + number(rival);
  }

  /// The children around the parting: literals by name, all else as `name[text]`. They go on by the
  /// way `index`, or if that is none, as the tree does.
  std::string spell(const TreeData& tree, const Parting& parting, std::uint32_t index) const {
    constexpr std::size_t kBefore = 3;
    constexpr std::size_t kInAll = 9;
    const std::size_t from = std::max(parting.first + kBefore, parting.at) - kBefore;
    const std::size_t to = index == kNoLink ? children_.size() : parting.at;
    std::vector<std::uint32_t> shown;
    for (std::size_t i = from; i < to && shown.size() <= kInAll; ++i) shown.push_back(children_[i]);
    for (; index != kNoLink && shown.size() <= kInAll; index = way(index).tail) {
      if (way(index).child != kNoLink) shown.push_back(index);
    }
    const bool is_cut = shown.size() > kInAll;
    if (is_cut) shown.pop_back();
    std::string out = from > parting.first ? "..." : "";
    for (const std::uint32_t each : shown) {
      const std::string_view name = name_of(tree, way(each).label);
      append_visibly(out += out.empty() ? "" : " ", name);
      if (name.starts_with('"') || name.starts_with('\'')) continue;
      const auto [begin, end] = span_of(edge(way(each).child));
      out.append("[").append(abridged(tree.text.substr(begin, end - begin))).append("]");
    }
    return out.empty() ? "nothing" : is_cut ? out + " ..." : out;
  }

  const Forest* forest_ = nullptr;
  const Wishes* wishes_ = nullptr;
  std::vector<Frame> frames_;
  std::vector<std::uint32_t> children_;  // ways
  std::vector<std::uint32_t> bundles_;
  std::vector<std::uint32_t> candidates_;
  std::vector<std::uint32_t> circles_;
  std::vector<std::uint32_t> reached_;  // bundles
  std::vector<std::pair<std::uint32_t, bool>> pending_;
  std::unordered_map<std::uint32_t, std::uint64_t> picks_;  // by bundle
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_READINGS_HPP
