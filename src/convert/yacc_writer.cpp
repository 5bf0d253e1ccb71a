#include "convert/yacc_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include "convert/plain_rules.hpp"
#include "notation/filling.hpp"
#include "notation/native_writer.hpp"
#include "support/sorted.hpp"

namespace readback::convert {
namespace {

std::string yacc_word(const grammar::Term& term) {
  if (term.kind == grammar::Term::Kind::name) return term.text;
  const char quote = term.text.size() == 1 ? '\'' : '"';
  std::string out(1, quote);
  for (const char c : term.text) out.append(c == quote || c == '\\' ? "\\" : "") += c;
  return out + quote;
}

/// What a scanner can call a literal by.
std::string name_for_literal(const std::string& literal) {
  static const std::map<char, std::string> signs{
      {'!', "BANG"},  {'%', "PERCENT"}, {'&', "AND"},   {'*', "STAR"},  {'+', "PLUS"},
      {'-', "MINUS"}, {'.', "DOT"},     {'/', "SLASH"}, {':', "COLON"}, {'<', "LESS"},
      {'=', "EQUAL"}, {'>', "GREATER"}, {'^', "CARET"}, {'|', "BAR"},   {'~', "TILDE"}};
  std::string name;
  for (const char c : literal) {
    const auto byte = static_cast<unsigned char>(c);
    if (std::isalnum(byte) != 0) name += static_cast<char>(std::toupper(byte));
    if (signs.contains(c)) name.append(name.empty() ? "" : "_").append(signs.at(c));
  }
  const bool is_name = !name.empty() && std::isalpha(static_cast<unsigned char>(name[0])) != 0;
  return is_name && !name.starts_with("YY") ? name : "LITERAL" + name;
}

/// Bison refuses to expect reduce/reduce conflicts of a deterministic parser.
bool can_expect(const grammar::Document& document) {
  return document.allows_conflicts || !document.expected_conflicts ||
         document.expected_conflicts->counts.reduce_reduce == 0;
}

/// The name that stands for the end of the input, or an empty one.
std::string token_zero(const Division& division) {
  for (const grammar::Name& name : division.annex.external_tokens) {
    if (division.annex.omits_at_end(name.text) && contains(division.left_open, name.text))
      return name.text;
  }
  return "";
}

class YaccWriter {
 public:
  YaccWriter(const Division& division, bool inline_operators)
      : division_(division), document_(division.annex), fresh_(everything(division)) {
    rules_ = plain_rules(division, inline_operators, fresh_);
    without_level_ = fresh_("NO_PRECEDENCE");
    for (const PlainRule& rule : rules_) rule_names_.insert(rule.name);
  }

  std::string run() && {
    write_tokens();
    write_precedence();
    if (document_.allows_conflicts) out_ += "%glr-parser\n";
    if (const auto& expected = document_.expected_conflicts; expected && can_expect(document_)) {
      out_ += fmt::format("%expect {}\n", expected->counts.shift_reduce);
      if (expected->counts.reduce_reduce > 0)
        out_ += fmt::format("%expect-rr {}\n", expected->counts.reduce_reduce);
    }
    const auto needs_token = [&](const auto& each) {
      return precedence_mark(each) == without_level_;
    };
    if (std::ranges::any_of(rules_, [&](auto& rule) {
          return std::ranges::any_of(rule.alternatives, needs_token);
        }))
      out_ += fmt::format("%token {}\n", without_level_);
    out_ += fmt::format("%start {}\n\n%%\n", document_.starts.front().text);
    for (const PlainRule& rule : rules_) write_rule(rule);
    return std::move(out_);
  }

 private:
  using Term = grammar::Term;

  static grammar::Document everything(const Division& division) {
    grammar::Document all = division.annex;
    all.definitions.insert(all.definitions.end(), division.rules.begin(), division.rules.end());
    return all;
  }

