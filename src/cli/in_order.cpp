#include "cli/in_order.hpp"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <iostream>
#include <map>
#include <mutex>
#include <sstream>
#include <system_error>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace readback::cli {
namespace {

unsigned usable_cores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0)
    return static_cast<unsigned>(CPU_COUNT(&cores));
#endif
  return std::thread::hardware_concurrency();
}

class OrderedRun {
 public:
  explicit OrderedRun(std::size_t count) : count_(count) {}

  void work(const std::function<Job()>& make_job) {
    try {
      const Job job = make_job();
      for (std::unique_lock lock(mutex_); take_turn(lock);) {
        const std::size_t index = started_++;
        // The job that is due writes at once. Others keep what they have until it is their turn.
        const bool is_due = index == written_;
        lock.unlock();
        std::ostringstream out;
        std::ostringstream errors;
        const ExitStatus status = job(index, is_due ? std::cout : out, is_due ? std::cerr : errors);
        lock.lock();
        hand_in(index, {std::move(out).str(), std::move(errors).str()}, status);
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      failure_ = std::current_exception();
      stop();
    }
  }

  ExitStatus status() const {
    if (failure_) std::rethrow_exception(failure_);
    return status_;
  }

 private:
  struct Output {
    std::string results;
    std::string messages;
  };

  bool take_turn(std::unique_lock<std::mutex>& lock) {
    constexpr std::size_t kMostHeld = 64'000'000;
    changed_.wait(lock, [&] { return held_ < kMostHeld || started_ >= count_; });
    return started_ < count_;
  }

  void hand_in(std::size_t index, Output output, ExitStatus status) {
    status_ = std::max(status_, status);
    held_ += output.results.size();
    waiting_.emplace(index, std::move(output));
    for (; waiting_.contains(written_); waiting_.erase(written_++)) {
      const auto& [results, messages] = waiting_[written_];
      held_ -= results.size();
      if (!(std::cout << results).flush()) return stop();
      std::cerr << messages;
    }
    changed_.notify_all();
  }

  void stop() {
    count_ = 0;
    changed_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t count_;
  std::size_t started_ = 0;
  std::size_t written_ = 0;
  std::map<std::size_t, Output> waiting_;
  std::size_t held_ = 0;  // bytes
  ExitStatus status_ = kSuccess;
  std::exception_ptr failure_;
};

}  // namespace

ExitStatus run_in_order(std::size_t count, const std::function<Job()>& make_job) {
  OrderedRun run(count);
  std::vector<std::thread> helpers;
  try {
    while (helpers.size() + 1 < std::min<std::size_t>(count, usable_cores())) {
      helpers.emplace_back([&] { run.work(make_job); });
    }
  } catch (const std::system_error&) {  // Fewer threads will do.
  }
  run.work(make_job);
  for (std::thread& helper : helpers) helper.join();
  return run.status();
}

}  // namespace readback::cli
