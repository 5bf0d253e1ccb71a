#include "report/tracks.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace readback::report {
namespace {

constexpr int kGapAcross = 12;
constexpr int kGapDown = 8;
constexpr int kCaptionHeight = 14;

/// A part, and where it is entered relative to the whole.
struct Placed {
  Track track;
  Point offset;

  Point entry(Point origin) const { return {origin.x + offset.x, origin.y + offset.y}; }
  Point exit(Point origin) const {
    return {entry(origin).x + track.width, entry(origin).y + track.drop};
  }
  int bottom() const { return offset.y + track.below; }
  void draw(Canvas& canvas, Point origin) const { track.draw(canvas, entry(origin)); }
};

Track row_track(std::vector<Track> parts) {
  if (parts.size() == 1) return std::move(parts.front());
  Track row;
  std::vector<Placed> placed;
  for (Track& part : parts) {
    const Point offset{row.width + (placed.empty() ? 0 : kGapAcross), row.drop};
    row.width = offset.x + part.width;
    row.above = std::max(row.above, part.above - offset.y);
    row.below = std::max(row.below, part.below + offset.y);
    row.drop += part.drop;
    placed.push_back({std::move(part), offset});
  }
  row.draw = [all = std::move(placed)](Canvas& canvas, Point origin) {
    Point at = origin;
    for (const Placed& part : all) {
      canvas.track({at, part.entry(origin)});
      part.draw(canvas, origin);
      at = part.exit(origin);
    }
  };
  return row;
}

/// From the end of each line a track runs back to the start of the next.
Track wrapped_track(std::vector<Track> lines) {
  Track whole{0, lines.front().above, 0, 0};
  std::vector<Placed> placed;
  std::vector<int> returns;
  for (Track& line : lines) {
    int y = 0;
    if (!placed.empty()) {
      returns.push_back(std::max(whole.below + kGapDown + 2, whole.drop + 2 * kRadius));
      y = returns.back() + std::max(line.above + kGapDown + 2, 2 * kRadius);
    }
    whole.width = std::max(whole.width, line.width + kWrapWidth);
    whole.below = y + line.below;
    whole.drop = y + line.drop;
    placed.push_back({std::move(line), {kRadius + 4, y}});
  }
  whole.below += kGapDown;  // so that its lines are nearer to each other than to what follows
  whole.draw = [all = std::move(placed), returns, width = whole.width](Canvas& canvas,
                                                                       Point origin) {
    canvas.track({origin, all.front().entry(origin)});
    for (const std::uint32_t i : indices(returns)) {
      const Point from = all[i].exit(origin);
      const Point to = all[i + 1].entry(origin);
      const int right = from.x + kRadius + 4;
      const int y = origin.y + returns[i];
      canvas.track({from, {right, from.y}, {right, y}, {origin.x, y}, {origin.x, to.y}, to});
      canvas.arrow({(origin.x + right) / 2 - 3, y}, {-1, 0});
    }
    for (const Placed& line : all) line.draw(canvas, origin);
    const Point end = all.back().exit(origin);
    canvas.track({end, {origin.x + width, end.y}});
  };
  return whole;
}

int widest(std::span<const Track> tracks) {
  int width = 0;
  for (const Track& track : tracks) width = std::max(width, track.width);
  return width;
}

/// Draws a part that is reached from the line of `from` and leads to that of `to`.
void draw_branch(Canvas& canvas, const Placed& part, Point origin, Point from, Point to) {
  const Point entry = part.entry(origin);
  const Point exit = part.exit(origin);
  canvas.track({from, {from.x + kRadius, from.y}, {from.x + kRadius, entry.y}, entry});
  part.draw(canvas, origin);
  canvas.track({exit, {to.x - kRadius, exit.y}, {to.x - kRadius, to.y}, to});
}

Track stacked_track(std::vector<Track> alternatives) {
  Track whole{widest(alternatives) + kBranchWidth, alternatives.front().above, 0,
              alternatives.front().drop};
  std::vector<Placed> placed;
  for (Track& alternative : alternatives) {
    const int y = placed.empty() ? 0
                                 : std::max(whole.below + kGapDown + alternative.above,
                                            whole.drop + 2 * kRadius);
    whole.below = y + alternative.below;
    placed.push_back({std::move(alternative), {2 * kRadius, y}});
  }
  whole.draw = [all = std::move(placed), size = Point{whole.width, whole.drop}](Canvas& canvas,
                                                                                Point origin) {
    for (const Placed& part : all) {
      draw_branch(canvas, part, origin, origin, {origin.x + size.x, origin.y + size.y});
    }
  };
  return whole;
}

/// The columns hang between a track above them and one below, which rises again at the right.
Track columns_track(std::vector<Track> alternatives, std::size_t rows) {
  struct Column {
    int left;
    int right;
    std::vector<Placed> parts;
  };
  Track whole;
  std::vector<Column> columns;
  for (std::size_t first = 0; first < alternatives.size(); first += rows) {
    const auto parts =
        std::span(alternatives).subspan(first, std::min(rows, alternatives.size() - first));
    const int left = whole.width;
    whole.width += widest(parts) + kBranchWidth - kRadius;
    columns.push_back({left, whole.width + kRadius, {}});
    int bottom = 0;
    for (Track& part : parts) {
      const int y = bottom + kGapDown + part.above;
      bottom = y + part.below;
      columns.back().parts.push_back({std::move(part), {left + 2 * kRadius, y}});
    }
    whole.below = std::max(whole.below, bottom + kGapDown);
  }
  whole.width += 3 * kRadius;
  whole.draw = [all = std::move(columns), size = Point{whole.width, whole.below}](Canvas& canvas,
                                                                                  Point origin) {
    const int bottom = origin.y + size.y;
    const int right = origin.x + size.x;
    canvas.track({origin, {origin.x + all.back().left, origin.y}});
    for (const Column& column : all) {
      for (const Placed& part : column.parts) {
        draw_branch(canvas, part, origin, {origin.x + column.left, origin.y},
                    {origin.x + column.right, bottom});
      }
    }
    canvas.track({{origin.x + all.front().right, bottom},
                  {right - kRadius, bottom},
                  {right - kRadius, origin.y},
                  {right, origin.y}});
  };
  return whole;
}

/// How many rows the alternatives should have; all, unless there are many and each is one line.
std::size_t rows_for(std::span<const Track> alternatives, int room) {
  constexpr std::size_t kMostInOneColumn = 10;
  constexpr std::size_t kFewestRows = 4;
  const std::size_t count = alternatives.size();
  const bool are_low = std::ranges::all_of(alternatives, [](const Track& each) {
    return each.above + each.below <= kBoxHeight + kGapDown;
  });
  if (count <= kMostInOneColumn || !are_low) return count;
  const auto most_columns =
      static_cast<std::size_t>(std::max(room, 0) / (kBoxHeight + 3 * kRadius));
  for (std::size_t columns = std::min(count / kFewestRows, most_columns); columns > 1; --columns) {
    const std::size_t rows = (count + columns - 1) / columns;
    int width = 3 * kRadius;
    for (std::size_t first = 0; first < count; first += rows) {
      width += widest(alternatives.subspan(first, std::min(rows, count - first))) + 3 * kRadius;
    }
    const std::size_t in_last = (count - 1) % rows + 1;
    if (width <= room && 2 * in_last >= rows) return rows;
  }
  return count;
}

}  // namespace

