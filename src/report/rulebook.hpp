// The rules as their author wrote them, and who mentions whom.
//
// A reader wants what is printed, so the report draws the document and not the resolved grammar:
// that has counts unrolled, differences worked out, and no rules for tokens.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/outline.hpp"
#include "library/pipeline.hpp"
#include "report/markup.hpp"

namespace readback::report {

/// An index into the document's definitions.
using RuleIndex = std::uint32_t;

class Rulebook {
 public:
  /// The analysis must have a grammar, and outlive this.
  explicit Rulebook(const library::Analysis& analysis);

  /// With its binding applied.
  const grammar::Document& document() const { return document_; }
  const grammar::Definition& operator[](RuleIndex rule) const {
    return document_.definitions[rule];
  }
  IdRange<RuleIndex> rules() const { return indices(document_.definitions); }
  /// kNone if no rule has that name.
  RuleIndex find(std::string_view name) const;
  bool is_lexical(RuleIndex rule) const { return outline_.lexical[rule]; }

  /// The names of the tokens that are no rules, those with patterns first.
  const std::vector<std::string>& tokens() const { return tokens_; }
  /// The rules that mention a rule or a token.
  const std::vector<RuleIndex>& users(std::string_view name) const;

  /// A literal's name has its quotes. What names nothing gets a plain label.
  Label label(std::string_view name) const;
  Label label(const grammar::Term& term) const;
  Label label(Symbol symbol) const;

 private:
  const grammar::Grammar& grammar_;
  grammar::Document document_;
  grammar::Outline outline_;
  std::vector<std::string> tokens_;
  std::set<std::string, std::less<>> listed_;
  std::set<std::string, std::less<>> literals_;
  std::map<std::string, std::vector<RuleIndex>, std::less<>> users_;
};

/// The name of the rule or token that a term stands for.
std::string name_of(const grammar::Term& term);

}  // namespace readback::report
