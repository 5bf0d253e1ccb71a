// Finds where the tokens in a stretch of text end, with no branch that depends on them.
//
// Each look-up in the table waits for the one before. So three parts of the stretch are scanned
// side by side, the later ones on the guess that a token starts at a line end. A wrong guess costs
// only the time for that part.
#ifndef READBACK_RUNTIME_CUTS_HPP
#define READBACK_RUNTIME_CUTS_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "compiler.hpp"
#include "scanner_tables.hpp"

namespace readback::runtime::detail {

class Cuts {
 public:
  static constexpr std::size_t kMostBytes = 4096;

  struct Cut {
    std::uint32_t end;
    std::uint32_t state;  ///< that the token ends in
  };

  /// A token starts at `begin`, and the stretch ends where `text` does.
  Cuts(const ByteAutomaton& automaton, std::string_view text, std::size_t begin)
      : automaton_(automaton), text_(text) {
    const std::size_t third = (text.size() - begin) / 3;
    const std::size_t middle =
        third < kLeastPart ? kNoMatch : text.find('\n', begin + third - kLeastPart / 2);
    const std::size_t last =
        middle == kNoMatch ? kNoMatch : text.find('\n', middle + third - kLeastPart / 2);
    Scan all{begin, 1, cuts_};
    if (last != kNoMatch) {
      Scan second{middle, 1, cuts_ + (middle - begin) + 1};
      Scan final{last, 1, cuts_ + (last - begin) + 2};
      const Cut* const firsts[] = {second.out, final.out};
      side_by_side(all, second, final,
                   std::min({middle - begin, last - middle, text.size() - last}));
      join(all, middle, second, firsts[0]);
      join(all, last, final, firsts[1]);
    }
    go_on(all, text.size());
    end_ = all.out;
    is_stuck_ = all.at < text.size();
  }

  std::span<const Cut> all() const { return {cuts_, end_}; }
  /// Whether the token after the last cut backs up, has an opener, or is none.
  bool is_stuck() const { return is_stuck_; }

 private:
  static constexpr std::size_t kLeastPart = 32;

  struct Scan {
    std::size_t at;
    std::size_t state;
    Cut* out;

    /// Returns false, and stays where it is, if it is stuck.
    READBACK_ALWAYS_INLINE bool step(const ByteAutomaton& automaton, const char* text) {
      const std::size_t to = automaton.column(text[at])[state];
      if (to < automaton.first_plain) [[unlikely]]
        return false;
      out->end = static_cast<std::uint32_t>(at);
      out->state = static_cast<std::uint32_t>(state);
      out += (automaton.first_copy - std::uint64_t{1} - to) >> 63;  // 1 for a copy
      ++at;
      state = to;
      return true;
    }
  };

  void side_by_side(Scan& first, Scan& second, Scan& final, std::size_t bytes) const {
    const ByteAutomaton automaton = automaton_;
    const char* const text = text_.data();
    Scan a = first;
    Scan b = second;
    Scan c = final;
    for (const std::size_t end = a.at + bytes; a.at < end;) {
      if (!a.step(automaton, text) || !b.step(automaton, text) || !c.step(automaton, text)) break;
    }
    first = a;
    second = b;
    final = c;
  }

  void go_on(Scan& scan, std::size_t end) const {
    const ByteAutomaton automaton = automaton_;
    const char* const text = text_.data();
    Scan local = scan;
    while (local.at < end && local.step(automaton, text)) {
    }
    scan = local;
  }

  /// Takes over what `guess` has found from `start` on, if that was right.
  void join(Scan& all, std::size_t start, const Scan& guess, const Cut* first) const {
    go_on(all, start);
    if (all.at != start || guess.at == start || !all.step(automaton_, text_.data())) return;
    if (all.state < automaton_.first_copy && all.state != automaton_.step(1, text_[start])) return;
    all = {guess.at, guess.state, std::copy(first, static_cast<const Cut*>(guess.out), all.out)};
  }

  const ByteAutomaton& automaton_;
  std::string_view text_;
  Cut cuts_[kMostBytes + 3];
  const Cut* end_ = cuts_;
  bool is_stuck_ = false;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_CUTS_HPP