Track box_track(Label label, std::vector<Badge> badges) {
  const int width = box_width(label);
  const int above = kBoxHeight / 2 + (badges.empty() ? 0 : 4);
  return {width, above, kBoxHeight / 2, 0,
          [shown = std::move(label), signs = std::move(badges), width](Canvas& canvas, Point at) {
            canvas.box(at, shown, !signs.empty());
            canvas.badges({at.x + width, at.y - kBoxHeight / 2}, signs);
          }};
}

Track sequence_track(std::vector<Track> parts, int room) {
  int whole = -kGapAcross;
  for (const Track& part : parts) whole += kGapAcross + part.width;
  if (whole <= room || parts.size() < 2) return row_track(std::move(parts));

  std::vector<Track> lines;
  std::vector<Track> line;
  int width = 0;
  for (Track& part : parts) {
    if (!line.empty() && width + part.width > room - kWrapWidth) {
      lines.push_back(row_track(std::exchange(line, {})));
      width = 0;
    }
    width += part.width + kGapAcross;
    line.push_back(std::move(part));
  }
  lines.push_back(row_track(std::move(line)));
  return wrapped_track(std::move(lines));
}

Track choice_track(std::vector<Track> alternatives, int room) {
  if (alternatives.size() < 2) return row_track(std::move(alternatives));
  const std::size_t rows = rows_for(alternatives, room);
  return rows == alternatives.size() ? stacked_track(std::move(alternatives))
                                     : columns_track(std::move(alternatives), rows);
}

