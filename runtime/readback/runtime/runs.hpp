// What a directly coded scanner does with many bytes at once: it skips a run of one class, as a
// state with a move to itself does, and tells a keyword from a name.
#ifndef READBACK_RUNTIME_RUNS_HPP
#define READBACK_RUNTIME_RUNS_HPP

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "compiler.hpp"
#include "vectors.hpp"

#ifndef READBACK_VECTORS
namespace readback::runtime::detail::inline portable {
#else
namespace readback::runtime::detail::inline READBACK_VECTORS {
#endif

/// A range may wrap around. With `Folds`, it also has the bytes that are 32 less, as capitals are.
template <std::uint8_t Low, std::uint8_t High = Low, bool Folds = false>
struct Bytes {
  static constexpr bool contain(std::uint8_t byte) {
    return static_cast<std::uint8_t>((Folds ? byte | 0x20 : byte) - Low) <=
           static_cast<std::uint8_t>(High - Low);
  }
#ifdef READBACK_VECTORS
  static Block in(Block block) {
    if constexpr (Folds) block = block | Block{Block::all(0x20)};
    if constexpr (Low == High) return block.is(Low);
    if constexpr (High == 127 && Low != 128) return block.is_above(Low - 1);
    if constexpr (Low != 128) block = block + (128 - Low);  // to the bottom of the signed bytes
    return block.is_below(static_cast<std::uint8_t>(High - Low) - 127);
  }
#endif
};

/// The bytes in the ranges, or if not `Inside`, all others.
template <bool Inside, class... Ranges>
struct Run {
  static constexpr std::array<bool, 256> kMembers = [] {
    std::array<bool, 256> members{};
    for (std::size_t byte = 0; byte < members.size(); ++byte) {
      members[byte] = (Ranges::contain(static_cast<std::uint8_t>(byte)) || ...) == Inside;
    }
    return members;
  }();

  /// The end of the run from `at`, unless that is `safe` or later.
  READBACK_ALWAYS_INLINE static std::size_t skip(const std::uint8_t* text, std::size_t at,
                                                 std::size_t safe) {
#ifdef READBACK_VECTORS
    do {
      if (const auto stops = stops_in(Block::at(text + at)); stops != 0) [[likely]] {
        return at + first_of(stops);
      }
    } while ((at += Block::kBytes) < safe);
#else
    while (at < safe && kMembers[text[at]]) ++at;
#endif
    return at;
  }

  /// The same, with a branch for each of the first `Count` bytes. Where a processor guesses those,
  /// as it does for white space and for the keys of records, it need not wait for a vector.
  template <std::size_t Count>
  READBACK_ALWAYS_INLINE static std::size_t skip_short(const std::uint8_t* text, std::size_t at,
                                                       std::size_t safe) {
    if constexpr (Count == 0) {
      return skip(text, at, safe);
    } else {
      return kMembers[text[at]] ? skip_short<Count - 1>(text, at + 1, safe) : at;
    }
  }

  /// Skips some of a run, or of two runs with `joint` between them; mostly all.
  READBACK_ALWAYS_INLINE static std::size_t skip_joined(const std::uint8_t* text, std::size_t at,
                                                        std::uint8_t joint) {
#ifdef READBACK_VECTORS
    constexpr int kWidth = Block::kBitsPerByte;
    constexpr std::uint64_t kOnePerByte = ~std::uint64_t{0} / ((1 << kWidth) - 1);
    constexpr std::uint64_t kEnd = std::uint64_t{1}
                                   << std::min<std::size_t>(Block::kBytes * kWidth, 64 - kWidth);
    const Block block = Block::at(text + at);
    const std::uint64_t stops = (stops_in(block) & kOnePerByte) | kEnd;
    const std::uint64_t joints =
        block.is(joint).template stops<true>() & ~(stops >> kWidth) & (kEnd - 1);
    return at + first_of(stops ^ (joints & stops & (0 - stops)));
#else
    const std::size_t first = skip(text, at, at + 16);
    const bool is_joined = text[first] == joint && kMembers[text[first + 1]];
    return is_joined ? skip(text, first + 2, at + 24) : first;
#endif
  }

#ifdef READBACK_VECTORS
 private:
  static std::size_t first_of(std::uint64_t stops) {
    if (stops == 0) unreachable();
    return static_cast<unsigned>(std::countr_zero(stops)) / Block::kBitsPerByte;
  }

  static constexpr NibbleTable kNibbles = [] {
    NibbleTable table{};
    for (std::size_t byte = 0; byte < 128; ++byte) {
      if (kMembers[byte]) table[byte % 16] |= static_cast<std::uint8_t>(1U << (byte / 16));
    }
    return table;
  }();

  READBACK_ALWAYS_INLINE static auto stops_in(Block block) {
    constexpr bool kIsAscii =
        std::find(kMembers.begin() + 128, kMembers.end(), true) == kMembers.end();
    if constexpr (Block::kLooksUp && kIsAscii && sizeof...(Ranges) > 3) {
      return block.is_not_in(kNibbles).template stops<true>();
    } else {
      return (Ranges::in(block) | ...).template stops<!Inside>();
    }
  }
#endif
};

/// A slot of a perfect hash table.
struct Keyword {
  std::uint64_t letters;  ///< the first is the lowest byte
  std::uint32_t token;
};

/// Up to eight bytes from `Low` to `High`, which are ASCII.
template <std::uint8_t Low, std::uint8_t High>
struct ShortWord {
  READBACK_ALWAYS_INLINE explicit ShortWord(const std::uint8_t* text) {
    constexpr std::uint64_t kOnes = 0x0101010101010101;
    if constexpr (std::endian::native == std::endian::little) {
      std::memcpy(&letters, text, sizeof letters);
    } else {
      for (std::size_t i = sizeof letters; i-- > 0;) letters = letters << 8 | text[i];
    }
    const std::uint64_t stops =
        (letters | ~(letters + (128 - Low) * kOnes) | (letters + (127 - High) * kOnes)) >> 7 &
        kOnes;
    letters &= (stops & (0 - stops)) - 1;
    length = (static_cast<unsigned>(std::countr_zero(stops | std::uint64_t{1} << 63)) + 1) / 8;
  }

  std::uint64_t letters = 0;
  std::size_t length;
};

}  // namespace readback::runtime::detail::inline portable

#endif  // READBACK_RUNTIME_RUNS_HPP
