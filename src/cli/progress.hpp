#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <string_view>
#include <thread>

namespace readback::cli {

/// While it lives, and from a second on, a line on a terminal shows that work goes on and how far
/// it is. The line is gone afterwards. Nothing is written if standard error is no terminal.
class ProgressLine {
 public:
  ProgressLine();

  /// For Budget::progress.
  std::function<void(std::string_view, std::size_t)> callback();

 private:
  void show(const std::stop_token& stop) const;

  std::atomic<std::size_t> states_ = 0;
  std::jthread thread_;
};

}  // namespace readback::cli
