#include "cli/encoding_option.hpp"

#include "text/encoding.hpp"
#include "text/words.hpp"

namespace readback::cli {

void EncodingOption::add_to(CLI::App& app) {
  app.add_option("--encoding", name_,
                 "Of the input, such as latin1; else UTF-8, or UTF-16 with a byte order mark")
      ->option_text("NAME");
}

runtime::detail::Decoder EncodingOption::decoder(const grammar::Grammar& grammar) const {
  if (grammar.reads_bytes) {
    if (name_) reject("the grammar reads %bytes, so its input has no --encoding");
    return {};
  }
  if (!name_) return runtime::detail::from_marked_utf16;
  if (!text::is_encoding(*name_)) {
    reject(text::visible(*name_) +
           " is no known encoding; there are latin1, windows-1252, utf-16le, shift_jis and more");
  }
  return [name = *name_](std::string_view bytes) { return text::transcode(bytes, name); };
}

}  // namespace readback::cli
