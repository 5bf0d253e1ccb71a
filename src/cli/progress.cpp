#include "cli/progress.hpp"

#include <fmt/format.h>

#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <mutex>

#include "readback/runtime/program.hpp"

namespace readback::cli {

ProgressLine::ProgressLine() {
  if (runtime::detail::errors_on_terminal()) {
    thread_ = std::jthread([this](const std::stop_token& stop) { show(stop); });
  }
}

std::function<void(std::string_view, std::size_t)> ProgressLine::callback() {
  return [this](std::string_view what, std::size_t count) {
    if (what == "states") states_.store(count, std::memory_order_relaxed);
  };
}

void ProgressLine::show(const std::stop_token& stop) const {
  constexpr std::string_view kClearLine = "\r\033[K";
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any woken;
  const auto stopped_within = [&](int milliseconds) {
    return woken.wait_for(lock, stop, std::chrono::milliseconds(milliseconds),
                          [&] { return stop.stop_requested(); });
  };
  if (stopped_within(1000)) return;
  for (int tick = 4;; ++tick) {
    std::fputs(fmt::format("{}readback: working for {} s, {} states so far", kClearLine, tick / 4,
                           states_.load(std::memory_order_relaxed))
                   .c_str(),
               stderr);
    if (stopped_within(250)) break;
  }
  std::fputs(kClearLine.data(), stderr);
}

}  // namespace readback::cli
