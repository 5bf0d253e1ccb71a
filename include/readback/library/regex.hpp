// Is a regular expression ambiguous, and how badly? What `readback regex` does; see docs/regex.md.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "readback/text/diagnostic.hpp"

namespace readback {

struct RegexOptions {
  bool ignore_case = false;
  bool xml = false;  ///< a content model, whose words are names with a space between them
};

/// Of the number of readings with the length of the word.
enum class RegexGrowth : std::uint8_t { none, finite, polynomial, exponential };

/// The words `prefix`, `repeat` one or more times, `suffix` have ever more readings.
struct RegexPump {
  std::string prefix;
  std::string repeat;
  std::string suffix;
};

struct RegexVerdict {
  bool strongly_unambiguous = true;
  bool weakly_unambiguous = true;
  bool epsilon_normal_form = true;
  bool star_normal_form = true;
  bool deterministic = true;

  RegexGrowth growth = RegexGrowth::none;
  std::uint32_t degree = 0;       ///< of polynomial growth
  std::optional<RegexPump> pump;  ///< for polynomial and exponential growth

  std::optional<std::string> witness;  ///< a shortest word with two readings
  std::vector<std::string> readings;   ///< two of them, described for people

  std::string star_normal_pattern;        ///< the same words, in star normal form
  std::optional<std::string> equivalent;  ///< the same words without the ambiguity, if found
};

struct RegexReport {
  std::string pattern;
  std::uint32_t line = 1;
  std::optional<RegexVerdict> verdict;  ///< none if the pattern is ill-formed or exceeds a limit
  std::vector<Diagnostic> diagnostics;
};

/// `pattern` is in UTF-8. Whatever is wrong with it is reported, not thrown.
RegexReport check_regex(std::string_view pattern, const RegexOptions& options = {});

/// Reports on each line of a file's `content` that is not blank. Diagnostics carry `file_name`.
/// If the content as a whole cannot be read, there is one report, for line 0.
void check_regex_lines(std::string file_name, std::string content, const RegexOptions& options,
                       const std::function<void(const RegexReport&)>& receive);

}  // namespace readback
