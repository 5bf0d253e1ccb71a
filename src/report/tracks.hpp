// The geometry of railroad diagrams. A piece of track is entered on its left and left on its right,
// and knows its size before it is drawn. Pieces nest as deeply as a right part does.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "report/canvas.hpp"

namespace readback::report {

/// Heights are measured from the line on which the piece is entered.
struct Track {
  int width = 0;
  int above = 0;
  int below = 0;
  int drop = 0;  ///< of the line on which it is left
  std::function<void(Canvas&, Point entry)> draw = [](Canvas&, Point) {};
};

/// The width that each of these adds to what is within it.
inline constexpr int kBranchWidth = 4 * kRadius;
inline constexpr int kLoopWidth = 2 * kRadius + 4;
inline constexpr int kWrapWidth = 3 * kRadius;
inline constexpr int kFrameWidth = 16;

Track box_track(Label label, std::vector<Badge> badges);

/// One after another, on further lines if they are wider than `room`.
Track sequence_track(std::vector<Track> parts, int room);

/// One under another; many small ones in columns.
Track choice_track(std::vector<Track> alternatives, int room);

/// With a way around it.
Track optional_track(Track body);

/// With a way back, on which `between` lies. The caption stands under that.
Track loop_track(Track body, Track between, std::string caption);

/// In a rectangle of the given style, with a caption or badges at its top.
Track framed_track(Track body, std::string_view style, std::string caption,
                   std::vector<Badge> badges);

/// `kept`, and under it `removed`, to which no track leads.
Track difference_track(Track kept, Track removed);

/// With its two ends.
Drawing draw_track(const Track& track, bool has_links);

}  // namespace readback::report
