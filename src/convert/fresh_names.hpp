#pragma once

#include <set>
#include <string>

#include "grammar/document.hpp"
#include "notation/names.hpp"

namespace readback::convert {

/// Gives names that a document does not have yet, in any case.
class FreshNames {
 public:
  explicit FreshNames(const grammar::Document& document) {
    for (const auto& definition : document.definitions) take(definition.name.text);
    for (const grammar::Name& name : document.external_tokens) take(name.text);
    for (const grammar::Term* term : document.layout_tokens()) take(*term);
    for (const auto& token : document.tokens) {
      if (token.subject) take(*token.subject);
    }
    for (const grammar::PrecedenceLine& line : document.precedence) {
      for (const grammar::Term& term : line.tokens) take(term);
    }
  }

  /// `wish`, with a number after it if need be.
  std::string operator()(const std::string& wish) {
    std::string name = wish;
    for (int number = 2; !take(name); ++number) name = wish + std::to_string(number);
    return name;
  }

 private:
  bool take(const std::string& name) { return taken_.insert(notation::lower_case(name)).second; }
  void take(const grammar::Term& term) {
    if (term.kind == grammar::Term::Kind::name) take(term.text);
  }

  std::set<std::string> taken_;
};

}  // namespace readback::convert
