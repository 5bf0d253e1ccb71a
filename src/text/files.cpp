#include "text/files.hpp"

#include <fmt/format.h>
#include <unicode/unistr.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <system_error>
#include <utility>

#include "readback/runtime/utf8.hpp"
#include "support/id.hpp"
#include "text/report.hpp"

namespace readback::text {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

/// UTF-16 shows by its byte order mark or, as a grammar starts with ASCII, by a zero byte.
const char* utf16_variant(std::string_view bytes) {
  if (bytes.size() < 2 || (bytes[0] == '\0' && bytes[1] == '\0')) return nullptr;
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

[[noreturn]] void cannot_write(const fs::path& path, std::string_view reason) {
  throw Failure(file_error(path.string(), "output", fmt::format("cannot write it: {}", reason)));
}

/// A complete file beside its destination, which is removed unless it is put in place.
class Draft {
 public:
  explicit Draft(fs::path destination)
      : destination_(std::move(destination)),
        path_(fmt::format("{}.{}.tmp", destination_.string(), getpid())) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { std::remove(path_.c_str()); }

  void write(std::string_view content) const {
    std::error_code code;
    if (fs::is_directory(destination_, code)) cannot_write(destination_, std::strerror(EISDIR));
    if (path_.has_parent_path()) {
      fs::create_directories(path_.parent_path(), code);
      if (code) cannot_write(destination_, code.message());
    }
    const File file(std::fopen(path_.c_str(), "wb"));
    if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) != content.size() ||
        std::fflush(file.get()) != 0) {
      cannot_write(destination_, std::strerror(errno));
    }
  }

  void put_in_place() const {
    if (std::rename(path_.c_str(), destination_.c_str()) != 0) {
      cannot_write(destination_, std::strerror(errno));
    }
  }

 private:
  fs::path destination_;
  fs::path path_;
};

}  // namespace

const Source& add_source(Sources& sources, std::string name, std::string bytes) {
  if (bytes.size() > limits::kGrammarBytes) {
    throw Failure(
        file_error(name, "limit",
                   fmt::format("the file is over the limit of {} bytes", limits::kGrammarBytes)));
  }
  if (const char* const variant = utf16_variant(bytes)) {
    const icu::UnicodeString wide(bytes.data(), static_cast<std::int32_t>(bytes.size()), variant);
    bytes.clear();
    wide.toUTF8String(bytes);
  }
  bytes.erase(0, runtime::detail::after_byte_order_mark(bytes));
  const Source& source = sources.emplace_back(std::move(name), std::move(bytes));
  const auto valid = static_cast<std::uint32_t>(runtime::detail::valid_length(source.text()));
  if (valid < source.text().size()) {
    fail({&source, valid, valid + 1}, "encoding",
         fmt::format("byte 0x{:02X} is not UTF-8; save the file as UTF-8",
                     static_cast<unsigned char>(source.text()[valid])));
  }
  return source;
}

const Source& read_source(Sources& sources, const fs::path& path, Span asked_at) {
  const File file(std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::string block(1 << 16, '\0');
  while (file && bytes.size() <= limits::kGrammarBytes) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file.get());
    if (count == 0) break;
    bytes.append(block, 0, count);
  }
  if (!file || std::ferror(file.get()) != 0) {
    const std::string reason = std::strerror(errno);
    if (asked_at.source != nullptr) {
      fail(asked_at, "unreadable", fmt::format("cannot read {}: {}", path.string(), reason));
    }
    throw Failure(file_error(path.string(), "unreadable", "cannot read it: " + reason));
  }
  return add_source(sources, path.string(), std::move(bytes));
}

void write_atomically(const std::vector<OutputFile>& files) {
  std::deque<Draft> drafts;
  for (const OutputFile& file : files) drafts.emplace_back(file.path).write(file.content);
  for (const Draft& draft : drafts) draft.put_in_place();
}

}  // namespace readback::text
