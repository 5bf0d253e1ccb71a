// Skipping a run of bytes of one class, as a scanner state with a move to itself does.
// READBACK_NO_SIMD selects the portable code.
#ifndef READBACK_RUNTIME_RUNS_HPP
#define READBACK_RUNTIME_RUNS_HPP

#include <bit>
#include <cstdint>

#if defined(__SSE2__) && !defined(READBACK_NO_SIMD)
#include <emmintrin.h>
#define READBACK_SSE2 1
#endif

namespace readback::runtime::detail {

template <std::uint8_t Low, std::uint8_t High = Low>
struct Bytes {
  static constexpr bool contain(std::uint8_t byte) {
    return static_cast<std::uint8_t>(byte - Low) <= High - Low;
  }

#ifdef READBACK_SSE2
  static __m128i in(__m128i block) {
    const auto all = [](int byte) { return _mm_set1_epi8(static_cast<char>(byte)); };
    if constexpr (Low == High) return _mm_cmpeq_epi8(block, all(Low));
    // Moves the range to the bottom of the signed bytes, where one comparison tests both ends.
    return _mm_cmplt_epi8(_mm_add_epi8(block, all(128 - Low)), all(High - Low - 127));
  }
#endif
};

/// Steps over bytes that are in the ranges, or if not `Inside`, over bytes that are not.
template <bool Inside, class... Ranges>
inline const std::uint8_t* skip_run(const std::uint8_t* at, const std::uint8_t* end) {
#ifdef READBACK_SSE2
  for (; end - at >= 16; at += 16) {
    const __m128i block = _mm_loadu_si128(reinterpret_cast<const __m128i*>(at));
    __m128i found = _mm_setzero_si128();
    ((found = _mm_or_si128(found, Ranges::in(block))), ...);
    const auto stops = static_cast<unsigned>(_mm_movemask_epi8(found)) ^ (Inside ? 0xFFFFU : 0U);
    if (stops != 0) return at + std::countr_zero(stops);
  }
#endif
  while (at != end && (Ranges::contain(*at) || ...) == Inside) ++at;
  return at;
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_RUNS_HPP
