// An expression that is being checked, and how to speak of it in its own notation.
#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

#include "notation/content_model.hpp"
#include "notation/pattern.hpp"
#include "readback/library/regex.hpp"
#include "regular/divergence.hpp"

namespace readback::library {

class RegexSubject {
 public:
  using Word = std::span<const regular::Letter>;

  /// Throws text::Failure.
  RegexSubject(text::Span source, const RegexOptions& options);

  const regular::Expression& expression() const;

  /// Another expression over the same letters, as the author would write it.
  std::string written(const regular::Expression& other) const;

  std::string spelled(Word word) const;
  /// For a message: in quotes, with escapes, and without the middle of a long word.
  std::string quoted(Word word) const;

  /// One side of a divergence: the word with its `shares` in brackets, and what matches them.
  std::string reading(Word word, const regular::Share& whole,
                      const std::vector<regular::Share>& shares) const;

 private:
  std::string shown(Word word) const;
  std::string bracketed(Word word, const regular::Share& whole,
                        const std::vector<regular::Share>& shares) const;
  const notation::ContentModel* model() const {
    return std::get_if<notation::ContentModel>(&read_);
  }

  std::variant<notation::WholePattern, notation::ContentModel> read_;
};

}  // namespace readback::library
