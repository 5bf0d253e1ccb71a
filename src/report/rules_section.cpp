// The rules, the tokens and the directives.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "report/facts.hpp"
#include "report/listing.hpp"
#include "report/sections.hpp"
#include "support/sorted.hpp"

namespace readback::report {
namespace {

/// Narrow diagrams double the size of a page, which a large grammar cannot afford.
constexpr std::size_t kMostTermsForPhones = 5'000;

std::string fact_row(std::string_view term, const std::string& content) {
  return content.empty() ? "" : fmt::format("<dt>{}</dt><dd>{}</dd>", term, content);
}

class RulesWriter {
 public:
  explicit RulesWriter(const Page& page)
      : page_(page),
        book_(page.book),
        listings_(book_),
        facts_(find_facts(page.material.analyses)) {}

  std::string rules(bool lexical) const {
    std::string out;
    for (const RuleIndex rule : book_.rules()) {
      if (book_.is_lexical(rule) == lexical) out += article(rule);
    }
    return out;
  }

  std::string token_table() const {
    std::map<std::string, std::string> patterns;
    std::string skipped;
    for (const grammar::TokenDeclaration& declared : book_.document().tokens) {
      const std::string pattern =
          declared.pattern ? "<code>" + escaped(declared.pattern->span.text()) + "</code> " : "";
      if (declared.subject) patterns[name_of(*declared.subject)] += pattern;
      if (declared.skipped) skipped += declared.subject ? link_to(declared.subject->text) : pattern;
    }
    std::string out;
    for (const std::string& name : book_.tokens()) {
      Label label = book_.label(name);
      const std::string id = std::exchange(label.target, "");
      const std::string& pattern = patterns[name];
      out += fmt::format(R"(<div id="{}" class="entry{}"><dt>{}</dt><dd>{}{}</dd></div>)"
                         "\n",
                         id, pattern.empty() ? "" : " patterned", chip(label),
                         pattern.empty() ? "" : "<div>" + pattern + "</div>", users_of(name));
    }
    if (!skipped.empty()) {
      out += R"(<div class="entry patterned">)" + fact_row("Skipped", skipped) + "</div>";
    }
    if (out.empty()) return out;
    return R"(<p class="aside">Each token with the rules that use it.</p><dl class="tokens">)" +
           out + "</dl>\n";
  }

 private:
  std::string article(RuleIndex rule) const {
    static const Marks no_marks;
    const std::string& name = book_[rule].name.text;
    const auto found = page_.marks.find(rule);
    const Marks& marks = found == page_.marks.end() ? no_marks : found->second;
    const bool for_phones = book_.document().terms.size() <= kMostTermsForPhones;
    return fmt::format(
        R"(<article id="{0}" class="definition"><h3>{6}<a href="#{0}">{1}</a>{2}</h3>{7})"
        R"(<div class="pair">{3}<div>{4}<dl class="facts">{5}</dl></div></div></article>)"
        "\n",
        anchor("rule", name), escaped(name), tags(rule, marks),
        rule_figure(book_, rule, marks, {}, for_phones), listings_.of(rule, marks), facts(rule),
        production_number(book_[rule]), page_.comments.above(book_[rule]));
  }

