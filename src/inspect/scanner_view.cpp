// The view of the token automaton.
#include <fmt/format.h>

#include <map>
#include <string_view>

#include "inspect/views.hpp"
#include "text/words.hpp"

namespace readback::inspect {
namespace {

std::string byte_text(regular::Letter byte) {
  if (byte <= ' ' || byte > '~') return fmt::format("\\x{:02X}", byte);
  const char c = static_cast<char>(byte);
  return fmt::format("{}{}", std::string_view("[]\\^-").find(c) == std::string::npos ? "" : "\\",
                     c);
}

/// As a pattern's character class.
Fact bytes_fact(const std::vector<regular::Range>& ranges) {
  std::string text;
  Json data;
  for (const auto& [low, high] : ranges) {
    text += byte_text(low);
    if (high > low) text.append(high > low + 1 ? "-" : "").append(byte_text(high));
    data.push_back({low, high});
  }
  return {"[" + text + "]", {{"bytes", data}}};
}

/// `verb` says what the state does with the token. Skipped text has no name.
void add_outcome(Subject& subject, const char* verb, std::uint32_t token, Diagram::State& state) {
  const Fact name = token == runtime::detail::kSkip ? Fact{"skipped text", {}}
                                                    : subject.names.symbol(Symbol(token));
  state.notes.emplace_back(verb, Fact{fmt::format("{} {}", verb, name.text), name.data});
}

}  // namespace

View scanner_view(Subject& subject) {
  const scanner::Scanner& scanner = *subject.analysis.scanner;
  View view;
  view.heading.text =
      "Token automaton over bytes: " + text::counted(scanner.tokens.states.size(), "state");
  std::vector<Diagram::State>& states = view.diagrams.emplace_back().states;
  for (const regular::Dfa::Node& node : scanner.tokens.states) {
    Diagram::State state{
        number_fact(states.size()), states.empty(), node.colour != 0, false, {}, {}};
    const runtime::detail::Accept& accept = scanner.accepts[node.colour];
    if (accept.token != 0) add_outcome(subject, "accepts", accept.token, state);
    for (std::uint32_t i = 0; i < accept.opener_count; ++i) {
      const std::uint32_t opener = scanner.openers[accept.first_opener + i];
      add_outcome(subject, "opens", scanner.delimited[opener].token, state);
    }
    std::map<regular::State, std::vector<regular::Range>> ranges;
    for (const auto& [range, to] : node.edges) ranges[to].push_back(range);
    subject.names.count(node.edges.size());
    for (const auto& [to, bytes] : ranges)
      state.moves.push_back({bytes_fact(bytes), number_fact(to)});
    states.push_back(std::move(state));
  }
  return view;
}

}  // namespace readback::inspect
