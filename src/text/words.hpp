// Wording that messages share.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace readback::text {

/// "a", "a or b", "a, b or c"; beyond `most` items, "a, b or 7 others".
std::string listed(const std::vector<std::string>& items, std::string_view conjunction,
                   std::size_t most = 12);

/// "1 state", "2 states".
std::string counted(std::size_t count, std::string_view noun);

/// " (and so in 2 other places)", or nothing if there are none.
std::string and_so_in(std::size_t others);

/// "; did you mean X?" for the candidate that `name` most likely misspells, or nothing.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates);

/// `text` on one line, with escapes for what a terminal should not be sent.
std::string visible(std::string_view text);

/// Whether it is a combining mark, which belongs to the letter before it.
bool is_accent(char32_t code_point);

/// A name with its separate accents joined to their letters, as Unicode's form NFC has them.
std::string composed(std::string_view name);

std::string to_utf8(char32_t code_point);

/// `text` must be valid.
std::u32string from_utf8(std::string_view text);

}  // namespace readback::text
