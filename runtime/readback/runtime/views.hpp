// The bases of the view classes in a generated header. Public.
#ifndef READBACK_RUNTIME_VIEWS_HPP
#define READBACK_RUNTIME_VIEWS_HPP

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>

#include "result.hpp"
#include "shapes.hpp"

namespace readback::runtime {

/// A node of one rule. Like a Node, it is valid as long as its tree and the parsed text are.
class RuleView {
 public:
  explicit RuleView(detail::typed::OfThatRule checked) : node_(checked.node) {}

  Node node() const { return node_; }
  operator Node() const { return node_; }

  std::string_view text() const { return node_.text(); }
  Span span() const { return node_.span(); }
  std::uint32_t line() const { return node_.line(); }
  std::uint32_t column() const { return node_.column(); }

 private:
  friend detail::typed::Slice detail::typed::slice_of(const RuleView& view);

  Node node_;
};

/// What an alternative, or a group in a rule, has matched.
class PartView {
 public:
  explicit PartView(const detail::typed::Slice& slice) : slice_(slice) {}

  /// The node of the rule that this is a part of.
  Node node() const { return detail::Access::node(*slice_.tree, slice_.parent); }

  std::string_view text() const {
    const auto [begin, end] = span();
    return slice_.tree->text.substr(begin, end - begin);
  }
  Span span() const { return slice_.span(); }
  std::uint32_t line() const { return start().line; }
  std::uint32_t column() const { return start().column; }

 private:
  friend detail::typed::Slice detail::typed::slice_of(const PartView& view);

  detail::LineAndColumn start() const {
    return slice_.tree->lines.at(slice_.tree->text, span().begin);
  }

  detail::typed::Slice slice_;
};

namespace detail::typed {

inline Slice slice_of(const RuleView& view) { return Slice::of(view.node_); }
inline Slice slice_of(const PartView& view) { return view.slice_; }

template <class... Handlers>
struct Overloaded : Handlers... {
  using Handlers::operator()...;
};

template <class Alternative, class Handler>
auto handle_alternative(Handler& handler, const Slice& slice) {
  static_assert(std::is_invocable_v<Handler&, Alternative>,
                "visit needs exactly one best handler for this alternative");
  return handler(Reader<Alternative>::read(slice));
}

template <class Result, class Alternative, class Handler>
Result handle_as(Handler& handler, const Slice& slice) {
  return handle_alternative<Alternative>(handler, slice);
}

/// std::common_type alone recurses too deep for a choice of hundreds of keywords.
template <class First, class... Rest>
struct CommonResult
    : std::conditional_t<first_true({!std::is_same_v<First, Rest>...}) == sizeof...(Rest),
                         std::type_identity<First>, std::common_type<First, Rest...>> {};

template <class Handler, class... Alternatives>
auto visit_choice(Slice slice, Handler& handler, Types<Alternatives...> /*all*/) {
  using Common =
      typename CommonResult<decltype(handle_alternative<Alternatives>(handler, slice))...>::type;
  static constexpr Common (*kCalls[])(
      Handler&, const Slice&) = {&handle_as<Common, Alternatives, Handler>...};
  const Slice::Chosen chosen = slice.chosen(slice.part);
  slice.part = chosen.part;
  return kCalls[chosen.index](handler, slice);
}

template <class... Alternatives>
std::variant<Alternatives...> variant_of(Types<Alternatives...>);

}  // namespace detail::typed

/// A rule or a group that is a choice. `Base` is RuleView or PartView.
template <class Self, class Base>
class ChoiceView : public Base {
 public:
  using Base::Base;

  /// Which alternative it is, counted from 0.
  std::size_t index() const {
    const detail::typed::Slice slice = detail::typed::slice_of(*this);
    return slice.chosen(slice.part).index;
  }

  template <class Alternative>
  bool is() const {
    return as<Alternative>().has_value();
  }

  template <class Alternative>
  std::optional<Alternative> as() const {
    constexpr std::size_t kIndex =
        detail::typed::index_of<Alternative>(detail::typed::AlternativesOf<Self>());
    static_assert(kIndex < detail::typed::AlternativesOf<Self>::kSize,
                  "this choice has no such alternative");
    detail::typed::Slice slice = detail::typed::slice_of(*this);
    const detail::typed::Slice::Chosen chosen = slice.chosen(slice.part);
    if (chosen.index != kIndex) return std::nullopt;
    slice.part = chosen.part;
    return detail::typed::Reader<Alternative>::read(slice);
  }

  /// Calls the handler that takes this alternative. It does not compile unless each has one.
  template <class... Handlers>
  auto visit(Handlers... handlers) const {
    detail::typed::Overloaded<Handlers...> handler{std::move(handlers)...};
    return detail::typed::visit_choice(detail::typed::slice_of(*this), handler,
                                       detail::typed::AlternativesOf<Self>());
  }

  /// The same choice as a std::variant.
  auto variant() const {
    using Variant = decltype(detail::typed::variant_of(detail::typed::AlternativesOf<Self>()));
    return visit([](auto chosen) { return Variant(std::in_place_type<decltype(chosen)>, chosen); });
  }
};

template <class View>
std::optional<View> Node::as() const {
  static_assert(detail::typed::kIsRule<View>, "a node can only be viewed as a whole rule");
  if (!detail::typed::is_of_rule<View>(*this)) return std::nullopt;
  return View(detail::typed::OfThatRule{*this});
}

namespace detail::typed {

template <class View>
View root_of(const Result& result) {
  const std::optional<View> root =
      result.tree().empty() ? std::nullopt : result.tree().root().template as<View>();
  if (root) return *root;
  std::fputs(result.tree().empty()
                 ? "readback: root() needs a result with a tree\n"
                 : "readback: this tree has another start rule; name its class in root<Start>()\n",
             stderr);
  std::abort();
}

}  // namespace detail::typed
}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_VIEWS_HPP
