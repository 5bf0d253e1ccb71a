#include "text/files.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <utility>

#include "text/encoding.hpp"
#include "text/pasted.hpp"

namespace readback::text {
namespace {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

}  // namespace

std::string read_file(const std::filesystem::path& path, Span asked_at) {
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::string block(1 << 16, '\0');
  while (file && bytes.size() <= limits::kGrammarBytes) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file.get());
    if (count == 0) break;
    bytes.append(block, 0, count);
  }
  if (file && std::ferror(file.get()) == 0) return bytes;
  const std::string reason = std::strerror(errno);
  if (asked_at.source != nullptr) {
    fail(asked_at, "unreadable", fmt::format("cannot read {}: {}", path.string(), reason));
  }
  throw Failure(file_error(path.string(), "unreadable", "cannot read it: " + reason));
}

std::string text_of(const std::string& name, std::string bytes, Diagnostics& warnings) {
  if (bytes.size() > limits::kGrammarBytes) {
    throw Failure(
        file_error(name, "limit",
                   fmt::format("the file is over the limit of {} bytes", limits::kGrammarBytes)));
  }
  std::string text = decode_file(name, std::move(bytes), warnings);
  std::size_t size = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (runtime::detail::ends_line(text, at)) {
      text[size++] = '\n';
    } else if (text[at] != '\r') {
      text[size++] = text[at];
    }
  }
  text.resize(size);
  return text;
}

const Source& add_grammar(Sources& sources, const std::string& name, std::string bytes,
                          Diagnostics& warnings) {
  return add_tidied(sources, name, text_of(name, std::move(bytes), warnings), warnings);
}

}  // namespace readback::text
