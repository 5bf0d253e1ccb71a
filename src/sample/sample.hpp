// Random sentences that together use every alternative of a grammar.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "scanner/scanner.hpp"
#include "text/report.hpp"

namespace readback::sample {

struct Request {
  std::uint64_t seed = 1;
  std::size_t count = 0;  ///< of sentences at least, if the language has so many
  std::size_t size = 20;  ///< the symbols after which a sentence takes the shortest way to its end
};

/// The sentences differ, and `accepts` has passed each. Warns of the parts of rules that none of
/// them uses. Throws LimitExceeded.
std::vector<std::string> sentences(const grammar::Grammar& grammar, const scanner::Scanner& scanner,
                                   const std::function<bool(std::string_view)>& accepts,
                                   const Request& request, text::Diagnostics& warnings);

}  // namespace readback::sample
