// The scanner as code: a label for each state.
//
// The code starts at the label `scan` with `at` after the last token, and ends at `scanned` with
// `token`, `start` and `at` set. It knows only the straight way to a token. Wherever a match would
// have to back up, reaches an opener, comes to `safe`, or fails, it hands the token to the
// runtime's scanner.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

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
  const runtime::detail::Accept& accept(regular::State state) const;
  Branches branches(regular::State state) const { return branches_of(scanner_.tokens, state); }
  void place_checks();
  void find_blanks();

  std::string exit_label(regular::State state);
  std::string label(regular::State state);
  std::string take(const Shortcut& shortcut, std::size_t branching, const std::string& then);

  void write_start(Code& code);
  void write_keywords(Code& code);
  void write_state(Code& code, regular::State state);

  const scanner::Scanner& scanner_;
  const std::vector<regular::Dfa::Node>& states_;
  std::optional<Keywords> keywords_;
  std::vector<std::uint32_t> classes_;  // of the bytes
  bool switches_ = false;               // on those
  Graph moves_;
  std::vector<bool> checks_;           // whether a state looks for the end of the text
  std::optional<std::string> blanks_;  // the run that skips white space
  Interner<regular::State> wanted_;
  std::vector<Shortcut> shortcuts_;
  ByteTests tests_;
  std::set<std::uint32_t> tokens_;
};

}  // namespace readback::emit
