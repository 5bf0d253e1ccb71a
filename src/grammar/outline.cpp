#include "grammar/outline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "grammar/start_rule.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::grammar {
namespace {

class Outliner {
 public:
  Outliner(const Document& document, text::Diagnostics& diagnostics)
      : document_(document), diagnostics_(diagnostics) {}

  Outline run(const std::optional<std::string>& start) && {
    collect_names();
    collect_uses();
    const std::vector<std::uint32_t> declared = rules_declared_as_tokens();
    const std::vector<std::uint32_t> starts = start_rules(start, declared);
    if (text::has_errors(diagnostics_)) {
      outline_.needed.assign(document_.definitions.size(), true);
    } else {
      outline_.start = starts.front();
      find_lexical_rules(declared, starts);
      find_needed_rules(starts, start.has_value());
    }
    report_undefined();
    if (!text::has_errors(diagnostics_)) report_unused();
    return std::move(outline_);
  }

 private:
  void collect_names() {
    std::map<std::string, text::Span> seen;
    const auto define = [&](const std::string& name, text::Span span) {
      const auto [earlier, is_new] = seen.emplace(name, span);
      if (is_new) return;
      diagnostics_.push_back(text::error(span, "redefinition", name + " is defined twice",
                                         {text::note(earlier->second, "it is also defined here")}));
    };
    for (const std::uint32_t index : indices(document_.definitions)) {
      const Name& name = document_.definitions[index].name;
      define(name.text, name.span);
      outline_.definitions.emplace(name.text, index);
    }
    for (const TokenDeclaration& token : document_.tokens) {
      if (!token.subject || !token.pattern || token.is_further) continue;
      define(spelling(*token.subject), token.subject->span);
      if (token.subject->kind == Term::Kind::name) outline_.tokens.insert(token.subject->text);
    }
    for (const Term* term : document_.layout_tokens()) {
      define(term->text, term->span);
      outline_.tokens.insert(term->text);
    }
    for (const Name& name : document_.external_tokens) outline_.tokens.insert(name.text);
  }

  void collect_uses() {
    for (const Definition& definition : document_.definitions) {
      std::vector<std::uint32_t>& uses = outline_.uses.emplace_back();
      for (const Term* term : document_.terms_of(definition)) {
        if (const std::uint32_t used = outline_.definition_of(*term); used != kNone) {
          uses.push_back(used);
        }
      }
    }
  }

  void report_undefined() {
    for (const std::uint32_t index : indices(document_.definitions)) {
      if (!outline_.needed[index]) continue;
      for (const Term* term : document_.terms_of(document_.definitions[index])) {
        if (term->kind == Term::Kind::name && !outline_.tokens.contains(term->text)) {
          look_up({term->text, term->span});
        }
      }
    }
  }

  /// Reports each undefined name once.
  std::uint32_t look_up(const Name& name) {
    const auto found = outline_.definitions.find(name.text);
    if (found != outline_.definitions.end()) return found->second;
    if (!undefined_.insert(name.text).second) return kNone;
    constexpr std::size_t kMostSuggestions = 100;  // each looks at all names
    std::string message = text::visible(name.text);
    if (outline_.tokens.contains(name.text)) {
      message += " is a token, and a rule is needed here";
    } else if (const auto prose = std::ranges::find(document_.in_prose, name.text, &Name::text);
               prose != document_.in_prose.end()) {
      diagnostics_.push_back(text::error(
          prose->span, "undefined",
          fmt::format("{0} is given in prose; define it with %token {0} = /.../", name.text)));
      return kNone;
    } else {
      message += " is not defined";
      if (name.text.size() == 3 && name.text[1] == '-') {
        message += "; a class of characters is a pattern, as in /[" + name.text + "]/";
      } else if (undefined_.size() <= kMostSuggestions) {
        message += text::did_you_mean(name.text, outline_.names());
      }
    }
    diagnostics_.push_back(
        name.span.source == nullptr
            ? text::file_error(document_.file, "undefined", "--start: " + message)
            : text::error(name.span, "undefined", message));
    return kNone;
  }

  std::vector<std::uint32_t> rules_declared_as_tokens() {
    std::vector<std::uint32_t> declared;
    for (const TokenDeclaration& token : document_.tokens) {
      if (!token.pattern) declared.push_back(look_up({token.subject->text, token.subject->span}));
    }
    return declared;
  }

