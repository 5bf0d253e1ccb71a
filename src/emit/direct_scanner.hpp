// The scanner as code: a label for each state.
//
// The code starts at the label `scan` with `at` after the last token, and ends at `scanned` with
// `token`, `start` and `at` set. It knows only the straight way to a token. Wherever a match would
// have to back up, reaches an opener, comes to `safe`, or fails, it hands the token to the
// runtime's scanner.
//
// `safe` lies `kMargin` bytes before the end of the text, and no path reads more than that between
// two comparisons with it.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "emit/bounds_checks.hpp"
#include "emit/byte_tests.hpp"
#include "emit/code.hpp"
#include "emit/keywords.hpp"
#include "emit/shortcuts.hpp"
#include "scanner/scanner.hpp"
#include "support/interner.hpp"

namespace readback::emit {

class DirectScanner {
 public:
  explicit DirectScanner(const scanner::Scanner& scanner);

  /// An expression for the token after the current one. If that is none of `tokens`, it may give
  /// any number that is none of them.
  std::string peek(const std::set<std::uint32_t>& tokens);

  /// Statements that scan the next token in place if it is one of `likely` and has a shortcut, and
  /// else go to `scan`. `then` gives those that follow a token; they must not come to an end.
  std::string scan_in_place(const std::set<std::uint32_t>& likely,
                            const std::function<std::string(std::uint32_t)>& then);

  /// Writes statements to `body`, and then all that they and the peeks need to `constants`.
  void write(Code& constants, Code& body);

 private:
  using Offset = CheckedBlocks::Offset;

  const runtime::detail::Accept& accept(regular::State state) const;
  Branches branches(regular::State state) const { return branches_of(scanner_.tokens, state); }
  void find_blanks();

  // These write all that reads the text or jumps, and keep track of `at`.
  std::string byte(Offset at, std::string_view index = "at");
  std::string skip(Offset& at, const std::string& run, std::size_t branching);
  std::string check(Offset& at);
  std::string leave(Offset at, regular::State state);
  std::string enter(Offset at, regular::State state);

  std::string take(Offset start, const Shortcut& shortcut, std::size_t branching,
                   const std::string& then);
  void write_start();
  void write_keywords();
  void write_state(regular::State state);

  const scanner::Scanner& scanner_;
  const std::vector<regular::Dfa::Node>& states_;
  std::optional<Keywords> keywords_;
  std::vector<std::uint32_t> classes_;  // of the bytes
  bool switches_ = false;               // on those
  CheckedBlocks blocks_;
  std::optional<std::string> blanks_;  // the run that skips white space
  Interner<regular::State> wanted_;
  std::vector<Shortcut> shortcuts_;
  ByteTests tests_;
  std::set<std::uint32_t> tokens_;
};

}  // namespace readback::emit
