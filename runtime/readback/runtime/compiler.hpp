// Hints to the compiler, as each spells them. MSVC warns of any attribute that it does not know.
#ifndef READBACK_RUNTIME_COMPILER_HPP
#define READBACK_RUNTIME_COMPILER_HPP

#include <cstdlib>

#if __has_cpp_attribute(gnu::cold)
#define READBACK_COLD [[gnu::cold]]
#define READBACK_NOINLINE [[gnu::noinline]]
#define READBACK_ALWAYS_INLINE [[gnu::always_inline]]
#define READBACK_FLATTEN [[gnu::flatten]]
#elif __has_cpp_attribute(msvc::flatten)
#define READBACK_COLD
#define READBACK_NOINLINE [[msvc::noinline]]
#define READBACK_ALWAYS_INLINE [[msvc::forceinline]]
#define READBACK_FLATTEN [[msvc::flatten]]
#else
#define READBACK_COLD
#define READBACK_NOINLINE
#define READBACK_ALWAYS_INLINE
#define READBACK_FLATTEN
#endif

#if __has_cpp_attribute(clang::lifetimebound)
#define READBACK_LIFETIMEBOUND [[clang::lifetimebound]]
#else
#define READBACK_LIFETIMEBOUND
#endif

namespace readback::runtime::detail {

/// Spares direct code a test, such as the range check of a jump table.
[[noreturn]] inline void unreachable() {
#if defined(__GNUC__) || defined(__clang__)
  __builtin_unreachable();
#elif defined(_MSC_VER)
  __assume(false);
#else
  std::abort();
#endif
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_COMPILER_HPP
