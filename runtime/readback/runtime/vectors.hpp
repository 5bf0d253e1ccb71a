// A block of bytes in a vector register: AVX2, SSE2 or NEON, as the compiler's target allows.
// Without any of them, or with READBACK_NO_SIMD, READBACK_VECTORS is not defined.
#ifndef READBACK_RUNTIME_VECTORS_HPP
#define READBACK_RUNTIME_VECTORS_HPP

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

// MSVC has names of its own for the targets. Its ARM64EC claims to be x64 too, and is not.
#if defined(READBACK_NO_SIMD) || defined(_M_ARM64EC)
#elif defined(__AVX2__)
#include <immintrin.h>
#define READBACK_VECTORS avx2
#elif defined(__SSE2__) || defined(_M_X64) || (defined(_M_IX86_FP) && _M_IX86_FP >= 2)
#include <emmintrin.h>
#define READBACK_VECTORS sse2
#define READBACK_SSE2
#elif (defined(__ARM_NEON) && defined(__aarch64__) && !defined(__ARM_BIG_ENDIAN)) || \
    defined(_M_ARM64)
#include <arm_neon.h>
#define READBACK_VECTORS neon
#endif

#ifdef READBACK_VECTORS
// Parsers that are compiled for different targets may meet in one program.
namespace readback::runtime::detail {
inline namespace READBACK_VECTORS {

/// Sixteen bytes to look up by a nibble.
using NibbleTable = std::array<std::uint8_t, 16>;

/// A test gives a block with all bits set in the bytes that pass it; it takes them as signed.
/// `stops` has kBitsPerByte bits for each byte that passed, or if `Passing` is false for each that
/// did not.
struct Block {
#if defined(__AVX2__)
  static constexpr std::size_t kBytes = 32;
  static constexpr int kBitsPerByte = 1;
  static constexpr bool kLooksUp = true;
  __m256i bytes;

  static __m256i all(int byte) { return _mm256_set1_epi8(static_cast<char>(byte)); }
  static Block at(const std::uint8_t* text) {
    return {_mm256_loadu_si256(reinterpret_cast<const __m256i*>(text))};
  }
  Block operator|(Block other) const { return {_mm256_or_si256(bytes, other.bytes)}; }
  Block is(int byte) const { return {_mm256_cmpeq_epi8(bytes, all(byte))}; }
  Block operator+(int byte) const { return {_mm256_add_epi8(bytes, all(byte))}; }
  Block is_above(int byte) const { return {_mm256_cmpgt_epi8(bytes, all(byte))}; }
  Block is_below(int byte) const { return {_mm256_cmpgt_epi8(all(byte), bytes)}; }
  /// Passes all but the ASCII bytes whose high nibble is a bit in the entry for their low one.
  Block is_not_in(const NibbleTable& table) const {
    const __m256i entries =
        _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(&table)));
    const __m256i bits = _mm256_set1_epi64x(static_cast<long long>(0x8040201008040201U));
    const __m256i high = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), all(7));
    const __m256i found =
        _mm256_and_si256(_mm256_shuffle_epi8(entries, bytes), _mm256_shuffle_epi8(bits, high));
    return {_mm256_cmpeq_epi8(found, _mm256_setzero_si256())};
  }
  template <bool Passing>
  std::uint32_t stops() const {
    return static_cast<std::uint32_t>(_mm256_movemask_epi8(bytes)) ^ (Passing ? 0U : ~0U);
  }
#elif defined(READBACK_SSE2)
  static constexpr std::size_t kBytes = 16;
  static constexpr int kBitsPerByte = 1;
  static constexpr bool kLooksUp = false;
  __m128i bytes;

  static __m128i all(int byte) { return _mm_set1_epi8(static_cast<char>(byte)); }
  static Block at(const std::uint8_t* text) {
    return {_mm_loadu_si128(reinterpret_cast<const __m128i*>(text))};
  }
  Block operator|(Block other) const { return {_mm_or_si128(bytes, other.bytes)}; }
  Block is(int byte) const { return {_mm_cmpeq_epi8(bytes, all(byte))}; }
  Block operator+(int byte) const { return {_mm_add_epi8(bytes, all(byte))}; }
  Block is_above(int byte) const { return {_mm_cmpgt_epi8(bytes, all(byte))}; }
  Block is_below(int byte) const { return {_mm_cmpgt_epi8(all(byte), bytes)}; }
  Block is_not_in(const NibbleTable& table) const;
  template <bool Passing>
  std::uint32_t stops() const {
    return static_cast<std::uint32_t>(_mm_movemask_epi8(bytes)) ^ (Passing ? 0U : 0xFFFFU);
  }
#else
  static constexpr std::size_t kBytes = 16;
  static constexpr int kBitsPerByte = 4;
  static constexpr bool kLooksUp = true;
  uint8x16_t bytes;

  static uint8x16_t all(int byte) { return vdupq_n_u8(static_cast<std::uint8_t>(byte)); }
  static Block at(const std::uint8_t* text) { return {vld1q_u8(text)}; }
  Block operator|(Block other) const { return {vorrq_u8(bytes, other.bytes)}; }
  Block is(int byte) const { return {vceqq_u8(bytes, all(byte))}; }
  Block operator+(int byte) const { return {vaddq_u8(bytes, all(byte))}; }
  Block is_above(int byte) const {
    return {vcgtq_s8(vreinterpretq_s8_u8(bytes), vreinterpretq_s8_u8(all(byte)))};
  }
  Block is_below(int byte) const {
    return {vcltq_s8(vreinterpretq_s8_u8(bytes), vreinterpretq_s8_u8(all(byte)))};
  }
  Block is_not_in(const NibbleTable& table) const {
    const uint8x16_t entries = vqtbl1q_u8(vld1q_u8(table.data()), vandq_u8(bytes, all(15)));
    const uint8x16_t bits = vshlq_u8(all(1), vreinterpretq_s8_u8(vshrq_n_u8(bytes, 4)));
    return {vceqzq_u8(vandq_u8(entries, bits))};
  }
  template <bool Passing>
  std::uint64_t stops() const {
    const uint8x8_t nibbles = vshrn_n_u16(vreinterpretq_u16_u8(bytes), 4);
    const std::uint64_t bits = vget_lane_u64(vreinterpret_u64_u8(nibbles), 0);
    return Passing ? bits : ~bits;
  }
#endif
};

}  // namespace READBACK_VECTORS
}  // namespace readback::runtime::detail
#endif

#endif  // READBACK_RUNTIME_VECTORS_HPP
