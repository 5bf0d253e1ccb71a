#include "notation/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation {

void Remarks::guess(text::Span span, const std::string& message) {
  const auto [entry, is_new] = guesses_.emplace(message, Guess{span});
  if (!is_new) ++entry->second.others;
}

void Remarks::assume(text::Span span, const std::string& message) {
  if (reading_.document.is_bare_report) guess(span, message);
}

void Remarks::error(text::Span span, std::string message) {
  if (!has_given_up()) add_error(text::error(span, "syntax", std::move(message)));
}

void Remarks::add_error(Diagnostic error) {
  ++error_count_;
  const std::size_t line = error.place.line;
  errors_.emplace(line, std::move(error));
}

void Remarks::deliver() {
  text::Diagnostics all;
  for (const auto& [message, guess] : guesses_) {
    all.push_back(text::warning(guess.first, "guess", message + text::and_so_in(guess.others)));
  }
  for (const auto& entry : errors_) all.push_back(entry.second);
  std::stable_sort(all.begin(), all.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return a.place.line < b.place.line;
  });
  if (has_given_up()) {
    all.push_back(text::file_error(
        reading_.source.name(), "limit",
        fmt::format("stopped after {} errors; if the notation is mistaken, --notation names it",
                    limits::kReadingErrors)));
  }
  append(reading_.diagnostics, all);
}

}  // namespace readback::notation
