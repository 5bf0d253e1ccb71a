#include "notation/dialect.hpp"

#include "notation/quotes.hpp"
#include "notation/shapes.hpp"
#include "support/sorted.hpp"

namespace readback::notation {
namespace printed_syntax {
namespace {

using namespace shapes;  // NOLINT(google-build-using-namespace)
using Kind = Mark::Kind;
using Where = Shape::Where;

// clang-format off
struct line_end      : seq<star<blank>, at<sor<one<'\n', '\r'>, eof>>> {};
struct name_part     : sor<letter, digit, accent> {};
struct name          : seq<letter, star<opt<one<'-'>>, name_part>> {};
struct dotted_name   : seq<letter, star<opt<one<'-', '.'>>, name_part>> {};
struct primed_name   : seq<name, star<signs<"'", "′", "’">>> {};
struct angle_open    : signs<"<", "⟨", "\u2329", "\u3008"> {};
struct angle_close   : signs<">", "⟩", "\u232A", "\u3009"> {};
struct angle_words   : seq<name_part, star<not_at<sor<angle_open, angle_close>>, not_one<'|', '\n', '\r'>>> {};
struct angle_name    : seq<angle_open, sor<angle_words, seq<plus<blank>, plus<name, star<blank>>>>, angle_close> {};
struct number        : list<plus<digit>, one<'.'>> {};
struct empty         : seq<signs<"ε", "ϵ", "λ", "Λ", "%empty">, not_at<name_part>> {};
struct ellipsis      : signs<"…", "⋯", "...", ". . .", ".."> {};
struct any_sign      : signs<"::=", "::", ":=", ":", "-->", "->", "→", "⟶", "=>", "⇒", "⩴", "≔", "="> {};

struct clause        : seq<opt<upper, opt<one<'.'>>>, number, star<lower>> {};
struct head          : seq<sor<angle_name, list<dotted_name, plus<blank>>>, star<space>, sor<any_sign, one<'>'>>> {};
struct lone_number   : seq<one<'['>, clause, one<']'>, at<white_space, head>> {};
struct rule_number   : seq<sor<seq<one<'['>, clause, one<']'>, not_at<line_end>, at<opt<white_space>, head>>,
                               seq<sor<seq<one<'('>, clause, one<')'>>,
                                       seq<not_at<upper, digit>, clause, opt<one<'.', ')', ':'>>>>,
                                   at<plus<blank>, head>>>> {};
struct margin_sign   : seq<one<'$'>, at<blank>> {};
struct note_rest     : seq<star<not_one<'[', ']', '\n', '\r'>>, one<']'>> {};
struct constraint    : seq<one<'['>, star<blank>, signs<"WFC:", "wfc:", "VC:", "vc:">, note_rest> {};
struct note_label    : seq<one<'['>, star<blank>, rep_min<2, alpha>, one<':'>, plus<blank>> {};
/// A note that could not well be a class.
struct evident_note  : seq<note_label, at<alnum, sor<alnum, one<'.', ' '>>>, note_rest,
                           not_at<one<'?', '*', '+'>>> {};
struct margin_number : seq<one<'('>, clause, one<')'>, line_end> {};
struct furniture     : sor<seq<sign<"```">, star<alpha>, line_end>,
                           seq<rep_min<4, one<'-', '=', '_', '*', '~'>>, line_end>,
                           seq<sign<"RFC ">, plus<digit>, sign<"  ">, rest_of_line>,
                           seq<upper, until<sign<"  [Page ">, not_line_end>, plus<digit>, one<']'>>> {};

struct code_point    : seq<sign<"#x">, plus<xdigit>> {};
struct class_rest    : seq<plus<not_one<']', '\n', '\r'>>, one<']'>> {};
struct any_class     : seq<one<'['>, class_rest> {};
template <class End>
struct between       : seq<End, one<'-'>, End> {};
struct plain_range   : sor<between<digit>, between<lower>, between<upper>> {};
struct class_filler  : star<one<'_', '-', '+', '.', '$'>> {};
/// A class that could not be taken for an option.
struct evident_class : seq<one<'['>, sor<seq<at<sor<signs<"^", "#x">, seq<one<'#'>, digit, rep<3, xdigit>>>>, class_rest>,
                                         seq<class_filler, plus<plain_range, class_filler>, one<']'>>>> {};
struct special       : seq<one<'?'>, until<one<'?'>, not_at<one<';'>, line_end>, any>> {};
struct times         : seq<plus<digit>, star<blank>, one<'*'>> {};
struct abnf_count    : sor<seq<star<digit>, one<'*'>, star<digit>>,
                           seq<plus<digit>, not_at<one<'.'>>>> {};
struct abnf_values   : seq<one<'%'>, one<'b', 'd', 'x', 'B', 'D', 'X'>, list<plus<alnum>, one<'.', '-'>>> {};
struct next_rule     : seq<one<'\n'>, star<blank>, name, star<blank>, one<'='>> {};
struct abnf_prose    : seq<one<'<'>, sor<until<one<'>'>, not_line_end>,
                                         until<one<'>'>, not_at<next_rule>, not_one<'<'>>>> {};
/// A block comment that could not be taken for signs of the notation.
template <Words Open, Words Close>
struct open_comment  : seq<sign<Open>, space, until<sign<Close>, not_at<sign<Open>, space>, any>> {};
struct open_comments : sor<open_comment<"/*", "*/">, open_comment<"(*", "*)">> {};
/// What is a comment in some notation, and in the others starts no rule that detection needs.
struct any_remark    : seq<sor<signs<"//", "-- ">, seq<not_at<code_point>, one<'#'>>,
                               seq<one<';'>, star<blank>, not_at<sor<line_end, signs<"(*", "/*">>>>>,
                           rest_of_line> {};
struct operator_part : seq<not_at<sor<white_space, name_part, angle_name, one<'|', '(', ')', '[', ']', '{', '}', ',', ';'>>>,
                           utf8::any> {};
// clang-format on

std::size_t literal(text::Span rest) { return quotation(rest.text()).length; }

/// Where most terminals are bare, quotes around a name or a blank are terminals themselves.
std::size_t lone_literal(text::Span rest) {
  const auto [length, content] = quotation(rest.text());
  const bool holds_more = content.size() > 2 && content.find_first_of(" <") != std::string::npos;
  return holds_more ? 0 : length;
}

std::size_t abnf_literal(text::Span rest) {
  const std::size_t prefix = length_of<seq<one<'%'>, one<'s', 'i', 'S', 'I'>>>(rest);
  const std::size_t length = quotation(rest.text().substr(prefix)).length;
  return length == 0 ? 0 : prefix + length;
}

/// Comments nest, but not by way of a bracket in quotes.
std::size_t pascal_comment(text::Span rest) {
  const std::string_view text = rest.text();
  if (!text.starts_with("(*")) return 0;
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size();) {
    const auto [length, content] = quotation(text.substr(at, std::string_view("“(*”").size()));
    const std::string_view pair = text.substr(at, 2);
    if (content == "(*" || content == "*)") {
      at += length;
    } else if (pair == "(*" || pair == "*)") {
      at += 2;
      depth = pair == "(*" ? depth + 1 : depth - 1;
      if (depth == 0) return at;
    } else {
      ++at;
    }
  }
  return 0;
}

std::vector<Shape> layout() {
  return {shape<white_space>(Kind::blank), shape<furniture>(Kind::furniture, Where::line_start),
          shape<sor<rule_number, margin_sign>>(Kind::rule_number, Where::line_start),
          shape<lone_number>(Kind::rule_number, Where::between_rules)};
}

std::vector<Shape> block_comments() {
  return {{Kind::comment, pascal_comment},
          shape<c_comment>(Kind::comment),
          shape<seq<signs<"(*", "/*">, rest_of_file>>(Kind::unclosed)};
}

std::vector<Shape> wirth() {
  return {shape<slash_comment>(Kind::comment), shape<one<'='>>(Kind::defines),
          shape<ellipsis>(Kind::ellipsis), shape<one<'.', ';'>>(Kind::terminator)};
}

std::vector<Shape> iso() {
  return {shape<one<'='>>(Kind::defines),
          shape<one<'>'>>(Kind::extends),
          shape<signs<"(/", "(:">>(Kind::open),
          shape<signs<"/)", ":)">>(Kind::close),
          shape<slash_comment>(Kind::comment),
          shape<one<'/', '!'>>(Kind::bar),
          shape<special>(Kind::prose, Where::detached),
          shape<times>(Kind::count),
          shape<ellipsis>(Kind::ellipsis),
          shape<one<'.', ';'>>(Kind::terminator)};
}

std::vector<Shape> w3c() {
  return {shape<constraint>(Kind::side_note),
          shape<evident_note>(Kind::side_note, Where::after_item),
          shape<slash_comment>(Kind::comment),
          shape<sign<"::=">>(Kind::defines),
          shape<sor<code_point, any_class>>(Kind::characters),
          shape<seq<one<'['>, rest_of_line>>(Kind::stray),
          shape<one<']', '{', '}'>>(Kind::stray),
          shape<ellipsis>(Kind::ellipsis),
          shape<dotted_name>(Kind::name)};
}

std::vector<Shape> abnf() {
  return {shape<seq<one<';'>, rest_of_line>>(Kind::comment),
          shape<open_comments>(Kind::comment, Where::line_start),
          shape<sign<"=/">>(Kind::extends),
          shape<one<'='>>(Kind::defines),
          shape<one<'/'>>(Kind::bar),
          {Kind::literal, abnf_literal},
          shape<abnf_values>(Kind::values),
          shape<abnf_prose>(Kind::prose),
          shape<abnf_count>(Kind::count),
          shape<seq<letter, star<sor<name_part, one<'-'>>>>>(Kind::name),
          shape<one<'{', '}', '+', '?', '-', ','>>(Kind::stray)};
}

std::vector<Shape> pgen() {
  return {shape<seq<one<'#'>, rest_of_line>>(Kind::comment), shape<one<':'>>(Kind::defines),
          shape<ellipsis>(Kind::ellipsis), shape<one<'{', '}'>>(Kind::stray)};
}

std::vector<Shape> bnf() {
  return {shape<any_sign>(Kind::defines),
          shape<sor<constraint, seq<note_label, note_rest>>>(Kind::side_note),
          shape<margin_number>(Kind::side_note, Where::detached),
          shape<sor<code_point, evident_class>>(Kind::characters),
          shape<seq<signs<"//", "# ", "-- ">, rest_of_line>>(Kind::comment),
          shape<seq<one<'#'>, rest_of_line>>(Kind::comment, Where::line_start),
          shape<angle_name>(Kind::angle_name),
          shape<ellipsis>(Kind::ellipsis),
          shape<one<'.', ';'>>(Kind::terminator)};
}

std::vector<Shape> bare_bnf() {
  return {shape<open_comments>(Kind::comment),
          shape<seq<signs<"//", "# ", "-- ">, rest_of_line>>(Kind::comment, Where::line_start),
          shape<sign<"::=">>(Kind::defines),
          shape<seq<any_sign, not_at<one<'=', '>'>>>>(Kind::defines),
          shape<angle_name>(Kind::angle_name),
          shape<sor<code_point, evident_class>>(Kind::characters),
          {Kind::literal, lone_literal},
          shape<seq<signs<"…", "⋯", "...">, not_at<one<'.'>>>>(Kind::ellipsis),
          shape<empty>(Kind::empty),
          shape<primed_name>(Kind::name),
          shape<sor<plus<operator_part>, number, signs<"||", ",", ";">>>(Kind::terminal)};
}

std::vector<Shape> common() {
  return {{Kind::literal, literal},
          shape<empty>(Kind::empty),
          shape<name>(Kind::name),
          shape<number>(Kind::number),
          shape<signs<"|", "¦", "∣", "│">>(Kind::bar),
          shape<one<'(', '[', '{'>>(Kind::open),
          shape<one<')', ']', '}'>>(Kind::close),
          shape<one<'?', '*', '+'>>(Kind::postfix),
          shape<signs<"-", "−", "–">>(Kind::minus),
          shape<one<','>>(Kind::comma)};
}

std::vector<Shape> particular(const Dialect& dialect) {
  switch (dialect.notation) {
    case Notation::iso: return iso();
    case Notation::w3c: return w3c();
    case Notation::abnf: return abnf();
    case Notation::pgen: return pgen();
    case Notation::bnf: return dialect.has_bare_terminals ? bare_bnf() : bnf();
    default: return wirth();
  }
}

}  // namespace
}  // namespace printed_syntax

