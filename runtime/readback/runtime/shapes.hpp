// How a generated header describes its view classes, and how accessors read by that description.
//
// A shape is a type: Node for a token, a view class, or one of the templates below. Accessors,
// `visit`, `walk` and `fold` all follow the same shapes, so the generator writes them only once.
#ifndef READBACK_RUNTIME_SHAPES_HPP
#define READBACK_RUNTIME_SHAPES_HPP

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <tuple>
#include <type_traits>

#include "range.hpp"

namespace readback::runtime {

class RuleView;
class PartView;

namespace detail::typed {

template <class... Members>
struct Types {
  static constexpr std::size_t kSize = sizeof...(Members);
};

/// The index of the first that holds, or else their number. A grammar may have more rules than
/// compilers allow operands in a fold expression.
constexpr std::size_t first_true(std::initializer_list<bool> conditions) {
  std::size_t index = 0;
  while (index < conditions.size() && !conditions.begin()[index]) ++index;
  return index;
}

template <class Member, class... Members>
constexpr std::size_t index_of(Types<Members...> /*all*/) {
  return first_true({std::is_same_v<Member, Members>...});
}

/// `Inner`, in the items from part `From` to part `To`.
template <std::uint32_t From, class Inner, std::uint32_t To = From>
struct At;

template <class Inner>
struct Option;

template <class Inner>
struct Repeat;

/// `x { "," x }`, where `x` has `Size` parts and what stands between has `Between`.
template <std::uint32_t Size, std::uint32_t Between, class Inner>
struct List;

/// The children of one rule, in a node that has no structure.
template <class Rule>
struct Every;

/// Specialised with `Fields` or `Alternatives` for each view class that has any. For a rule it also
/// has its `Parser`, and its `kNumber` among that parser's rules.
template <class View>
struct Shape {
  using Fields = Types<>;
};

/// Specialised with the parser's `kName`, and `All` its rules' classes.
template <class Parser>
struct Rules;

template <class View>
using FieldsOf = typename Shape<View>::Fields;
template <class View>
using AlternativesOf = typename Shape<View>::Alternatives;
template <class View>
using RulesBeside = typename Rules<typename Shape<View>::Parser>::All;

template <class View>
inline constexpr bool kIsRule = std::is_base_of_v<RuleView, View>;
template <class View>
inline constexpr bool kIsChoice = requires {
  typename Shape<View>::Alternatives;
};

/// A node that is known to be of the rule whose view is made of it.
struct OfThatRule {
  Node node;
};

inline Slice slice_of(const RuleView& view);
inline Slice slice_of(const PartView& view);

/// `rule` must come from a generated parser.
inline std::uint32_t view_number(Node rule) {
  const Syntax& syntax = Access::syntax(rule);
  return syntax.views[Access::symbol_number(rule) - syntax.token_count];
}

template <class View>
bool is_of_rule(Node node) {
  return !node.is_token() &&
         Access::syntax(node).parser == Rules<typename Shape<View>::Parser>::kName &&
         view_number(node) == Shape<View>::kNumber;
}

/// `read` makes the view of what a shape has matched.
template <class View>
struct Reader {
  static View read(const Slice& slice) {
    if constexpr (std::is_same_v<View, Node>) {
      return slice.front();
    } else if constexpr (kIsRule<View>) {
      return View(OfThatRule{slice.front()});
    } else {
      return View(slice);
    }
  }
};

template <std::uint32_t From, class Inner, std::uint32_t To>
struct Reader<At<From, Inner, To>> {
  static auto read(const Slice& slice) { return Reader<Inner>::read(slice.narrowed(From, To)); }
};

template <class Inner>
struct Reader<Option<Inner>> {
  static auto read(const Slice& slice) -> std::optional<decltype(Reader<Inner>::read(slice))> {
    if (slice.empty()) return std::nullopt;
    return Reader<Inner>::read(slice);
  }
};

/// For the shapes that are ranges: the shape of an `Element`, and how to `take` the next.
template <class Many>
struct Elements;

template <class Inner>
struct Elements<Repeat<Inner>> {
  using Element = Inner;
  static Slice take(Slice& rest, const Part* last) {
    const Part* const first = rest.part + 1;
    const Part* const body = last == nullptr ? first : Slice::next_body(rest.part, last);
    // An iteration that the count demands is there even if it matches nothing.
    const bool is_required = body != last && body < first + rest.part->required * first->size;
    if (rest.empty() && !is_required) return {};
    return rest.take(body, body->size);
  }
};

template <std::uint32_t Size, std::uint32_t Between, class Inner>
struct Elements<List<Size, Between, Inner>> {
  using Element = Inner;
  static Slice take(Slice& rest, const Part* last) {
    if (rest.empty()) return {};
    if (last == nullptr) return rest.take(rest.part, Size);
    const Part* const separator = rest.part + Size + 2;  // past the repeat and its sequence
    rest.take(separator, Between);
    return rest.take(separator + Between, Size);
  }
};

template <class Rule>
struct Elements<Every<Rule>> {
  using Element = Rule;
  static Slice take(Slice& rest, const Part* /*last*/) {
    while (!rest.empty() && !is_of_rule<Rule>(rest.front())) rest.pop_front();
    if (rest.empty()) return {};
    Slice child = rest;
    rest.pop_front();
    child.end = rest.first;
    return child;
  }
};

template <class Many>
concept IsRange = requires {
  typename Elements<Many>::Element;
};

template <IsRange Many>
struct Reader<Many> {
  static auto read(const Slice& slice) {
    using Each = Reader<typename Elements<Many>::Element>;
    return Range<decltype(Each::read(slice))>(slice, &Elements<Many>::take, &Each::read);
  }
};

template <std::size_t Index, class Members>
struct Nth;
template <std::size_t Index, class... Members>
struct Nth<Index, Types<Members...>> {
  using Type = std::tuple_element_t<Index, std::tuple<Members...>>;
};

/// What each accessor calls.
template <std::size_t Index, class View>
auto field(const View& view) {
  return Reader<typename Nth<Index, FieldsOf<View>>::Type>::read(slice_of(view));
}

}  // namespace detail::typed
}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_SHAPES_HPP
