// From the bytes of a file to its text.
#pragma once

#include <string>
#include <string_view>

#include "readback/runtime/transcode.hpp"
#include "text/report.hpp"

namespace readback::text {

using runtime::detail::Transcoded;

/// Whether ICU knows an encoding of this name.
bool is_encoding(const std::string& name);

/// To UTF-8 without a byte order mark. The encoding must be known.
Transcoded transcode(std::string_view bytes, const std::string& encoding);

/// The text of a file whose encoding nobody has stated: Unicode in any form, or else, with a
/// warning, Windows-1252. Throws Failure where that would be a bad guess.
std::string decode_file(const std::string& name, std::string bytes, Diagnostics& warnings);

}  // namespace readback::text
