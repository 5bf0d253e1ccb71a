// Repairs a missing closing bracket where `%indentation` holds outside brackets only.
//
// The scanner has dropped all line ends after the opener, so no edit of its tokens can help. Each
// place for the closer is tried with the rest of the text scanned again.
#ifndef READBACK_RUNTIME_OPEN_BRACKETS_HPP
#define READBACK_RUNTIME_OPEN_BRACKETS_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "progress.hpp"
#include "token_list.hpp"

namespace readback::runtime::detail {

class OpenBrackets {
 public:
  /// The tokens are fresh.
  explicit OpenBrackets(const TokenStream& tokens)
      : fresh_(tokens), settled_{LayoutScanner(start()), start()} {}

  /// `driver` stands before the token at `position`, and fails at `error`. Tokens from `settled` on
  /// may be edited. If a closer is found, the tokens after its place are scanned again.
  template <class Driver>
  [[gnu::cold]] std::optional<Repair> close(Driver driver, std::size_t position, TokenList& tokens,
                                            std::size_t settled, std::size_t error) {
    const std::size_t first =
        std::max({settled + 1, position + driver.lookahead(), error - std::min(error, kReach)});
    if (first > error) return std::nullopt;
    go_to(settled_, tokens[first - 1].end);
    Place place = settled_;
    std::optional<std::pair<Edit, Place>> best;
    std::size_t to_match = tokens[error + kLeastProof].begin;
    const std::size_t horizon = tokens[error + kReach].begin;
    for (std::size_t at = first; at <= error; ++at) {
      const InputToken before = tokens[at - 1];
      go_to(place, before.end);
      if (place.at != before.end || before.begin == before.end || !place.layout.is_in_brackets())
        continue;
      for (Recogniser none; position + driver.lookahead() <= at; ++position)
        driver.advance([&](std::size_t ahead) { return tokens[position + ahead].kind; }, none);
      for (std::uint32_t closer = 0; closer < fresh_.tables().invalid; ++closer) {
        if ((fresh_.tables().layout.roles[closer] & Layout::kCloser) == 0) continue;
        Place closed = place;
        closed.layout.close_bracket(closer);
        std::vector<std::uint32_t> kinds;
        for (std::size_t i = position; i < at; ++i) kinds.push_back(tokens[i].kind);
        kinds.push_back(closer);
        if (const std::size_t end = reach(driver, kinds, stream_at(closed), horizon);
            end >= to_match) {
          to_match = end;
          best.emplace(Edit{at, {closer}}, closed);
        }
      }
    }
    if (!best) return std::nullopt;
    settled_ = best->second;
    tokens.scan_again(best->first.position, stream_at(settled_));
    return Repair{best->first};
  }

 private:
  /// In tokens: how far from the error it looks either way, and how far past it a closer must lead.
  static constexpr std::size_t kReach = 100;
  static constexpr std::size_t kLeastProof = 6;

  struct Place {
    LayoutScanner layout;
    std::size_t at;
  };

  std::size_t start() const { return start_of_text(fresh_.tables(), fresh_.text()); }

  void go_to(Place& place, std::size_t offset) const {
    for (Matcher matcher(fresh_.tables(), fresh_.text()); place.at < offset;) {
      const Token match = matcher.longest(place.at);
      place.layout.take(fresh_.tables(), fresh_.text(), match, [](const Token&) {});
      place.at = matcher.whole_fault(match).end;
    }
  }

  TokenStream stream_at(const Place& place) const {
    TokenStream stream = fresh_;
    stream.resume_at(place.at, place.layout);
    return stream;
  }

  /// The offset that the parser comes to, by way of `first` and then `rest`; at most `horizon`.
  template <class Driver>
  static std::size_t reach(Driver driver, const std::vector<std::uint32_t>& first, TokenStream rest,
                           std::size_t horizon) {
    Recogniser none;
    for (std::size_t at = 0; at < first.size(); ++at) {
      const auto ahead = [&](std::size_t distance) {
        distance += at;
        return distance < first.size() ? first[distance]
                                       : rest(static_cast<std::uint32_t>(distance - first.size()));
      };
      if (driver.advance(ahead, none) != Progress::shifted) return 0;
    }
    while (rest.current().begin < horizon && driver.advance(rest, none) == Progress::shifted)
      rest.advance();
    return std::min(rest.current().begin, horizon);
  }

  TokenStream fresh_;
  Place settled_;  // no closer goes before it
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_OPEN_BRACKETS_HPP
