// One parse from text to result, with whichever kind of parser a grammar has.
#ifndef READBACK_RUNTIME_ENGINE_HPP
#define READBACK_RUNTIME_ENGINE_HPP

#include <cstdint>
#include <limits>
#include <memory>
#include <new>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "diagnose.hpp"
#include "direct.hpp"
#include "repair.hpp"
#include "session.hpp"

namespace readback::runtime::detail {

/// 0 if there is no token of that name.
inline std::uint32_t find_token(const Syntax& syntax, std::string_view name) {
  for (std::uint32_t kind = 1; kind < syntax.token_count; ++kind) {
    if (syntax.symbols[kind].name == name) return kind;
  }
  return 0;
}

/// Direct code, if there is some, takes correct input. A copy of `driver` takes all else.
template <class Driver, bool IsDirect = false>
class Engine {
 public:
  Engine(const Syntax& syntax, const ScannerTables& scanner, Driver driver,
         const DirectCode* direct = nullptr)
      : syntax_(syntax), scanner_(scanner), driver_(std::move(driver)), direct_(direct) {}

  Result parse(Session& session, std::string_view text, GivenTokens given = {}) const {
    return unless_memory_ends([&] { return run(session, text, given); },
                              [] { return failure(Error::Kind::limit, kNoMemory); });
  }

  bool validate(Session& session, std::string_view text) const {
    return unless_memory_ends([&] { return accepts(session, text); }, [] { return false; });
  }

 private:
  static constexpr const char* kNoMemory = "there is not enough memory to parse the input";
  static constexpr bool kForks = requires(Driver driver, DirectDriver direct) {
    driver.over(direct);
  };

  /// The tree's own memory is checked where it grows. Stacks and repairs use standard containers.
  template <class Work, class Otherwise>
  static auto unless_memory_ends(Work work, [[maybe_unused]] Otherwise otherwise) {
#ifdef __cpp_exceptions
    try {
      return work();
    } catch (const std::bad_alloc&) {
      return otherwise();
    }
#else
    return work();
#endif
  }

  Result run(Session& session, std::string_view text, GivenTokens given) const {
    if (is_too_long(text)) return failure(Error::Kind::limit, kTooLong);
    const std::shared_ptr<TreeData>& tree = session.fresh_tree(syntax_, text);
    const Progress progress = build(*tree, given);
    if (progress == Progress::accepted) return Result(Access::tree(tree), {}, warnings_of(*tree));
    if (progress == Progress::failed) return recover(session.options(), tree, given);
    return failure(Error::Kind::limit, kForks ? "the input has more readings than GLR's limit, or "
                                                "there is not enough memory for its tree"
                                              : kNoMemory);
  }

  bool accepts(Session& session, std::string_view text) const {
    if (is_too_long(text)) return false;
    if constexpr (IsDirect && !kForks) {
      NodeBuffer& stack = session.fresh_tree(syntax_, text)->nodes;
      Matcher matcher(scanner_, text);
      DirectRun run{stack, matcher, start_tree(stack, 0), start_of_text(scanner_, text)};
      return run.top != nullptr && direct_->validate(run) == Progress::accepted;
    } else {
      Driver driver = driver_;
      TokenStream tokens(scanner_, text);
      Recogniser recogniser;
      return driver.run(tokens, recogniser) == Progress::accepted;
    }
  }

  static bool is_too_long(std::string_view text) {
    return text.size() > std::numeric_limits<std::uint32_t>::max();
  }

  [[gnu::cold]] Result recover(const Options& options, const std::shared_ptr<TreeData>& tree,
                               GivenTokens given) const {
    const TokenStream tokens(scanner_, tree->text, given);
    Error first = diagnose(syntax_, driver_, tokens);
    if (options.stop_at_first_error) return Result(std::move(first));
    if constexpr (Driver::kIsBottomUp) {
      Repairer repairer(syntax_, driver_, tokens);
      const bool is_whole =
          repairer.run(std::move(first)) && build(*tree, repairer.tokens()) == Progress::accepted;
      if (is_whole) repairer.mark(*tree);
      return Result(is_whole ? Access::tree(tree) : Tree(), std::move(repairer).errors(), {});
    } else {
      return tokens.is_plain() ? Result({}, all_errors(syntax_, driver_, tokens), {})
                               : Result(std::move(first));
    }
  }

  Progress build(TreeData& tree, GivenTokens given) const {
    RawNode* const bottom = start_tree(tree.nodes, tree.text.size() / 2);
    if (bottom == nullptr) return Progress::exhausted;
    tree.ambiguities.clear();
    TokenStream tokens(scanner_, tree.text, given);
    TreeBuilder builder(tree, bottom, tokens);
    const Progress progress = [&] {
      if constexpr (IsDirect && kForks) {
        if (!given) return driver_.over(DirectDriver(*direct_, builder)).run(tokens, builder);
      } else if constexpr (IsDirect) {
        if (!given) return DirectDriver(*direct_, builder).run(tokens, builder);
      }
      return Driver(driver_).run(tokens, builder);
    }();
    tree.root = builder.top();
    return progress;
  }

  static std::vector<Error> warnings_of(const TreeData& tree) {
    std::vector<Error> warnings;
    warnings.reserve(tree.ambiguities.size());
    for (const auto& [span, message] : tree.ambiguities) {
      warnings.push_back(
          located(Error{Error::Kind::ambiguity, span, 1, 1, message, {}}, tree.text));
    }
    return warnings;
  }

  const Syntax& syntax_;
  const ScannerTables& scanner_;
  Driver driver_;
  const DirectCode* direct_;
};

template <class Driver>
Engine(const Syntax&, const ScannerTables&, Driver, const DirectCode*) -> Engine<Driver, true>;

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_ENGINE_HPP
