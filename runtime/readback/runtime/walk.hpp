// A walk through a tree that enters and leaves each node, and does not recurse. Public.
#ifndef READBACK_RUNTIME_WALK_HPP
#define READBACK_RUNTIME_WALK_HPP

#include <type_traits>
#include <utility>
#include <vector>

#include "views.hpp"

namespace readback::runtime {

/// Calls `enter` with each node before its children, and `leave` after them. If `enter` returns
/// false, the children are passed over.
template <class Enter, class Leave>
void walk(Node root, Enter&& enter, Leave&& leave) {
  struct Open {
    Node node;
    Children::Iterator next;
    Children::Iterator end;
  };
  std::vector<Open> open;
  const auto arrive = [&](Node node) {
    bool goes_in = true;
    if constexpr (std::is_void_v<decltype(enter(node))>) {
      enter(node);
    } else {
      goes_in = enter(node);
    }
    if (goes_in && !node.is_token()) {
      const Children children = node.children();
      open.push_back({node, children.begin(), children.end()});
    } else {
      leave(node);
    }
  };
  arrive(root);
  while (!open.empty()) {
    if (Open& top = open.back(); top.next != top.end) {
      arrive(*top.next++);
    } else {
      leave(top.node);
      open.pop_back();
    }
  }
}

namespace detail::typed {

// A hook can be called with just those views that the visitor has an overload for.

template <class Visitor>
struct EnterHook {
  Visitor& visitor;

  template <class View, class Same = Visitor>
  auto operator()(View view) const -> decltype(std::declval<Same&>().enter(view)) {
    return visitor.enter(view);
  }
};

template <class Visitor>
struct LeaveHook {
  Visitor& visitor;

  template <class View, class Same = Visitor>
  auto operator()(View view) const -> decltype(std::declval<Same&>().leave(view)) {
    return visitor.leave(view);
  }
};

/// Calls `hook` if it takes `view`. Returns whether the walk goes on into the children.
template <class Hook, class View>
bool offer(Hook& hook, View view) {
  if constexpr (!std::is_invocable_v<Hook&, View>) {
    return true;
  } else if constexpr (std::is_void_v<std::invoke_result_t<Hook&, View>>) {
    hook(view);
    return true;
  } else {
    return hook(view);
  }
}

/// An alternative that is just a rule has a node of its own, and is offered there.
template <class Hook, class Alternative>
inline constexpr bool kTakesAlternative =
    std::conjunction_v<std::bool_constant<!kIsRule<Alternative>>,
                       std::is_invocable<Hook&, Alternative>>;

template <class Hook, class... Alternatives>
constexpr bool takes_any(Types<Alternatives...> /*all*/) {
  return first_true({kTakesAlternative<Hook, Alternatives>...}) < sizeof...(Alternatives);
}

template <class Hook, class Rule>
constexpr bool takes_rule() {
  if constexpr (kIsChoice<Rule>) {
    if (takes_any<Hook>(AlternativesOf<Rule>())) return true;
  }
  return std::is_invocable_v<Hook&, Rule>;
}

template <class Hook, class... AllRules>
constexpr bool takes_some_node(Types<AllRules...> /*all*/) {
  return std::is_invocable_v<Hook&, Node> ||
         first_true({takes_rule<Hook, AllRules>()...}) < sizeof...(AllRules);
}

template <class Rule, class Hook>
bool offer_as(Hook& hook, Node node) {
  const Rule rule(OfThatRule{node});
  if constexpr (kIsChoice<Rule>) {
    if constexpr (takes_any<Hook>(AlternativesOf<Rule>())) {
      return rule.visit([&](auto alternative) {
        if constexpr (kTakesAlternative<Hook, decltype(alternative)>) {
          return offer(hook, alternative);
        } else {
          return offer(hook, rule);
        }
      });
    }
  }
  return offer(hook, rule);
}

template <class Hook, class... AllRules>
bool offer_typed(Hook& hook, Node node, Types<AllRules...> /*all*/) {
  static constexpr bool (*kOffers[])(Hook&, Node) = {&offer_as<AllRules, Hook>...};
  return node.is_token() ? offer(hook, node) : kOffers[view_number(node)](hook, node);
}

}  // namespace detail::typed

/// The same with the overloads of the visitor's `enter` and `leave`. A node goes to the one that
/// takes its alternative, or else its rule, or else a Node, if there is any.
template <class Root, class Visitor>
void walk(Root root, Visitor&& visitor) {
  static_assert(detail::typed::kIsRule<Root>,
                "a walk with a visitor starts at the view of a rule, such as root(result)");
  constexpr detail::typed::RulesBeside<Root> kRules;
  const detail::typed::EnterHook<std::remove_reference_t<Visitor>> enter{visitor};
  const detail::typed::LeaveHook<std::remove_reference_t<Visitor>> leave{visitor};
  static_assert(detail::typed::takes_some_node<decltype(enter)>(kRules) ||
                    detail::typed::takes_some_node<decltype(leave)>(kRules),
                "walk can never call this visitor: it needs a public enter or leave that takes a "
                "Node, a rule or an alternative of a rule; groups have no nodes");
  runtime::walk(
      root.node(), [&](Node node) { return detail::typed::offer_typed(enter, node, kRules); },
      [&](Node node) { detail::typed::offer_typed(leave, node, kRules); });
}

}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_WALK_HPP
