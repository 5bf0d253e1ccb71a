#include "emit/shortcuts.hpp"

#include <algorithm>

namespace readback::emit {
namespace {

class ShortcutFinder {
 public:
  explicit ShortcutFinder(const scanner::Scanner& scanner)
      : scanner_(scanner), dfa_(scanner.tokens) {}

  std::vector<Shortcut> run() {
    std::vector<Shortcut> found;
    for (const auto& [state, first] : branches_of(dfa_, 0)) {
      Shortcut shortcut{accept(state).token, state, first};
      if (accept(state).opener_count == 0 && complete(shortcut))
        found.push_back(std::move(shortcut));
    }
    return found;
  }

 private:
  const runtime::detail::Accept& accept(regular::State state) const {
    return scanner_.accepts[dfa_.states[state].colour];
  }
  bool ends_token(regular::State state) const {
    return accept(state).is_plain_token() && dfa_.states[state].edges.empty();
  }

  bool complete(Shortcut& shortcut) {
    Branches ways = branches_of(dfa_, shortcut.state);
    if (!ways.contains(shortcut.state)) return ends_token(shortcut.state);
    shortcut.loop = ways[shortcut.state];
    for (const auto& [to, bytes] : ways) {
      shortcut.further = shortcut.further | bytes;
      if (!bytes.is_single()) continue;
      if (shortcut.token == 0 && ends_token(to)) {
        shortcut.closer = bytes.least();
        shortcut.token = accept(to).token;
        return true;
      }
      if (shortcut.token != 0 && !shortcut.joint) try_joint(shortcut, bytes.least(), to);
    }
    if (shortcut.joint) find_sign(shortcut);
    return accept(shortcut.state).is_plain_token();
  }

  /// The one state to which all of `bytes` lead, or kNone.
  regular::State after_all(regular::State state, const regular::RangeSet& bytes) const {
    for (const auto& [to, own] : branches_of(dfa_, state)) {
      if ((bytes - own).empty()) return to;
    }
    return kNone;
  }

  void try_joint(Shortcut& shortcut, regular::Letter joint, regular::State joined) const {
    const regular::State second = after_all(joined, shortcut.loop);
    if (second == kNone || after_all(second, shortcut.loop) != second ||
        accept(joined).opener_count > 0 ||
        dfa_.states[second].colour != dfa_.states[shortcut.state].colour) {
      return;
    }
    shortcut.joint = joint;
    for (const auto& way : branches_of(dfa_, second))
      shortcut.further = shortcut.further | way.second;
  }

  /// A byte that is no token by itself.
  void find_sign(Shortcut& shortcut) {
    for (const auto& [state, bytes] : branches_of(dfa_, 0)) {
      if (!bytes.is_single() || dfa_.states[state].colour != 0 || signs_.intersects(bytes) ||
          branches_of(dfa_, state).contains(state) ||
          after_all(state, shortcut.first) != shortcut.state) {
        continue;
      }
      signs_ = signs_ | bytes;
      shortcut.sign = bytes.least();
      return;
    }
  }

  const scanner::Scanner& scanner_;
  const regular::Dfa& dfa_;
  regular::RangeSet signs_;
};

}  // namespace

Branches branches_of(const regular::Dfa& dfa, regular::State state) {
  Branches result;
  for (const auto& [range, to] : dfa.states[state].edges) {
    result[to] = result[to] | regular::RangeSet(range.low, range.high);
  }
  return result;
}

std::vector<Shortcut> find_shortcuts(const scanner::Scanner& scanner) {
  return ShortcutFinder(scanner).run();
}

}  // namespace readback::emit
