#include "cli/trace.hpp"

#include <algorithm>
#include <cstdint>
#include <iostream>
#include <sstream>
#include <string>

#include "readback/runtime/print.hpp"

namespace readback::cli {

using library::TraceStep;

// A first run measures the columns, so that no trace has to be kept in memory.
void print_trace(const Replay& replay) {
  using runtime::detail::count_characters;
  std::uint32_t stack_width = 0;
  std::uint32_t input_width = 0;
  const auto measure = [&](const TraceStep& step) {
    stack_width = std::max(stack_width, count_characters(step.stack));
    input_width = std::max(input_width, count_characters(step.input));
  };
  const auto print = [&](const TraceStep& step) {
    const std::uint32_t gap =
        stack_width - count_characters(step.stack) + 2 + input_width - count_characters(step.input);
    std::cout << step.stack << std::string(gap, ' ') << step.input << "  " << step.action << '\n';
  };
  const TraceStep heading{"STACK", "INPUT", "ACTION"};
  measure(heading);
  replay(measure);
  print(heading);
  replay(print);
}

void print_traced_json(const Replay& replay, const runtime::Tree& tree, bool flat) {
  using runtime::detail::append_json_string;
  std::ostringstream root;
  runtime::print(root, tree, {runtime::Format::json, flat});
  std::string out = std::move(root).str();
  out = out.empty() ? "{" : out.substr(0, out.rfind('}')) + ",";
  out += R"("trace":[)";
  replay([&](const TraceStep& step) {
    append_json_string(out += R"({"stack":)", step.stack);
    append_json_string(out += R"(,"input":)", step.input);
    append_json_string(out += R"(,"action":)", step.action);
    std::cout << out << '}';
    out = ",";
  });
  std::cout << "]}\n";
}

}  // namespace readback::cli
