#include "emit/direct_scanner.hpp"

#include <algorithm>

#include "readback/runtime/margin.hpp"

namespace readback::emit {
namespace {

using regular::RangeSet;
using regular::State;

/// More ranges than this are tested faster byte by byte.
constexpr std::size_t kMostVectorRanges = 6;
/// More ways than this are told apart faster by a jump table.
constexpr std::size_t kMostComparisons = 4;

template <class Key>
std::set<std::uint32_t> keys_of(const RangeSet& bytes, Key key) {
  std::set<std::uint32_t> keys;
  for (const auto& [low, high] : bytes.ranges()) {
    for (regular::Letter byte = low; byte <= high; ++byte) keys.insert(key(byte));
  }
  return keys;
}

}  // namespace

DirectScanner::DirectScanner(const scanner::Scanner& scanner)
    : scanner_(scanner), states_(scanner.tokens.states), keywords_(find_keywords(scanner)) {
  for (const State state : indices(states_)) {
    std::vector<std::uint32_t>& targets = moves_.emplace_back();
    for (const auto& branch : branches(state)) targets.push_back(branch.first);
  }
  place_checks();
  find_blanks();
}

const runtime::detail::Accept& DirectScanner::accept(State state) const {
  return scanner_.accepts[states_[state].colour];
}

DirectScanner::Branches DirectScanner::branches(State state) const {
  Branches result;
  for (const auto& [range, to] : states_[state].edges) {
    result[to] = result[to] | RangeSet(range.low, range.high);
  }
  return result;
}

/// On every cycle, and often enough on every long path.
void DirectScanner::place_checks() {
  checks_ = on_cycle(moves_);
  std::vector<std::size_t> unchecked(states_.size());  // the most bytes read from a state on
  for (const auto& component : components(moves_)) {
    const State state = component.front();
    for (const State to : moves_[state])
      unchecked[state] = std::max(unchecked[state], unchecked[to] + 1);
    if (unchecked[state] + 2 >= runtime::detail::kUncheckedBytes) checks_[state] = true;
    if (checks_[state]) unchecked[state] = 0;
  }
}

void DirectScanner::find_blanks() {
  for (const auto& [state, bytes] : branches(0)) {
    const bool is_skipped =
        accept(state).token >= runtime::detail::kJoin && accept(state).opener_count == 0;
    if (is_skipped && !blanks_ && branches(state) == Branches{{state, bytes}})
      blanks_ = run_of(bytes);
  }
}

std::string DirectScanner::peek(const std::set<std::uint32_t>& tokens) {
  std::vector<std::uint32_t> goals;
  Graph back(states_.size());
  for (const State state : indices(states_)) {
    const auto& [token, rank, first_opener, openers] = accept(state);
    if (tokens.contains(token) || token >= runtime::detail::kJoin || openers > 0)
      goals.push_back(state);
    for (const State to : moves_[state]) back[to].push_back(state);
  }
  const std::vector<bool> leads_there = reachable(back, std::move(goals));
  RangeSet first_bytes;
  for (const auto& [state, bytes] : branches(0)) {
    if (leads_there[state]) first_bytes = first_bytes | bytes;
  }
  const std::string byte =
      blanks_ ? fmt::format("text[{}::skip_few(text, at, safe)]", *blanks_) : "text[at]";
  return fmt::format("at >= safe || ({}) ? run.matcher.peek(at, 1) : kSkip",
                     condition(first_bytes, byte));
}

/// Where to go when nothing more matches in `state`.
std::string DirectScanner::exit_label(State state) {
  const std::uint32_t token = accept(state).token;
  if (token == 0) return "by_table";
  if (token >= runtime::detail::kJoin) return "scan";
  tokens_.insert(token);
  return fmt::format("token_{}", token);
}

std::string DirectScanner::label(State state) {
  if (accept(state).opener_count > 0) return "by_table";
  if (states_[state].edges.empty()) return exit_label(state);
  wanted_.intern(state);
  return fmt::format("byte_{}", state);
}

std::string DirectScanner::condition(const RangeSet& bytes, std::string_view byte) {
  if (bytes.is_single()) return fmt::format("{} == {}", byte, bytes.least());
  if (bytes.ranges().size() == 1) {
    return fmt::format("Bytes<{}, {}>::contain({})", bytes.least(), bytes.greatest(), byte);
  }
  const std::uint32_t set = sets_.intern(bytes);
  return fmt::format("kByteSets[{} + {}] & {}", 256 * (set / 8), byte, 1U << (set % 8));
}

/// Nothing unless the bytes are simple enough for vector instructions.
std::optional<std::string> DirectScanner::run_of(const RangeSet& bytes) {
  const auto instructions = [](const RangeSet& set) {
    return 3 * set.ranges().size() -
           static_cast<std::size_t>(std::ranges::count_if(
               set.ranges(), [](auto& range) { return range.low == range.high; }));
  };
  const RangeSet others = RangeSet(0, 255) - bytes;
  const bool inside = others.empty() || instructions(bytes) <= instructions(others);
  const std::vector<regular::Range>& ranges = (inside ? bytes : others).ranges();
  if (ranges.size() > kMostVectorRanges) return std::nullopt;
  std::string type = fmt::format("Run<{}", inside);
  for (const auto& [low, high] : ranges) type += fmt::format(", Bytes<{}, {}>", low, high);
  return fmt::format("Run{}", runs_.intern(type + ">"));
}

void DirectScanner::write_start(Code& code) {
  code.line("scan:");
  code.line("  start = at;");
  code.line("  if (at >= safe) [[unlikely]] goto by_table;");
  if (blanks_) code.line("  start = at = {}::skip_few(text, at, safe);", *blanks_);
  code.line("  switch (text[at++]) {{");
  const auto itself = [](regular::Letter byte) { return byte; };
  const RangeSet words = keywords_ ? keywords_->first_bytes : RangeSet();
  if (keywords_) code.cases(keys_of(words, itself), "goto word;");
  for (const auto& [to, bytes] : branches(0)) {
    if (!(bytes - words).empty())
      code.cases(keys_of(bytes - words, itself), "goto " + label(to) + ";");
  }
  code.line("    default: goto by_table;\n  }}");
}

/// `again` is the label of the code itself.
void DirectScanner::write_moves(Code& code, State state, const std::string& again,
                                const std::string& otherwise) {
  Branches ways = branches(state);
  code.line("{}:", again);
  if (const auto run = ways.contains(state) ? run_of(ways[state]) : std::nullopt) {
    code.line("  at = {}::skip(text, at, safe);", *run);
    ways.erase(state);
  }
  if (checks_[state]) code.line("  if (at >= safe) [[unlikely]] goto by_table;");
  const auto target = [&](State to) { return to == state ? again : label(to); };
  if (ways.size() <= kMostComparisons) {
    for (const auto& [to, bytes] : ways)
      code.line("  if ({}) {{ ++at; goto {}; }}", condition(bytes), target(to));
    return code.line("  {}", otherwise);
  }
  // Mostly it is the one way that needs no other byte than this, or none at all.
  RangeSet all;
  for (auto way = ways.begin(); way != ways.end();) {
    const bool ends_token = states_[way->first].edges.empty() && way->second.is_single();
    if (ends_token)
      code.line("  if ({}) {{ ++at; goto {}; }}", condition(way->second), target(way->first));
    if (!ends_token) all = all | way->second;
    way = ends_token ? ways.erase(way) : std::next(way);
  }
  if (accept(state).token != 0 && !all.empty())
    code.line("  if (!({})) {{ {} }}", condition(all), otherwise);
  code.line("  switch (kClasses[text[at]]) {{");
  for (const auto& [to, bytes] : ways) {
    code.cases(keys_of(bytes, [&](auto byte) { return scanner_.classes[byte]; }),
               fmt::format("++at; goto {};", target(to)));
  }
  code.line("    default: {}\n  }}", otherwise);
}

void DirectScanner::write(Code& constants, Code& body) {
  write_start(body);
  if (keywords_) {
    write_moves(
        body, keywords_->name_state, "word",
        fmt::format("token = keyword_or({}, kKeywords, {:#x}U, {}, text + start, at - start); goto "
                    "scanned;",
                    accept(keywords_->name_state).token, keywords_->factor, keywords_->shift));
  }
  for (std::uint32_t index = 0; index < wanted_.size(); ++index) {
    const State state = wanted_[index];
    write_moves(body, state, label(state), "goto " + exit_label(state) + ";");
  }
  for (const std::uint32_t token : tokens_)
    body.line("token_{0}:\n  token = {0};\n  goto scanned;", token);
  body.line(R"(by_table: {{
  const Token found = run.match_at(start);
  if (found.fault != Fault::none) return Progress::failed;
  at = found.end;
  safe = run.safe_from(at);
  if (found.kind >= kJoin) goto scan;
  token = found.kind;
  goto scanned;
}})");
  write_constants(constants);
}

void DirectScanner::write_constants(Code& constants) const {
  for (const std::uint32_t run : indices(runs_))
    constants.line("using Run{} = {};", run, runs_[run]);
  std::vector<std::uint32_t> bits(256 * ((sets_.size() + 7) / 8));
  for (const std::uint32_t set : indices(sets_)) {
    for (regular::Letter byte = 0; byte < 256; ++byte) {
      if (sets_[set].contains(byte)) bits[256 * (set / 8) + byte] |= 1U << (set % 8);
    }
  }
  constants.numbers("std::uint8_t", "kByteSets", bits);
  if (!keywords_) return;
  constants.array("Keyword", "kKeywords", keywords_->slots, [](const Keywords::Slot& slot) {
    return fmt::format("{{{:#x}U, {}}}", slot.word, slot.token);
  });
}

}  // namespace readback::emit
