// Which handler of a fold is for which view, and the type of each rule's value.
//
// Both are read off the handlers' signatures. Deducing them from calls would go round in circles,
// for a rule's value mostly depends on values of the same rule.
#ifndef READBACK_RUNTIME_FOLD_TYPES_HPP
#define READBACK_RUNTIME_FOLD_TYPES_HPP

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <variant>

#include "views.hpp"

namespace readback::runtime::detail::typed {

template <class T>
using Is = std::type_identity<T>;

/// Picks from the overloads of an `operator()` the one whose first parameter is `View`.
template <class View>
struct Signature {
  template <class Result, class Class, class... Values>
  static Result of(Result (Class::*)(View, Values...));
  template <class Result, class Class, class... Values>
  static Result of(Result (Class::*)(View, Values...) const);
  template <class Result, class Class, class... Values>
  static Result of(Result (Class::*)(const View&, Values...));
  template <class Result, class Class, class... Values>
  static Result of(Result (Class::*)(const View&, Values...) const);
};

template <class Handler, class View>
concept Handles = requires {
  Signature<View>::of(&Handler::operator());
};

/// The views of a rule that can have a handler. An alternative that is just a rule is not one.
template <class Rule>
constexpr auto cases_of() {
  if constexpr (kIsChoice<Rule>) {
    return []<class... Each>(Types<Each...>) {
      return Types<Rule, std::conditional_t<kIsRule<Each>, Rule, Each>...>();
    }(AlternativesOf<Rule>());
  } else {
    return Types<Rule>();
  }
}

template <class Fields>
struct OnlyRule : Is<void> {};
template <std::uint32_t Offset, class Inner>
struct OnlyRule<Types<At<Offset, Inner>>> : Is<void> {};
template <std::uint32_t Offset, class Inner>
requires requires { Shape<Inner>::kNumber; }
struct OnlyRule<Types<At<Offset, Inner>>> : Is<Inner> {};

/// The rule whose value an alternative can pass on, having nothing else but literals; or void.
template <class Alternative>
constexpr auto passed_on_by() {
  if constexpr (kIsRule<Alternative>) {
    return Is<Alternative>();
  } else if constexpr (kIsChoice<Alternative>) {
    return Is<void>();
  } else {
    return OnlyRule<FieldsOf<Alternative>>();
  }
}

template <class Alternative>
using PassedOnBy = typename decltype(passed_on_by<Alternative>())::type;

/// What has no say in the type of a value.
struct Silent {};

/// The one type of all that have a say, or else `Otherwise`.
template <class Otherwise, class... Each>
constexpr auto agreed() {
  constexpr std::size_t kFirst = first_true({!std::is_same_v<Each, Silent>...});
  using First = typename Nth<kFirst, Types<Each..., Silent>>::Type;
  constexpr bool kAgree =
      first_true({(!std::is_same_v<Each, First> && !std::is_same_v<Each, Silent>)...}) ==
      sizeof...(Each);
  return Is<std::conditional_t<kAgree, First, Otherwise>>();
}

/// A variant of the `Known` types, and once each of all others among `Values` but void.
template <class... Known, class... Values>
constexpr auto variant_for(Types<Known...> /*known*/, Types<Values...> all) {
  constexpr std::size_t kNew =
      first_true({index_of<Values>(Types<void, Known...>()) > sizeof...(Known)...});
  if constexpr (kNew == sizeof...(Values)) {
    return Is<std::variant<Known...>>();
  } else {
    return variant_for(Types<Known..., typename Nth<kNew, Types<Values...>>::Type>(), all);
  }
}

template <class... Handlers>
struct FoldTypes {
  template <class View>
  static constexpr std::size_t kHandlerOf = first_true({Handles<Handlers, View>...});
  template <class View>
  static constexpr bool kIsHandled = kHandlerOf<View> < sizeof...(Handlers);

  template <class View>
  static constexpr auto returned_for() {
    if constexpr (kIsHandled<View>) {
      using Handler = typename Nth<kHandlerOf<View>, Types<Handlers...>>::Type;
      return Is<std::remove_cvref_t<decltype(Signature<View>::of(&Handler::operator()))>>();
    } else {
      return Is<Silent>();
    }
  }

  /// What the handlers of a rule and its alternatives return; Silent if there are none.
  template <class... Cases>
  static constexpr auto returned_for_all(Types<Cases...> /*cases*/) {
    struct Discord;
    constexpr auto kType = agreed<Discord, typename decltype(returned_for<Cases>())::type...>();
    static_assert(!std::is_same_v<typename decltype(kType)::type, Discord>,
                  "the handlers for the alternatives of one rule must return the same type");
    return kType;
  }

  template <class Rule>
  using Returned = typename decltype(returned_for_all(cases_of<Rule>()))::type;

  /// A rule without handlers has a value if all its alternatives pass on values of one type.
  /// `Open` are the rules whose value waits for this one.
  template <class Rule, class... Open>
  static constexpr auto value_of() {
    if constexpr (std::is_void_v<Rule>) {
      return Is<void>();
    } else if constexpr (index_of<Rule>(Types<Open...>()) < sizeof...(Open)) {
      return Is<Silent>();
    } else if constexpr (!std::is_same_v<Returned<Rule>, Silent>) {
      return Is<Returned<Rule>>();
    } else if constexpr (kIsChoice<Rule>) {
      return value_passed_on<Rule, Open...>(AlternativesOf<Rule>());
    } else {
      return value_of<typename OnlyRule<FieldsOf<Rule>>::type, Rule, Open...>();
    }
  }

  template <class... Open, class... Alternatives>
  static constexpr auto value_passed_on(Types<Alternatives...> /*all*/) {
    if constexpr (index_of<void>(Types<PassedOnBy<Alternatives>...>()) < sizeof...(Alternatives)) {
      return Is<void>();
    } else {
      return agreed<void,
                    typename decltype(value_of<PassedOnBy<Alternatives>, Open...>())::type...>();
    }
  }

  /// Void for a rule without a value.
  template <class Rule>
  using Value = typename decltype(value_of<Rule>())::type;
};

template <class Handler, class... Cases>
constexpr bool handles_any(Types<Cases...> /*cases*/) {
  return first_true({Handles<Handler, Cases>...}) < sizeof...(Cases);
}

template <class Handler, class... AllRules>
constexpr bool has_a_use(Types<AllRules...> /*all*/) {
  return first_true({handles_any<Handler>(cases_of<AllRules>())...}) < sizeof...(AllRules);
}

}  // namespace readback::runtime::detail::typed

#endif  // READBACK_RUNTIME_FOLD_TYPES_HPP
