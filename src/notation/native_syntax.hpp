// The PEG of Readback's own notation. Each rule consumes the blanks and comments after it, and
// keeps a node for the part without them.
#pragma once

#include "notation/peg.hpp"

namespace readback::notation::native_syntax {

using namespace peg;  // NOLINT(google-build-using-namespace)

// clang-format off
struct comment       : enclosed<string<'(', '*'>, sor<seq<at<string<'(', '*'>>, nested<comment>>, any>,
                                string<'*', ')'>, "this comment is never closed"> {};
struct gap           : star<sor<blanks, comment>> {};
template <class... Rules>
struct token         : seq<Rules..., gap> {};
template <char... Characters>
struct mark          : token<string<Characters...>> {};

struct name_part     : sor<letter, digit> {};
struct bare_name     : seq<letter, star<opt<one<'-'>>, name_part>> {};
template <char... Characters>
struct word_of       : seq<string<Characters...>, not_at<opt<one<'-'>>, name_part>> {};
template <Words Word, class Indices = std::make_index_sequence<sizeof(Word.text) - 1>>
struct word;
template <Words Word, std::size_t... Indices>
struct word<Word, std::index_sequence<Indices...>> : word_of<Word.text[Indices]...> {};
struct rule_head     : seq<bare_name, gap, one<'='>> {};

struct name          : bare_name, kept {};
template <char Quote>
struct quoted        : enclosed<one<Quote>, not_line_end, one<Quote>,
                                "this literal is not closed on its line"> {};
struct literal       : sor<quoted<'"'>, quoted<'\''>>, kept {};
struct escaped       : seq<one<'\\'>, not_line_end> {};
struct regex_class   : seq<one<'['>, star<sor<escaped, not_one<']', '\n', '\r'>>>, one<']'>> {};
struct regex_body    : star<sor<escaped, regex_class, not_one<'/', '\n', '\r'>>>, kept {};
struct regex_flags   : star<alpha>, kept {};
struct regex         : sor<seq<one<'/'>, regex_body, one<'/'>, regex_flags>,
                           refused<one<'/'>, "this pattern is not closed on its line">>, kept {};
/// A name that does not start the next rule.
struct argument      : seq<not_at<rule_head>, token<name>> {};
struct symbol        : sor<argument, token<literal>> {};

struct alternatives;
template <char Open, char Close, Words What>
struct brackets      : seq<mark<Open>, nested<alternatives>, expected<one<Close>, What>> {};
struct group         : brackets<'(', ')', "\")\"">, kept {};
struct option        : brackets<'[', ']', "\"]\"">, kept {};
struct repetition    : brackets<'{', '}', "\"}\"">, kept {};
struct primary       : sor<symbol, token<regex>, token<group>, token<option>, token<repetition>> {};
struct postfix       : one<'?', '*', '+'>, kept {};
struct label         : bare_name, kept {};
struct item          : seq<sor<seq<token<label>, one<':'>, not_at<one<':', '='>>, gap,
                                   expected<primary, "something to label">>, primary>,
                           star<token<postfix>>>, kept {};
struct items         : star<item>, kept {};
struct alternatives  : list<items, mark<'|'>>, kept {};

struct state         : plus<name_part>, kept {};
struct a_state       : expected<token<state>, "the name of a state"> {};
struct start_state   : seq<token<word<"start">>, a_state>, kept {};
struct final_states  : seq<token<word<"final">>, a_state, star<token<state>>>, kept {};
struct move          : seq<token<state>, sor<seq<symbol, token<state>>, a_state>>, kept {};
struct automaton     : seq<token<word<"%automaton">>,
                           star<sor<start_state, final_states, move>,
                                sor<mark<';'>, at<one<'.'>>, missing<"\";\" or \".\"">>>>, kept {};

struct rule          : seq<token<name>, expected<mark<'='>, "\"=\" after the rule's name">,
                           sor<automaton, alternatives>,
                           expected<mark<'.'>, "\".\" to end the rule">>, kept {};

struct nesting       : word<"nested">, kept {};
struct delimiter     : sor<token<regex>, token<literal>> {};
struct closing       : seq<mark<'.', '.', '.'>, expected<delimiter, "the closer">> {};
struct pattern       : sor<seq<token<nesting>, delimiter, expected<closing, "\"...\" and a closer">>,
                           seq<delimiter, opt<closing>>>, kept {};
struct a_rule        : expected<argument, "the name of a rule"> {};
struct some_rules    : seq<a_rule, star<argument>> {};
struct some_tokens   : seq<expected<symbol, "a token">, star<symbol>> {};
struct before        : seq<not_at<rule_head>, token<word<"before">>, some_tokens>, kept {};
struct nothing       : word<"none">, kept {};
struct everything    : word<"all">, kept {};

template <Words Word, class... Arguments>
struct directive     : seq<token<word<Word>>, Arguments...>, kept {};
struct import_line   : directive<"%import", expected<token<literal>, "a file name in quotes">> {};
struct start_line    : directive<"%start", some_rules> {};
struct token_line    : directive<"%token",
                           sor<seq<token<sor<name, literal>>, mark<'='>,
                                   expected<pattern, "a pattern, such as /[a-z]+/">>,
                               some_rules>> {};
struct skip_line     : directive<"%skip",
                           expected<sor<token<nothing>, plus<sor<pattern, argument>>>,
                                    "a pattern, a rule or none">> {};
struct case_line     : directive<"%ignorecase",
                           sor<seq<token<everything>,
                                   opt<not_at<rule_head>, token<word<"except">>,
                                       expected<plus<token<literal>>, "a literal">>>,
                               expected<plus<token<literal>>, "a literal or all">>> {};
struct left_line     : directive<"%left", some_tokens> {};
struct right_line    : directive<"%right", some_tokens> {};
struct nonassoc_line : directive<"%nonassoc", some_tokens> {};
struct prefix_line   : directive<"%prefix", some_tokens> {};
struct longest_line  : directive<"%longest", a_rule, opt<before>> {};
struct prefer_line   : directive<"%prefer", a_rule, expected<token<word<"over">>, "over">, a_rule,
                                 opt<before>> {};
struct flat_line     : directive<"%flat", some_rules> {};
struct unknown_line  : seq<one<'%'>, star<name_part>>, kept {};
struct known_line    : sor<import_line, start_line, token_line, skip_line, case_line, left_line,
                           right_line, nonassoc_line, prefix_line, longest_line, prefer_line,
                           flat_line> {};

struct whole         : seq<gap, star<sor<known_line, rule>>,
                           sor<eof, unknown_line, missing<"a rule or a directive">>> {};
// clang-format on

}  // namespace readback::notation::native_syntax
