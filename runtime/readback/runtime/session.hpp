// One parse from text to result, and the memory that a parser keeps between them.
#ifndef READBACK_RUNTIME_SESSION_HPP
#define READBACK_RUNTIME_SESSION_HPP

#include <atomic>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "diagnose.hpp"
#include "progress.hpp"
#include "result.hpp"

namespace readback::runtime::detail {

/// A directly coded parser. On success it sets the tree's root.
using DirectParser = Progress (*)(TreeData& tree, RawNode* bottom);

inline Result failure(Error::Kind kind, std::string message) {
  return Result(Error{kind, {}, 1, 1, std::move(message), {}});
}

/// 0 if there is no token of that name.
inline std::uint32_t find_token(const Syntax& syntax, std::string_view name) {
  for (std::uint32_t kind = 1; kind < syntax.token_count; ++kind) {
    if (syntax.symbols[kind].name == name) return kind;
  }
  return 0;
}

class Session {
 public:
  Session() = default;
  explicit Session(Options options, std::shared_ptr<const void> syntax_owner = {})
      : options_(options), owner_(std::move(syntax_owner)) {}

  /// Parses with `direct` if there is one, else with `driver`, which also explains errors.
  template <class Driver>
  Result parse(const Syntax& syntax, const Driver& driver, const TokenStream& tokens,
               DirectParser direct = nullptr) {
    const std::string_view text = tokens.text();
    if (text.size() > std::numeric_limits<std::uint32_t>::max()) {
      return limit("the input is over the limit of 4 GiB");
    }
    const std::shared_ptr<TreeData>& tree = unshared_tree();
    tree->syntax = &syntax;
    tree->text = text;
    tree->ambiguities.clear();
    Progress progress = Progress::exhausted;
    if (RawNode* const bottom = tree->nodes.start()) {
      progress = direct != nullptr && tokens.is_plain() ? direct(*tree, bottom)
                                                        : run(driver, tokens, *tree, bottom);
    }
    if (progress == Progress::accepted) return Result(Access::tree(tree), warnings_of(*tree));
    if (progress == Progress::failed) return Result(diagnose(syntax, driver, tokens));
    return limit("the input has too many readings, or there is not enough memory for its tree");
  }

 private:
  template <class Driver>
  static Progress run(Driver driver, TokenStream tokens, TreeData& tree, RawNode* bottom) {
    TreeBuilder builder(tree, bottom, tokens);
    const Progress progress = drive(driver, tokens, builder);
    tree.root = builder.top();
    return progress;
  }

  static std::vector<Error> warnings_of(const TreeData& tree) {
    std::vector<Error> warnings;
    warnings.reserve(tree.ambiguities.size());
    for (const auto& [span, message] : tree.ambiguities) {
      warnings.push_back(located({Error::Kind::ambiguity, span, 1, 1, message, {}}, tree.text));
    }
    return warnings;
  }

  static Result limit(const char* message) { return failure(Error::Kind::limit, message); }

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

  Options options_;
  std::shared_ptr<const void> owner_;
  std::shared_ptr<TreeData> recent_;
  std::shared_ptr<TreeData> earlier_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_SESSION_HPP
