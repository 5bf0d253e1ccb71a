// Reads input files whole.
#ifndef READBACK_RUNTIME_INPUT_HPP
#define READBACK_RUNTIME_INPUT_HPP

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include "room.hpp"
#include "session.hpp"

// Microsoft's library deprecates parts of standard C.
#ifdef _MSC_VER
#pragma warning(push)
#pragma warning(disable : 4996)
#endif

namespace readback::runtime::detail {

inline std::string name_of_input(const std::string& path) { return path == "-" ? "<stdin>" : path; }

/// Keeps its memory from one file to the next.
class InputReader {
 public:
  /// "-" is standard input.
  std::optional<std::string_view> read(const std::string& path) {
    std::FILE* const file = path == "-" ? binary_stdin() : std::fopen(path.c_str(), "rb");
    const std::optional<std::string_view> bytes = file == nullptr ? fail() : read_all(file);
    if (file != nullptr && file != stdin) std::fclose(file);
    return bytes;
  }

  /// Why `read` has given nothing.
  const std::string& fault() const { return fault_; }

 private:
  static constexpr std::size_t kFirstBlock = 1 << 22;

  /// In text mode, Windows drops carriage returns and stops at Ctrl-Z.
  static std::FILE* binary_stdin() {
#ifdef _WIN32
    static_cast<void>(_setmode(_fileno(stdin), _O_BINARY));
#endif
    return stdin;
  }

  std::optional<std::string_view> read_all(std::FILE* file) {
    if (capacity_ == 0 && !grow(kFirstBlock)) return fail();
    std::size_t size = std::fread(bytes_.get(), 1, capacity_, file);
    while (size == capacity_) {
      const std::size_t least = size + rest_of(file);
      if (least > UINT32_MAX) {
        fault_ = kTooLong;
        return std::nullopt;
      }
      if (!grow(least > size ? least + 1 : 2 * size)) return fail();
      size += std::fread(bytes_.get() + size, 1, capacity_ - size, file);
    }
    if (std::ferror(file) != 0) return fail();
    return std::string_view(bytes_.get(), size);
  }

  /// 0 if the file does not tell.
  static std::size_t rest_of(std::FILE* file) {
#ifdef _WIN32
    if (file == stdin) return 0;  // a seek in a pipe succeeds there, and loses what is buffered
#endif
    const long at = std::ftell(file);
    if (at < 0 || std::fseek(file, 0, SEEK_END) != 0) return 0;
    const long end = std::ftell(file);
    std::fseek(file, at, SEEK_SET);
    return static_cast<std::size_t>(std::max(end, at) - at);
  }

  std::nullopt_t fail() {
    fault_ = errno == ENOMEM ? "there is not enough memory to read it"
                             : std::string("cannot read it: ") + std::strerror(errno);
    return std::nullopt;
  }

  bool grow(std::size_t capacity) {
    void* const moved = std::realloc(bytes_.get(), capacity);
    if (moved == nullptr) return false;
    static_cast<void>(bytes_.release());
    bytes_.reset(static_cast<char*>(moved));
    prefer_huge_pages(moved, capacity_ = capacity);
    return true;
  }

  std::unique_ptr<char, decltype(&std::free)> bytes_{nullptr, &std::free};
  std::size_t capacity_ = 0;
  std::string fault_;
};

}  // namespace readback::runtime::detail

#ifdef _MSC_VER
#pragma warning(pop)
#endif

#endif  // READBACK_RUNTIME_INPUT_HPP
