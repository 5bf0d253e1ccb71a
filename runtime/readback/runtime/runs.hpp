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

#include "vectors.hpp"

#ifndef READBACK_VECTORS
namespace readback::runtime::detail::inline portable {
#else
namespace readback::runtime::detail::inline READBACK_VECTORS {
#endif

template <std::uint8_t Low, std::uint8_t High = Low>
struct Bytes {
  static constexpr int kInstructions = Low == High ? 2 : 3;

  static constexpr bool contain(std::uint8_t byte) {
    return static_cast<std::uint8_t>(byte - Low) <= High - Low;
  }
#ifdef READBACK_VECTORS
  static Block in(Block block) { return Low == High ? block.is(Low) : block.is_between(Low, High); }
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
  [[gnu::always_inline]] static std::size_t skip(const std::uint8_t* text, std::size_t at,
                                                 std::size_t safe) {
#ifdef READBACK_VECTORS
    do {
      if (const auto stops = stops_in(Block::at(text + at)); stops != 0) [[likely]] {
        return at + static_cast<unsigned>(std::countr_zero(stops) / Block::kBitsPerByte);
      }
    } while ((at += Block::kBytes) < safe);
#else
    while (at < safe && kMembers[text[at]]) ++at;
#endif
    return at;
  }

  /// The same for white space, of which there is mostly none or one.
  [[gnu::always_inline]] static std::size_t skip_few(const std::uint8_t* text, std::size_t at,
                                                     std::size_t safe) {
#if V == 1
    return skip(text, at, safe);
#elif V == 2
    if (!kMembers[text[at]]) return at;
    return kMembers[text[at + 1]] ? skip(text, at + 2, safe) : at + 1;
#elif V == 3
    if (kMembers[text[at]] & kMembers[text[at + 1]]) return skip(text, at + 2, safe);
    return at + kMembers[text[at]];
#elif V == 4
    while (at < safe && kMembers[text[at]]) ++at;
    return at;
#else
    return kMembers[text[at]] ? skip(text, at + 1, safe) : at;
#endif
  }

#ifdef READBACK_VECTORS
 private:
  static constexpr NibbleTable kNibbles = [] {
    NibbleTable table{};
    for (std::size_t byte = 0; byte < 128; ++byte) {
      if (kMembers[byte]) table[byte % 16] |= static_cast<std::uint8_t>(1U << (byte / 16));
    }
    return table;
  }();

  [[gnu::always_inline]] static auto stops_in(Block block) {
    constexpr bool kIsAscii =
        std::find(kMembers.begin() + 128, kMembers.end(), true) == kMembers.end();
    if constexpr (Block::kLooksUp && kIsAscii && (Ranges::kInstructions + ...) > 6) {
      return block.is_not_in(kNibbles).template stops<true>();
    } else {
      return (Ranges::in(block) | ...).template stops<!Inside>();
    }
  }
#endif
};

/// A slot of a perfect hash table. The first byte of the word is the lowest.
struct Keyword {
  std::uint64_t word;
  std::uint32_t token;
};

/// The token for the `length` bytes at `text`. An empty slot has `name` for its token.
[[gnu::always_inline]] inline std::uint32_t keyword_or(std::uint32_t name, const Keyword* slots,
                                                       std::uint64_t factor, int shift,
                                                       const std::uint8_t* text,
                                                       std::size_t length) {
  static constexpr auto kMasks = [] {
    std::array<std::uint64_t, 10> masks{};  // a longer word is none
    for (std::size_t bytes = 1; bytes <= 8; ++bytes) masks[bytes] = masks[bytes - 1] << 8 | 0xFF;
    return masks;
  }();
  std::uint64_t word = 0;
  if constexpr (std::endian::native == std::endian::little) {
    std::memcpy(&word, text, sizeof word);
  } else {
    for (std::size_t i = sizeof word; i-- > 0;) word = word << 8 | text[i];
  }
  word &= kMasks[std::min<std::size_t>(length, 9)];
  const Keyword& slot = slots[word * factor >> shift];
  // Arithmetic, because a branch here would be a guess as poor as the parser's next one.
  return name + (slot.token - name) * static_cast<std::uint32_t>(slot.word == word);
}

}  // namespace readback::runtime::detail::inline portable

#endif  // READBACK_RUNTIME_RUNS_HPP
