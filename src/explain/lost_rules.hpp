// Rules that a parser can never build, because directives have taken the actions for that away.
#pragma once

#include "lr/construct.hpp"

namespace readback::explain {

/// Rules that the start rule reaches, and that are in no tree of any input. There may be more, as
/// the contexts that share a state are not told apart.
BitSet find_lost_rules(const cfg::Grammar& grammar, const lr::Parser& parser);

}  // namespace readback::explain
