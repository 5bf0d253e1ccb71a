#include "text/output.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <deque>
#include <system_error>
#include <utility>

#include "text/report.hpp"

namespace readback::text {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannot_write(const fs::path& path, std::string_view reason) {
  throw Failure(file_error(path.string(), "output", fmt::format("cannot write it: {}", reason)));
}

/// Errors are laid at the door of the file's own path.
void write_to(const fs::path& path, const OutputFile& file) {
  std::FILE* const stream = std::fopen(path.c_str(), "wb");
  if (stream == nullptr) cannot_write(file.path, std::strerror(errno));
  const bool is_written =
      std::fwrite(file.content.data(), 1, file.content.size(), stream) == file.content.size();
  const int reason = errno;
  if (std::fclose(stream) != 0 || !is_written) {
    cannot_write(file.path, std::strerror(is_written ? errno : reason));
  }
}

/// A complete file beside its destination, which is removed unless it is put in place.
class Draft {
 public:
  /// A link stays, and the file that it names is replaced.
  explicit Draft(const OutputFile& file) : file_(file) {
    std::error_code code;
    destination_ = fs::canonical(file.path, code);
    if (code) destination_ = file.path;
    path_ = fmt::format("{}.{}.tmp", destination_.string(), getpid());
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { std::remove(path_.c_str()); }

  void write() const {
    std::error_code code;
    if (fs::is_directory(destination_, code)) cannot_write(file_.path, std::strerror(EISDIR));
    if (path_.has_parent_path()) {
      fs::create_directories(path_.parent_path(), code);
      if (code) cannot_write(file_.path, code.message());
    }
    write_to(path_, file_);
    if (const fs::file_status old = fs::status(destination_, code); fs::exists(old)) {
      fs::permissions(path_, old.permissions(), code);
    }
  }

  void put_in_place() const {
    if (std::rename(path_.c_str(), destination_.c_str()) != 0) {
      cannot_write(file_.path, std::strerror(errno));
    }
  }

 private:
  const OutputFile& file_;
  fs::path destination_;
  fs::path path_;
};

class InterruptsHeldBack {
 public:
  InterruptsHeldBack() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  InterruptsHeldBack(const InterruptsHeldBack&) = delete;
  InterruptsHeldBack& operator=(const InterruptsHeldBack&) = delete;
  ~InterruptsHeldBack() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

/// A device or a pipe, which must not be replaced.
bool is_stream(const OutputFile& file) {
  std::error_code ignored;
  return fs::is_other(file.path, ignored);
}

}  // namespace

void write_atomically(const std::vector<OutputFile>& files) {
  for (const OutputFile& file : files) {
    if (is_stream(file)) write_to(file.path, file);
  }
  const InterruptsHeldBack held_back;
  std::deque<Draft> drafts;
  for (const OutputFile& file : files) {
    if (!is_stream(file)) drafts.emplace_back(file).write();
  }
  for (const Draft& draft : drafts) draft.put_in_place();
}

}  // namespace readback::text
