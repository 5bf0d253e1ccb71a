// A token that may be left out before certain others, as Go's semicolon before a closing bracket.
//
// Where the parser has no action for such a closer, it acts as it would before the omitted token,
// and in place of shifting that token it makes one up. This holds stack by stack under GLR.
// Where the closer is the end of the input, it may make up several, which gives yacc's token 0.
#pragma once

#include <vector>

#include "lr/split.hpp"

namespace readback::lr {

/// A closer's action that merging brought in must not stand in the way of the omitted token's.
std::vector<Separation> omission_separations(const grammar::Omission& omission,
                                             const Decisions& decisions);

/// Before the omitted token and the closers, the decisions must not look further.
void allow_omission(const cfg::Grammar& grammar, const Machine& machine,
                    const grammar::Omission& omission, Decisions& decisions);

/// To yacc, the end of the input and its token 0 are one. So each reduction before the end becomes
/// one before that token, and competes for it. `allow_omission` then gives the end its actions
/// back.
void reduce_before_token_zero(Symbol zero, Actions& actions);

}  // namespace readback::lr
