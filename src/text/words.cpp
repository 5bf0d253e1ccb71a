#include "text/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <cctype>
#include <numeric>

#include "readback/runtime/transcode.hpp"

namespace readback::text {
namespace {

/// Insertions, deletions, replacements and swaps of neighbours; case costs nothing.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(a[i])) ==
           std::tolower(static_cast<unsigned char>(b[j]));
  };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] =
          std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (same(i - 1, j - 1) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i - 1, j - 2) && same(i - 2, j - 1)) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string listed(const std::vector<std::string>& items, std::string_view conjunction,
                   std::size_t most) {
  if (items.size() < 2) return items.empty() ? "" : items.front();
  const std::size_t leading = std::min(items.size(), most) - 1;
  return fmt::format("{} {} {}", fmt::join(items.data(), items.data() + leading, ", "), conjunction,
                     items.size() > most ? counted(items.size() - leading, "other") : items.back());
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t kLongestName = 100;
  if (name.size() > kLongestName) return "";
  std::size_t bound = (name.size() + 1) / 3 + 1;
  const std::string* best = nullptr;
  for (const std::string& candidate : candidates) {
    if (candidate.size() >= name.size() + bound || name.size() >= candidate.size() + bound)
      continue;
    if (const std::size_t distance = edit_distance(name, candidate); distance < bound) {
      bound = distance;
      best = &candidate;
    }
  }
  return best == nullptr ? "" : fmt::format("; did you mean {}?", visible(*best));
}

std::string and_so_in(std::size_t others) {
  return others == 0 ? "" : fmt::format(" (and so in {})", counted(others, "other place"));
}

bool is_accent(char32_t code_point) {
  return (U_GET_GC_MASK(static_cast<UChar32>(code_point)) & U_GC_M_MASK) != 0;
}

std::string composed(std::string_view name) {
  if (std::ranges::none_of(from_utf8(name), is_accent)) return std::string(name);
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* const form = icu::Normalizer2::getNFCInstance(status);
  if (U_FAILURE(status) != 0) return std::string(name);
  std::string out;
  return form->normalize(icu::UnicodeString::fromUTF8(std::string(name)), status).toUTF8String(out);
}

std::string visible(std::string_view text) {
  std::string out;
  runtime::detail::append_visibly(out, text);
  return out;
}

std::string to_utf8(char32_t code_point) {
  std::string out;
  runtime::detail::append_utf8(out, code_point);
  return out;
}

std::u32string from_utf8(std::string_view text) {
  std::u32string code_points;
  while (!text.empty()) {
    const auto [code_point, length] = runtime::detail::decode(text);
    code_points += code_point;
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return code_points;
}

}  // namespace readback::text
