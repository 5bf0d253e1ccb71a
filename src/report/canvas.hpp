// What all drawings are made of: tracks with round corners, and boxes with text.
//
// Text is set in a monospaced font, so its width is known without measuring it in a browser.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "report/marks.hpp"
#include "report/markup.hpp"

namespace readback::report {

inline constexpr int kRadius = 9;
inline constexpr int kBoxHeight = 24;

struct Point {
  int x = 0;
  int y = 0;

  bool operator==(const Point&) const = default;
};

int box_width(const Label& label);
int caption_width(std::string_view text);

struct Drawing {
  int width = 0;
  int height = 0;
  std::string content;

  /// An element of the page. `style` is a further CSS class.
  std::string in_page(std::string_view description, std::string_view style = "") const;
  /// A whole SVG file, with its own style sheet.
  std::string as_file(std::string_view description) const;
};

class Canvas {
 public:
  /// A drawing that stands alone has nothing to link to.
  explicit Canvas(bool has_links) : has_links_(has_links) {}

  /// Through the points, each straight across or down from the one before.
  void track(const std::vector<Point>& points);
  /// An arrowhead with its tip at `tip`. `direction` is one step along an axis.
  void arrow(Point tip, Point direction);
  /// `left` is the middle of the box's left side.
  void box(Point left, const Label& label, bool is_marked = false);
  /// Small text, with `middle` at the middle of its base line.
  void caption(Point middle, std::string_view text);
  /// A rectangle behind the tracks.
  void frame(Point corner, int width, int height, std::string_view style);
  /// In a row that ends at `corner`.
  void badges(Point corner, std::span<const Badge> badges);
  /// The dot with which a diagram starts or ends.
  void terminus(Point centre);

  Drawing finish(int width, int height) const;

 private:
  std::string linked(const std::string& target, const std::string& content) const;

  bool has_links_;
  std::string back_;
  std::string tracks_;
  std::string arrows_;
  std::string front_;
  std::string badges_;
};

}  // namespace readback::report
