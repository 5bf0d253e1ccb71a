// The page as a whole: the verdict, the contents, and the sections in their order.
#include "report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "explain/right_parts.hpp"
#include "explain/samples.hpp"
#include "report/assets.hpp"
#include "report/sections.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::report {
namespace {

std::vector<explain::Conflict> illustrated_conflicts(const Material& material) {
  const library::Analysis& analysis = material.analysis;
  const explain::Subject subject{*analysis.grammar, *analysis.scanner, *analysis.representation,
                                 analysis.right_parts};
  text::Diagnostics right_parts;
  const BitSet ambiguous = explain::check_right_parts(subject, right_parts);
  std::vector<explain::Conflict> found;
  found.reserve(right_parts.size());
  for (Diagnostic& diagnostic : right_parts) found.push_back({std::move(diagnostic)});
  append(found, explain::illustrate_conflicts(subject, material.settings.construction,
                                              *analysis.parser, ambiguous));
  return found;
}

struct Verdict {
  const char* style;
  std::string headline;
  std::string detail;
};

Verdict verdict_of(const Page& page) {
  const library::Analysis& analysis = page.analysis;
  const bool is_sound = analysis.verdict == library::Verdict::sound;
  if (is_sound && !analysis.has_conflicts()) {
    const bool is_settled = analysis.table ? analysis.table->has_double_entries()
                                           : !analysis.parser->decisions.contests.empty();
    return {"good", "Deterministic",
            (analysis.table ? "LL(1)" : analysis.parser->class_name()) +
                (is_settled ? " with its directives" : "")};
  }
  const std::string count = text::counted(page.conflicts.size(), "conflict");
  if (is_sound) return {"fair", "Not deterministic", "GLR takes its " + count};
  const bool is_ambiguous = std::ranges::any_of(page.conflicts, [](const explain::Conflict& each) {
    return each.diagnostic.finding->ambiguous == true;
  });
  const library::Settings& settings = page.material.settings;
  const bool is_automatic = settings.construction.method == lr::Method::automatic;
  const std::string tried = analysis.table ? "LL(1)"
                            : is_automatic ? fmt::format("LR({})", settings.construction.k)
                                           : analysis.parser->class_name();
  if (is_ambiguous) return {"bad", "Not deterministic", "ambiguous, with " + count};
  return {"bad", "Not deterministic", fmt::format("{} as {}", count, tried)};
}

bool has_section(const std::string& body, const char* id) {
  return body.find(fmt::format(R"(<section id="{}">)", id)) != std::string::npos;
}

std::string start_chips(const Page& page) {
  const grammar::Grammar& author = *page.analysis.grammar;
  std::vector<std::string> names = author.start_names;
  if (!contains(names, author.name(author.start))) {
    names.insert(names.begin(), author.name(author.start));
  }
  for (std::string& name : names) name = chip(page.book.label(name));
  return text::listed(names, "or");
}

std::string header_of(const Page& page, const std::string& title, const std::string& body) {
  const library::Analysis& analysis = page.analysis;
  const grammar::Grammar& author = *analysis.grammar;
  std::string figures;
  const auto add = [&](std::size_t count, const char* one, const char* many, const char* target) {
    figures += fmt::format(R"(<li><a href="#{}"><b>{}</b> {}</a></li>)", target, grouped(count),
                           count == 1 ? one : many);
  };
  add(author.rules.size(), "rule", "rules", "rules");
  add(author.tokens.size() - 1, "token", "tokens",
      has_section(body, "tokens") ? "tokens" : "rules");
  if (analysis.parser) add(analysis.parser->machine.state_count(), "state", "states", "machine");
  if (!page.warnings.empty()) add(page.warnings.size(), "warning", "warnings", "warnings");
  const Verdict verdict = verdict_of(page);
  return fmt::format(R"(<header id="top"><h1>{}</h1><p id="verdict" class="{}"><b>{}:</b> {}</p>)"
                     R"(<ul class="figures">{}<li>starts with {}</li></ul>{}</header>)"
                     "\n",
                     title, verdict.style, verdict.headline, verdict.detail, figures,
                     start_chips(page), page.comments.of_file());
}

std::string rule_links(const Page& page, bool lexical) {
  std::string out;
  for (const RuleIndex rule : page.book.rules()) {
    if (page.book.is_lexical(rule) != lexical) continue;
    const std::string& name = page.book[rule].name.text;
    out += fmt::format(R"(<a href="#{}"{}>{}</a>)", anchor("rule", name),
                       page.marks.contains(rule) ? R"( class="bad")" : "", escaped(name));
  }
  return out;
}

std::string navigation(const Page& page, const std::string& title, const std::string& body) {
  constexpr std::pair<const char*, const char*> kSections[] = {
      {"conflicts", "Conflicts"}, {"parse", "Parse"},           {"rules", "Rules"},
      {"tokens", "Tokens"},       {"precedence", "Precedence"}, {"warnings", "Warnings"},
      {"machine", "Machine"}};
  std::string links;
  for (const auto& [id, name] : kSections) {
    if (has_section(body, id)) links += fmt::format(R"(<a href="#{}">{}</a>)", id, name);
  }
  return fmt::format(
      R"(<nav aria-label="Contents"><a class="title" href="#top">{}</a><div id="search"></div>)"
      R"(<div class="sections">{}</div><a class="skip" href="#top">Skip the list of rules</a>)"
      R"(<div class="index">{}<hr>{}</div></nav>)",
      title, links, rule_links(page, false), rule_links(page, true));
}

/// For each symbol of the representation its label. A state of a subgrammar also has the offset of
/// the symbol that it comes after, or -1 at the rule's start.
Json symbol_data(Page& page) {
  const cfg::Grammar& grammar = page.subject.grammar;
  std::map<Symbol, std::vector<grammar::Rule::Occurrence>> occurrences;
  Json all = Json::array();
  for (const Symbol symbol : IdRange<Symbol>(0, grammar.symbol_count())) {
    const bool is_added_start = symbol + 1 == grammar.symbol_count();
    const Symbol origin = is_added_start ? page.subject.author.start : grammar.origin(symbol);
    const Label label = page.book.label(origin);
    Json row{grammar.is_token(symbol) ? text::visible(label.text)
                                      : page.subject.names.symbol(symbol).text,
             grammar.is_visible(symbol) ? label.style : "plain", label.target};
    if (!grammar.is_visible(symbol) && !is_added_start) {
      const cfg::Nonterminal& state = grammar.nonterminal(symbol);
      auto& written = occurrences[origin];
      if (written.empty()) written = page.subject.author.rule(origin).occurrences();
      if (state.after < written.size()) {
        row.push_back(written[state.after].span.begin);
      } else if (state.state == 0) {
        row.push_back(-1);
      }
    }
    all.push_back(std::move(row));
  }
  return all;
}

/// Nothing but `<` can end a script element, and JSON has it only within strings.
std::string as_script_text(const Json& data) {
  std::string out;
  for (const char c : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    if (c == '<') {
      out += "\\u003C";
    } else {
      out += c;
    }
  }
  return out;
}

}  // namespace

Page::Page(const Material& given)
    : material(given),
      analysis(given.analysis),
      book(analysis),
      comments(analysis.sources, book),
      subject(analysis, given.settings, Symbol()),
      skips_blanks(explain::Samples(*analysis.grammar, *analysis.scanner).scans_as(" ", {})) {
  for (const Diagnostic& diagnostic : analysis.diagnostics) {
    if (diagnostic.severity == Severity::error && diagnostic.finding) {
      conflicts.push_back({diagnostic});
    } else {
      warnings.push_back(diagnostic);
    }
  }
  // `check` says nothing of the conflicts that GLR takes, but a reader wants to see them.
  const bool is_general = analysis.verdict == library::Verdict::sound;
  if (analysis.has_conflicts() && (is_general || !conflicts.empty())) {
    conflicts = illustrated_conflicts(given);
  }
}

std::string example_text(const Page& page, std::string_view text) {
  std::string out;
  for (const char c : escaped(text)) {
    if (c == ' ' && !page.skips_blanks) {
      out += R"(<span class="blank"> </span>)";
    } else {
      out += c;
    }
  }
  return out;
}

std::string write_page(const Material& material) {
  Page page(material);
  const std::string file = std::filesystem::path(page.book.document().file).filename().string();
  const std::string title = escaped(material.title.empty() ? file : material.title);
  std::string body = conflicts_section(page);
  if (material.parse != nullptr) body += parse_section(page, *material.parse);
  body += rules_sections(page);
  body += warnings_section(page);
  body += machine_section(page);
  page.data["symbols"] = symbol_data(page);
  page.data["tokenCount"] = page.subject.grammar.token_count;
  page.data["visibleCount"] = page.subject.grammar.visible_count;

  std::string script;
  for (const char* name : {"common.js", "machine.js", "parse.js", "search.js"})
    script += asset(name);
  return fmt::format(fmt::runtime(asset("page.html")), fmt::arg("title", title),
                     fmt::arg("diagram_style", asset("diagram.css")),
                     fmt::arg("page_style", asset("page.css")),
                     fmt::arg("navigation", navigation(page, title, body)),
                     fmt::arg("body", header_of(page, title, body) + body),
                     fmt::arg("data", as_script_text(page.data)), fmt::arg("script", script));
}

std::string write_railroad(const library::Analysis& analysis, const std::string& rule) {
  const Rulebook book(analysis);
  const RuleIndex index = book.find(rule);
  if (index == kNone) {
    std::vector<std::string> names;
    for (const RuleIndex each : book.rules()) names.push_back(book[each].name.text);
    throw text::Failure(text::file_error(
        book.document().file, "undefined",
        "there is no rule " + text::visible(rule) + text::did_you_mean(rule, names)));
  }
  return text::blame(book[index].name.span, [&] {
    return draw_rule(book, index, {}, {kPageWidth, false, false}).as_file(rule);
  });
}

}  // namespace readback::report
