#include "emit/keywords.hpp"

#include <algorithm>
#include <bit>
#include <random>

#include "support/sorted.hpp"

namespace readback::emit {
namespace {

class KeywordFinder {
 public:
  KeywordFinder(const scanner::Scanner& scanner, regular::State name_state, regular::Range letters)
      : scanner_(scanner), dfa_(scanner.tokens), found_{name_state, letters} {}

  /// The slots are just a list.
  Keywords run() && {
    for (regular::Letter byte = 1; byte < 256; ++byte) {
      const regular::State first = dfa_.step(0, byte);
      const std::size_t before = found_.slots.size();
      visits_ = 0;
      if (first != kNone && collect(first, byte, 1)) {
        found_.first_bytes = found_.first_bytes | regular::RangeSet(byte);
      } else {
        found_.slots.resize(before);
      }
    }
    return std::move(found_);
  }

 private:
  bool is_of_letters(std::uint64_t word, std::size_t length) const {
    for (; length > 0; --length, word >>= 8) {
      if ((word & 0xFF) < found_.letters.low || (word & 0xFF) > found_.letters.high) return false;
    }
    return true;
  }

  /// Whether `state`, reached by `word`, differs from the state for names only by keywords.
  bool collect(regular::State state, std::uint64_t word, std::size_t length) {
    constexpr std::size_t kMostVisits = 100;
    const regular::State names = found_.name_state;
    if (state == names) return true;
    const runtime::detail::Accept& accept = scanner_.accepts[dfa_.states[state].colour];
    if (length > sizeof word || ++visits_ > kMostVisits || !accept.is_plain_token()) return false;
    if (dfa_.states[state].colour != dfa_.states[names].colour) {
      if (!is_of_letters(word, length)) return false;
      found_.slots.push_back({word, accept.token});
    }
    for (regular::Letter byte = 0; byte < 256; ++byte) {
      const regular::State to = dfa_.step(state, byte);
      if (dfa_.step(names, byte) != names) {
        if (to != dfa_.step(names, byte)) return false;
        continue;
      }
      const std::uint64_t longer =
          length < sizeof word ? word | std::uint64_t{byte} << (8 * length) : 0;
      if (to == kNone || !collect(to, longer, length + 1)) return false;
    }
    return true;
  }

  const scanner::Scanner& scanner_;
  const regular::Dfa& dfa_;
  Keywords found_;
  std::size_t visits_ = 0;
};

/// Tries factors until one gives each word a slot of its own.
bool spread(Keywords& keywords) {
  constexpr int kMostBits = 11;
  constexpr int kTries = 2000;
  const std::vector<Keywords::Slot> words = keywords.slots;
  std::mt19937_64 random;
  for (int bits = std::countr_zero(std::bit_ceil(words.size())) + 1; bits <= kMostBits; ++bits) {
    for (int tries = 0; tries < kTries; ++tries) {
      keywords.factor = random() | 1;
      keywords.shift = 64 - bits;
      keywords.slots.assign(std::size_t{1} << bits, {~std::uint64_t{0}, 0});
      const auto finds_room = [&](const Keywords::Slot& word) {
        return std::exchange(keywords.slots[word.word * keywords.factor >> keywords.shift], word)
                   .token == 0;
      };
      if (std::ranges::all_of(words, finds_room)) return true;
    }
  }
  return false;
}

}  // namespace

std::optional<Keywords> find_keywords(const scanner::Scanner& scanner) {
  const regular::Dfa& dfa = scanner.tokens;
  std::optional<Keywords> best;
  for (const regular::State state : indices(dfa.states)) {
    if (!scanner.accepts[dfa.states[state].colour].is_plain_token()) continue;
    for (const auto& [letters, to] : dfa.states[state].edges) {
      // A zero byte could not be told from the end of a word.
      if (to != state || letters.low == 0 || letters.high > 127) continue;
      Keywords found = KeywordFinder(scanner, state, letters).run();
      if (found.slots.size() > (best ? best->slots.size() : 1)) best = std::move(found);
    }
  }
  if (!best || !spread(*best)) return std::nullopt;
  return best;
}

}  // namespace readback::emit
