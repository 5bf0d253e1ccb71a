// Semantic actions: a typed fold from the leaves up. Public.
//
// Nodes lie in post-order, so the fold is one pass along the array with a stack of values.
#ifndef READBACK_RUNTIME_FOLD_HPP
#define READBACK_RUNTIME_FOLD_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "fold_types.hpp"

namespace readback::runtime {
namespace detail::typed {

template <class Inner>
constexpr bool mentions_rule(Is<Inner> shape);

template <class... Shapes>
constexpr bool mentions_rule(Types<Shapes...> /*all*/) {
  return first_true({mentions_rule(Is<Shapes>())...}) < sizeof...(Shapes);
}

template <std::uint32_t From, class Inner, std::uint32_t To>
constexpr bool mentions_rule(Is<At<From, Inner, To>> /*shape*/) {
  return mentions_rule(Types<Inner>());
}

template <class Inner>
constexpr bool mentions_rule(Is<Option<Inner>> /*shape*/) {
  return mentions_rule(Types<Inner>());
}

template <class Inner>
constexpr bool mentions_rule(Is<Inner> /*shape*/) {
  if constexpr (IsRange<Inner>) {
    return mentions_rule(Types<typename Elements<Inner>::Element>());
  } else if constexpr (kIsRule<Inner>) {
    return true;
  } else if constexpr (kIsChoice<Inner>) {
    return mentions_rule(AlternativesOf<Inner>());
  } else {
    return mentions_rule(FieldsOf<Inner>());
  }
}

/// Asserted where it is known to fail, so that the compiler's message names the alternative.
template <class Alternative>
inline constexpr bool kHasAHandler = false;

template <class AllRules, class... Handlers>
class Folder;

template <class... AllRules, class... Handlers>
class Folder<Types<AllRules...>, Handlers...> {
  using Typing = FoldTypes<std::remove_const_t<Handlers>...>;
  template <class Rule>
  using Value = typename Typing::template Value<Rule>;
  template <class View>
  static constexpr bool kIsHandled = Typing::template kIsHandled<View>;

 public:
  explicit Folder(Handlers&... handlers) : handlers_(handlers...) {}

  template <class Root>
  Value<Root> run(Root root) {
    static constexpr void (Folder::*kReductions[])(Node) = {&Folder::reduce<AllRules>...};
    const RawNode* const last = Access::raw(root);
    for (const RawNode* raw = subtree_start(last); raw <= last; ++raw) {
      const Node node = Access::node(Access::data(root), raw);
      if (!node.is_token()) (this->*kReductions[view_number(node)])(node);
    }
    if constexpr (!std::is_void_v<Value<Root>>) return take<Root>(last);
  }

 private:
  using AnyValue =
      typename decltype(variant_for(Types<std::monostate>(), Types<Value<AllRules>...>()))::type;

  struct Entry {
    const RawNode* node;
    AnyValue value;
  };

  /// Puts the node's value in the place of its children's.
  template <class Rule>
  void reduce(Node node) {
    const RawNode* const raw = Access::raw(node);
    children_ = stack_.size();
    while (children_ > 0 && stack_[children_ - 1].node >= subtree_start(raw)) --children_;
    const Rule rule(OfThatRule{node});
    if constexpr (!std::is_void_v<Value<Rule>>) {
      AnyValue value(std::in_place_type<Value<Rule>>, evaluate(rule));
      drop_children();
      stack_.push_back({raw, std::move(value)});
    } else {
      if constexpr (std::is_void_v<typename Typing::template Returned<Rule>>) evaluate(rule);
      drop_children();
    }
  }

  void drop_children() {
    while (stack_.size() > children_) stack_.pop_back();
  }

  template <class Rule>
  Value<Rule> evaluate(Rule rule) {
    if constexpr (kIsChoice<Rule>) {
      return rule.visit([this, rule](auto chosen) { return this->evaluate_choice(rule, chosen); });
    } else if constexpr (kIsHandled<Rule>) {
      return call(rule);
    } else {
      return value_of_fields(slice_of(rule), FieldsOf<Rule>());
    }
  }

  template <class Rule, class Alternative>
  Value<Rule> evaluate_choice([[maybe_unused]] Rule rule, [[maybe_unused]] Alternative chosen) {
    if constexpr (!kIsRule<Alternative> && kIsHandled<Alternative>) {
      return call(chosen);
    } else if constexpr (kIsHandled<Rule>) {
      return call(rule);
    } else if constexpr (std::is_void_v<Value<Rule>>) {
      return;
    } else if constexpr (!std::is_convertible_v<Value<PassedOnBy<Alternative>>, Value<Rule>>) {
      static_assert(kHasAHandler<Alternative>,
                    "fold needs a handler for this alternative, which has no value to pass on");
    } else if constexpr (kIsRule<Alternative>) {
      return take<Alternative>(Access::raw(chosen));
    } else {
      return value_of_fields(slice_of(chosen), FieldsOf<Alternative>());
    }
  }

