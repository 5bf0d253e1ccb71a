// One parse from text to result, with whichever kind of parser a grammar has.
#ifndef READBACK_RUNTIME_ENGINE_HPP
#define READBACK_RUNTIME_ENGINE_HPP

#include <cstdint>
#include <limits>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "compiler.hpp"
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
    std::optional<Token> stop;  // the token before which the parser has failed
    bool is_too_ambiguous = false;
    const auto attempt = [&] {
      TokenStream tokens(scanner_, text, given);
      const Progress progress = build(*tree, tokens);
      // Direct code does not say how far it came.
      if (progress == Progress::failed && !(IsDirect && tokens.is_scanned()))
        stop = tokens.current();
      is_too_ambiguous = kForks && progress == Progress::exhausted && tree->root != nullptr;
      return progress;
    };
    if (or_exhausted(attempt) == Progress::accepted)
      return Result(Access::tree(tree), {}, warnings_of(*tree));
    return is_too_ambiguous ? refusal() : recover(session.options(), tree, given, stop);
  }

  template <class Work>
  static Progress or_exhausted(Work work) {
    return unless_memory_ends(work, [] { return Progress::exhausted; });
  }

  static Result refusal() {
    return failure(Error::Kind::limit, kForks ? "the input has more readings than GLR's limit, or "
                                                "there is not enough memory for its tree"
                                              : kNoMemory);
  }

  Progress recognise(TokenStream& tokens) const {
    Recogniser recogniser;
    return Driver(driver_).run(tokens, recogniser);
  }

  bool accepts(Session& session, std::string_view text) const {
    if (is_too_long(text)) return false;
    if constexpr (IsDirect && !kForks) {
      NodeBuffer& stack = session.fresh_tree(syntax_, text)->nodes;
      Matcher matcher(scanner_, text);
      DirectRun run{stack, matcher, start_tree(stack, 0), start_of_text(scanner_, text)};
      return run.top != nullptr && direct_->validate(run) == Progress::accepted;
    } else {
      TokenStream tokens(scanner_, text);
      return recognise(tokens) == Progress::accepted;
    }
  }

  static bool is_too_long(std::string_view text) {
    return text.size() > std::numeric_limits<std::uint32_t>::max();
  }

  /// The parse has failed, or its tree has found no room. The input may have errors then too.
  READBACK_COLD Result recover(const Options& options, const std::shared_ptr<TreeData>& tree,
                               GivenTokens given, std::optional<Token> stop) const {
    release_nodes(*tree);
    const TokenStream tokens(scanner_, tree->text, given);
    if (!stop) {
      TokenStream rest = tokens;
      if (recognise(rest) != Progress::failed) return refusal();
      stop = rest.current();
    }
    std::vector<Error> errors;
    const Progress progress =
        or_exhausted([&] { return find_errors(options, *tree, tokens, stop->begin, errors); });
    if (errors.empty()) errors.push_back(describe(syntax_, *stop, tree->text, {}));
    if (progress == Progress::exhausted) {
      release_nodes(*tree);
      errors.back().message += kForks ? "; memory or GLR's limit on readings" : "; memory";
      errors.back().message += " does not suffice to go on, so there is no tree";
    }
    if (tokens.is_scanned() && !scanner_.reads_bytes) note_encoding(tree->text, errors.front());
    return Result(progress == Progress::accepted ? Access::tree(tree) : Tree(),
                  located(std::move(errors), tree->text), {});
  }

  /// Gives `accepted` if it has built the tree of the repaired input. The search for repairs has
  /// freed its memory by the time that the tree grows.
  Progress find_errors(const Options& options, TreeData& tree, const TokenStream& tokens,
                       std::size_t sound, std::vector<Error>& errors) const {
    if constexpr (Driver::kIsBottomUp) {
      Repairs repairs;
      {
        Repairer repairer(syntax_, driver_, tokens, sound, errors);
        const Progress progress = repairer.run(options);
        if (progress != Progress::accepted) return progress;
        repairs = std::move(repairer).repairs();
      }
      Replay replay(tokens, repairs.splices);
      TokenStream repaired(scanner_, tree.text, replay);
      const Progress progress = build(tree, repaired);
      if (progress == Progress::accepted) repairs.mark(tree, tokens, errors);
      return progress;
    } else {
      find_all_errors(syntax_, driver_, tokens, options, errors);
      return Progress::failed;
    }
  }

  /// A small buffer is kept for the next parse.
  static void release_nodes(TreeData& tree) {
    constexpr std::size_t kKept = std::size_t{1} << 16;
    if (tree.nodes.capacity() > kKept) tree.nodes.resize(kKept);
  }

  Progress build(TreeData& tree, TokenStream& tokens) const {
    tree.root = nullptr;
    RawNode* const bottom = start_tree(tree.nodes, tree.text.size() / 2);
    if (bottom == nullptr) return Progress::exhausted;
    tree.ambiguities.clear();
    TreeBuilder builder(tree, bottom, tokens);
    const Progress progress = [&] {
      if constexpr (IsDirect && kForks) {
        if (tokens.is_scanned())
          return driver_.over(DirectDriver(*direct_, builder)).run(tokens, builder);
      } else if constexpr (IsDirect) {
        if (tokens.is_scanned()) return DirectDriver(*direct_, builder).run(tokens, builder);
      }
      return Driver(driver_).run(tokens, builder);
    }();
    tree.root = builder.top();
    return progress;
  }

  static std::vector<Error> warnings_of(const TreeData& tree) {
    if (tree.ambiguities.empty()) return {};
    std::vector<Error> warnings;
    warnings.reserve(tree.ambiguities.size());
    for (const auto& [span, message] : tree.ambiguities) {
      warnings.push_back({Error::Kind::ambiguity, span, 1, 1, message, {}});
    }
    return located(std::move(warnings), tree.text);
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
