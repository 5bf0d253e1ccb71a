// The family of LR parsers, by parameters.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "lr/decisions.hpp"
#include "lr/minimise.hpp"

namespace readback::lr {

enum class Method : std::uint8_t { automatic, slr, lalr, ilalr, lr };
enum class MachineKind : std::uint8_t { reduced, canonical, minimal };

struct Construction {
  Method method = Method::automatic;
  std::uint32_t k = 3;  ///< tokens of lookahead; for `automatic`, the most
  MachineKind machine = MachineKind::reduced;
  Determined determined = Determined::nothing;
};

/// A place where the automatic method needed more than ILALR(1).
struct Need {
  ProductionId reduction;
  Symbol token;
  std::uint32_t lookahead;  ///< the tokens that it takes to decide; 0 where states were split

  bool operator==(const Need&) const = default;
};

struct Parser {
  Method method;  ///< for `automatic`, the weakest that would do
  std::uint32_t k;
  /// Without lookahead, reductions have every word of one token.
  cfg::Words words;
  Machine machine;
  Actions actions;
  Decisions decisions;
  std::vector<Need> needs = {};

  /// Reads like "ILALR(1)".
  std::string class_name() const;
};

/// Throws LimitExceeded.
Parser construct(const grammar::Grammar& author, const cfg::Grammar& grammar,
                 const Construction& construction, const Budget& budget);

struct ActionCounts {
  std::size_t shift = 0;
  std::size_t reduce = 0;
};

/// The transducer has an action for each lookahead word. Accepting is none.
ActionCounts count_actions(const Parser& parser);

}  // namespace readback::lr
