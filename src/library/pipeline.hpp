// The way from a grammar's text to its parser. Each stage is a value made from earlier ones.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "cfg/representation.hpp"
#include "ll/table.hpp"
#include "lr/construct.hpp"
#include "notation/load.hpp"
#include "scanner/scanner.hpp"
#include "text/report.hpp"

namespace readback::library {

struct Settings {
  notation::LoadOptions load;
  std::optional<std::string> start;
  cfg::RightParts right_parts = cfg::RightParts::glushkov;
  bool predictive = false;  ///< LL(1), and then `construction` has no say
  bool general = false;     ///< GLR takes the conflicts, as if the grammar said `%glr`
  lr::Construction construction;
  Budget budget;
  bool check_directives = true;  ///< whether to search for what the warnings about them need
};

/// A grammar's file, or with `content` a text that goes by that name.
struct GrammarFile {
  std::filesystem::path path;
  std::optional<std::string> content;
};

enum class Stage : std::uint8_t { grammar, representation, parser };

enum class Verdict : std::uint8_t {
  sound,     ///< no stage has an objection
  findings,  ///< there are conflicts or ambiguous right parts
  failed,    ///< a stage could not be built, and the later ones are absent
};

struct Analysis {
  Analysis() = default;
  // Spans point into `sources`, which a copy would leave behind.
  Analysis(Analysis&&) = default;             // NOLINT(performance-noexcept-move-constructor)
  Analysis& operator=(Analysis&&) = default;  // NOLINT(performance-noexcept-move-constructor)

  Verdict verdict = Verdict::failed;
  text::Diagnostics diagnostics;
  text::Sources sources;
  cfg::RightParts right_parts = cfg::RightParts::glushkov;
  std::optional<grammar::Document> document;
  std::optional<grammar::Grammar> grammar;
  std::optional<scanner::Scanner> scanner;
  std::optional<cfg::Grammar> representation;
  std::optional<lr::Parser> parser;
  std::optional<ll::Table> table;  ///< in place of `parser`, if the settings are predictive

  /// Whether the parser has conflicts. If the verdict is sound all the same, they are GLR's.
  bool has_conflicts() const { return parser && parser->decisions.has_conflicts(); }
};

/// Builds the stages up to `last`. Whatever is wrong with the grammar is in the diagnostics.
Analysis analyse(const GrammarFile& file, const Settings& settings, Stage last = Stage::parser);

}  // namespace readback::library
