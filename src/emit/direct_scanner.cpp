#include "emit/direct_scanner.hpp"

#include <algorithm>

#include "readback/runtime/margin.hpp"

namespace readback::emit {
namespace {

using regular::RangeSet;
using regular::State;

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
  for (const std::uint32_t column : scanner.columns)
    classes_.push_back(column / size32(scanner.accept_of));
  place_checks();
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
    for (const State to : moves_[state]) back[to].push_back(state);
  }
  const std::vector<bool> leads_there = reachable(back, std::move(goals));
  RangeSet first_bytes;
  for (const auto& [state, bytes] : branches(0)) {
    if (leads_there[state]) first_bytes = first_bytes | bytes;
  }
  const std::string byte =
      blanks_ ? fmt::format("text[{}::skip_short<2>(text, at, safe)]", *blanks_) : "text[at]";
  return fmt::format("at >= safe || ({}) ? run.matcher.peek(at, 1) : kSkip",
                     tests_.condition(first_bytes, byte));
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

/// `at` is at one of its starts.
std::string DirectScanner::take(const Shortcut& shortcut, std::size_t branching,
                                const std::string& then) {
  if (shortcut.loop.empty()) return "++at; " + then;
  const std::string run = *tests_.run(shortcut.loop);
  std::string out =
      shortcut.joint ? fmt::format("at = {}::skip_joined(text, at + 1, {});", run, *shortcut.joint)
                     : fmt::format("at = {}::skip_short<{}>(text, at + 1, safe);", run,
                                   shortcut.closer ? branching : 0);
  out += " if (at >= safe) [[unlikely]] goto by_table;\n      ";
  if (shortcut.closer) {
    return fmt::format("{}if (text[at] == {}) [[likely]] {{ ++at; {} }}\n      goto {};", out,
                       *shortcut.closer, then, label(shortcut.state));
  }
  out += fmt::format("if (!({})) [[likely]] {{ {} }}\n      ", tests_.condition(shortcut.further),
                     then);
  if (!shortcut.sign) return fmt::format("{}at = start + 1; goto {};", out, label(shortcut.state));
  return fmt::format(
      "at += text[at] == {0};\n      if ({1}) [[likely]] {{ {2}}}\n      at = start + 1; if "
      "(text[start] == {0}) goto {3};\n      goto {4};",
      *shortcut.sign, tests_.condition(shortcut.first), out,
      label(scanner_.tokens.step(0, *shortcut.sign)), label(shortcut.state));
}

std::string DirectScanner::scan_in_place(const std::set<std::uint32_t>& likely,
                                         const std::function<std::string(std::uint32_t)>& then) {
  constexpr std::size_t kMostShortcuts = 3;
  constexpr std::size_t kBranching = runtime::detail::kMostBranchingBytes;
  Code code;
  std::size_t count = 0;
  for (const Shortcut& shortcut : shortcuts_) {
    if (!likely.contains(shortcut.token) || ++count > kMostShortcuts) continue;
    code.line("  if ({}) {{\n      {}\n  }}", tests_.condition(shortcut.starts()),
              take(shortcut, kBranching, then(shortcut.token)));
  }
  if (keywords_ && likely.contains(accept(keywords_->name_state).token)) {
    ++count;
    code.line("  if ({}) {{ ++at; goto word; }}", tests_.condition(keywords_->first_bytes));
  }
  if (count == 0) return "goto scan;";
  const std::string blanks =
      blanks_ ? fmt::format("at = {}::skip_short<{}>(text, at, safe);\n  ", *blanks_, kBranching)
              : "";
  return fmt::format("if (at >= safe) [[unlikely]] goto scan;\n  {}start = at;\n{}  goto scan;",
                     blanks, code.text());
}

void DirectScanner::write_start(Code& code) {
  code.line("scan:");
  code.line("  start = at;");
  code.line("  if (at >= safe) [[unlikely]] goto by_table;");
  if (blanks_) code.line("  start = at = {}::skip_short<2>(text, at, safe);", *blanks_);
  code.line("  switch (text[at++]) {{");
  const auto itself = [](regular::Letter byte) { return byte; };
  RangeSet done = keywords_ ? keywords_->first_bytes : RangeSet();
  if (keywords_) code.cases(keys_of(done, itself), "goto word;");
  for (const Shortcut& shortcut : shortcuts_) {
    if (!shortcut.joint) continue;
    done = done | shortcut.starts();
    code.cases(keys_of(shortcut.starts(), itself),
               "--at; " + take(shortcut, 0, "goto " + exit_label(shortcut.state) + ";"));
  }
  for (const auto& [to, bytes] : branches(0)) {
    if (!(bytes - done).empty())
      code.cases(keys_of(bytes - done, itself), "goto " + label(to) + ";");
  }
  code.line("    default: goto by_table;\n  }}");
}

void DirectScanner::write_keywords(Code& code) {
  const auto& [state, letters, first_bytes, slots, factor, shift] = *keywords_;
  RangeSet further;
  for (const auto& way : branches(state)) further = further | way.second;
  code.line(R"(word: {{
  const ShortWord<{}, {}> word(text + start);
  const Keyword& keyword = kKeywords[word.letters * {:#x}U >> {}];
  if (keyword.letters != word.letters || ({})) goto {};
  at = start + word.length;
  token = keyword.token;
  goto scanned;
}})",
            letters.low, letters.high, factor, shift,
            tests_.condition(further, "text[start + word.length]"), label(state));
}