std::vector<Mark> scan(const text::Source& source, const Dialect& dialect) {
  std::vector<Shape> all = printed_syntax::layout();
  if (!dialect.is(Notation::abnf, Notation::pgen) && !dialect.has_bare_terminals) {
    append(all, printed_syntax::block_comments());
  }
  append(all, printed_syntax::particular(dialect));
  append(all, printed_syntax::common());
  std::vector<Mark> marks = scan(source.all(), all);
  for (Mark& mark : marks) {
    if (mark.is(Mark::Kind::defines) && !dialect.sign.empty() && mark.text() != dialect.sign) {
      mark.kind = dialect.has_bare_terminals ? Mark::Kind::terminal : Mark::Kind::stray;
    }
  }
  return marks;
}

std::vector<Mark> survey(const text::Source& source) {
  using namespace printed_syntax;  // NOLINT(google-build-using-namespace)
  std::vector<Shape> all = layout();
  all.push_back(shape<seq<one<';', '#'>, rest_of_line>>(Kind::comment, Where::line_start));
  all.push_back(shape<any_remark>(Kind::comment));
  append(all, block_comments());
  append(all, std::vector{shape<any_sign>(Kind::defines), shape<angle_name>(Kind::angle_name),
                          shape<seq<one<'%'>, sor<one<'%'>, plus<alnum>>>>(Kind::directive),
                          shape<one<'.', ';'>>(Kind::terminator)});
  append(all, common());
  return scan(source.all(), all);
}

}  // namespace readback::notation
