#include "support/subject.hpp"

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "readback/runtime/print.hpp"

namespace readback::testing {

int scaled(int count) {
  const char* const sanitize = std::getenv("READBACK_SANITIZE");
  return sanitize != nullptr && *sanitize == '1' ? std::max(count / 20, 1) : count;
}

library::Analysis analyse(const std::string& grammar, const library::Settings& settings,
                          library::Stage last) {
  return library::analyse({"g.ebnf", grammar}, settings, last);
}

std::optional<std::string> tree_of(const library::Executable& parser, const std::string& input) {
  runtime::detail::Session session({.stop_at_first_error = true});
  const runtime::Result result = parser.parse(input, session);
  if (!result.ok()) return std::nullopt;
  std::ostringstream stream;
  runtime::print(stream, result.tree(), {runtime::Format::json});
  std::string json = stream.str();
  json.pop_back();
  for (std::size_t at = 0; (at = json.find(R"(,"span":[)", at)) != std::string::npos;) {
    json.erase(at, json.find(']', at) + 1 - at);
  }
  return json;
}

std::string messages(const library::Analysis& analysis) {
  std::string all;
  for (const Diagnostic& diagnostic : analysis.diagnostics) all += to_string(diagnostic);
  return all;
}

}  // namespace readback::testing
