#include "emit/direct_scanner.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "support/interner.hpp"

namespace readback::emit {
namespace {

using regular::RangeSet;
using regular::State;

class DirectScannerWriter {
 public:
  DirectScannerWriter(const scanner::Scanner& scanner, Code& body)
      : scanner_(scanner), states_(scanner.tokens.states), code_(body) {}

  void write(Code& constants) {
    write_start();
    for (std::uint32_t index = 0; index < wanted_.size(); ++index) write_state(wanted_[index]);
    for (const std::uint32_t token : tokens_) {
      code_.line("token_{0}:\n  token = {0};\n  goto scanned;", token);
    }
    code_.line("by_table: {{");
    code_.line("  const Token found = longest_match(kScanner, tree.text, offset(start));");
    code_.line("  if (found.fault != Fault::none) return Progress::failed;");
    code_.line("  at = base + found.end;");
    code_.line("  if (found.kind >= kJoin) goto scan;");
    code_.line("  token = found.kind;");
    code_.line("}}");

    std::vector<std::uint32_t> bits(256 * ((sets_.size() + 7) / 8));
    for (const std::uint32_t set : indices(sets_)) {
      for (regular::Letter byte = 0; byte < 256; ++byte) {
        if (sets_[set].contains(byte)) bits[256 * (set / 8) + byte] |= 1U << (set % 8);
      }
    }
    constants.numbers("std::uint8_t", "kByteSets", bits);
  }

 private:
  /// More ranges than this are tested faster byte by byte.
  static constexpr std::size_t kMostVectorRanges = 6;
  /// More ways than this are told apart faster by a jump table.
  static constexpr std::size_t kMostComparisons = 4;

  using Branches = std::map<State, RangeSet>;

  const runtime::detail::Accept& accept(State state) const {
    return scanner_.accepts[states_[state].colour];
  }

  Branches branches(State state) const {
    Branches result;
    for (const auto& [range, to] : states_[state].edges) {
      result[to] = result[to] | RangeSet(range.low, range.high);
    }
    return result;
  }

  /// Where to go when nothing more matches in `state`.
  std::string exit_label(State state) {
    const std::uint32_t token = accept(state).token;
    if (token == 0) return "by_table";
    if (token >= runtime::detail::kJoin) return "scan";
    tokens_.insert(token);
    return fmt::format("token_{}", token);
  }

  std::string label(State state) {
    if (accept(state).opener_count > 0) return "by_table";
    if (states_[state].edges.empty()) return exit_label(state);
    wanted_.intern(state);
    return fmt::format("byte_{}", state);
  }

  void write_start() {
    tokens_.insert(kEndOfInput);
    code_.line("scan:");
    code_.line("  start = at;");
    code_.line("  if (at == end) goto token_0;");
    write_switch(
        "*at", branches(0), [](regular::Letter byte) { return byte; }, "by_table");
  }

  void write_state(State state) {
    code_.line("byte_{}:", state);
    Branches ways = branches(state);
    if (ways.contains(state) && write_run(ways[state])) ways.erase(state);
    const std::string otherwise = exit_label(state);
    if (!ways.empty()) code_.line("  if (at == end) goto {};", otherwise);
    if (ways.size() > kMostComparisons) {
      write_switch(
          "kClasses[*at]", ways, [&](auto byte) { return scanner_.classes[byte]; }, otherwise);
      return;
    }
    for (const auto& [to, bytes] : ways) {
      code_.line("  if ({}) {{ ++at; goto {}; }}", condition(bytes), label(to));
    }
    code_.line("  goto {};", otherwise);
  }

  /// Skips a state's moves to itself with vector instructions, if their bytes are simple enough.
  bool write_run(const RangeSet& bytes) {
    const RangeSet others = RangeSet(0, 255) - bytes;
    const bool inside = bytes.ranges().size() <= others.ranges().size();
    const std::vector<regular::Range>& ranges = (inside ? bytes : others).ranges();
    if (ranges.empty() || ranges.size() > kMostVectorRanges) return false;
    std::vector<std::string> arguments;
    arguments.reserve(ranges.size());
    for (const auto& [low, high] : ranges)
      arguments.push_back(fmt::format("Bytes<{}, {}>", low, high));
    code_.line("  at = skip_run<{}, {}>(at, end);", inside, fmt::join(arguments, ", "));
    return true;
  }

  std::string condition(const RangeSet& bytes) {
    if (bytes.is_single()) return fmt::format("*at == {}", bytes.least());
    if (bytes.ranges().size() == 1) {
      return fmt::format("Bytes<{}, {}>::contain(*at)", bytes.least(), bytes.greatest());
    }
    const std::uint32_t set = sets_.intern(bytes);
    return fmt::format("kByteSets[{} + *at] & {}", 256 * (set / 8), 1U << (set % 8));
  }

  template <class Key>
  void write_switch(std::string_view subject, const Branches& ways, Key key,
                    std::string_view otherwise) {
    code_.line("  switch ({}) {{", subject);
    for (const auto& [to, bytes] : ways) {
      std::set<std::uint32_t> keys;
      for (const auto& [low, high] : bytes.ranges()) {
        for (regular::Letter byte = low; byte <= high; ++byte) keys.insert(key(byte));
      }
      code_.cases(keys, fmt::format("++at; goto {};", label(to)));
    }
    code_.line("    default: goto {};\n  }}", otherwise);
  }

  const scanner::Scanner& scanner_;
  const std::vector<regular::Dfa::Node>& states_;
  Code& code_;
  Interner<State> wanted_;
  Interner<RangeSet> sets_;
  std::set<std::uint32_t> tokens_;
};

}  // namespace

void write_direct_scanner(const scanner::Scanner& scanner, Code& constants, Code& body) {
  DirectScannerWriter(scanner, body).write(constants);
}

}  // namespace readback::emit
