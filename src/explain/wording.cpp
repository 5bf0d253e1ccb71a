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
  const BitSet idle = cfg::idle_symbols(subject.grammar);
  if (idle.empty()) return std::nullopt;
  const grammar::Rule& rule = subject.author.rule(subject.grammar.origin(Symbol(*idle.begin())));
  return text::note(rule.span, text::visible(rule.name) +
                                   " can repeat or call itself without reading a token, and no "
                                   "directive settles the conflicts that come of that");
}

std::string rule_list(const grammar::Grammar& author, const BitSet& rules) {
  std::vector<std::string> names;
  for (const std::uint32_t rule : rules) names.push_back(author.spelling(Symbol(rule)));
  return text::listed(names, "and", names.size());
}

std::string never_built(const grammar::Grammar& author, const BitSet& rules, const char* link) {
  return rule_list(author, rules) + link + (rules.size() == 1 ? " is" : " are") +
         " then never built";
}

}  // namespace readback::explain
