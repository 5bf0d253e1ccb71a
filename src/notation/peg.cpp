#include "notation/peg.hpp"

#include <fmt/format.h>
#include <unicode/uchar.h>

#include <cctype>
#include <utility>

#include "readback/runtime/diagnose.hpp"
#include "text/words.hpp"

namespace readback::notation::peg {
namespace {

bool take_if(Input& input, bool (*test)(char32_t)) {
  if (input.empty()) return false;
  const auto [character, length] = runtime::detail::decode({input.current(), input.size()});
  if (!test(character)) return false;
  input.bump(length);
  return true;
}

}  // namespace

void fail_expecting(const Input& input, std::string_view what) {
  const std::string_view rest(input.current(), input.size());
  if (rest.empty()) {
    // Points after the last thing written, which is where something is missing.
    const std::string_view all(input.begin(), input.current());
    const char* const last = input.begin() + (all.find_last_not_of(" \t\r\n") + 1);
    text::fail(input.span(last, last), "syntax", fmt::format("expected {}, found the end", what));
  }
  const auto is_word = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; };
  const auto word =
      static_cast<std::size_t>(std::ranges::find_if_not(rest, is_word) - rest.begin());
  const auto [character, length] = runtime::detail::decode(rest);
  const std::string_view found = rest.substr(0, std::max(word, length));
  text::fail(input.span(found.data(), found.data() + found.size()), "syntax",
             fmt::format("expected {}, found {}{}", what, runtime::detail::quoted(found),
                         length > 1 ? fmt::format(" (U+{:04X})", std::uint32_t{character}) : ""));
}

void check_nesting(std::size_t depth, text::Span span) {
  text::blame(span, [&] { enforce_limit(depth, limits::kNesting, "levels of nesting"); });
}

bool letter::match(Input& input) {
  return take_if(input,
                 [](char32_t c) { return c == '_' || u_isalpha(static_cast<UChar32>(c)) != 0; });
}

bool accent::match(Input& input) { return take_if(input, text::is_accent); }

regular::Expression with_postfix(regular::Expression body, text::Span whole, char suffix) {
  check_nesting(regular::depth(body) / 4, whole);
  if (suffix == '?') return regular::option(std::move(body), whole);
  return regular::repeat(std::move(body), suffix == '+' ? 1 : 0, regular::kUnbounded, whole);
}

}  // namespace readback::notation::peg
