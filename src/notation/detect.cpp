// The sign that defines most rules narrows the choice. For `=`, how rules end narrows it further.
// The hard case is Wirth's notation, of which ours is a superset: a file is a printed report if it
// has something that ours lacks, or leaves names undefined as reports do and typing errors do not.
#include "notation/detect.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <string>

#include "notation/bare_terminals.hpp"
#include "notation/conventions.hpp"
#include "notation/layout.hpp"
#include "notation/names.hpp"
#include "notation/quotes.hpp"
#include "notation/readers.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace detection {
namespace {

using Kind = Mark::Kind;

struct Heads {
  std::string_view sign;  ///< empty if there are no rules
  bool has_angle_names = false;
};

Heads heads_of(Marks marks) {
  std::map<std::string_view, std::size_t> weights;
  Heads heads;
  for (std::size_t at = 0; at < marks.size(); ++at) {
    const std::string_view sign = marks[at].text();
    if (head_before(marks, at, sign == "=") == at) continue;
    // A colon also ends headings and our labels.
    constexpr std::size_t kOverColon = 100;
    weights[sign] += sign == ":" ? 1 : kOverColon;
    if (weights[sign] > weights[heads.sign]) heads = {sign, marks[at - 1].is(Kind::angle_name)};
  }
  return heads;
}

std::size_t count_ending(const Layout& layout, std::string_view terminator) {
  return static_cast<std::size_t>(std::ranges::count_if(layout.productions, [&](const auto& rule) {
    return rule.terminator && rule.terminator->text() == terminator;
  }));
}

template <class Test>
bool any_in_rules(const Layout& layout, Test test) {
  return std::ranges::any_of(layout.productions, [&](const Production& production) {
    return !production.is_prose && std::ranges::any_of(production.body, test);
  });
}

bool has_kind(const Layout& layout, Kind kind) {
  return any_in_rules(layout, [&](const Mark& mark) { return mark.is(kind); });
}

Layout layout_as(const text::Source& source, const Dialect& dialect) {
  return lay_out(scan(source, dialect), dialect);
}

/// Whether the file is nothing but rules, without a sign that the dialect lacks.
bool is_all_rules(const Layout& layout) {
  return !layout.productions.empty() && layout.asides.empty() && layout.debris.empty() &&
         !has_kind(layout, Kind::stray) && !has_kind(layout, Kind::unclosed);
}

/// The same for rules that all have one terminator. Then no `;` in the file starts a comment.
bool is_all_terminated_rules(const Layout& layout) {
  return is_all_rules(layout) && std::max(count_ending(layout, "."), count_ending(layout, ";")) ==
                                     layout.productions.size();
}

/// Whether a line starts with `%%`, other than in a comment of a grammar in some EBNF.
bool hides_divider(const text::Source& source, const Heads& heads) {
  if (source.text().find("\n%%") == std::string_view::npos) return false;
  if (heads.sign == "::=" || heads.has_angle_names) return false;
  const Layout layout = layout_as(source, {Notation::wirth});
  const bool is_ebnf =
      !layout.productions.empty() && layout.debris.empty() && !has_kind(layout, Kind::stray);
  return !is_ebnf && !is_native_syntax(source);
}

/// The code before the divider may hold anything, and so hide it from the survey.
bool is_yacc(const text::Source& source, Marks marks, const Heads& heads) {
  if (std::ranges::count(marks, "%import", &Mark::text) > 0) return false;
  const auto is_divider = [](const Mark& mark) { return mark.starts_line && mark.text() == "%%"; };
  const auto opens_code = [](const Mark& mark) { return mark.text() == "{"; };
  return std::ranges::any_of(marks, is_divider) ||
         (std::ranges::any_of(marks, opens_code) && hides_divider(source, heads));
}

/// A word after `%` that is not a value of ABNF, where a rule or a right part could start.
bool has_directive(Marks marks) {
  for (std::size_t at = 0; at < marks.size(); ++at) {
    const std::string word = lower_case(marks[at].text());
    if (marks[at].is(Kind::directive) && word.size() > 2 && word != "%empty" &&
        word.find_first_not_of("0123456789abcdef", 2) != std::string::npos &&
        (marks[at].starts_line || marks[at - 1].is(Kind::terminator, Kind::defines))) {
      return true;
    }
  }
  return false;
}

/// BNF has comments that the W3C's notation lacks.
bool starts_bnf_remark(text::Span span) {
  const std::string_view rest = std::string_view(span.source->text()).substr(span.begin);
  return rest.starts_with("# ") || rest.starts_with("-- ");
}

/// `[a b]` is a class for the W3C and an option for everybody else.
Notation w3c_or_bnf(const text::Source& source) {
  const Layout layout = layout_as(source, {Notation::w3c});
  std::set<std::string_view> defined;
  for (const Production& production : layout.productions) defined.insert(production.name.text());
  const auto is_option = [&](std::string_view inside) {
    inside.remove_prefix(std::min(inside.find_first_not_of(' ', 1), inside.size()));
    const std::string_view word = inside.substr(0, inside.find_first_of(" ]"));
    const bool is_word = !word.empty() && std::ranges::all_of(word, [](unsigned char c) {
      return std::isalpha(c) != 0 || c == '_';
    });
    return !quotation(inside).content.empty() || defined.contains(word) ||
           (is_word && inside.substr(word.size()).starts_with(' '));
  };
  std::size_t for_w3c = 0;
  std::size_t for_bnf = 0;
  for (const Production& production : layout.productions) {
    for_w3c += production.name.is_numbered ? 1U : 0U;
    bool is_in_remark = false;
    for (const Mark& mark : production.body) {
      is_in_remark = starts_bnf_remark(mark.span) || (is_in_remark && !mark.starts_line);
      if (is_in_remark) continue;
      if (mark.text() == "{") return Notation::bnf;
      if (mark.is(Kind::characters)) ++(is_option(mark.text()) ? for_bnf : for_w3c);
    }
  }
  const bool has_heading = std::ranges::any_of(layout.asides, [&](text::Span aside) {
    return introduces_tokens(aside.text()) &&
           !(starts_bnf_remark(aside) && layout.asides.size() == 1 && aside.begin == 0);
  });
  return for_w3c > 4 * for_bnf || (has_heading && for_bnf == 0) ? Notation::w3c : Notation::bnf;
}

/// Rules with a colon: pgen's end with their lines, and yacc's have no brackets.
Notation colon_notation(const text::Source& source) {
  if (is_all_rules(layout_as(source, {Notation::pgen, ":"}))) return Notation::pgen;
  const Layout layout = layout_as(source, {Notation::bnf, ":"});
  if (2 * (count_ending(layout, ";") + count_ending(layout, ".")) <= layout.productions.size()) {
    return Notation::pgen;
  }
  const bool is_extended = has_kind(layout, Kind::open) || has_kind(layout, Kind::postfix);
  return is_extended || count_ending(layout, ";") == 0 ? Notation::bnf : Notation::yacc;
}

/// Whether the `;` after a rule starts a comment, rather than ending the rule.
bool is_remark(std::string_view rest_of_line) {
  const std::size_t start = rest_of_line.find_first_not_of("; \t");
  if (start == std::string_view::npos) return false;
  const std::string_view rest = rest_of_line.substr(start);
  const bool has_rule = contains(rest, '=') && rest[rest.find_last_not_of(" \t")] == ';';
  return !has_rule && !rest.starts_with("(*") && !rest.starts_with("/*") && !rest.starts_with("//");
}

bool could_be_abnf(const std::vector<Mark>& body) {
  const std::string_view comment = body.back().comment_after().text();
  return (comment.empty() || is_remark(comment)) && body.back().ends_item() &&
         std::ranges::none_of(
             body, [](const Mark& mark) { return mark.is(Kind::stray) || mark.text() == "|"; });
}

bool is_typical_of_abnf(const Mark& mark) {
  return mark.is(Kind::bar, Kind::count, Kind::prose) || mark.text().starts_with('%') ||
         is_core_rule(mark.text()) || is_remark(mark.comment_after().text());
}

/// As in `q = "a" / "b" ; such as q=1;`, where ISO would have a second rule that nothing uses.
bool has_remarks_like_rules(const Layout& abnf, const Layout& iso) {
  const auto is_foreign = [](const Mark& mark) { return mark.text() == "|"; };
  if (!is_all_rules(abnf) || any_in_rules(abnf, is_foreign) ||
      !(has_kind(abnf, Kind::bar) || has_kind(abnf, Kind::count))) {
    return false;
  }
  std::set<std::string_view> used;
  for (const Production& rule : abnf.productions) {
    for (const Mark& mark : rule.body) used.insert(mark.text());
  }
  bool has_one = false;
  for (const Production& rule : iso.productions) {
    if (rule.name.starts_line) continue;
    if (used.contains(rule.name.text())) return false;
    has_one = true;
  }
  return has_one;
}

bool is_abnf(const Layout& layout) {
  std::size_t foreign = 0;
  bool is_typical = false;
  for (const Production& rule : layout.productions) {
    if (rule.body.empty() || !could_be_abnf(rule.body)) {
      ++foreign;
    } else if (rule.sign.is(Kind::extends) || std::ranges::any_of(rule.body, is_typical_of_abnf)) {
      is_typical = true;
    }
  }
  const std::size_t rules = layout.productions.size();
  if (has_kind(layout, Kind::values) && foreign < rules) return true;
  return is_typical ? 2 * foreign < rules : foreign == 0 && rules > 2;
}

/// Reports leave keywords and the classes of tokens undefined, and these resemble no rule's name.
bool leaves_names_to_prose(const Layout& layout) {
  constexpr std::size_t kFewestRules = 5;
  constexpr std::size_t kMostComparisons = 100;
  std::vector<std::string> defined;
  for (const Production& rule : layout.productions)
    defined.push_back(text::composed(rule.name.text()));
  sort_unique(defined);
  std::set<std::string> undefined;
  for (const Production& rule : layout.productions) {
    for (const Mark& mark : rule.body) {
      if (!mark.is(Kind::name) || undefined.size() >= kMostComparisons) continue;
      const std::string name = text::composed(mark.text());
      if (!std::binary_search(defined.begin(), defined.end(), name)) undefined.insert(name);
    }
  }
  std::size_t slips = 0;
  std::size_t keywords = 0;
  std::size_t tokens = 0;
  for (const std::string& name : undefined) {
    if (!text::did_you_mean(name, defined).empty()) {
      ++slips;
    } else if (names_a_token(name)) {
      ++tokens;
    } else if (is_capitals(name)) {
      ++keywords;
    }
  }
  const std::size_t deliberate = undefined.size() - slips;
  return deliberate > slips &&
         (keywords > 1 || (defined.size() >= kFewestRules && (tokens > 0 || deliberate > 2)));
}

bool has_printed_marks(const Layout& layout) {
  const auto is_foreign_comment = [](const Mark& mark) {
    return mark.comment_after().text().starts_with('/');
  };
  const auto is_printed = [&](const Mark& mark) {
    const std::string_view text = mark.text();
    const bool has_odd_quotes =
        mark.is(Kind::literal) && text.size() > 2 &&
        ((text[0] != '"' && text[0] != '\'') || text.find(text[0], 1) != text.size() - 1);
    return has_odd_quotes || mark.is(Kind::minus, Kind::empty) || is_foreign_comment(mark);
  };
  return any_in_rules(layout, is_printed) ||
         std::ranges::any_of(layout.productions, [&](const Production& rule) {
           const auto ellipsis = std::ranges::find(rule.body, Kind::ellipsis, &Mark::kind);
           return rule.name.is_numbered || rule.is_prose || is_foreign_comment(rule.sign) ||
                  (rule.terminator && is_foreign_comment(*rule.terminator)) ||
                  (rule.body.end() - ellipsis > 1);
         });
}

bool has_headings(const Layout& layout) {
  return layout.productions.size() > 1 && layout.debris.empty() &&
         std::ranges::any_of(layout.asides, [](text::Span aside) {
           const auto first = static_cast<unsigned char>(aside.text().front());
           return std::isupper(first) != 0 || std::isdigit(first) != 0 || first == '(';
         });
}

/// Labels and patterns are ours alone.
bool has_native_marks(const Layout& layout) {
  return any_in_rules(layout, [](const Mark& mark) {
    return mark.is(Kind::stray) && (mark.text() == "/" || (mark.text() == ":" && mark.is_tight));
  });
}

/// Commas count unless they are a slip among items without any.
bool is_iso(const Layout& layout) {
  const std::size_t rules = layout.productions.size();
  return 2 * count_ending(layout, ";") > rules || separates_by_commas(layout.productions) ||
         std::ranges::any_of(layout.productions, [](const Production& rule) {
           return rule.sign.is(Kind::extends) ||
                  (rule.name.is_numbered && contains(rule.name.text(), '-'));
         });
}

Notation equals_notation(const text::Source& source) {
  if (source.name().ends_with(".abnf")) return Notation::abnf;
  const Layout wirth = layout_as(source, {Notation::wirth});
  const std::size_t rules = wirth.productions.size();
  const std::size_t with_period = count_ending(wirth, ".");
  const Layout iso = layout_as(source, {Notation::iso});
  const Layout abnf = layout_as(source, {Notation::abnf});
  if (has_remarks_like_rules(abnf, iso) && !is_native_syntax(source)) return Notation::abnf;
  if (is_abnf(abnf) && !is_all_terminated_rules(wirth) && !is_all_terminated_rules(iso) &&
      !is_native_syntax(source)) {
    return Notation::abnf;
  }
  if (2 * with_period >= rules && has_native_marks(wirth) &&
      (!has_kind(wirth, Kind::comma) || is_native_syntax(source))) {
    return Notation::readback;
  }
  const bool is_ours = with_period == rules && wirth.asides.empty() && wirth.debris.empty() &&
                       !has_kind(wirth, Kind::comma) && !has_kind(wirth, Kind::stray);
  if (!is_ours && is_iso(iso) &&
      (wirth.debris.empty() || 2 * with_period < rules || has_kind(iso, Kind::comma) ||
       has_printed_marks(wirth))) {
    return Notation::iso;
  }
  const bool is_printed = has_printed_marks(wirth) || has_headings(wirth) ||
                          leaves_names_to_prose(wirth) || (with_period == 0 && rules > 2) ||
                          source.text().starts_with("/*") || source.text().starts_with("//");
  return is_printed ? Notation::wirth : Notation::readback;
}

}  // namespace
}  // namespace detection

Notation detect(const text::Source& source) {
  using namespace detection;  // NOLINT(google-build-using-namespace)
  const std::vector<Mark> marks = survey(source);
  const Heads heads = heads_of(marks);
  const auto [sign, has_angle_names] = heads;
  if (source.name().ends_with(".y") || is_yacc(source, marks, heads)) return Notation::yacc;
  if (sign.empty() || has_directive(marks)) return Notation::readback;
  if (has_angle_names) return Notation::bnf;
  if (sign == "=") return equals_notation(source);
  if (sign == "::=") return w3c_or_bnf(source);
  return sign == ":" ? colon_notation(source) : Notation::bnf;
}

Dialect dialect_of(const text::Source& source, Notation notation) {
  if (notation == Notation::pgen) return {notation, ":"};
  if (notation == Notation::w3c) return {notation, "::="};
  if (notation != Notation::bnf) return {notation, "="};
  const std::string_view sign = detection::heads_of(survey(source)).sign;
  Dialect dialect{notation, sign.empty() ? "::=" : sign};
  dialect.has_bare_terminals = has_bare_terminals(scan(source, dialect));
  return dialect;
}

}  // namespace readback::notation
