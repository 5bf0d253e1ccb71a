#pragma once

#include "explain/workshop.hpp"

namespace readback::explain {

/// Shows the judge all sentences of a small grammar, the shorter first, for as long as the steps
/// last. It backs up the searches that start from a clash, and does nothing for a large grammar.
void propose_all_sentences(const Phrases& phrases, const Judge& judge, Steps& steps);

}  // namespace readback::explain
