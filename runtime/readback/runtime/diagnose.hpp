// Finds a syntax error's place and the exact set of tokens that could have come there.
//
// By the time a parser fails it may have reduced on the strength of the bad token, and so lost
// continuations. So the input is run again up to the last configuration that cannot have seen that
// token, and each token is tried from there. Correct input pays nothing for this.
#ifndef READBACK_RUNTIME_DIAGNOSE_HPP
#define READBACK_RUNTIME_DIAGNOSE_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "place.hpp"
#include "progress.hpp"
#include "result.hpp"

namespace readback::runtime::detail {

/// Whether `driver` can shift the first `count` of `tokens`, for some choice of those after them.
/// `copy` lends its memory, for a stack may be very deep.
template <class Driver>
bool can_shift(const Driver& driver, Driver& copy, std::vector<std::uint32_t>& tokens,
               std::size_t count, std::uint32_t token_count) {
  copy = driver;
  Recogniser recogniser;
  bool guessed = false;
  Progress progress = Progress::shifted;
  for (std::size_t at = 0; at < count && progress == Progress::shifted; ++at) {
    const auto ahead = [&](std::size_t distance) {
      if (at + distance < tokens.size()) return tokens[at + distance];
      guessed = guessed || tokens.back() != kEndOfInput;
      return kEndOfInput;
    };
    progress = copy.advance(ahead, recogniser);
  }
  bool possible = progress != Progress::failed;
  for (std::uint32_t next = 1; guessed && !possible && next < token_count; ++next) {
    tokens.push_back(next);
    possible = can_shift(driver, copy, tokens, count, token_count);
    tokens.pop_back();
  }
  return possible;
}

inline std::string quoted(std::string_view text) {
  const std::string shown = abridged(text);
  const char quote = shown.find('"') == std::string::npos ? '"' : '\'';
  return quote + shown + quote;
}

/// Fills in the line and column of an error or a note.
template <class Remark>
Remark located(Remark error, std::string_view text) {
  const Line line = line_at(text, error.span.begin);
  error.line = line.number;
  error.column = 1 + count_characters(text.substr(line.start, error.span.begin - line.start));
  return error;
}

/// Says what is wrong with text that is no token, and points `error` at it.
[[gnu::cold]] inline std::string describe_invalid(const Token& token, std::string_view text,
                                                  Error& error) {
  const std::string_view so_far = text.substr(token.begin, token.end - token.begin);
  if (token.fault == Fault::unclosed) return quoted(so_far) + " is never closed";
  if (token.fault == Fault::dedent) return "no enclosing block has this indentation";
  if (token.fault == Fault::unknown) return "the scanner gave no known token for " + quoted(so_far);
  if (token.fault == Fault::misplaced)
    return "the scanner's next token is out of order or outside the text";

  const std::size_t stop = token.begin + valid_length(so_far);
  if (stop == text.size()) return "the input ends inside the token " + quoted(so_far);
  const auto [c, length] = decode(text.substr(stop));
  error.span = {stop, stop + std::max<std::size_t>(length, 1)};
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    return "the input is UTF-16, and must be UTF-8";
  }
  if (length == 0) {
    return "invalid UTF-8 (byte 0x" + hexadecimal(static_cast<unsigned char>(text[stop]), 2) + ")";
  }
  std::string character = quoted(text.substr(stop, length));
  if (c > 0x7F) character.append(" (U+").append(hexadecimal(c, 4)).append(")");
  if (stop == token.begin) return "unexpected character " + character;
  error.span = {token.begin, error.span.end};
  return "no token starts with " + quoted(text.substr(token.begin, stop - token.begin)) +
         " followed by " + character;
}

[[gnu::cold]] inline Error describe(const Syntax& syntax, const Token& token, std::string_view text,
                                    std::vector<std::string> expected) {
  Error error;
  error.span = {token.begin, token.end};
  if (token.fault != Fault::none) {
    error.message = describe_invalid(token, text, error);
  } else {
    const SymbolInfo& symbol = syntax.symbols[token.kind];
    append_visibly(error.message = "unexpected ", symbol.name);
    if (token.end > token.begin && symbol.form == Form::token) {
      error.message.append(" ").append(quoted(text.substr(token.begin, token.end - token.begin)));
    }
  }
  for (std::size_t i = 0; i < expected.size(); ++i) {
    error.message += i == 0 ? "; expected " : i + 1 < expected.size() ? ", " : " or ";
    append_visibly(error.message, expected[i]);
  }
  error.expected = std::move(expected);
  return located(std::move(error), text);
}

/// Those for which `fits` holds, the end of the input last.
template <class Fits>
std::vector<std::string> names_of_tokens(const Syntax& syntax, Fits fits) {
  std::vector<std::string> names;
  for (std::uint32_t i = 1; i <= syntax.token_count; ++i) {
    const std::uint32_t kind = i % syntax.token_count;
    if (fits(kind)) names.emplace_back(syntax.symbols[kind].name);
  }
  return names;
}

/// The first error in `tokens`, which `driver` does not accept. Both are fresh.
template <class Driver>
[[gnu::cold]] Error diagnose(const Syntax& syntax, Driver driver, TokenStream tokens) {
  Recogniser recogniser;
  std::size_t shifted = 0;
  Driver scout = driver;
  for (TokenStream rest = tokens; scout.advance(rest, recogniser) == Progress::shifted; ++shifted) {
    rest.advance();
  }
  for (std::size_t at = 0; at + driver.lookahead() <= shifted; ++at) {
    driver.advance(tokens, recogniser);
    tokens.advance();
  }

  std::vector<std::uint32_t> window;
  const auto fits = [&](std::uint32_t kind) {
    window.back() = kind;
    return kind != syntax.token_count &&
           can_shift(driver, scout, window, window.size(), syntax.token_count);
  };
  for (window.emplace_back(); fits(tokens(0)) && tokens(0) != kEndOfInput; window.emplace_back()) {
    tokens.advance();
  }
  return describe(syntax, tokens.current(), tokens.text(), names_of_tokens(syntax, fits));
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_DIAGNOSE_HPP