  template <class View>
  decltype(auto) call(View view) {
    auto& handler = std::get<Typing::template kHandlerOf<View>>(handlers_);
    if constexpr (std::is_invocable_v<decltype(handler), View>) {
      return handler(view);
    } else if constexpr (kIsChoice<View>) {
      return call_with(handler, view, value_of_choice(slice_of(view), AlternativesOf<View>()));
    } else {
      return call_with_fields(handler, view, FieldsOf<View>());
    }
  }

  template <class Handler, class View, class... Fields>
  auto call_with_fields(Handler& handler, View view, Types<Fields...> /*fields*/) {
    [[maybe_unused]] const Slice slice = slice_of(view);
    return call_with(handler, view, value(slice, Is<Fields>())...);
  }

  template <class Handler, class View, class... Values>
  static auto call_with(Handler& handler, View view, Values... values) {
    static_assert(std::is_invocable_v<Handler&, View, Values...>,
                  "after its view, this handler must take either nothing or these Values");
    return handler(view, std::move(values)...);
  }

  template <class Rule>
  Value<Rule> take(const RawNode* node) {
    const auto entry =
        std::partition_point(stack_.begin() + static_cast<std::ptrdiff_t>(children_), stack_.end(),
                             [&](const Entry& each) { return each.node < node; });
    return std::get<Value<Rule>>(std::move(entry->value));
  }

  // The value of what a shape has matched.

  template <std::uint32_t From, class Inner, std::uint32_t To>
  auto value(const Slice& slice, Is<At<From, Inner, To>> /*shape*/) {
    return value(slice.narrowed(From, To), Is<Inner>());
  }

  template <class Inner>
  auto value(const Slice& slice, Is<Option<Inner>> /*shape*/) {
    using Optional = std::optional<decltype(value(slice, Is<Inner>()))>;
    return slice.empty() ? Optional() : Optional(std::in_place, value(slice, Is<Inner>()));
  }

  template <class Inner>
  auto value(const Slice& slice, Is<Inner> /*shape*/) {
    if constexpr (IsRange<Inner>) {
      return values<Elements<Inner>>(slice);
    } else if constexpr (!mentions_rule(Is<Inner>())) {
      return Reader<Inner>::read(slice);
    } else if constexpr (kIsRule<Inner>) {
      if constexpr (std::is_void_v<Value<Inner>>) {
        return Reader<Inner>::read(slice);
      } else {
        return take<Inner>(slice.first);
      }
    } else if constexpr (kIsChoice<Inner>) {
      return value_of_choice(slice, AlternativesOf<Inner>());
    } else {
      return value_of_fields(slice, FieldsOf<Inner>());
    }
  }

  template <class Many>
  auto values(Slice rest) {
    constexpr Is<typename Many::Element> kElement;
    std::vector<decltype(value(rest, kElement))> all;
    for (Slice each = Many::take(rest, nullptr); each.tree; each = Many::take(rest, each.part)) {
      all.push_back(value(each, kElement));
    }
    return all;
  }

  template <class... Fields>
  auto value_of_fields(const Slice& slice, Types<Fields...> /*fields*/) {
    if constexpr (sizeof...(Fields) == 1) {
      return value(slice, Is<Fields>()...);
    } else {
      return std::make_tuple(value(slice, Is<Fields>())...);
    }
  }

  template <class... Alternatives>
  auto value_of_choice(const Slice& slice, Types<Alternatives...> all) {
    using Variant = std::variant<decltype(value(slice, Is<Alternatives>()))...>;
    auto wrap = [this]<class Chosen>(Chosen chosen) {
      constexpr std::in_place_index_t<index_of<Chosen>(Types<Alternatives...>())> kIndex;
      return Variant(kIndex, this->value(as_part(chosen), Is<Chosen>()));
    };
    return visit_choice(slice, wrap, all);
  }

  static Slice as_part(const PartView& part) { return slice_of(part); }
  static Slice as_part(Node rule) { return {&Access::data(rule), nullptr, Access::raw(rule)}; }

  std::tuple<Handlers&...> handlers_;
  std::vector<Entry> stack_;
  std::size_t children_ = 0;  // where the values for the node at hand start
};

}  // namespace detail::typed

/// Calls the handlers for all nodes in `root`, children first, and returns the value of `root`.
/// A handler takes the view of a rule or of one of its alternatives, and then either nothing or one
/// value for each accessor of that view. What it returns is the rule's value.
template <class Root, class... Handlers>
auto fold(Root root, Handlers&&... handlers) {
  namespace typed = detail::typed;
  static_assert(typed::kIsRule<Root>, "a fold starts at the view of a rule, such as root(result)");
  using AllRules = typed::RulesBeside<Root>;
  static_assert((typed::has_a_use<std::remove_cvref_t<Handlers>>(AllRules()) && ...),
                "a handler is a lambda or a class with operator(), has no auto parameters, and "
                "takes first the view of a rule or of one of its alternatives");
  return typed::Folder<AllRules, std::remove_reference_t<Handlers>...>(handlers...).run(root);
}

}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_FOLD_HPP
