#include "explain/wording.hpp"

#include "cfg/first_follow.hpp"
#include "text/words.hpp"

namespace readback::explain {

std::string shown(const std::string& input) {
  return input.empty() ? "the empty input" : "`" + text::visible(input) + "`";
}

Note remedy_note(const std::string& advice, const std::vector<std::string>& lines) {
  std::string message = advice + ":";
  for (const std::string& line : lines) message.append("\n  ").append(text::visible(line));
  return text::note(message);
}

std::optional<Note> idle_recursion_note(const Subject& subject) {
  const Symbol idle = cfg::find_idle_recursion(subject.grammar);
  if (!idle.exists()) return std::nullopt;
  const grammar::Rule& rule = subject.author.rule(subject.grammar.origin(idle));
  return text::note(rule.span, text::visible(rule.name) +
                                   " can repeat or call itself without reading a token, and until "
                                   "that is mended no directive settles anything");
}

}  // namespace readback::explain
