#pragma once

#include "explain/workshop.hpp"

namespace readback::explain {

/// Shows the judge short inputs that can be read with either action of the clash.
void propose_ambiguities(Workshop& workshop, const Clash& clash, const Judge& judge, Steps& steps);

}  // namespace readback::explain
