// From a right part to its tracks.
#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "report/diagrams.hpp"
#include "report/tracks.hpp"

namespace readback::report {
namespace {

using regular::Expression;

constexpr std::size_t kMostDrawnParts = 20'000;
constexpr std::size_t kMostDrawnMoves = 1'000;

std::string count_caption(std::uint32_t least, std::uint32_t most) {
  if (most == regular::kUnbounded) return least <= 1 ? "" : fmt::format("{} or more", least);
  if (least == most) return fmt::format("{} times", most);
  return least <= 1 ? fmt::format("up to {}", most) : fmt::format("{} to {}", least, most);
}

/// The parts of a sequence; anything else is its own only item.
std::span<const Expression> items_of(const Expression& part) {
  if (part.kind == Expression::Kind::sequence) return part.parts;
  return {&part, 1};
}

class RailroadBuilder {
 public:
  RailroadBuilder(const Rulebook& book, Marks marks) : book_(book), marks_(std::move(marks)) {}

  Track track(const Expression& part, int room) {
    // A part can have the span of the one around it, so each mark is taken once.
    auto mark = marks_.extract(part.span);
    std::vector<Badge> badges = mark ? std::move(mark.mapped()) : std::vector<Badge>();
    if (part.is_leaf()) {
      return box_track(book_.label(book_.document().term_of(part)), std::move(badges));
    }
    if (badges.empty()) return unmarked_track(part, room);
    const bool folded = std::exchange(folds_lists_, false);
    Track inner = unmarked_track(part, room - kFrameWidth);
    folds_lists_ = folded;
    return framed_track(std::move(inner), "marked", "", std::move(badges));
  }

  /// The alternatives with marks, and one box for all others.
  Track marked_alternatives(const Expression& whole, int room) {
    constexpr std::size_t kFewAlternatives = 3;
    if (whole.kind != Expression::Kind::choice || whole.parts.size() <= kFewAlternatives) {
      return track(whole, room);
    }
    std::vector<Track> kept;
    for (const Expression& part : whole.parts) {
      if (has_marks(part)) kept.push_back(track(part, room - kBranchWidth));
    }
    if (kept.empty()) return track(whole, room);
    if (const std::size_t others = whole.parts.size() - kept.size(); others > 0) {
      kept.push_back(box_track({fmt::format("{} more", others), "plain", ""}, {}));
    }
    return choice_track(std::move(kept), room);
  }

 private:
  Track unmarked_track(const Expression& part, int room) {
    switch (part.kind) {
      case Expression::Kind::choice: {
        std::vector<Track> alternatives;
        alternatives.reserve(part.parts.size());
        for (const Expression& each : part.parts) {
          alternatives.push_back(track(each, room - kBranchWidth));
        }
        return choice_track(std::move(alternatives), room);
      }
      case Expression::Kind::option:
        return optional_track(track(part.parts[0], room - kBranchWidth));
      case Expression::Kind::repeat: return repeat_track(part, room);
      case Expression::Kind::difference: {
        Track kept = track(part.parts[0], room);
        return difference_track(std::move(kept), track(part.parts[1], room - kFrameWidth));
      }
      default: return items_track(part.parts, room);
    }
  }

  Track repeat_track(const Expression& part, int room) {
    if (part.most == 0) return {};
    if (part.least == 0) room -= kBranchWidth;
    Track body = part.most == 1 ? track(part.parts[0], room)
                                : loop_track(track(part.parts[0], room - kLoopWidth), {},
                                             count_caption(part.least, part.most));
    return part.least == 0 ? optional_track(std::move(body)) : body;
  }

  /// `x { "," x }` is drawn as one loop over `x`, with the comma on the way back.
  Track items_track(std::span<const Expression> items, int room) {
    const int inner = items.size() == 1 ? room : room - kWrapWidth;
    std::vector<Track> tracks;
    while (!items.empty()) {
      const std::size_t length = list_length(items);
      if (length == 0) {
        tracks.push_back(track(items.back(), inner));
      } else {
        const std::span<const Expression> again = items_of(items.back().parts[0]);
        Track between = again.size() > length ? track(again.front(), inner - kLoopWidth) : Track();
        tracks.push_back(loop_track(items_track(again.last(length), inner - kLoopWidth),
                                    std::move(between), ""));
      }
      items = items.first(items.size() - length - 1);
    }
    std::ranges::reverse(tracks);
    return sequence_track(std::move(tracks), room);
  }

  /// If the last item repeats some of those before it, perhaps after a separator: how many.
  std::size_t list_length(std::span<const Expression> items) const {
    const Expression& last = items.back();
    if (!folds_lists_ || last.kind != Expression::Kind::repeat || last.least != 0 ||
        last.most != regular::kUnbounded || has_marks(last)) {
      return 0;
    }
    const std::span<const Expression> before = items.first(items.size() - 1);
    const auto repeats = [&](std::span<const Expression> again) {
      return !again.empty() && again.size() <= before.size() &&
             std::ranges::equal(before.last(again.size()), again,
                                [&](const Expression& one, const Expression& other) {
                                  return are_alike(one, other) && !has_marks(one);
                                });
    };
    const std::span<const Expression> body = items_of(last.parts[0]);
    if (repeats(body)) return body.size();
    return !body.empty() && is_separator(body.front()) && repeats(body.subspan(1)) ? body.size() - 1
                                                                                   : 0;
  }

  /// Only what reads the same from right to left can lie on a way back.
  static bool is_separator(const Expression& part) {
    constexpr std::size_t kMostSeparators = 10;
    return part.is_leaf() ||
           (part.kind == Expression::Kind::choice && part.parts.size() <= kMostSeparators &&
            std::ranges::all_of(part.parts, &Expression::is_leaf));
  }

  bool are_alike(const Expression& one, const Expression& other) const {
    if (one.kind != other.kind || one.least != other.least || one.most != other.most) return false;
    if (one.is_leaf()) {
      return name_of(book_.document().term_of(one)) == name_of(book_.document().term_of(other));
    }
    return std::ranges::equal(one.parts, other.parts, [&](const auto& left, const auto& right) {
      return are_alike(left, right);
    });
  }

  bool has_marks(const Expression& whole) const {
    const auto is_marked = [&](const Expression& part) { return marks_.contains(part.span); };
    return !marks_.empty() && regular::find_part(whole, is_marked) != nullptr;
  }

  const Rulebook& book_;
  Marks marks_;
  bool folds_lists_ = true;  // but not within a marked part, which has to be seen as it is written
};

}  // namespace

Drawing draw_rule(const Rulebook& book, RuleIndex rule, const Marks& marks,
                  const DiagramOptions& options) {
  const grammar::Definition& definition = book[rule];
  if (const auto& diagram = definition.diagram) {
    enforce_limit(diagram->automaton.moves.size() + diagram->states.size(), kMostDrawnMoves,
                  "states and moves in a diagram");
    return draw_automaton(book, *diagram, marks, options.has_links);
  }
  enforce_limit(regular::node_count(definition.expression), kMostDrawnParts, "parts in a diagram");
  constexpr int kEnds = 40;
  const int room = options.width - kEnds;
  RailroadBuilder builder(book, marks);
  return draw_track(options.only_marked ? builder.marked_alternatives(definition.expression, room)
                                        : builder.track(definition.expression, room),
                    options.has_links);
}

}  // namespace readback::report
