#include "explain/drawing.hpp"

#include <algorithm>

#include "support/id.hpp"
#include "text/words.hpp"

namespace readback::explain {
namespace {

using Canvas = std::vector<std::u32string>;

struct Box {
  std::u32string label;
  std::size_t row = 0;
  std::size_t left = 0;
  std::size_t width = 0;
  std::size_t inner_width = 0;  ///< of the children
};

std::vector<Box> lay_out(const Sketch& sketch) {
  std::vector<Box> boxes(sketch.size());
  for (const std::uint32_t index : indices(sketch)) {
    Box& box = boxes[index];
    box.label = text::from_utf8(sketch[index].label);
    for (const std::uint32_t child : sketch[index].children) {
      box.inner_width += boxes[child].width + (box.row > 0 ? 1 : 0);
      box.row = std::max(box.row, boxes[child].row + 1);
    }
    if (box.row > 0) box.label = U" " + box.label + U" ";
    box.width = std::max(box.inner_width, box.label.size() + (box.row > 0 ? 2 : 0));
  }
  for (std::size_t index = sketch.size(); index-- > 0;) {
    std::size_t left = boxes[index].left + (boxes[index].width - boxes[index].inner_width) / 2;
    for (const std::uint32_t child : sketch[index].children) {
      boxes[child].left = left;
      left += boxes[child].width + 1;
    }
  }
  return boxes;
}

Canvas paint(const Sketch& sketch) {
  const std::vector<Box> boxes = lay_out(sketch);
  Canvas canvas(boxes.back().row + 1, std::u32string(boxes.back().width, U' '));
  for (const Box& box : boxes) {
    std::u32string& row = canvas[box.row];
    if (box.row > 0) {
      row.replace(box.left, box.width, box.width, U'─');
      row[box.left] = U'└';
      row[box.left + box.width - 1] = U'┘';
    }
    row.replace(box.left + (box.width - box.label.size()) / 2, box.label.size(), box.label);
  }
  return canvas;
}

}  // namespace

std::string draw(const std::array<Sketch, 2>& sketches) {
  constexpr std::size_t kColumns = 96;
  const std::u32string gap = U"   or   ";
  Canvas canvas = paint(sketches[0]);
  const Canvas second = paint(sketches[1]);
  const std::size_t width = canvas.front().size();
  if (width + gap.size() + second.front().size() <= kColumns) {
    canvas.resize(std::max(canvas.size(), second.size()));
    canvas.front() += gap;
    for (const std::uint32_t row : indices(second)) {
      canvas[row].resize(width + gap.size(), U' ');
      canvas[row] += second[row];
    }
  } else {
    canvas.emplace_back(U"or");
    canvas.insert(canvas.end(), second.begin(), second.end());
  }
  std::string out;
  for (const std::u32string& row : canvas) {
    out += out.empty() ? "  " : "\n  ";
    for (const char32_t c : row.substr(0, row.find_last_not_of(U' ') + 1)) out += text::to_utf8(c);
  }
  return out;
}

}  // namespace readback::explain