  /// The rule to start with, and then those that the grammar itself starts with.
  std::vector<std::uint32_t> start_rules(const std::optional<std::string>& chosen,
                                         const std::vector<std::uint32_t>& declared) {
    std::vector<std::uint32_t> starts;
    if (chosen) starts.push_back(look_up({text::composed(*chosen), {}}));
    for (const Name& name : document_.starts) starts.push_back(look_up(name));
    if (!document_.starts.empty() || text::has_errors(diagnostics_)) return starts;

    const std::vector<bool> inside_tokens = reachable(outline_.uses, declared);
    std::vector<std::uint32_t> candidates;
    for (const std::uint32_t index : indices(document_.definitions)) {
      if (!inside_tokens[index] && document_.definitions[index].role != Definition::Role::lexical) {
        candidates.push_back(index);
      }
    }
    if (candidates.empty()) {
      diagnostics_.push_back(
          text::file_error(document_.file, "no-rules", "the grammar has no rule to start with"));
      return starts;
    }
    starts.push_back(document_.is_bare_report ? likely_start_rule(outline_.uses, candidates)
                                              : candidates.front());
    if (!chosen && starts.back() != candidates.front()) {
      const Name& name = document_.definitions[starts.back()].name;
      diagnostics_.push_back(text::warning(
          name.span, "guess", name.text + " is taken as the start rule; --start names another"));
    }
    return starts;
  }

  void find_lexical_rules(const std::vector<std::uint32_t>& declared,
                          const std::vector<std::uint32_t>& starts) {
    const std::vector<bool> recursive = on_cycle(outline_.uses);
    std::vector<bool> regular(recursive.size());
    for (const auto& component : components(outline_.uses)) {
      const std::uint32_t index = component.front();
      regular[index] = !recursive[index] && !document_.definitions[index].diagram &&
                       std::ranges::all_of(outline_.uses[index],
                                           [&](auto used) -> bool { return regular[used]; });
    }
    for (const std::uint32_t index : indices(document_.definitions)) {
      const Definition::Role role = document_.definitions[index].role;
      outline_.lexical.push_back(role == Definition::Role::lexical ||
                                 (role == Definition::Role::lexical_if_regular && regular[index] &&
                                  !contains(starts, index)));
    }
    for (const std::uint32_t index : declared) outline_.lexical[index] = true;

    if (outline_.lexical[outline_.start]) {
      const Name& name = document_.definitions[outline_.start].name;
      diagnostics_.push_back(text::error(
          name.span, "start-is-token", name.text + " is a token, so it cannot be the start rule"));
    }
    // A rule that only tokens use is a part of them, and no syntax.
    std::vector<std::uint32_t> lexical;
    for (const std::uint32_t index : indices(outline_.lexical)) {
      if (outline_.lexical[index]) lexical.push_back(index);
    }
    const std::vector<bool> in_tokens = reachable(outline_.uses, lexical);
    const std::vector<bool> in_syntax = reachable(syntax_uses(), starts);
    for (const std::uint32_t index : indices(in_tokens)) {
      if (in_tokens[index] && !in_syntax[index]) outline_.lexical[index] = true;
    }
  }

  Graph syntax_uses() const {
    Graph uses = outline_.uses;
    for (const std::uint32_t index : indices(uses)) {
      if (outline_.lexical[index]) uses[index].clear();
    }
    return uses;
  }

  void find_needed_rules(std::vector<std::uint32_t> roots, bool first_is_chosen) {
    outline_.is_apart =
        first_is_chosen && !reachable(outline_.uses, {roots.begin() + 1, roots.end()})[roots[0]];
    if (outline_.is_apart) roots.resize(1);
    const Graph syntax = syntax_uses();
    outline_.reached = reachable(syntax, {outline_.start});
    outline_.in_use = reachable(syntax, roots);
    for (const TokenDeclaration& token : document_.tokens) {
      if (!token.pattern && (token.skipped || !document_.mentions(token.subject->text))) {
        roots.push_back(outline_.definition_of(*token.subject));
      }
    }
    outline_.needed = reachable(outline_.uses, roots);
  }

  /// A report has its reasons for rules that are not used, so those get one warning in all.
  void report_unused() {
    const auto warn = [&](text::Span span, const std::string& names) {
      diagnostics_.push_back(
          text::warning(span, "unreachable",
                        fmt::format("{} cannot be reached from the start rule, {}", names,
                                    document_.definitions[outline_.start].name.text)));
    };
    std::vector<std::string> printed;
    text::Span first_printed;
    for (const std::uint32_t index : indices(outline_.needed)) {
      const Name& name = document_.definitions[index].name;
      if (outline_.needed[index]) continue;
      if (!document_.is_bare_report && name.span.source->name() == document_.file) {
        warn(name.span, name.text);
        continue;
      }
      if (printed.empty()) first_printed = name.span;
      printed.push_back(name.text);
    }
    if (!printed.empty()) warn(first_printed, text::listed(printed, "and"));
  }

  const Document& document_;
  text::Diagnostics& diagnostics_;
  Outline outline_;
  std::set<std::string> undefined_;
};

}  // namespace

std::uint32_t Outline::definition_of(const Term& term) const {
  const auto found = definitions.find(term.text);
  return term.kind == Term::Kind::name && found != definitions.end() ? found->second : kNone;
}

std::vector<std::string> Outline::names() const {
  std::vector<std::string> all;
  for (const auto& entry : definitions) all.push_back(entry.first);
  append(all, tokens);
  return all;
}

Outline outline(const Document& document, const std::optional<std::string>& start,
                text::Diagnostics& diagnostics) {
  return Outliner(document, diagnostics).run(start);
}

}  // namespace readback::grammar