void DirectScanner::write_state(Code& code, State state) {
  const std::string otherwise = "goto " + exit_label(state) + ";";
  Branches ways = branches(state);
  code.line("byte_{}:", state);
  if (const auto run = ways.contains(state) ? tests_.run(ways[state]) : std::nullopt) {
    code.line("  at = {}::skip(text, at, safe);", *run);
    ways.erase(state);
  }
  if (checks_[state]) code.line("  if (at >= safe) [[unlikely]] goto by_table;");
  if (ways.size() <= kMostComparisons) {
    for (const auto& [to, bytes] : ways)
      code.line("  if ({}) {{ ++at; goto {}; }}", tests_.condition(bytes), label(to));
    return code.line("  {}", otherwise);
  }
  // Mostly it is the one way that needs no other byte than this, or none at all.
  RangeSet all;
  for (auto way = ways.begin(); way != ways.end();) {
    const bool ends_token = states_[way->first].edges.empty() && way->second.is_single();
    if (ends_token)
      code.line("  if ({}) {{ ++at; goto {}; }}", tests_.condition(way->second), label(way->first));
    if (!ends_token) all = all | way->second;
    way = ends_token ? ways.erase(way) : std::next(way);
  }
  if (accept(state).token != 0 && !all.empty())
    code.line("  if (!({})) {{ {} }}", tests_.condition(all), otherwise);
  code.line("  switch (kClasses[text[at]]) {{");
  switches_ = true;
  for (const auto& [to, bytes] : ways) {
    code.cases(keys_of(bytes, [&](auto byte) { return classes_[byte]; }),
               fmt::format("++at; goto {};", label(to)));
  }
  code.line("    default: {}\n  }}", otherwise);
}

void DirectScanner::write(Code& constants, Code& body) {
  write_start(body);
  if (keywords_) write_keywords(body);
  for (std::uint32_t index = 0; index < wanted_.size(); ++index) {
    write_state(body, wanted_[index]);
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
  tests_.write(constants);
  if (switches_) constants.numbers("std::uint8_t", "kClasses", classes_);
  if (!keywords_) return;
  constants.array("Keyword", "kKeywords", keywords_->slots, [](const Keywords::Slot& slot) {
    return fmt::format("{{{:#x}U, {}}}", slot.word, slot.token);
  });
}

}  // namespace readback::emit
