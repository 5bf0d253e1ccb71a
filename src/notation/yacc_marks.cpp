#include "notation/yacc_marks.hpp"

#include <algorithm>
#include <charconv>

#include "notation/shapes.hpp"
#include "regular/unicode.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace yacc_syntax {
namespace {

using namespace shapes;  // NOLINT(google-build-using-namespace)

// clang-format off
struct splice      : seq<one<'\\'>, star<blank>, sor<sign<"\r\n">, one<'\n', '\r'>>> {};
template <char Quote>
struct quoted      : seq<one<Quote>, until<one<Quote>, sor<splice, seq<one<'\\'>, any>, not_line_end>>> {};
struct c_literal   : sor<quoted<'"'>, quoted<'\''>> {};
struct translation : seq<sign<"_(">, quoted<'"'>, one<')'>> {};
struct symbol_name : seq<sor<letter, one<'.'>>, star<sor<letter, digit, one<'.', '-'>>>> {};
struct directive   : seq<one<'%'>, sor<one<'%'>, symbol_name>> {};
struct gap         : star<sor<white_space, c_comment, slash_comment>> {};
struct reference   : seq<one<'['>, gap, symbol_name, gap, one<']'>> {};
/// What code may hold without its brackets counting. A number may have ' between its digits.
struct opaque      : sor<c_literal, seq<sign<"/*">, until<sor<sign<"*/">, eof>>>,
                         seq<sign<"//">, star<sor<splice, not_line_end>>>,
                         seq<digit, star<opt<one<'\''>>, alnum>>, identifier, sign<"<<">> {};
struct prologue    : seq<sign<"%{">, until<sign<"%}">, sor<opaque, any>>> {};
struct code_start  : seq<opt<sign<"%?">, opt<white_space>>, one<'{'>> {};
// clang-format on

/// The length of what `Start` opens, up to the `Closer` that matches it; or 0.
template <class Start, class Opaque, class Opener, class Closer>
std::size_t nested(text::Span rest) {
  const std::uint32_t start = rest.begin;
  const auto passes = [&](std::size_t length) {
    rest.begin += static_cast<std::uint32_t>(length);
    return length > 0;
  };
  if (!passes(length_of<Start>(rest))) return 0;
  for (std::size_t depth = 1; rest.begin < rest.end;) {
    if (passes(length_of<Opaque>(rest))) continue;
    if (passes(length_of<Opener>(rest))) {
      ++depth;
    } else if (!passes(length_of<Closer>(rest))) {
      passes(1);
    } else if (--depth == 0) {
      return rest.begin - start;
    }
  }
  return 0;
}

/// Bison lets a type run over lines. It must not run into the next declaration or rule, so that a
/// missing `>` is told where it is.
std::size_t type_tag(text::Span rest) {
  constexpr std::uint32_t kLongest = 2000;
  rest.end = std::min(rest.end, rest.begin + kLongest);
  const std::size_t length = nested<one<'<'>, sign<"->">, one<'<'>, one<'>'>>(rest);
  return rest.text().substr(0, length).find("\n%") == std::string_view::npos ? length : 0;
}

std::vector<Shape> all() {
  using Kind = Mark::Kind;
  return {shape<sor<white_space, one<','>>>(Kind::blank),
          shape<sor<c_comment, slash_comment>>(Kind::comment),
          shape<seq<sign<"#line ">, rest_of_line>>(Kind::comment, Shape::Where::line_start),
          shape<sor<c_literal, translation>>(Kind::literal),
          shape<symbol_name>(Kind::name),
          shape<one<'|'>>(Kind::bar),
          shape<one<':'>>(Kind::defines),
          shape<one<';'>>(Kind::terminator),
          shape<one<'='>>(Kind::comma),
          shape<directive>(Kind::directive),
          shape<seq<digit, star<alnum>>>(Kind::number),
          shape<prologue>(Kind::code),
          {Kind::code, nested<code_start, opaque, signs<"{", "<%">, signs<"}", "%>">>},
          {Kind::tag, type_tag},
          shape<reference>(Kind::tag),
          shape<seq<signs<"/*", "%{", "{">, rest_of_file>>(Kind::unclosed),
          shape<seq<one<'"', '\'', '<'>, rest_of_line>>(Kind::stray)};
}

}  // namespace
}  // namespace yacc_syntax

std::vector<Mark> scan_yacc(const text::Source& source) {
  std::vector<Mark> marks = scan(source.all(), yacc_syntax::all());
  int dividers = 0;
  const auto epilogue = std::ranges::find_if(
      marks, [&](const Mark& mark) { return mark.text() == "%%" && ++dividers == 2; });
  marks.erase(epilogue, marks.end());
  return marks;
}

std::string unescaped(const Mark& literal) {
  constexpr std::string_view kLetters = "abfnrtv\\'\"?";
  constexpr std::string_view kMeanings = "\a\b\f\n\r\t\v\\'\"?";
  const std::size_t margin = literal.text().starts_with('_') ? 2 : 1;
  std::string_view rest = literal.text().substr(0, literal.text().size() - margin);
  rest.remove_prefix(2 * margin - 1);
  std::string meaning;
  for (std::size_t at = rest.find('\\'); at != std::string_view::npos; at = rest.find('\\')) {
    meaning += rest.substr(0, at);
    const char letter = rest[at + 1];
    if (const std::size_t simple = kLetters.find(letter); simple != std::string_view::npos) {
      meaning += kMeanings[simple];
      rest.remove_prefix(at + 2);
      continue;
    }
    const bool is_hex = letter == 'x' || letter == 'u' || letter == 'U';
    rest.remove_prefix(at + (is_hex ? 2 : 1));
    const std::string_view digits = rest.substr(0, !is_hex ? 3 : (letter == 'u' ? 4 : 8));
    regular::Letter value = kNone;
    const char* const end =
        std::from_chars(digits.data(), digits.data() + digits.size(), value, is_hex ? 16 : 8).ptr;
    if (!regular::all_characters().contains(value)) {
      text::fail(literal.span, "syntax", "this literal has an escape that is no character");
    }
    meaning += text::to_utf8(value);
    rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
  }
  meaning += rest;
  return meaning;
}

}  // namespace readback::notation
