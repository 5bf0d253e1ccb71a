#include "report/canvas.hpp"

#include <fmt/format.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <cstdlib>

#include "report/assets.hpp"
#include "text/words.hpp"

namespace readback::report {
namespace {

/// In tenths of a pixel, for the font sizes of diagram.css.
constexpr int kCharacterWidth = 79;
constexpr int kCaptionCharacterWidth = 67;
constexpr std::size_t kLongestLabel = 44;

/// Visible, and cut short if it is long.
std::string fitted(std::string_view whole) {
  const std::u32string characters = text::from_utf8(text::visible(whole));
  const bool is_long = characters.size() > kLongestLabel;
  std::string out;
  for (const char32_t c : characters.substr(0, kLongestLabel - (is_long ? 1 : 0))) {
    out += text::to_utf8(c);
  }
  return is_long ? out + "…" : out;
}

int columns_of(std::string_view whole) {
  int columns = 0;
  for (const char32_t c : text::from_utf8(fitted(whole))) {
    const int width = u_getIntPropertyValue(static_cast<UChar32>(c), UCHAR_EAST_ASIAN_WIDTH);
    columns += width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
  }
  return columns;
}

int sign_of(int number) { return std::clamp(number, -1, 1); }

Point heading(Point from, Point to) { return {sign_of(to.x - from.x), sign_of(to.y - from.y)}; }

int distance(Point from, Point to) { return std::abs(to.x - from.x) + std::abs(to.y - from.y); }

/// Without the points at which the way does not turn.
std::vector<Point> corners_of(const std::vector<Point>& points) {
  std::vector<Point> corners;
  for (const Point point : points) {
    if (!corners.empty() && corners.back() == point) continue;
    if (corners.size() >= 2 &&
        heading(corners[corners.size() - 2], corners.back()) == heading(corners.back(), point)) {
      corners.pop_back();
    }
    corners.push_back(point);
  }
  return corners;
}

}  // namespace

int box_width(const Label& label) {
  const int text = (columns_of(label.text) * kCharacterWidth + 19) / 20 * 2;
  return std::max(text + 16, kBoxHeight);
}

int caption_width(std::string_view text) { return columns_of(text) * kCaptionCharacterWidth / 10; }

std::string Drawing::in_page(std::string_view description, std::string_view style) const {
  return fmt::format(R"(<svg class="diagram {0}" width="{1}" height="{2}" viewBox="0 0 {1} {2}" )"
                     R"(style="--width:{1}px" role="group" aria-label="{3}">{4}</svg>)",
                     style, width, height, escaped(description), content);
}

std::string Drawing::as_file(std::string_view description) const {
  return fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" class="diagram" width="{0}" )"
                     R"(height="{1}" viewBox="0 0 {0} {1}" role="img">)"
                     "\n<title>{2}</title>\n<style>\n{3}</style>\n"
                     R"(<rect class="paper" width="{0}" height="{1}"/>)"
                     "\n{4}\n</svg>\n",
                     width, height, escaped(description), asset("diagram.css"), content);
}

void Canvas::track(const std::vector<Point>& points) {
  const std::vector<Point> way = corners_of(points);
  if (way.size() < 2) return;
  const auto go_to = [&](Point point, Point direction) {
    tracks_ += direction.x != 0 ? fmt::format("H{}", point.x) : fmt::format("V{}", point.y);
  };
  tracks_ += fmt::format("M{} {}", way.front().x, way.front().y);
  for (std::size_t i = 1; i + 1 < way.size(); ++i) {
    const Point in = heading(way[i - 1], way[i]);
    const Point out = heading(way[i], way[i + 1]);
    // Two corners share the stretch between them.
    const int radius = std::min({kRadius, distance(way[i - 1], way[i]) / (i == 1 ? 1 : 2),
                                 distance(way[i], way[i + 1]) / (i + 2 == way.size() ? 1 : 2)});
    go_to({way[i].x - radius * in.x, way[i].y - radius * in.y}, in);
    tracks_ += fmt::format("a{0} {0} 0 0 {1} {2} {3}", radius, in.x * out.y > in.y * out.x ? 1 : 0,
                           radius * (in.x + out.x), radius * (in.y + out.y));
  }
  go_to(way.back(), heading(way[way.size() - 2], way.back()));
}

void Canvas::arrow(Point tip, Point direction) {
  const auto [x, y] = direction;
  arrows_ += fmt::format("M{} {}l{} {}l{} {}z", tip.x, tip.y, -7 * x - 4 * y, -7 * y - 4 * x, 8 * y,
                         8 * x);
}

std::string Canvas::linked(const std::string& target, const std::string& content) const {
  if (!has_links_ || target.empty()) return content;
  return fmt::format(R"(<a href="#{}">{}</a>)", target, content);
}

void Canvas::box(Point left, const Label& label, bool is_marked) {
  const int width = box_width(label);
  const std::string shown = fitted(label.text);
  const bool is_cut = shown != text::visible(label.text);
  const bool is_square = label.style == "rule" || label.style == "plain";
  const std::string content =
      fmt::format(R"(<g class="{}{}">{}<rect x="{}" y="{}" width="{}" height="{}" rx="{}"/>)"
                  R"(<text x="{}" y="{}">{}</text></g>)",
                  label.style, is_marked ? " marked" : "",
                  is_cut ? "<title>" + escaped(label.text) + "</title>" : "", left.x,
                  left.y - kBoxHeight / 2, width, kBoxHeight, is_square ? 4 : kBoxHeight / 2,
                  left.x + width / 2, left.y + 4, escaped(shown));
  front_ += linked(label.target, content);
}

void Canvas::caption(Point middle, std::string_view text) {
  front_ += fmt::format(R"(<text class="caption" x="{}" y="{}">{}</text>)", middle.x, middle.y,
                        escaped(fitted(text)));
}

void Canvas::frame(Point corner, int width, int height, std::string_view style) {
  back_ += fmt::format(R"(<rect class="{}" x="{}" y="{}" width="{}" height="{}" rx="6"/>)", style,
                       corner.x, corner.y, width, height);
}

void Canvas::badges(Point corner, std::span<const Badge> badges) {
  constexpr std::size_t kMostBadges = 4;
  constexpr int kSize = 16;
  int right = corner.x + kSize / 2 - 2;
  for (std::size_t i = std::min(badges.size(), kMostBadges); i-- > 0;) {
    const int width = std::max(kSize, caption_width(badges[i].text) + 8);
    right -= width + 1;
    badges_ += linked(
        badges[i].target,
        fmt::format(R"(<g class="badge"><rect x="{}" y="{}" width="{}" height="{}" rx="{}"/>)"
                    R"(<text x="{}" y="{}">{}</text></g>)",
                    right, corner.y - kSize / 2 - 1, width, kSize, kSize / 2, right + width / 2,
                    corner.y + 3, escaped(badges[i].text)));
  }
}

void Canvas::terminus(Point centre) {
  front_ += fmt::format(R"(<circle cx="{}" cy="{}" r="3.5"/>)", centre.x, centre.y);
}

Drawing Canvas::finish(int width, int height) const {
  std::string content = back_;
  if (!tracks_.empty()) content += fmt::format(R"(<path class="track" d="{}"/>)", tracks_);
  if (!arrows_.empty()) content += fmt::format(R"(<path class="arrows" d="{}"/>)", arrows_);
  return {width, height, content + front_ + badges_};
}

}  // namespace readback::report
