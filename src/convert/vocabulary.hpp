#pragma once

#include "notation/load.hpp"
#include "notation/native_lowering.hpp"

namespace readback::convert {

/// The names and literals that both `target` and our own notation can write. It refers to
/// `document`.
notation::Vocabulary vocabulary_of(notation::Notation target, const grammar::Document& document);

}  // namespace readback::convert
