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
template <char Quote>
struct quoted      : seq<one<Quote>, until<one<Quote>, sor<seq<one<'\\'>, any>, not_line_end>>> {};
struct c_literal   : sor<quoted<'"'>, quoted<'\''>> {};
struct translation : seq<sign<"_(">, quoted<'"'>, one<')'>> {};
struct symbol_name : seq<sor<letter, one<'.'>>, star<sor<letter, digit, one<'.', '-'>>>> {};
struct directive   : seq<one<'%'>, sor<one<'%'>, symbol_name>> {};
struct prologue    : seq<sign<"%{">, until<sign<"%}">>> {};
struct reference   : seq<one<'['>, star<blank>, symbol_name, star<blank>, one<']'>> {};
struct type_tag    : seq<one<'<'>, until<seq<one<'>'>, not_at<star<blank>, one<'>', '*', '&', ','>>,
                                             not_at<sign<"::">>>,
                                         sor<sign<"->">, not_line_end>>> {};
/// What code may hold without its braces counting. A number may have ' between its digits.
struct opaque      : sor<c_literal, seq<sign<"/*">, until<sor<sign<"*/">, eof>>>, slash_comment,
                         seq<digit, star<opt<one<'\''>>, alnum>>, identifier> {};
// clang-format on

std::size_t braced_code(text::Span rest) {
  const std::uint32_t start = rest.begin;
  if (rest.text().starts_with("%?{")) rest.begin += 2;
  if (!rest.text().starts_with('{')) return 0;
  for (std::size_t depth = 0; rest.begin < rest.end;) {
    const char c = rest.text().front();
    rest.begin += static_cast<std::uint32_t>(std::max<std::size_t>(length_of<opaque>(rest), 1));
    if (c == '{') ++depth;
    if (c == '}' && --depth == 0) return rest.begin - start;
  }
  return 0;
}

std::vector<Shape> all() {
  using Kind = Mark::Kind;
  return {shape<white_space>(Kind::blank),
          shape<sor<c_comment, slash_comment>>(Kind::comment),
          shape<seq<sign<"#line ">, rest_of_line>>(Kind::comment, Shape::Where::line_start),
          shape<sor<c_literal, translation>>(Kind::literal),
          shape<symbol_name>(Kind::name),
          shape<one<'|'>>(Kind::bar),
          shape<one<':'>>(Kind::defines),
          shape<one<';'>>(Kind::terminator),
          shape<one<',', '='>>(Kind::comma),
          shape<directive>(Kind::directive),
          shape<seq<digit, star<alnum>>>(Kind::number),
          shape<prologue>(Kind::code),
          {Kind::code, braced_code},
          shape<sor<type_tag, reference>>(Kind::tag),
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
  if (meaning.empty()) text::fail(literal.span, "syntax", "a literal cannot be empty");
  return meaning;
}

}  // namespace readback::notation
