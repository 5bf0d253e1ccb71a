// The judge of examples: a parser that tries every action that the directives leave open.
//
// It shares nothing with the searches that propose examples, and builds trees by real reductions.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "explain/steps.hpp"
#include "lr/construct.hpp"

namespace readback::explain {

/// The actions from the start to acceptance. None is a shift.
using Run = std::vector<cfg::ProductionId>;

/// Where two runs part.
struct Parting {
  std::array<cfg::ProductionId, 2> actions;
  Symbol token;
};

struct TwoRuns {
  Parting parting;
  std::array<Run, 2> runs;
};

/// An action that an input needs, and that a directive has ruled out.
struct Overruled {
  const lr::Contest* contest = nullptr;
  cfg::ProductionId action;
  Symbol token;
};

/// An input ends with the end of the input.
class Runs {
 public:
  Runs(const cfg::Grammar& grammar, const lr::Parser& parser);

  /// Two ways to accept the input that part as `wanted` asks.
  std::optional<TwoRuns> two_runs(const std::vector<Symbol>& input,
                                  const std::function<bool(const Parting&)>& wanted, Steps& steps);

  /// A way to accept the input that takes `action` where it could take `rival`, after `read`
  /// tokens. It may go against the directives.
  std::optional<Run> run_taking(const std::vector<Symbol>& input, std::size_t read,
                                cfg::ProductionId action, cfg::ProductionId rival, Steps& steps);

  /// False also if the steps run out.
  bool accepts(const std::vector<Symbol>& input, Steps& steps);

  /// Why the parser rejects an input that the rules derive. Nothing if it takes the input, if
  /// `%nonassoc` refuses it or `%omit` steps in, or if the steps run out.
  std::optional<Overruled> loss(const std::vector<Symbol>& input, Steps& steps);

 private:
  class Exploration;

  const cfg::Grammar& grammar_;
  const lr::Parser& parser_;
  cfg::Words words_;
  HashMap<lr::Pattern, std::vector<const lr::Contest*>> contests_;
};

}  // namespace readback::explain
