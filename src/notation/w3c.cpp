// The notation of the W3C's recommendations, as section 6 of XML 1.0 defines it.
#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include "notation/peg.hpp"
#include "notation/readers.hpp"
#include "regular/unicode.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace w3c_syntax {

using namespace peg;  // NOLINT(google-build-using-namespace)

// clang-format off
struct comment         : enclosed<string<'/', '*'>, any, string<'*', '/'>, "this comment is never closed"> {};
struct side_note       : seq<one<'['>, star<blank>, sor<istring<'w', 'f', 'c'>, istring<'v', 'c'>>,
                             one<':'>, blank, until<one<']'>, not_line_end>> {};
struct gap             : star<sor<blanks, comment, side_note>> {};
template <class... Rules>
struct token           : seq<Rules..., gap> {};

struct bare_name       : seq<letter, star<opt<one<'-', '.'>>, sor<letter, digit>>> {};
struct name            : bare_name, kept {};
struct line_start : success {
  using rule_t = line_start;
  static bool match(Input& input) {
    const std::string_view before(input.begin(), input.current());
    const std::size_t last = before.find_last_not_of(" \t");
    return last == std::string_view::npos || before[last] == '\n' || before[last] == '\r';
  }
};
struct paragraph_start : success {
  using rule_t = paragraph_start;
  static bool match(Input& input) {
    const std::string_view before(input.begin(), input.current());
    const std::size_t last = before.find_last_not_of(" \t\r\n");
    if (last == std::string_view::npos) return true;
    const std::string_view between = before.substr(last + 1);
    return std::ranges::count(between, '\n') > 1 || std::ranges::count(between, '\r') > 1;
  }
};
struct rule_number     : seq<one<'['>, plus<digit>, star<alnum>, one<']'>> {};
struct defines         : string<':', ':', '='> {};
struct rule_head       : seq<opt<line_start, token<rule_number>>, token<bare_name>, defines> {};

/// A paragraph of plain words between rules, or a marker such as `@terminals`.
struct heading_words   : seq<bare_name, star<plus<blank>, bare_name>, opt<one<':'>>> {};
struct heading         : sor<seq<line_start, one<'@'>, bare_name>,
                             seq<paragraph_start, heading_words,
                                 at<star<blank>, one<'\n', '\r'>, gap, rule_head>>>, kept {};

template <char Quote>
struct quoted          : enclosed<one<Quote>, not_line_end, one<Quote>,
                                  "this literal is not closed on its line"> {};
struct literal         : sor<quoted<'"'>, quoted<'\''>>, kept {};
struct code_point      : seq<string<'#', 'x'>, plus<xdigit>>, kept {};
struct character       : seq<not_at<one<']', '\n', '\r'>>, utf8::any>, kept {};
struct class_member    : sor<code_point, character> {};
struct class_range     : seq<class_member, opt<one<'-'>, class_member>>, kept {};
struct negation        : one<'^'>, kept {};
struct character_class : seq<one<'['>, opt<negation>, expected<plus<class_range>, "a character">,
                             expected<one<']'>, "\"]\"">>, kept {};

struct alternatives;
struct group           : seq<token<one<'('>>, nested<alternatives>, expected<one<')'>, "\")\"">>, kept {};
struct postfix         : one<'?', '*', '+'>, kept {};
struct operand         : seq<not_at<rule_head>,
                             token<sor<name, literal, code_point, character_class, group>>,
                             star<token<postfix>>>, kept {};
struct item            : seq<operand, opt<token<one<'-'>>, expected<nested<item>, "what to leave out">>>,
                         kept {};
struct items           : opt<item, star<not_at<heading>, item>>, kept {};
struct alternatives    : list<items, token<one<'|'>>>, kept {};
struct rule            : seq<opt<token<rule_number>>, token<name>,
                             expected<token<defines>, "\"::=\" after the rule's name">, alternatives>, kept {};
struct whole           : seq<gap, star<sor<token<heading>, rule>>, expected<eof, "a rule">> {};
// clang-format on

}  // namespace w3c_syntax

namespace {

class W3cReader {
 public:
  explicit W3cReader(const Reading& reading) : reading_(reading), document_(reading.document) {}

  /// Rules under a heading that speaks of terminals are lexical. Where there is no such heading,
  /// so are the regular rules that speak of single characters.
  void read() {
    const auto root = peg::read<w3c_syntax::whole>(reading_.source.all());
    const bool has_token_layer = std::ranges::any_of(
        root->children, [](const auto& node) { return introduces_terminals(*node); });
    auto role = grammar::Definition::Role::syntax;
    for (const auto& node : root->children) {
      if (introduces_terminals(*node)) role = grammar::Definition::Role::lexical;
      if (node->is<w3c_syntax::heading>()) continue;
      const std::string name((*node)[0].text());
      speaks_of_characters_ = false;
      Expression body = expression((*node)[1]);
      const bool looks_lexical = speaks_of_characters_ || (is_capitals(name) && uses_lexical(body));
      document_.definitions.push_back({{name, (*node)[0].span},
                                       std::move(body),
                                       {},
                                       !has_token_layer && looks_lexical
                                           ? grammar::Definition::Role::lexical_if_regular
                                           : role});
    }
  }