  void write_tokens() {
    out_ += "%define api.token.prefix {TOKEN_}\n";
    notation::WordList words = division_.left_open;
    std::erase(words, grammar::kErrorToken);
    const std::string zero = token_zero(division_);
    std::ranges::replace(words, zero, zero + " 0");
    std::set<std::string> seen;
    for (const grammar::Definition& rule : division_.rules) {
      for (const Term* term : document_.terms_of(rule)) {
        if (term->kind == Term::Kind::literal && term->text.size() > 1 &&
            seen.insert(term->text).second) {
          words.push_back(fresh_(name_for_literal(term->text)) + " " + yacc_word(*term));
        }
      }
    }
    if (!words.empty()) out_ += notation::filled("%token", words);
  }

  /// A level for prefix operators gets a token of its own, which `%prec` then names.
  void write_precedence() {
    for (const grammar::PrecedenceLine& line : document_.precedence) {
      if (line.tokens.empty()) continue;
      const bool is_prefix = line.fixity == grammar::Fixity::prefix;
      notation::WordList words;
      if (is_prefix) words.push_back(fresh_("PREFIX"));
      for (const Term& token : line.tokens) {
        if (!is_prefix) words.push_back(yacc_word(token));
        (is_prefix ? prefix_levels_ : levels_)[yacc_word(token)] = words.back();
      }
      out_ += notation::filled(
          notation::directive_of(is_prefix ? grammar::Fixity::unstated : line.fixity), words);
    }
  }

  /// A handle has the level of its last token that has one. For yacc only the very last counts.
  std::string precedence_mark(const PlainRule::Alternative& alternative) const {
    std::string ours;
    std::string last;
    for (const Term& term : alternative.symbols) {
      if (term.kind == Term::Kind::name && rule_names_.contains(term.text)) continue;
      last = yacc_word(term);
      if (&term == alternative.symbols.data() && prefix_levels_.contains(last)) {
        ours = prefix_levels_.at(last);
      } else if (levels_.contains(last)) {
        ours = last;
      }
    }
    if (!alternative.precedence) return ours == last ? "" : ours;
    std::string word = yacc_word(*alternative.precedence);
    if (levels_.contains(word)) return word;
    if (prefix_levels_.contains(word)) return prefix_levels_.at(word);
    return levels_.contains(last) ? without_level_ : "";
  }

  void write_rule(const PlainRule& rule) {
    out_ += "\n" + rule.name + "\n";
    for (const PlainRule::Alternative& alternative : rule.alternatives) {
      notation::WordList words;
      for (const Term& term : alternative.symbols) words.push_back(yacc_word(term));
      if (words.empty()) words.emplace_back("%empty");
      if (const auto mark = precedence_mark(alternative); !mark.empty()) {
        words.push_back("%prec " + mark);
      }
      out_ += notation::filled(&alternative == rule.alternatives.data() ? "  :" : "  |", words);
    }
    out_ += "  ;\n";
  }

  const Division& division_;
  const grammar::Document& document_;
  FreshNames fresh_;
  std::vector<PlainRule> rules_;
  std::set<std::string> rule_names_;
  std::map<std::string, std::string> levels_;  // from each token to one that has its level
  std::map<std::string, std::string> prefix_levels_;
  std::string without_level_;  // a token for `%prec` to name
  std::string out_;
};

}  // namespace

std::string write_yacc(Division& division, bool inline_operators) {
  std::string text = YaccWriter(division, inline_operators).run();
  grammar::Document& annex = division.annex;
  annex.precedence.clear();
  if (can_expect(annex)) annex.expected_conflicts.reset();
  if (!token_zero(division).empty()) annex.omission.reset();
  std::erase_if(annex.external_tokens,
                [&](auto& name) { return contains(division.left_open, name.text); });
  annex.allows_conflicts = false;
  if (annex.starts.size() == 1) annex.starts.clear();
  return text;
}

}  // namespace readback::convert
