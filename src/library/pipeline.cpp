#include "library/pipeline.hpp"

#include <algorithm>

#include "explain/conflicts.hpp"
#include "explain/directives.hpp"
#include "explain/predictive.hpp"
#include "explain/right_parts.hpp"
#include "grammar/idle_directives.hpp"
#include "library/expectation.hpp"
#include "text/files.hpp"

namespace readback::library {
namespace {

/// GLR needs no word on conflicts. It reads back one symbol a step, so it needs a move for each.
Verdict build_general(const Settings& settings, Analysis& out) {
  const grammar::Grammar& grammar = *out.grammar;
  out.parser = lr::construct(grammar, *out.representation, settings.construction, settings.budget);
  const bool has_steps =
      out.right_parts == cfg::RightParts::glushkov || out.right_parts == cfg::RightParts::dfa;
  if (out.has_conflicts() && !has_steps) {
    out.right_parts = cfg::RightParts::glushkov;
    out.representation = cfg::represent(grammar, out.right_parts);
    return build_general(settings, out);
  }
  if (settings.check_directives) {
    explain::check_directives({grammar, *out.scanner, *out.representation, out.right_parts},
                              *out.parser, out.diagnostics);
  }
  return Verdict::sound;
}

/// A printed grammar cannot hold the lines of a remedy, so the first one says where they go.
void point_to_binding(text::Diagnostics& diagnostics) {
  const auto first = std::ranges::find_if(diagnostics, [](const Diagnostic& each) {
    return each.finding && !each.finding->remedy.empty();
  });
  if (first == diagnostics.end()) return;
  first->notes.push_back(
      text::note("Remedies go into a binding that imports this file; `readback init` drafts one."));
}

Verdict run_stages(const GrammarFile& file, const Settings& settings, Stage last, Analysis& out) {
  text::Diagnostics& diagnostics = out.diagnostics;
  const text::Source& source =
      text::add_grammar(out.sources, file.path.string(),
                        file.content ? *file.content : text::read_file(file.path), diagnostics);
  out.document = notation::load(source, settings.load, out.sources, diagnostics);
  out.grammar = resolve_as_expected(*out.document, settings.start, settings.budget, diagnostics);
  if (!out.grammar) return Verdict::failed;
  const grammar::Grammar& grammar = *out.grammar;
  if (last == Stage::grammar) return Verdict::sound;

  out.scanner = scanner::build_scanner(grammar, diagnostics);
  out.representation = settings.predictive ? ll::represent(grammar, settings.right_parts)
                                           : cfg::represent(grammar, settings.right_parts);
  if (last == Stage::parser && !settings.predictive &&
      (settings.general || grammar.allows_conflicts)) {
    return build_general(settings, out);
  }
  const explain::Subject subject{grammar, *out.scanner, *out.representation, settings.right_parts};
  const BitSet ambiguous = explain::check_right_parts(subject, diagnostics);
  if (last == Stage::parser && settings.predictive) {
    out.table = ll::predict(grammar, *out.representation, settings.budget);
    explain::report_conflicts(subject, *out.table, settings.budget, ambiguous, diagnostics);
    if (settings.check_directives && !text::has_errors(diagnostics)) {
      explain::check_directives(subject, *out.table, settings.budget, diagnostics);
    }
  } else if (last == Stage::parser) {
    out.parser =
        lr::construct(grammar, *out.representation, settings.construction, settings.budget);
    explain::report_conflicts(subject, settings.construction, *out.parser, ambiguous, diagnostics);
    if (settings.check_directives) explain::check_directives(subject, *out.parser, diagnostics);
  }
  if (out.document->is_bare_report) point_to_binding(diagnostics);
  return text::has_errors(diagnostics) ? Verdict::findings : Verdict::sound;
}

/// Another start rule may have conflicts where this one has none.
bool is_wholly_deterministic(const Settings& settings, const Analysis& analysis) {
  return analysis.verdict == Verdict::sound && analysis.parser && !analysis.has_conflicts() &&
         !settings.start && analysis.grammar->start_names.size() <= 1;
}

}  // namespace

Analysis analyse(const GrammarFile& file, const Settings& settings, Stage last) {
  Analysis analysis;
  analysis.right_parts = settings.right_parts;
  try {
    analysis.verdict = run_stages(file, settings, last, analysis);
    if (settings.check_directives && is_wholly_deterministic(settings, analysis)) {
      grammar::report_idle_without_conflicts(*analysis.document, analysis.diagnostics);
    }
  } catch (const text::Failure& failure) {
    analysis.diagnostics.push_back(failure.diagnostic());
  } catch (const LimitExceeded& exceeded) {
    analysis.diagnostics.push_back(text::file_error(file.path.string(), "limit", exceeded.what()));
  }
  return analysis;
}

}  // namespace readback::library