Track optional_track(Track body) {
  Track whole{body.width + kBranchWidth, std::max(body.above + kGapDown, 2 * kRadius), body.below,
              body.drop};
  whole.draw = [inner = Placed{std::move(body), {2 * kRadius, 0}},
                around = Placed{{}, {2 * kRadius, -whole.above}}](Canvas& canvas, Point origin) {
    const Point end{inner.exit(origin).x + 2 * kRadius, inner.exit(origin).y};
    draw_branch(canvas, inner, origin, origin, end);
    draw_branch(canvas, around, origin, origin, end);
  };
  return whole;
}

Track loop_track(Track body, Track between, std::string caption) {
  const int width = std::max({body.width, between.width, caption_width(caption)}) + kLoopWidth;
  const int y = std::max(body.below + kGapDown + between.above, body.drop + 2 * kRadius);
  Track whole{width, body.above, y + between.below + (caption.empty() ? 0 : kCaptionHeight),
              body.drop};
  const Point forth_at{(width - body.width) / 2, 0};
  const Point back_at{(width - between.width) / 2, y};
  whole.draw = [forth = Placed{std::move(body), forth_at},
                back = Placed{std::move(between), back_at}, text = std::move(caption),
                width](Canvas& canvas, Point origin) {
    const int right = origin.x + width;
    const Point exit = forth.exit(origin);
    const Point leaves = back.entry(origin);
    const Point enters = back.exit(origin);
    canvas.track({origin, forth.entry(origin)});
    forth.draw(canvas, origin);
    canvas.track({exit, {right, exit.y}});
    canvas.track({exit, {right, exit.y}, {right, enters.y}, enters});
    back.draw(canvas, origin);
    canvas.track({leaves, {origin.x, leaves.y}, origin, forth.entry(origin)});
    if (back.track.width == 0) canvas.arrow({leaves.x - 3, leaves.y}, {-1, 0});
    if (text.empty()) return;
    canvas.caption({origin.x + width / 2, origin.y + back.bottom() + kCaptionHeight}, text);
  };
  return whole;
}

Track framed_track(Track body, std::string_view style, std::string caption,
                   std::vector<Badge> badges) {
  const int width = std::max(body.width, caption_width(caption)) + kFrameWidth;
  const int top = body.above + kGapDown + (caption.empty() ? 0 : kCaptionHeight - 2);
  Track whole{width, top + (badges.empty() ? 0 : 6), body.below + kGapDown, body.drop};
  const Point offset{(width - body.width) / 2, 0};
  whole.draw = [inner = Placed{std::move(body), offset}, text = std::move(caption),
                signs = std::move(badges), style, width, top](Canvas& canvas, Point origin) {
    const Point exit = inner.exit(origin);
    canvas.frame({origin.x, origin.y - top}, width, top + inner.bottom() + kGapDown, style);
    canvas.track({origin, inner.entry(origin)});
    inner.draw(canvas, origin);
    canvas.track({exit, {origin.x + width, exit.y}});
    canvas.badges({origin.x + width, origin.y - top}, signs);
    if (!text.empty()) canvas.caption({origin.x + width / 2, origin.y - top + 13}, text);
  };
  return whole;
}

Track difference_track(Track kept, Track removed) {
  Track aside = framed_track(std::move(removed), "except", "except", {});
  const int width = std::max(kept.width, aside.width);
  const Point kept_at{(width - kept.width) / 2, 0};
  const Point aside_at{(width - aside.width) / 2, kept.below + kGapDown / 2 + aside.above};
  Track whole{width, kept.above, aside_at.y + aside.below, kept.drop};
  whole.draw = [main = Placed{std::move(kept), kept_at}, under = Placed{std::move(aside), aside_at},
                width](Canvas& canvas, Point origin) {
    canvas.track({origin, main.entry(origin)});
    main.draw(canvas, origin);
    canvas.track({main.exit(origin), {origin.x + width, main.exit(origin).y}});
    under.draw(canvas, origin);
  };
  return whole;
}

Drawing draw_track(const Track& track, bool has_links) {
  constexpr int kMargin = 8;
  constexpr int kLead = 12;
  Canvas canvas(has_links);
  const Point start{kMargin, track.above + kMargin};
  const Point entry{start.x + kLead, start.y};
  const Point end{entry.x + track.width + kLead, start.y + track.drop};
  canvas.terminus(start);
  canvas.track({start, entry});
  track.draw(canvas, entry);
  canvas.track({{end.x - kLead, end.y}, end});
  canvas.terminus(end);
  return canvas.finish(end.x + kMargin, start.y + track.below + kMargin);
}

}  // namespace readback::report
