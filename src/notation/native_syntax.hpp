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

struct name_part     : sor<letter, digit, accent> {};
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
struct prec_mark     : seq<token<word<"%prec">>, expected<symbol, "a token">>, kept {};
struct items         : star<item>, kept {};
struct alternatives  : list<seq<items, opt<prec_mark>>, mark<'|'>>, kept {};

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

/// A word of a directive, which may also be the name of the next rule.
template <Words Word>
struct keyword       : seq<not_at<rule_head>, token<word<Word>>> {};
struct nesting       : word<"nested">, kept {};
struct delimiter     : sor<token<regex>, token<literal>> {};
struct closing       : seq<mark<'.', '.', '.'>, expected<delimiter, "the closer">> {};
struct pattern       : sor<seq<token<nesting>, delimiter, expected<closing, "\"...\" and a closer">>,
                           seq<delimiter, opt<closing>>>, kept {};
struct a_pattern     : expected<pattern, "a pattern, such as /[a-z]+/"> {};
struct a_delimiter   : expected<delimiter, "a pattern or a literal"> {};
struct negation      : word<"not">, kept {};
struct condition     : seq<opt<token<negation>>, keyword<"before">, a_delimiter>, kept {};
struct a_rule        : expected<argument, "the name of a rule"> {};
struct some_rules    : seq<a_rule, star<argument>> {};
struct a_token       : expected<symbol, "a token"> {};
struct some_tokens   : seq<a_token, star<symbol>> {};
struct some_literals : expected<plus<token<literal>>, "a literal"> {};
struct before        : seq<keyword<"before">, some_tokens>, kept {};
struct outside       : seq<keyword<"outside">, some_tokens>, kept {};
struct count         : rep_min_max<1, 9, digit>, kept {};
struct nothing       : word<"none">, kept {};
struct everything    : word<"all">, kept {};
struct token_rest    : sor<seq<token<sor<name, literal>>, mark<'='>, list<a_pattern, mark<'|'>>, opt<condition>>,
                           seq<argument, condition>, some_rules> {};
struct skip_rest     : expected<sor<token<nothing>, plus<sor<pattern, argument>>>, "a pattern, a rule or none"> {};
struct case_rest     : sor<seq<token<everything>, opt<keyword<"except">, some_literals>>, some_literals> {};
template <Words Word>
struct then          : expected<keyword<Word>, Word> {};

struct opening       : seq<one<'%'>, star<name_part>>, kept {};
template <Words Word, class... Arguments>
struct line          : seq<at<word<Word>>, token<opening>, Arguments...> {};
/// Its first child is its opening.
struct directive     : sor<
    line<"%import", expected<token<literal>, "a file name in quotes">>,
    line<"%token", token_rest>,
    line<"%skip", skip_rest>,
    line<"%join", a_pattern>,
    line<"%ignorecase", case_rest>,
    line<"%longest", a_rule, opt<before>>,
    line<"%prefer", a_rule, then<"over">, a_rule, opt<before>>,
    line<"%exclude", a_delimiter, then<"from">, a_rule, then<"in">, a_rule>,
    line<"%soft", some_literals, then<"as">, a_token>,
    line<"%insert", a_token, then<"after">, some_tokens>,
    line<"%omit", a_token, opt<keyword<"before">, some_tokens>>,
    line<"%indentation", a_token, a_token, a_token, opt<outside>>,
    line<"%end", a_token>,
    line<"%pick", expected<symbol, "a rule or a token">, star<symbol>>,
    line<"%expect", expected<token<count>, "a number">, opt<token<count>>>,
    line<"%replace", expected<rule, "a rule">>,
    line<"%label", expected<rule, "a rule">>,
    seq<at<sor<word<"%left">, word<"%right">, word<"%nonassoc">, word<"%prefix">, word<"%precedence">>>,
        token<opening>, some_tokens>,
    seq<at<sor<word<"%start">, word<"%flat">, word<"%syntax">, word<"%external">, word<"%first">>>,
        token<opening>, some_rules>,
    seq<at<sor<word<"%glr">, word<"%bytes">, word<"%scannerless">>>, token<opening>>>, kept {};

struct whole         : seq<gap, star<sor<directive, rule>>,
                           sor<eof, opening, missing<"a rule or a directive">>> {};
// clang-format on

}  // namespace readback::notation::native_syntax
