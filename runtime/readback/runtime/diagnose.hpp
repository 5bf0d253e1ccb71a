// A syntax error in words, and its line and column.
#ifndef READBACK_RUNTIME_DIAGNOSE_HPP
#define READBACK_RUNTIME_DIAGNOSE_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "place.hpp"
#include "result.hpp"
#include "scanner_tables.hpp"

namespace readback::runtime::detail {

inline std::string quoted(std::string_view text) {
  const std::string shown = abridged(text);
  const char quote = shown.find('"') == std::string::npos ? '"' : '\'';
  return quote + shown + quote;
}

/// Fills in the lines and columns of errors and their notes, in one pass over the text.
READBACK_COLD inline std::vector<Error> located(std::vector<Error> errors, std::string_view text) {
  const auto for_each_remark = [&](auto visit) {
    for (Error& error : errors) {
      visit(error);
      for (Note& note : error.notes) visit(note);
    }
  };
  LineAndColumn place;
  for (std::size_t at = 0;;) {
    std::size_t next = kNoMatch;
    for_each_remark([&](auto& remark) {
      if (remark.span.begin > at) next = std::min(next, remark.span.begin);
      if (remark.span.begin != at) return;
      remark.line = place.line;
      remark.column = place.column;
    });
    if (next == kNoMatch) return errors;
    place = advanced(place, text, std::exchange(at, next), next);
  }
}

/// The bytes at `offset` are not UTF-8.
inline std::string describe_encoding(std::string_view text, std::size_t offset) {
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF"))
    return "the input is UTF-16, and must be UTF-8";
  return "invalid UTF-8 (byte 0x" + hexadecimal(static_cast<unsigned char>(text[offset]), 2) + ")";
}

/// A wrong encoding can cause any error, so the first one tells of it wherever the bytes are.
READBACK_COLD inline void note_encoding(std::string_view text, Error& first) {
  const std::size_t offset = valid_length(text);
  if (offset == text.size()) return;
  std::string words = describe_encoding(text, offset);
  if (first.message.starts_with(words)) return;
  first.message.append("; ").append(words).append(offset < first.span.end ? "" : " further on");
  first.notes.push_back({{offset, offset + 1}, 1, 1, std::move(words)});
}

/// Says what is wrong with text that is no token, and points `error` at it.
READBACK_COLD inline std::string describe_invalid(const Token& token, std::string_view text,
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
  if (length == 0) return describe_encoding(text, stop);
  std::string character = quoted(text.substr(stop, length));
  if (c > 0x7F) character.append(" (U+").append(hexadecimal(c, 4)).append(")");
  if (stop == token.begin) return "unexpected character " + character;
  error.span = {token.begin, error.span.end};
  return "no token starts with " + quoted(text.substr(token.begin, stop - token.begin)) +
         " followed by " + character;
}

READBACK_COLD inline Error describe(const Syntax& syntax, const Token& token, std::string_view text,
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
  return error;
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

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_DIAGNOSE_HPP
