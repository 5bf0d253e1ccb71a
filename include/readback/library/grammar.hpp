// Loading a grammar and parsing with it at run time. What `readback parse` does; see
// docs/cmake.md.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "readback/runtime/borrowed_text.hpp"
#include "readback/runtime/print.hpp"
#include "readback/runtime/session.hpp"
#include "readback/runtime/trivia.hpp"
#include "readback/runtime/walk.hpp"
#include "readback/text/diagnostic.hpp"

namespace readback {

using runtime::Error;
using runtime::Node;
using runtime::Options;
using runtime::Result;
using runtime::Tree;
using runtime::Trivia;
using runtime::walk;

struct GrammarOptions {
  std::optional<std::string> start = {};
  std::optional<std::string> notation = {};  ///< as `--notation` takes it; else it is detected
  std::vector<std::filesystem::path> import_paths = {};
  bool allow_conflicts = false;  ///< and leave them to GLR, as `%glr` does
};

/// A grammar with its tables. It never changes, copies share it, and so may threads.
class Grammar {
 public:
  /// Whatever is wrong with the grammar is in its diagnostics, and not thrown.
  static Grammar from_file(const std::filesystem::path& path, const GrammarOptions& options = {});
  static Grammar from_text(std::string text, const GrammarOptions& options = {});

  /// Whether it can parse. There may be warnings all the same.
  bool ok() const;
  const std::vector<Diagnostic>& diagnostics() const;

 private:
  friend class Parser;
  struct Built;

  explicit Grammar(std::shared_ptr<const Built> built) : built_(std::move(built)) {}

  std::shared_ptr<const Built> built_;
};

/// Keeps its memory from call to call. Use one for each thread.
class Parser {
 public:
  explicit Parser(const Grammar& grammar, Options options = {});

  /// `text` is a std::string_view, and must outlive the result's tree; the parser and the grammar
  /// need not. With a grammar that is not ok, the result has an error of the kind `usage`.
  Result parse(runtime::detail::BorrowedText text READBACK_LIFETIMEBOUND);

 private:
  Grammar grammar_;
  runtime::detail::Session session_;
};

}  // namespace readback
