#include "cli/grammar_options.hpp"

#include "cli/heap.hpp"
#include "cli/progress.hpp"
#include "library/starts.hpp"

namespace readback::cli {

void GrammarOptions::add_reading(CLI::App& app) {
  using notation::Notation;
  const std::string group = "Reading the grammar";
  app.add_option("GRAMMAR", path_, "The grammar or binding file")->required()->option_text(" ");
  add_choice<std::optional<Notation>, Notation>(
      app, "--notation", settings_.load.notation, notation::notation_names(),
      "The grammar's notation, if it is not to be detected")
      ->group(group);
  app.add_option("--start", settings_.start, "The rule to start with")
      ->option_text("RULE")
      ->group(group);
  app.add_option("-I", import_paths_, "A folder in which %import also looks")
      ->allow_extra_args(false)
      ->option_text("DIR")
      ->group(group);
}

void GrammarOptions::add_construction(CLI::App& app) {
  using cfg::RightParts;
  using lr::Determined;
  using lr::MachineKind;
  using lr::Method;
  const std::string group = "Choosing the construction (the first value is the default)";
  lr::Construction& construction = settings_.construction;
  add_choice(app, "--method", method_,
             {{"auto", {Method::automatic}},
              {"slr", {Method::slr}},
              {"lalr", {Method::lalr}},
              {"ilalr", {Method::ilalr}},
              {"lr", {Method::lr}},
              {"ll", {Method::lr, Driver::predictive}},
              {"glr", {Method::automatic, Driver::general}}},
             "The parsing method; auto takes the weakest that works")
      ->group(group);
  app.add_option("-k", k_, "Tokens of lookahead: exactly N (1), or with auto at most N (3)")
      ->check(CLI::Range(std::size_t{0}, limits::kLookahead).description(""))
      ->option_text("N")
      ->group(group);
  add_choice(app, "--machine", machine_,
             {{"reduced", MachineKind::reduced},
              {"canonical", MachineKind::canonical},
              {"minimal", MachineKind::minimal}},
             "The kind of LR machine")
      ->group(group);
  add_choice(app, "--determined", construction.determined,
             {{"none", Determined::nothing},
              {"reduction", Determined::reductions},
              {"rule", Determined::rules}},
             "What a minimal machine's top state must still tell")
      ->group(group);
  add_choice(app, "--right-parts", settings_.right_parts,
             {{"auto", RightParts::glushkov},
              {"glushkov", RightParts::glushkov},
              {"enfa", RightParts::enfa},
              {"dfa", RightParts::dfa},
              {"plain", RightParts::plain}},
             "The automata for right parts; plain takes BNF as it stands")
      ->group(group);
  app.add_option("--max-states", settings_.budget.max_states,
                 "The limit on a machine's size (" + std::to_string(limits::kMachineStates) + ")")
      ->check(CLI::Range(std::size_t{1}, std::size_t{40'000'000}).description(""))
      ->option_text("N")
      ->group(group);
}

library::Settings GrammarOptions::settings() const {
  library::Settings settings = settings_;
  settings.load.import_paths.assign(import_paths_.begin(), import_paths_.end());
  lr::Construction& construction = settings.construction;
  const bool is_automatic = method_.lookahead == lr::Method::automatic;
  settings.predictive = method_.driver == Driver::predictive;
  settings.general = asks_for_glr() || (just_parses_ && is_automatic);
  settings.check_directives = !just_parses_;
  construction.method = method_.lookahead;
  construction.machine = machine_.value_or(construction.machine);
  if (settings.predictive && k_.value_or(1) != 1) {
    reject("--method ll looks one token ahead, so -k can only be 1");
  }
  if (settings.predictive && (machine_ || construction.determined != lr::Determined::nothing)) {
    reject("--method ll builds no LR machine, so it takes neither --machine nor --determined");
  }
  construction.k = k_.value_or(is_automatic ? construction.k : 1);
  if (construction.determined != lr::Determined::nothing &&
      construction.machine != lr::MachineKind::minimal) {
    reject("--determined goes with --machine minimal");
  }
  return settings;
}

library::Analysis GrammarOptions::analyse(library::Stage last) const {
  return analyse(settings(), last);
}

library::Analysis GrammarOptions::analyse(library::Settings settings, library::Stage last) const {
  prepare_heap_for(path_);
  ProgressLine progress;
  settings.budget.progress = progress.callback();
  return library::analyse({path_, {}}, settings, last);
}

std::deque<library::Analysis> GrammarOptions::analyse_each_start() const {
  library::Settings chosen = settings();
  std::deque<library::Analysis> all;
  all.push_back(analyse(chosen, library::Stage::parser));
  if (chosen.start || !all.front().grammar) return all;
  const std::vector<std::string> names = all.front().grammar->start_names;
  for (std::size_t i = 1; i < names.size() && all.back().verdict == library::Verdict::sound; ++i) {
    chosen.start = names[i];
    all.push_back(analyse(chosen, library::Stage::parser));
  }
  library::merge_warnings(all);
  return all;
}

ExitStatus status_of(library::Verdict verdict) {
  if (verdict == library::Verdict::failed) return kTrouble;
  return verdict == library::Verdict::sound ? kSuccess : kFinding;
}

ExitStatus print_faults(const library::Analysis& analysis) {
  const bool is_sound = analysis.verdict == library::Verdict::sound;
  for (const Diagnostic& each : analysis.diagnostics) {
    const bool is_urgent =
        each.code == "encoding" || each.code == "invisible" || each.code == "unused-directive";
    if (!is_sound || is_urgent) print({each});
  }
  return status_of(analysis.verdict);
}

}  // namespace readback::cli
