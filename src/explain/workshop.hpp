#pragma once

#include <functional>

#include "explain/runs.hpp"
#include "explain/stacks.hpp"
#include "explain/subject.hpp"

namespace readback::explain {

/// What all searches about one parser share.
struct Workshop {
  Workshop(const Subject& studied, const Samples& texts, const lr::Parser& built)
      : subject(studied),
        samples(texts),
        parser(built),
        phrases(studied.grammar, texts),
        stacks(phrases, built.machine),
        runs(studied.grammar, built) {}
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;

  const Subject& subject;
  const Samples& samples;
  const lr::Parser& parser;
  const Phrases phrases;
  Stacks stacks;
  Runs runs;
};

/// Is shown a whole input, and says whether the search can stop.
using Judge = std::function<bool(const std::vector<Symbol>& input)>;

}  // namespace readback::explain
