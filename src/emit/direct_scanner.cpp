#include "emit/direct_scanner.hpp"

#include <algorithm>

#include "support/graph.hpp"

namespace readback::emit {
namespace {

using regular::RangeSet;
using regular::State;

/// More ways than this are told apart faster by a jump table.
constexpr std::size_t kMostComparisons = 4;

/// The runtime's Run reads at most this far from where it starts, or from before `safe`.
constexpr std::size_t kWidestVector = 32;
/// Its ShortWord reads this far.
constexpr std::size_t kWordBytes = 8;
/// The longer the margin, the more of a short text is left to the tables.
constexpr std::size_t kMostUncheckedBytes = 3 * kWidestVector;

constexpr std::string_view kEndCheck = "if (at >= safe) [[unlikely]] goto by_table;";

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
  for (const std::uint32_t column : scanner.columns)
    classes_.push_back(column / size32(scanner.accept_of));
  find_blanks();
  shortcuts_ = find_shortcuts(scanner);
  std::erase_if(shortcuts_, [&](const Shortcut& each) {
    return (keywords_ && keywords_->first_bytes.intersects(each.starts())) ||
           (!each.loop.empty() && !ByteTests().run(each.loop));
  });
  // Names, numbers and strings are more common than any one sign.
  std::stable_partition(shortcuts_.begin(), shortcuts_.end(),
                        [](const Shortcut& each) { return !each.loop.empty(); });
}

const runtime::detail::Accept& DirectScanner::accept(State state) const {
  return scanner_.accepts[states_[state].colour];
}

void DirectScanner::find_blanks() {
  for (const auto& [state, bytes] : branches(0)) {
    const bool is_skipped =
        accept(state).token >= runtime::detail::kJoin && accept(state).opener_count == 0;
    if (is_skipped && !blanks_ && branches(state) == Branches{{state, bytes}})
      blanks_ = tests_.run(bytes);
  }
}

std::string DirectScanner::peek(const std::set<std::uint32_t>& tokens) {
  std::vector<std::uint32_t> goals;
  Graph back(states_.size());
  for (const State state : indices(states_)) {
    const auto& [token, rank, first_opener, openers] = accept(state);
    if (tokens.contains(token) || token >= runtime::detail::kJoin || openers > 0)
      goals.push_back(state);
    for (const auto& edge : states_[state].edges) back[edge.to].push_back(state);
  }
  const std::vector<bool> leads_there = reachable(back, std::move(goals));
  RangeSet first_bytes;
  for (const auto& [state, bytes] : branches(0)) {
    if (leads_there[state]) first_bytes = first_bytes | bytes;
  }
  Offset at;
  const std::string index = blanks_ ? skip(at, *blanks_, 2) : "at";
  return fmt::format("at >= safe || ({}) ? run.matcher.peek(at, 1) : kSkip",
                     tests_.condition(first_bytes, byte(at, index)));
}

std::string DirectScanner::byte(Offset at, std::string_view index) {
  blocks_.reach(at + 1);
  return fmt::format("text[{}]", index);
}

/// An expression for the end of a run, with a branch for each of its first bytes.
std::string DirectScanner::skip(Offset& at, const std::string& run, std::size_t branching) {
  at = at + branching + kWidestVector;
  blocks_.reach(at);
  return fmt::format("{}::skip_short<{}>(text, at, safe)", run, branching);
}

std::string DirectScanner::check(Offset& at) {
  blocks_.reach(std::exchange(at, {}));
  return std::string(kEndCheck);
}

/// Nothing more matches in `state`.
std::string DirectScanner::leave(Offset at, State state) {
  const std::uint32_t token = accept(state).token;
  if (token == 0) return blocks_.go(at, "by_table");
  if (token >= runtime::detail::kJoin) return blocks_.go(at, "scan");
  tokens_.insert(token);
  return blocks_.go(at, fmt::format("token_{}", token));
}

std::string DirectScanner::enter(Offset at, State state) {
  if (accept(state).opener_count > 0) return blocks_.go(at, "by_table");
  if (states_[state].edges.empty()) return leave(at, state);
  wanted_.intern(state);
  return blocks_.go(at, fmt::format("byte_{}", state));
}

/// `at` is at one of its starts.
std::string DirectScanner::take(Offset start, const Shortcut& shortcut, std::size_t branching,
                                const std::string& then) {
  if (shortcut.loop.empty()) return "++at; " + then;
  const std::string run = *tests_.run(shortcut.loop);
  const auto go_through = [&](Offset at) {
    const std::string end = shortcut.joint
                                ? fmt::format("{}::skip_joined(text, at, {})", run, *shortcut.joint)
                                : skip(at, run, shortcut.closer ? branching : 0);
    if (shortcut.joint) at = at + kWidestVector;
    std::string out = fmt::format("++at; at = {}; {}\n      ", end, check(at));
    const std::string ends =
        shortcut.closer ? fmt::format("{} == {}", byte(at), *shortcut.closer)
                        : fmt::format("!({})", tests_.condition(shortcut.further, byte(at)));
    return fmt::format("{}if ({}) [[likely]] {{ {}{} }}\n      ", out, ends,
                       shortcut.closer ? "++at; " : "", then);
  };
  if (shortcut.closer) return go_through(start + 1) + enter({}, shortcut.state);
  const std::string again = enter(start + 1, shortcut.state);
  if (!shortcut.sign) return fmt::format("{}at = start + 1; {}", go_through(start + 1), again);
  return fmt::format(
      "at += {0} == {1};\n      if ({2}) [[likely]] {{ {3}}}\n      at = start + 1; if "
      "(text[start] == {1}) {4}\n      {5}",
      byte(start), *shortcut.sign, tests_.condition(shortcut.first, byte(start + 1)),
      go_through(start + 2), enter(start + 1, scanner_.tokens.step(0, *shortcut.sign)), again);
}

std::string DirectScanner::scan_in_place(const std::set<std::uint32_t>& likely,
                                         const std::function<std::string(std::uint32_t)>& then) {
  constexpr std::size_t kMostShortcuts = 3;
  constexpr std::size_t kBranching = 12;
  Offset at;
  const std::string blanks =
      blanks_ ? fmt::format("at = {};\n  ", skip(at, *blanks_, kBranching)) : "";
  Code code;
  std::size_t count = 0;
  for (const Shortcut& shortcut : shortcuts_) {
    if (!likely.contains(shortcut.token) || ++count > kMostShortcuts) continue;
    const std::string starts = tests_.condition(shortcut.starts(), byte(at));
    code.line("  if ({}) {{\n      {}\n  }}", starts,
              take(at, shortcut, kBranching, then(shortcut.token)));
  }
  if (keywords_ && likely.contains(accept(keywords_->name_state).token)) {
    ++count;
    code.line("  if ({}) {{ ++at; {} }}", tests_.condition(keywords_->first_bytes, byte(at)),
              blocks_.go(at + 1, "word"));
  }
  if (count == 0) return "goto scan;";
  return fmt::format("if (at >= safe) [[unlikely]] goto scan;\n  {}start = at;\n{}  goto scan;",
                     blanks, code.text());
}

void DirectScanner::write_start() {
  Offset at = blocks_.start("scan");
  Code& code = blocks_.code();
  code.line("  start = at;\n  {}", check(at));
  if (blanks_) code.line("  start = at = {};", skip(at, *blanks_, 2));
  code.line("  switch ({}) {{", byte(at, "at++"));
  const auto itself = [](regular::Letter byte) { return byte; };
  RangeSet done = keywords_ ? keywords_->first_bytes : RangeSet();
  if (keywords_) code.cases(keys_of(done, itself), blocks_.go(at + 1, "word"));
  for (const Shortcut& shortcut : shortcuts_) {
    if (!shortcut.joint) continue;
    done = done | shortcut.starts();
    code.cases(keys_of(shortcut.starts(), itself),
               "--at; " + take(at, shortcut, 0, leave({}, shortcut.state)));
  }
  for (const auto& [to, bytes] : branches(0)) {
    if (!(bytes - done).empty()) code.cases(keys_of(bytes - done, itself), enter(at + 1, to));
  }
  code.line("    default: goto by_table;\n  }}");
}

/// `at` is one byte after `start`.
void DirectScanner::write_keywords() {
  const auto& [state, letters, first_bytes, slots, factor, shift] = *keywords_;
  RangeSet further;
  for (const auto& way : branches(state)) further = further | way.second;
  const Offset at = blocks_.start("word");
  const std::string goes_on =
      tests_.condition(further, byte(at + (kWordBytes - 1), "start + word.length"));
  blocks_.code().line(R"(  {{
    const ShortWord<{}, {}> word(text + start);
    const Keyword& keyword = kKeywords[word.letters * {:#x}U >> {}];
    if (keyword.letters != word.letters || ({})) {}
    at = start + word.length;
    token = keyword.token;
    goto scanned;
  }})",
                      letters.low, letters.high, factor, shift, goes_on, enter(at, state));
}

