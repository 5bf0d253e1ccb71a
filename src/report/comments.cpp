// The readers keep no comments, so these are found again in the text. Only comments that have their
// lines to themselves count, and those look the same whatever the notation.
#include "report/comments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace readback::report {
namespace {

constexpr std::string_view kSpaces = " \t\r";
constexpr std::size_t kLongestComment = 20'000;

std::size_t margin_of(std::string_view line) {
  return std::min(line.find_first_not_of(kSpaces), line.size());
}

std::size_t line_end(std::string_view text, std::size_t from) {
  return std::min(text.find('\n', from), text.size());
}

/// What stands before a name on its line. Far into a line, only the last of it.
std::string_view before_name(text::Span name) {
  constexpr std::uint32_t kReach = 200;
  const std::string_view text =
      text::Span{name.source, name.begin - std::min(name.begin, kReach), name.begin}.text();
  return text.substr(text.rfind('\n') + 1);
}

/// The length of the comment in brackets with which `text` starts, or 0.
std::size_t bracketed_length(std::string_view text) {
  const bool nests = text.starts_with("(*");
  if (!nests && !text.starts_with("/*")) return 0;
  std::size_t depth = 1;
  for (std::size_t at = 2; at < std::min(text.size(), kLongestComment); ++at) {
    const std::string_view pair = text.substr(at, 2);
    if (nests && pair == "(*") {
      ++depth;
      ++at;
    } else if (pair == (nests ? "*)" : "*/") && --depth == 0) {
      return at + 2;
    }
  }
  return 0;
}

/// The comment with which `text` starts, up to the end of its last line, with blanks for its marks.
std::optional<std::string> comment_at(std::string_view text) {
  const std::size_t margin = margin_of(text);
  const std::string_view rest = text.substr(margin);
  const std::size_t length = bracketed_length(rest);
  const std::size_t marks = std::min(rest.find_first_not_of(rest.substr(0, 1)), rest.size());
  // `#x20` is a character.
  const bool is_hash = rest.starts_with('#') && !rest.starts_with("#x");
  if (length == 0 && !is_hash && !rest.starts_with(';') && !rest.starts_with("//")) return {};

  std::string lines(text.substr(0, line_end(text, margin + length)));
  if (length == 0) return lines.replace(margin, marks, marks, ' ');
  if (lines.find_first_not_of(kSpaces, margin + length) != std::string::npos) return {};
  lines.replace(margin + length - 2, 2, 2, ' ');
  lines[margin] = ' ';
  for (std::size_t start = 0; start < lines.size(); start = line_end(lines, start) + 1) {
    std::size_t at = lines.find_first_not_of(kSpaces, start);
    // Further down, a star that stands further in is the bullet of a list.
    if (at > start + margin + 1) continue;
    for (; at < lines.size() && lines[at] == '*'; ++at) lines[at] = ' ';
  }
  return lines;
}

/// Comments that follow one another in one column.
struct CommentBlock {
  std::size_t begin = 0;
  std::size_t margin = 0;
  std::string text;
};

/// By the start of the line after each.
std::map<std::size_t, CommentBlock> comment_blocks(std::string_view text) {
  std::map<std::size_t, CommentBlock> blocks;
  for (std::size_t at = 0; at < text.size();) {
    const std::optional<std::string> comment = comment_at(text.substr(at));
    if (!comment) {
      at = line_end(text, at) + 1;
      continue;
    }
    CommentBlock block{at, margin_of(text.substr(at)), ""};
    if (auto last = blocks.extract(at); last && last.mapped().margin == block.margin) {
      block = std::move(last.mapped());
    }
    block.text += *comment + '\n';
    at += comment->size() + 1;
    blocks[at] = std::move(block);
  }
  return blocks;
}

/// Without the margin that all lines have, and without empty lines around them.
std::string comment_element(std::string_view text) {
  std::vector<std::string_view> lines;
  std::size_t margin = text.size();
  for (std::size_t at = 0; at < text.size(); at = line_end(text, at) + 1) {
    std::string_view line = text.substr(at, line_end(text, at) - at);
    line = line.substr(0, line.find_last_not_of(kSpaces) + 1);
    if (!line.empty()) margin = std::min(margin, margin_of(line));
    if (!line.empty() || !lines.empty()) lines.push_back(line);
  }
  while (!lines.empty() && lines.back().empty()) lines.pop_back();
  for (std::string_view& line : lines) line.remove_prefix(std::min(margin, line.size()));
  // An annex has directives, and is not for a reader.
  if (lines.empty() || lines.front().starts_with("%notation")) return "";
  return fmt::format(R"(<p class="comment">{}</p>)",
                     escaped_lines(fmt::format("{}", fmt::join(lines, "\n"))));
}

}  // namespace

Comments::Comments(const text::Sources& sources, const Rulebook& book) {
  std::map<const text::Source*, std::map<std::size_t, CommentBlock>> blocks;
  for (const text::Source& source : sources) blocks[&source] = comment_blocks(source.text());
  for (const RuleIndex rule : book.rules()) {
    const text::Span name = book[rule].name.span;
    const std::string_view before = before_name(name);
    const auto above = blocks[name.source].extract(name.begin - before.size());
    // One that stands further in goes on with the rule before, as is the custom in ABNF.
    if (above && above.mapped().margin <= margin_of(before)) {
      of_rules_[&book[rule]] = comment_element(above.mapped().text);
    }
  }
  const text::Source& file = sources.front();
  if (blocks[&file].empty()) return;
  const CommentBlock& first = blocks[&file].begin()->second;
  if (first.begin <= file.text().find_first_not_of(" \t\r\n")) {
    of_file_ = comment_element(first.text);
  }
}

std::string Comments::above(const grammar::Definition& definition) const {
  const auto found = of_rules_.find(&definition);
  return found == of_rules_.end() ? "" : found->second;
}

std::string production_number(const grammar::Definition& definition) {
  std::string_view number = before_name(definition.name.span);
  number = number.substr(0, number.find_last_not_of(kSpaces) + 1);
  number.remove_prefix(margin_of(number));
  const bool is_bracketed = number.starts_with('[') || number.starts_with('(');
  if (number.find_first_of("0123456789") != (is_bracketed ? 1U : 0U) ||
      number.find_first_of(kSpaces) != std::string_view::npos) {
    return "";
  }
  return fmt::format(R"(<span class="place">{}</span> )", escaped(number));
}

}  // namespace readback::report
