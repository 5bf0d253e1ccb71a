// One parse from text to result, and the memory that a parser keeps between them.
#ifndef READBACK_RUNTIME_SESSION_HPP
#define READBACK_RUNTIME_SESSION_HPP

#include <atomic>
#include <cstdint>
#include <limits>
#include <memory>
#include <string_view>
#include <utility>

#include "diagnose.hpp"
#include "progress.hpp"
#include "result.hpp"

namespace readback::runtime::detail {

/// A directly coded parser. On success it sets the tree's root.
using DirectParser = Progress (*)(TreeData& tree, RawNode* bottom);

class Session {
 public:
  Session() = default;
  explicit Session(std::shared_ptr<const void> syntax_owner) : owner_(std::move(syntax_owner)) {}

  /// Parses with `direct` if there is one, else with `driver`, which also explains errors.
  template <class Driver>
  Result parse(const Syntax& syntax, const ScannerTables& scanner, const Driver& driver,
               std::string_view text, DirectParser direct = nullptr) {
    if (text.size() > std::numeric_limits<std::uint32_t>::max()) {
      return limit("the input is over the limit of 4 GiB");
    }
    const std::shared_ptr<TreeData>& tree = unshared_tree();
    tree->syntax = &syntax;
    tree->text = text;
    Progress progress = Progress::exhausted;
    if (RawNode* const bottom = tree->nodes.start()) {
      progress = direct != nullptr ? direct(*tree, bottom) : run(driver, scanner, *tree, bottom);
    }
    if (progress == Progress::accepted) return Result(Access::tree(tree));
    if (progress == Progress::failed) return Result(diagnose(syntax, scanner, driver, text));
    return limit("there is not enough memory for the tree");
  }

 private:
  template <class Driver>
  static Progress run(Driver driver, const ScannerTables& scanner, TreeData& tree,
                      RawNode* bottom) {
    TokenStream tokens(scanner, tree.text);
    TreeBuilder builder(tree.nodes, bottom, tokens);
    const Progress progress = drive(driver, tokens, builder);
    tree.root = builder.top();
    return progress;
  }

  static Result limit(const char* message) {
    Error error;
    error.kind = Error::Kind::limit;
    error.message = message;
    return Result(std::move(error));
  }

  /// Memory that no result uses any more. Two trees take turns, because `result = parse(...)`
  /// holds on to the last one during the call.
  const std::shared_ptr<TreeData>& unshared_tree() {
    if (recent_.use_count() != 1) std::swap(recent_, earlier_);
    if (recent_.use_count() != 1) {
      recent_ = std::make_shared<TreeData>();
      recent_->syntax_owner = owner_;
    }
    // Orders the new tree's writes after the reads of a thread that has just let go of it.
    std::atomic_thread_fence(std::memory_order_acquire);
    return recent_;
  }

  std::shared_ptr<const void> owner_;
  std::shared_ptr<TreeData> recent_;
  std::shared_ptr<TreeData> earlier_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_SESSION_HPP
