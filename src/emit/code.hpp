// Writing C++ text.
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <iterator>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace readback::emit {

class Code {
 public:
  template <class... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
    text_ += '\n';
  }
  void append(const Code& more) { text_ += more.text_; }

  /// `words` with blanks between them, on as many indented lines as they need.
  void fill(std::string_view indent, const std::vector<std::string>& words);

  /// The labels and the statement of one way out of a switch.
  void cases(const std::set<std::uint32_t>& keys, std::string statement);

  /// Defines a constant array unless it is empty, and returns what initialises a span of it.
  /// `spell` gives an element's initialiser.
  template <class Range, class Spell>
  std::string array(std::string_view type, std::string_view name, const Range& elements,
                    Spell spell) {
    if (elements.empty()) return "{}";
    std::vector<std::string> words;
    words.reserve(elements.size());
    for (const auto& element : elements) words.push_back(spell(element) + ",");
    line("constexpr {} {}[] = {{", type, name);
    fill("    ", words);
    line("}};");
    return std::string(name);
  }

  template <class Range>
  std::string numbers(std::string_view type, std::string_view name, const Range& elements) {
    return array(type, name, elements, [](std::uint32_t number) { return std::to_string(number); });
  }

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

/// An expression for a std::string_view of any bytes. It is plain ASCII, and holds no trigraph.
std::string string_view_literal(std::string_view bytes);

/// `text` made fit to end a `//` comment.
std::string comment_text(std::string_view text);

}  // namespace readback::emit