  std::string tags(RuleIndex rule, const Marks& marks) const {
    const std::string& name = book_[rule].name.text;
    const grammar::Grammar& author = *page_.analysis.grammar;
    std::string out;
    if (name == author.name(author.start) || contains(author.start_names, name)) {
      out += R"( <span class="tag">start</span>)";
    } else if (!book_.is_lexical(rule) && !facts_.contains(name)) {
      out += R"( <span class="tag">not reached from the start</span>)";
    }
    std::map<std::pair<std::size_t, std::string>, std::string> conflicts;  // in numerical order
    for (const auto& entry : marks) {
      for (const Badge& badge : entry.second) {
        conflicts[{badge.text.size(), badge.text}] = badge.target;
      }
    }
    for (const auto& [number, target] : conflicts) {
      out +=
          fmt::format(R"( <a class="tag bad" href="#{}">conflict {}</a>)", target, number.second);
    }
    return out;
  }

  std::string facts(RuleIndex rule) const {
    const std::string& name = book_[rule].name.text;
    std::string uses;
    std::set<std::string> seen;
    for (const grammar::Term* term : book_.document().terms_of(book_[rule])) {
      const bool is_rule = book_.find(name_of(*term)) != kNone;
      if (is_rule && seen.insert(term->text).second) uses += link_to(term->text);
    }
    std::string out = fact_row("Uses", uses) + fact_row("Used by", users_of(name));
    const auto found = facts_.find(name);
    if (found == facts_.end()) return out;
    const Facts& known = found->second;
    const std::string empty = known.is_nullable ? chip({"ε", "plain", ""}) + " " : "";
    std::string example =
        known.example ? "<code>" + example_text(page_, *known.example) + "</code>" : "";
    if (known.is_nullable) example = known.example ? "nothing, or else " + example : "nothing";
    return out + fact_row("FIRST", empty + token_set(known.first)) +
           fact_row("FOLLOW", token_set(known.follow)) + fact_row("Shortest", example);
  }

  std::string link_to(const std::string& name) const {
    const Label label = book_.label(name);
    return fmt::format(R"(<a{} href="#{}">{}</a> )",
                       label.style == "token" ? R"( class="token")" : "", label.target,
                       escaped(name));
  }

  std::string users_of(const std::string& name) const {
    std::string out;
    for (const RuleIndex user : book_.users(name)) out += link_to(book_[user].name.text);
    return out;
  }

  /// Of a large set the script adds the rest on demand.
  std::string token_set(const BitSet& tokens) const {
    constexpr std::size_t kMostListed = 20;
    constexpr std::size_t kListedOfMore = 14;
    std::size_t room = tokens.size() <= kMostListed ? kMostListed : kListedOfMore;
    std::string out;
    BitSet rest;
    for (const std::uint32_t token : tokens) {
      // What a difference leaves is a token of only those analyses that reach it.
      if (!page_.analysis.grammar->is_token(Symbol(token))) break;
      if (room == 0) {
        rest.insert(token);
        continue;
      }
      --room;
      Label label = book_.label(Symbol(token));
      label.target.clear();
      out += chip(label) + " ";
    }
    if (rest.empty()) return out;
    return out + fmt::format(R"(<button class="more" data-tokens="[{}]">{} more</button>)",
                             fmt::join(as_ranges(rest), ","), rest.size());
  }

  const Page& page_;
  const Rulebook& book_;
  Listings listings_;
  std::map<std::string, Facts> facts_;
};

std::string directives_section(const grammar::Document& document) {
  std::string out;
  const auto add = [&](const char* introduction, const auto& lines) {
    if (lines.empty()) return;
    out += fmt::format(R"(<p>{}</p><pre class="source">)", introduction);
    for (const auto& line : lines) out += escaped_lines(line.span.text()) + "\n";
    out += "</pre>";
  };
  add("Later lines bind tighter.", document.precedence);
  add("Where the rules allow two readings, these say which wins.", document.preferences);
  if (out.empty()) return out;
  return R"(<section id="precedence"><h2>Precedence</h2>)" + out + "</section>\n";
}

}  // namespace

std::string rule_figure(const Rulebook& book, RuleIndex rule, const Marks& marks,
                        DiagramOptions options, bool for_phones) {
  const std::string description = "Diagram of " + book[rule].name.text;
  try {
    const Drawing wide = draw_rule(book, rule, marks, options);
    options.width = kPhoneWidth;
    const Drawing narrow =
        for_phones && wide.width > kPhoneWidth ? draw_rule(book, rule, marks, options) : wide;
    return fmt::format("<figure>{}</figure>", narrow.width < wide.width
                                                  ? wide.in_page(description, "wide") +
                                                        narrow.in_page(description, "narrow")
                                                  : wide.in_page(description));
  } catch (const LimitExceeded& exceeded) {
    return fmt::format(R"(<p class="aside">Not drawn: {}.</p>)", escaped(exceeded.what()));
  }
}

std::string rules_sections(const Page& page) {
  const RulesWriter writer(page);
  std::string out = R"(<section id="rules"><h2>Rules</h2><p class="legend">)" +
                    chip({"rule", "rule", ""}) + " " + chip({"token", "token", ""}) + " " +
                    chip({"literal", "literal", ""}) + "</p>\n" + writer.rules(false) +
                    "</section>\n";
  const std::string tokens = writer.rules(true) + writer.token_table();
  if (!tokens.empty()) out += R"(<section id="tokens"><h2>Tokens</h2>)" + tokens + "</section>\n";
  return out + directives_section(page.book.document());
}

}  // namespace readback::report
