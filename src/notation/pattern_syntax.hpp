// The PEG of patterns.
#pragma once

#include "notation/peg.hpp"

namespace readback::notation::pattern_syntax {

using namespace peg;  // NOLINT(google-build-using-namespace)

// clang-format off
struct character       : utf8::any, kept {};
struct code_point      : plus<xdigit>, kept {};
template <int Digits>
struct fixed_digits    : rep<Digits, xdigit>, kept {};
struct braced_digits   : seq<one<'{'>, expected<code_point, "hexadecimal digits">,
                             expected<one<'}'>, "\"}\"">> {};
struct numeric_escape  : sor<seq<one<'x'>, expected<sor<braced_digits, fixed_digits<2>>,
                                                    "two hexadecimal digits">>,
                             seq<one<'u'>, expected<sor<braced_digits, fixed_digits<4>>,
                                                    "four hexadecimal digits">>> {};
struct control_escape  : seq<one<'c'>, expected<alpha, "a letter">>, kept {};
struct property_name   : plus<not_one<'}'>>, kept {};
struct property_letter : alpha, kept {};
struct property        : seq<one<'p', 'P'>,
                             expected<sor<seq<one<'{'>, property_name, one<'}'>>, property_letter>,
                                      "a property in braces, such as {L}">>, kept {};
struct simple_escape   : utf8::any, kept {};
struct escape          : seq<one<'\\'>,
                             sor<refused<seq<one<'0'>, digit>, "octal escapes are not supported; use \\x">,
                                 numeric_escape, control_escape, property,
                                 expected<simple_escape, "a character after the backslash">>> {};

struct class_member    : sor<escape,
                             refused<seq<string<'[', ':'>, opt<one<'^'>>, plus<alpha>, string<':', ']'>>,
                                     "POSIX classes are not supported; use ranges or \\p{...}">,
                             seq<not_at<one<']'>>, character>> {};
struct class_range     : seq<class_member, opt<one<'-'>, class_member>>, kept {};
struct negation        : one<'^'>, kept {};
struct character_class : seq<one<'['>, opt<negation>,
                             opt<refused<one<']'>, "a class cannot be empty; write \\] for a bracket">>,
                             star<class_range>, expected<one<']'>, "\"]\"">>, kept {};

struct alternatives;
struct group_body      : seq<nested<alternatives>, expected<one<')'>, "\")\"">> {};
struct look_around     : refused<seq<string<'(', '?'>, opt<one<'<'>>, one<'=', '!'>>,
                                 "look-around is not regular, and is not supported"> {};
struct named_reference : refused<sor<string<'(', '?', 'P', '='>, seq<one<'\\'>, one<'k', 'g'>>>,
                                 "a back-reference is not regular, and is not supported"> {};
struct plain_group     : seq<string<'(', '?', ':'>, group_body> {};
struct group_name      : seq<one<'?'>, opt<one<'P'>>, one<'<'>, identifier, one<'>'>> {};
struct modifiers       : seq<string<'(', '?'>, plus<one<'i', 's'>>, one<')'>>, kept {};
struct capture         : seq<one<'('>,
                             sor<group_name,
                                 refused<seq<one<'?'>, plus<sor<lower, one<'-'>>>, one<')', ':'>>,
                                         "flags hold for a whole pattern, and only i and s are known">,
                                 refused<one<'?'>, "this kind of group is not supported">, success>,
                             group_body>, kept {};
struct back_reference  : seq<one<'\\'>, range<'1', '9'>>, kept {};
struct anchor          : one<'^', '$'>, kept {};
struct dot             : one<'.'>, kept {};

struct least           : plus<digit>, kept {};
struct most            : star<digit>, kept {};
struct count           : seq<one<'{'>, least, opt<one<','>, most>, one<'}'>>, kept {};
struct postfix         : one<'?', '*', '+'>, kept {};
struct lazy            : one<'?'>, kept {};
struct quantifier      : seq<sor<postfix, count>, opt<lazy>,
                             opt<refused<one<'+'>, "possessive quantifiers are not supported">>> {};

struct atom            : sor<look_around, named_reference, plain_group, capture, character_class,
                             back_reference, escape, anchor, dot,
                             refused<sor<postfix, count>, "there is nothing here to repeat">,
                             refused<seq<string<'{', ','>, plus<digit>, one<'}'>>,
                                     "engines differ on {,n}; write {0,n}">,
                             seq<not_at<one<'|', ')'>>, character>> {};
struct term            : seq<atom, opt<quantifier>>, kept {};
struct terms           : star<term>, kept {};
struct alternatives    : list<terms, one<'|'>>, kept {};
struct whole           : seq<alternatives, sor<eof, refusal<"this bracket closes nothing">>> {};
struct flagged_whole   : seq<star<modifiers>, whole> {};
// clang-format on

}  // namespace readback::notation::pattern_syntax
