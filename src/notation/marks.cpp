#include "notation/marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "notation/quotes.hpp"
#include "readback/runtime/diagnose.hpp"

namespace readback::notation {
namespace {

class MarkScanner {
 public:
  MarkScanner(text::Span text, const std::vector<Shape>& shapes) : rest_(text), shapes_(shapes) {
    next_.starts_line = next_.starts_paragraph = true;
  }

  std::vector<Mark> run() && {
    while (rest_.begin < rest_.end) {
      const auto [kind, length] = match();
      const text::Span span{rest_.source, rest_.begin,
                            rest_.begin + static_cast<std::uint32_t>(length)};
      rest_.begin = span.end;
      if (kind < Kind::blank) {
        keep(kind, span);
      } else {
        pass(kind, span);
      }
    }
    return std::move(marks_);
  }

 private:
  using Kind = Mark::Kind;

  std::pair<Kind, std::size_t> match() {
    const bool touches_item = next_.is_tight && marks_.back().ends_item();
    for (const Shape& shape : shapes_) {
      if (shape.where == Shape::Where::line_start && !next_.starts_line) continue;
      if (shape.where == Shape::Where::detached && touches_item) continue;
      if (shape.where == Shape::Where::after_item && starts_alternative()) continue;
      if (shape.where == Shape::Where::between_rules && !may_be_between_rules()) continue;
      if (const std::size_t length = shape.length(rest_)) {
        if (shape.where == Shape::Where::between_rules) margin_ = indent_;
        return {shape.kind, length};
      }
    }
    return {Kind::stray, runtime::detail::decode(rest_.text()).length};
  }

  bool may_be_between_rules() const {
    if (!next_.starts_line) return false;
    return !is_in_rule_ || (next_.starts_paragraph && indent_ <= rule_indent_) ||
           (margin_ && indent_ <= std::max(*margin_, rule_indent_));
  }

  bool starts_alternative() const {
    return !marks_.empty() && marks_.back().is(Kind::defines, Kind::bar, Kind::open, Kind::minus);
  }

  void keep(Kind kind, text::Span span) {
    if (kind == Kind::defines || kind == Kind::extends) {
      is_in_rule_ = true;
      rule_indent_ = marks_.empty() ? indent_ : marks_.back().indent;
    }
    if (kind == Kind::terminator) is_in_rule_ = false;
    next_.kind = kind;
    next_.span = span;
    next_.indent = indent_;
    marks_.push_back(next_);
    next_ = {};
    next_.is_tight = true;
    is_indenting_ = false;
  }

  void pass(Kind kind, text::Span span) {
    next_.is_tight = false;
    next_.is_numbered = next_.is_numbered || kind == Kind::rule_number;
    if (kind != Kind::blank) {
      if (!marks_.empty()) marks_.back().skipped_after.push_back({kind, span});
      is_indenting_ = false;
      return;
    }
    constexpr std::uint32_t kTabWidth = 8;
    std::size_t line_ends = 0;
    char previous = 0;
    for (const char c : span.text()) {
      if (c == '\r' || c == '\n') {
        line_ends += c == '\n' && previous == '\r' ? 0 : 1;
        indent_ = 0;
        is_indenting_ = next_.starts_line = true;
      } else if (is_indenting_) {
        indent_ += c == '\t' ? kTabWidth - indent_ % kTabWidth : 1;
      }
      previous = c;
    }
    next_.starts_paragraph = next_.starts_paragraph || line_ends > 1;
  }

  text::Span rest_;
  const std::vector<Shape>& shapes_;
  std::vector<Mark> marks_;
  Mark next_;
  std::uint32_t indent_ = 0;
  bool is_indenting_ = true;
  bool is_in_rule_ = false;
  std::uint32_t rule_indent_ = 0;
  std::optional<std::uint32_t> margin_;  // the indent of the last mark between rules
};

std::string shown(const Mark& mark) {
  if (mark.is(Mark::Kind::code)) return "code";
  if (mark.is(Mark::Kind::literal)) return std::string(mark.text());
  const auto [character, length] = runtime::detail::decode(mark.text());
  return runtime::detail::quoted(mark.text()) +
         (length > 1 ? fmt::format(" (U+{:04X})", std::uint32_t{character}) : "");
}

}  // namespace

text::Span Mark::comment_after() const {
  const auto found = std::ranges::find_if(
      skipped_after, [](const Skipped& each) { return each.kind != Kind::rule_number; });
  return found == skipped_after.end() ? text::Span{} : found->span;
}

char Mark::bracket() const {
  if (text().find_first_of("[]/") != std::string_view::npos) return '[';
  return text().find_first_of("{}:") != std::string_view::npos ? '{' : '(';
}

std::vector<Mark> scan(text::Span text, const std::vector<Shape>& shapes) {
  return MarkScanner(text, shapes).run();
}

std::string complaint(const Mark& mark) {
  if (mark.is(Mark::Kind::unclosed)) {
    const bool is_comment = mark.text().substr(1).starts_with('*');
    return fmt::format("this {} is never closed", is_comment ? "comment" : "code");
  }
  if (starts_with_quote(mark.text())) return "this literal is not closed on its line";
  if (mark.text().starts_with('[')) return "this class is not closed on its line";
  return shown(mark) + " has no meaning here";
}

std::string expectation(std::string_view what, const Mark& found) {
  return fmt::format("expected {}, found {}", what, shown(found));
}

}  // namespace readback::notation
