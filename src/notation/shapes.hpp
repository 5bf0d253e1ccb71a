// Shapes of marks from PEGTL rules, and the rules that several notations share.
#pragma once

#include "notation/marks.hpp"
#include "notation/peg.hpp"

namespace readback::notation::shapes {

using namespace peg;  // NOLINT(google-build-using-namespace)

template <class Rule>
std::size_t length_of(text::Span rest) {
  Input input(rest);
  return parse<Rule>(input) ? static_cast<std::size_t>(input.current() - input.begin()) : 0;
}

template <class Rule>
Shape shape(Mark::Kind kind, Shape::Where where = Shape::Where::anywhere) {
  return {kind, length_of<Rule>, where};
}

template <Words Word>
struct sign : success {
  using rule_t = sign;
  static bool match(Input& input) {
    const std::string_view word = Word.text;
    if (!std::string_view(input.current(), input.size()).starts_with(word)) return false;
    input.bump(word.size());
    return true;
  }
};

template <Words... Word>
struct signs : sor<sign<Word>...> {};

// clang-format off
struct white_space   : plus<sor<space, utf8::one<0xA0, 0x202F, 0x3000, 0xFEFF>, utf8::range<0x2000, 0x200B>>> {};
struct rest_of_line  : star<not_line_end> {};
struct rest_of_file  : star<any> {};
struct c_comment     : seq<sign<"/*">, until<sign<"*/">>> {};
struct slash_comment : seq<sign<"//">, rest_of_line> {};
// clang-format on

}  // namespace readback::notation::shapes
