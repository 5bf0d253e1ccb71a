// An annex is a comment that carries directives in a file of another notation. Other tools see a
// comment. For Readback it says all that the notation cannot, so that nothing is guessed.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "notation/load.hpp"

namespace readback::notation {

struct Annex {
  Notation notation;
  std::string directives;  ///< each at the line and column that it has in the file
};

std::optional<Annex> find_annex(std::string_view file);

/// `notation` is ISO, W3C, ABNF or yacc. `directives` are whole lines.
std::string write_annex(Notation notation, std::string_view directives);

}  // namespace readback::notation
