// A tree points into the text that was parsed, so it dangles if that was a temporary string. Yet a
// program may pass one and only ask for the verdict. So the compiler warns, and does not refuse.
#ifndef READBACK_RUNTIME_BORROWED_TEXT_HPP
#define READBACK_RUNTIME_BORROWED_TEXT_HPP

#include <concepts>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "compiler.hpp"

namespace readback::runtime::detail {

/// `T` is as deduced for a parameter `T&&`.
template <class T>
concept TemporaryString = std::derived_from<std::remove_const_t<T>, std::string>;

#define READBACK_DANGLES                                                                    \
  "the tree will point into a temporary std::string; keep the string in a variable, or if " \
  "the tree is not used, pass a std::string_view of it"

/// Clang tells by itself whether a result outlives the string. GCC hides a deprecation inside a
/// system header, and gives its other warning only when it makes code, so it gets both.
#if __has_cpp_attribute(clang::lifetimebound)
#elif __has_cpp_attribute(gnu::warning)
[[deprecated(READBACK_DANGLES), gnu::warning(READBACK_DANGLES), gnu::noipa]]
#else
[[deprecated(READBACK_DANGLES)]]
#endif
inline void warn_of_temporary(const std::string& /*text*/) {}

#undef READBACK_DANGLES

// These stay warnings under -Werror.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic warning "-Wattribute-warning"
#pragma GCC diagnostic warning "-Wdeprecated-declarations"
#endif

/// A parameter that takes whatever a std::string_view does.
struct BorrowedText : std::string_view {
  using std::string_view::basic_string_view;

  // NOLINTBEGIN(bugprone-forwarding-reference-overload)
  template <std::convertible_to<std::string_view> Text>
  BorrowedText(Text&& text) : std::string_view(std::forward<Text>(text)) {}

  template <std::convertible_to<std::string_view> Text>
  READBACK_ALWAYS_INLINE BorrowedText(Text&& text READBACK_LIFETIMEBOUND) requires
      TemporaryString<Text> : std::string_view(text) {
    warn_of_temporary(text);
  }
  // NOLINTEND(bugprone-forwarding-reference-overload)
};

#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_BORROWED_TEXT_HPP