 private:
  using Expression = regular::Expression;
  using Node = peg::Node;
  using Term = grammar::Term;

  static bool introduces_terminals(const Node& node) {
    if (!node.is<w3c_syntax::heading>()) return false;
    std::string words(node.text());
    for (char& c : words) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    const auto says = [&](const char* word) { return words.find(word) != std::string::npos; };
    return (says("terminal") && !says("nonterminal") && !says("non-terminal")) || says("token") ||
           says("lexical");
  }

  /// Two or more letters, all capitals: a single one is as likely a textbook's rule.
  static bool is_capitals(std::string_view name) {
    return name.size() > 1 &&
           std::ranges::none_of(name, [](unsigned char c) { return std::islower(c) != 0; });
  }

  bool uses_lexical(const Expression& body) const {
    return std::ranges::all_of(regular::leaves(body), [&](const Expression* leaf) {
      const Term& term = document_.term_of(*leaf);
      return term.kind != Term::Kind::name || is_capitals(term.text);
    });
  }

  Expression expression(const Node& node) {
    namespace syntax = w3c_syntax;
    if (node.is<syntax::alternatives>() || node.is<syntax::items>()) {
      auto parts =
          peg::convert_children(node, [&](const Node& child) { return expression(child); });
      return node.is<syntax::items>() ? regular::sequence(std::move(parts), written(node))
                                      : regular::choice(std::move(parts), written(node));
    }
    if (node.is<syntax::item>()) return item(node);
    if (node.is<syntax::group>()) return expression(node[0]);
    if (node.is<syntax::operand>()) {
      Expression result = expression(node[0]);
      for (std::size_t i = 1; i < node.children.size(); ++i) {
        result = peg::with_postfix(std::move(result), text::cover(node.span, node[i].span),
                                   node[i].text().front());
      }
      return result;
    }
    Term term{Term::Kind::name, std::string(node.text()), node.span, {}};
    if (node.is<syntax::literal>()) {
      if (term.text.size() == 2) return regular::sequence({}, node.span);
      term.kind = Term::Kind::literal;
      term.text = term.text.substr(1, term.text.size() - 2);
    } else if (!node.is<syntax::name>()) {
      speaks_of_characters_ = true;
      term.kind = Term::Kind::characters;
      term.characters = regular::leaf(characters(node), node.span);
    }
    return document_.mention(std::move(term));
  }

  /// `a - b - c` leaves out both.
  Expression item(const Node& node) {
    Expression result = expression(node[0]);
    for (const Node* rest = &node; rest->children.size() > 1;) {
      rest = &(*rest)[1];
      speaks_of_characters_ = true;
      result = regular::difference(std::move(result), expression((*rest)[0]),
                                   text::cover(node.span, written((*rest)[0])));
    }
    return result;
  }

  static text::Span written(const Node& node) {
    if (node.children.empty() || node.is<w3c_syntax::operand>()) return peg::tight_span(node);
    return text::cover(node.span, written(*node.children.back()));
  }

  static regular::Letter character(const Node& node) {
    const std::string_view text = node.text();
    if (node.is<w3c_syntax::character>()) return text::from_utf8(text).front();
    regular::Letter value = kNone;
    std::from_chars(text.begin() + 2, text.end(), value, 16);
    if (value > regular::kLastCodePoint) text::fail(node.span, "syntax", "this is not a character");
    return value;
  }

  static regular::RangeSet characters(const Node& node) {
    if (node.is<w3c_syntax::code_point>()) return regular::RangeSet(character(node));
    std::vector<regular::Range> ranges;
    for (const auto& range : node.children) {
      if (range->is<w3c_syntax::negation>()) continue;
      ranges.push_back({character((*range)[0]), character(*range->children.back())});
      if (ranges.back().low > ranges.back().high) {
        text::fail(range->span, "syntax", "this range runs backwards");
      }
    }
    const regular::RangeSet set(std::move(ranges));
    const bool negated = node.find<w3c_syntax::negation>() != nullptr;
    return negated ? regular::all_characters() - set : regular::all_characters() & set;
  }

  const Reading& reading_;
  grammar::Document& document_;
  bool speaks_of_characters_ = false;
};

}  // namespace

void read_w3c(const Reading& reading) { W3cReader(reading).read(); }

}  // namespace readback::notation
