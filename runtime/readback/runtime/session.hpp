// What a parser keeps from one parse to the next.
#ifndef READBACK_RUNTIME_SESSION_HPP
#define READBACK_RUNTIME_SESSION_HPP

#include <atomic>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "result.hpp"
#include "tokens.hpp"

namespace readback::runtime::detail {

inline constexpr const char* kTooLong = "the input is over the limit of 4 GiB";

inline Result failure(Error::Kind kind, std::string message) {
  return Result(Error{kind, {}, 1, 1, std::move(message), {}});
}

class Session {
 public:
  Session() = default;
  explicit Session(Options options, std::shared_ptr<const void> syntax_owner = {})
      : options_(options), owner_(std::move(syntax_owner)) {}

  const Options& options() const { return options_; }

  /// Memory that no result uses any more. Two trees take turns, because `result = parse(...)`
  /// holds on to the last one during the call.
  const std::shared_ptr<TreeData>& fresh_tree(const Syntax& syntax, std::string_view text) {
    if (recent_.use_count() != 1) std::swap(recent_, earlier_);
    if (recent_.use_count() != 1) {
      recent_ = std::make_shared<TreeData>();
      recent_->syntax_owner = owner_;
    }
    // Orders the new tree's writes after the reads of a thread that has just let go of it.
    std::atomic_thread_fence(std::memory_order_acquire);
    recent_->syntax = &syntax;
    recent_->text = text;
    recent_->missing.clear();
    recent_->skipped.clear();
    return recent_;
  }

 private:
  Options options_;
  std::shared_ptr<const void> owner_;
  std::shared_ptr<TreeData> recent_;
  std::shared_ptr<TreeData> earlier_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_SESSION_HPP
