// A right part that is given as an automaton.
//
// The states stand in a row. A move to the next state runs straight; other moves forwards take a
// lane above the row, and moves backwards one below it. Each has its symbol in a gap between two
// states, where no track runs up or down, so nothing can cross a box.
#include <algorithm>
#include <span>
#include <utility>

#include "report/diagrams.hpp"
#include "support/sorted.hpp"

namespace readback::report {
namespace {

class AutomatonDrawer {
 public:
  AutomatonDrawer(const Rulebook& book, const grammar::StateDiagram& diagram, const Marks& marks)
      : diagram_(diagram) {
    order_states();
    for (const regular::Move& move : diagram.automaton.moves) {
      Edge edge{columns_[move.from], columns_[move.to], {"ε", "plain", ""}, {}};
      if (!move.is_epsilon()) {
        edge.label =
            book.label(book.document().terms[diagram.automaton.letters[move.position].least()]);
        const auto mark = marks.find(diagram.positions[move.position]);
        if (mark != marks.end()) edge.badges = mark->second;
      }
      edges_.push_back(std::move(edge));
    }
    choose_lanes();
    place_states();
  }

  Drawing draw(bool has_links) const {
    Canvas canvas(has_links);
    canvas.terminus({kMargin, row_});
    canvas.track({{kMargin, row_}, {lefts_[0], row_}});
    canvas.arrow({lefts_[0], row_}, {1, 0});
    for (const Edge& edge : edges_) draw_edge(canvas, edge);
    for (const regular::State state : diagram_.automaton.finals) {
      const std::uint32_t column = columns_[state];
      canvas.frame({lefts_[column] - kRing, row_ - kBoxHeight / 2 - kRing},
                   width_of(column) + 2 * kRing, kBoxHeight + 2 * kRing, "final");
    }
    for (const std::uint32_t column : indices(states_)) {
      canvas.box({lefts_[column], row_}, label_of(column));
    }
    return canvas.finish(lefts_.back() + kMargin,
                         row_ + lanes_below_ * kLane + 2 * kMargin + kRing);
  }

 private:
  static constexpr int kMargin = 10;
  static constexpr int kLane = 36;
  static constexpr int kPort = 7;  // moves leave a state on the side to which they head
  static constexpr int kRing = 3;
  static constexpr int kLead = 18;

  struct Edge {
    std::uint32_t from;  ///< a column
    std::uint32_t to;
    Label label;
    std::vector<Badge> badges;
    int lane = 0;  ///< negative above the row

    std::uint32_t gap() const { return std::min(from, to); }
    std::uint32_t length() const { return std::max(from, to) - gap(); }
  };

  /// Depth first, so that chains of moves run straight.
  void order_states() {
    const regular::Automaton& automaton = diagram_.automaton;
    const Graph leaving = automaton.moves_by_state();
    columns_.assign(automaton.state_count, kNone);
    std::vector<regular::State> pending;
    for (regular::State state = automaton.state_count; state-- > 0;) pending.push_back(state);
    while (!pending.empty()) {
      const regular::State state = pending.back();
      pending.pop_back();
      if (columns_[state] != kNone) continue;
      columns_[state] = size32(states_);
      states_.push_back(state);
      for (const std::uint32_t move : leaving[state]) pending.push_back(automaton.moves[move].to);
    }
  }

  /// Short moves lie nearest to the row. A loop takes two lanes, for it has to come back.
  void choose_lanes() {
    std::ranges::stable_sort(edges_, {}, &Edge::length);
    std::vector<bool> straight(states_.size());
    // For each gap, the lanes that are taken. Gap i lies after state i.
    std::vector<int> above(states_.size());
    std::vector<int> below(states_.size());
    for (Edge& edge : edges_) {
      if (edge.to == edge.from + 1 && !straight[edge.from]) {
        straight[edge.from] = true;
        continue;
      }
      const bool is_back = edge.to < edge.from;
      const auto gaps =
          std::span(is_back ? below : above).subspan(edge.gap(), std::max(edge.length(), 1U));
      const int lane = *std::ranges::max_element(gaps) + 1;
      std::ranges::fill(gaps, lane + (edge.length() == 0 ? 1 : 0));
      edge.lane = is_back ? lane : -lane;
    }
    row_ = *std::ranges::max_element(above) * kLane + 2 * kMargin + kRing;
    lanes_below_ = *std::ranges::max_element(below);
  }

  void place_states() {
    std::vector<int> gaps(states_.size(), kLead);
    gaps.back() = 0;
    for (const Edge& edge : edges_) {
      gaps[edge.gap()] = std::max(gaps[edge.gap()], box_width(edge.label) + 2 * kLead);
    }
    lefts_.push_back(kMargin + kLead + kRing);
    for (const std::uint32_t column : indices(states_)) {
      lefts_.push_back(lefts_.back() + width_of(column) + gaps[column]);
    }
  }

  Label label_of(std::uint32_t column) const {
    return {diagram_.states[states_[column]].text, "state", ""};
  }
  int width_of(std::uint32_t column) const { return box_width(label_of(column)); }
  int middle_of(std::uint32_t column) const { return lefts_[column] + width_of(column) / 2; }

  void draw_edge(Canvas& canvas, const Edge& edge) const {
    const int y = row_ + edge.lane * kLane;
    const int gap_left = lefts_[edge.gap()] + width_of(edge.gap());
    const int gap_right = lefts_[edge.gap() + 1];
    const int side = edge.lane > 0 ? -1 : 1;
    const int from = middle_of(edge.from) + side * kPort;
    const int ring = contains(diagram_.automaton.finals, states_[edge.to]) ? kRing : 0;
    const Point tip = edge.lane == 0 ? Point{gap_right - ring, y}
                                     : Point{middle_of(edge.to) - side * kPort,
                                             row_ - side * (kBoxHeight / 2 - 1 + ring)};
    if (edge.lane == 0) {
      canvas.track({{gap_left, y}, tip});
    } else if (edge.from == edge.to) {
      const Point turn{gap_right - kRing, y - kLane * 2 / 3};
      canvas.track({{from, row_}, {from, y}, {turn.x, y}, turn, {tip.x, turn.y}, tip});
    } else {
      canvas.track({{from, row_}, {from, y}, {tip.x, y}, tip});
    }
    canvas.arrow(tip, edge.lane == 0 ? Point{1, 0} : Point{0, side});
    const int width = box_width(edge.label);
    const int left = (gap_left + gap_right - width) / 2 - kRing;
    canvas.box({left, y}, edge.label, !edge.badges.empty());
    canvas.badges({left + width, y - kBoxHeight / 2}, edge.badges);
  }

  const grammar::StateDiagram& diagram_;
  std::vector<regular::State> states_;  // from left to right
  std::vector<std::uint32_t> columns_;  // of the states
  std::vector<int> lefts_;              // of the columns, and last the right end
  std::vector<Edge> edges_;
  int row_ = 0;
  int lanes_below_ = 0;
};

}  // namespace

Drawing draw_automaton(const Rulebook& book, const grammar::StateDiagram& diagram,
                       const Marks& marks, bool has_links) {
  return AutomatonDrawer(book, diagram, marks).draw(has_links);
}

}  // namespace readback::report