void DirectScanner::write_state(State state) {
  Offset at = blocks_.start(fmt::format("byte_{}", state));
  Code& code = blocks_.code();
  Branches ways = branches(state);
  if (const auto run = ways.contains(state) ? tests_.run(ways[state]) : std::nullopt) {
    code.line("  at = {};", skip(at, *run, 0));
    code.line("  {}", check(at));
    ways.erase(state);
  }
  const std::string otherwise = leave(at, state);
  const auto compare = [&](State to, const RangeSet& bytes) {
    const std::string condition = tests_.condition(bytes, byte(at));
    code.line("  if ({}) {{ ++at; {} }}", condition, enter(at + 1, to));
  };
  if (ways.size() <= kMostComparisons) {
    for (const auto& [to, bytes] : ways) compare(to, bytes);
    return code.line("  {}", otherwise);
  }
  // Mostly it is the one way that needs no other byte than this, or none at all.
  RangeSet all;
  for (auto way = ways.begin(); way != ways.end();) {
    const bool ends_token = states_[way->first].edges.empty() && way->second.is_single();
    if (ends_token) compare(way->first, way->second);
    if (!ends_token) all = all | way->second;
    way = ends_token ? ways.erase(way) : std::next(way);
  }
  if (accept(state).token != 0 && !all.empty())
    code.line("  if (!({})) {{ {} }}", tests_.condition(all, byte(at)), otherwise);
  code.line("  switch (kClasses[{}]) {{", byte(at));
  switches_ = true;
  for (const auto& [to, bytes] : ways) {
    code.cases(keys_of(bytes, [&](auto each) { return classes_[each]; }),
               "++at; " + enter(at + 1, to));
  }
  code.line("    default: {}\n  }}", otherwise);
}

void DirectScanner::write(Code& constants, Code& body) {
  write_start();
  if (keywords_) write_keywords();
  for (std::uint32_t index = 0; index < wanted_.size(); ++index) write_state(wanted_[index]);
  constants.line("constexpr std::size_t kMargin = {};  // the most bytes read between two checks",
                 blocks_.write(body, kEndCheck, kMostUncheckedBytes));
  for (const std::uint32_t token : tokens_)
    body.line("token_{0}:\n  token = {0};\n  goto scanned;", token);
  body.line(R"(by_table: {{
  const Token found = run.match_at(start);
  if (found.fault != Fault::none) return Progress::failed;
  at = found.end;
  safe = run.safe_from(at, kMargin);
  if (found.kind >= kJoin) goto scan;
  token = found.kind;
  goto scanned;
}})");
  tests_.write(constants);
  if (switches_) constants.numbers("std::uint8_t", "kClasses", classes_);
  if (!keywords_) return;
  constants.array("Keyword", "kKeywords", keywords_->slots, [](const Keywords::Slot& slot) {
    return fmt::format("{{{:#x}U, {}}}", slot.word, slot.token);
  });
}

}  // namespace readback::emit
