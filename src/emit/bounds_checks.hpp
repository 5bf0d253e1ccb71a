// Placement of bounds checks in direct code, and the proof that they are enough.
//
// Direct code moves on through two buffers, the text and the tree, and looks for their ends only
// now and then. Its labels are a control-flow graph whose edges say how far the code moves. Each
// cycle that moves gets a check. The longest path between two checks is then the slack that a check
// must leave before the buffer's end, and the generated code takes that figure from here.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "emit/code.hpp"
#include "support/interner.hpp"

namespace readback::emit {

/// An edge of the graph: the code at `from` moves on by at most `length`, and goes to `to`.
struct Stretch {
  std::uint32_t from;
  std::uint32_t to;
  std::size_t length;
};

/// Adds to `checked` until no cycle moves on without a check, and no path of several stretches is
/// longer than `most` without one. Returns a length that no path between checks exceeds.
std::size_t place_checks(const std::vector<Stretch>& stretches, std::size_t most,
                         std::vector<bool>& checked);

/// Labelled blocks of code that move through one buffer. Each may get a check at its start.
class CheckedBlocks {
 public:
  /// A place in the code, by how far it may have moved since a label. The default is at a check.
  struct Offset {
    std::uint32_t label = kCheck;
    std::size_t length = 0;

    Offset operator+(std::size_t more) const { return {label, length + more}; }
  };

  CheckedBlocks() { labels_.intern({}); }

  /// Starts a block, to which `code()` then adds.
  Offset start(const std::string& label, bool is_checked = false);
  Code& code() { return blocks_.back().code; }

  /// The statement that goes from `from` to a block.
  std::string go(Offset from, const std::string& label);
  /// The code has used the buffer up to `end`. What follows it starts with a check of its own.
  void reach(Offset end) { stretches_.push_back({end.label, kCheck, end.length}); }

  /// Writes the blocks with `check` where it is needed, and returns the slack for it to leave.
  std::size_t write(Code& out, std::string_view check, std::size_t most) const;

 private:
  /// Stands for all checks that are not at the start of a block.
  static constexpr std::uint32_t kCheck = 0;

  struct Block {
    std::uint32_t label;
    bool is_checked;
    Code code;
  };

  Interner<std::string> labels_;
  std::vector<Block> blocks_;
  std::vector<Stretch> stretches_;
};

}  // namespace readback::emit
