#include "notation/filling.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "readback/runtime/place.hpp"
#include "support/sorted.hpp"

namespace readback::notation {
namespace {

constexpr std::size_t kLineWidth = 100;

std::size_t width_of(std::string_view text) { return runtime::detail::count_characters(text); }

/// No line is to end in a bar or an opening bracket, or to start with the full stop.
WordList glued(const WordList& words) {
  WordList result;
  bool is_open = false;
  for (const std::string& word : words) {
    if (is_open || (word == "." && !result.empty())) {
      result.back().append(" ").append(word);
    } else {
      result.push_back(word);
    }
    is_open = word == "|" || word == "/" || word == "(" || word == "[" || word == "{";
  }
  return result;
}

}  // namespace

std::string filled(const std::string& start, const WordList& words) {
  const std::size_t indent = width_of(start);
  std::size_t column = indent;
  std::string out = start;
  for (const std::string& word : glued(words)) {
    if (column > indent + 2 && column + 1 + width_of(word) > kLineWidth) {
      out.append("\n").append(column = indent + 2, ' ');
    }
    out.append(" ").append(word);
    column += 1 + width_of(word);
  }
  return out + '\n';
}

std::string filled_rule(const std::string& name, const std::string& sign, const std::string& bar,
                        const std::vector<WordList>& alternatives) {
  WordList line;
  for (const WordList& words : alternatives) {
    if (&words != alternatives.data()) line.push_back(bar);
    append(line, words);
  }
  std::string start = name + " " + sign;
  const bool is_list =
      std::ranges::all_of(alternatives, [](const WordList& words) { return words.size() == 1; });
  if (is_list || width_of(fmt::format("{} {}", start, fmt::join(line, " "))) <= kLineWidth) {
    return filled(start, line);
  }
  std::string out;
  for (const WordList& words : alternatives) {
    out += filled(start, words);
    start.assign(width_of(start) - bar.size(), ' ').append(bar);
  }
  return out;
}

}  // namespace readback::notation
