#pragma once

#include <utility>

#include "inspect/views.hpp"
#include "lr/cores.hpp"

namespace readback::inspect {

/// Whether the machine's items are rests, without their left sides and what is read.
inline bool has_rests(const Subject& subject) {
  return subject.settings.construction.machine != lr::MachineKind::canonical;
}

/// The lookahead of items. Where the machine has none, that of each handle is carried along from
/// its start, and united where handles meet in one item.
class ItemLookaheads {
 public:
  /// The machine must have items.
  explicit ItemLookaheads(const Subject& subject);

  const cfg::Words& words() const { return words_; }

  /// Empty without lookahead, and for the production that accepts.
  BitSet of(lr::StateId state, const lr::Item& item);

 private:
  void carry(lr::StateId state, cfg::ProductionId production, const BitSet& lookahead);

  const cfg::Grammar& grammar_;
  const lr::Parser& parser_;
  cfg::Words words_;
  lr::Cores cores_;
  HashMap<std::pair<lr::StateId, lr::CoreId>, BitSet> carried_;
};

}  // namespace readback::inspect
