#include "emit/code.hpp"

namespace readback::emit {
namespace {

bool is_printable(char c) { return c >= ' ' && c <= '~'; }

}  // namespace

void Code::fill(std::string_view indent, const std::vector<std::string>& words) {
  constexpr std::size_t kWidth = 100;
  std::string current;
  for (const std::string& word : words) {
    if (!current.empty() && indent.size() + current.size() + 1 + word.size() > kWidth) {
      line("{}{}", indent, std::exchange(current, {}));
    }
    current.append(current.empty() ? "" : " ").append(word);
  }
  line("{}{}", indent, current);
}

void Code::cases(const std::set<std::uint32_t>& keys, std::string statement) {
  std::vector<std::string> words;
  words.reserve(keys.size() + 1);
  for (const std::uint32_t key : keys) words.push_back(fmt::format("case {}:", key));
  words.push_back(std::move(statement));
  fill("    ", words);
}

std::string string_view_literal(std::string_view bytes) {
  std::string out = "\"";
  for (const char c : bytes) {
    if (c == '"' || c == '\\' || c == '?') out += '\\';
    out += is_printable(c) ? std::string(1, c)
                           : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return out + "\"sv";
}

std::string comment_text(std::string_view text) {
  std::string out;
  for (const char c : text) {
    // A backslash would join the next line to the comment, and so would the trigraph for one.
    const bool is_safe = is_printable(c) && c != '\\' && !(c == '?' && out.ends_with('?'));
    out += is_safe ? std::string(1, c) : fmt::format("<{:02X}>", static_cast<unsigned char>(c));
  }
  return out;
}

}  // namespace readback::emit
