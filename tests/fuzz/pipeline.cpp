// From a grammar to tables and C++, in a construction that the length of the text picks.
#include "library/executable.hpp"
#include "sample/sample.hpp"
#include "targets.hpp"

namespace readback::fuzz {
namespace {

library::Settings settings_for(std::size_t number) {
  const auto pick = [&](const auto& choices) {
    return choices[std::exchange(number, number / std::size(choices)) % std::size(choices)];
  };
  library::Settings settings;
  settings.budget.max_states = 200;
  const int kind = pick(std::array{0, 1, 2, 3, 3});
  settings.general = kind == 1;
  settings.predictive = kind == 2;
  if (kind < 3) return settings;
  using lr::Method;
  settings.construction = {pick(std::array{Method::slr, Method::lalr, Method::ilalr, Method::lr}),
                           pick(std::array{1U, 0U, 2U}),
                           pick(std::array{lr::MachineKind::reduced, lr::MachineKind::minimal,
                                           lr::MachineKind::canonical})};
  settings.right_parts =
      pick(std::array{cfg::RightParts::glushkov, cfg::RightParts::enfa, cfg::RightParts::dfa});
  return settings;
}

/// The two packings must agree on sentences, and on those with a byte left out.
void try_parsers(const library::Analysis& analysis) {
  const library::Executable displaced(analysis);
  const library::Executable merged(analysis, tables::Packing::row_column);
  emit::CppOptions options;
  options.name = "g";
  require(!emit::generate_cpp({displaced.parts()}, options).empty(), "C++ is written");

  runtime::detail::Session session;
  text::Diagnostics warnings;
  const auto accepts = [&](std::string_view text) { return displaced.validate(text, session); };
  std::vector<std::string> texts =
      sample::sentences(*analysis.grammar, *analysis.scanner, accepts, {.size = 4}, warnings);
  texts.resize(std::min<std::size_t>(texts.size(), 3));
  for (const std::string& text : texts) {
    require(merged.parse(text, session).ok(), "what is valid has a tree: " + text);
    const std::string broken = std::string(text).erase(text.size() / 2, 1);
    require(printed(displaced.parse(broken, session), broken) ==
                printed(merged.parse(broken, session), broken),
            "the packings agree on " + broken);
  }
}

}  // namespace

void try_pipeline(std::string_view bytes) {
  const library::Analysis analysis =
      analyse(bytes, settings_for(bytes.size()), library::Stage::parser);
  if (analysis.verdict != library::Verdict::sound) return;
  try {
    try_parsers(analysis);
  } catch (const LimitExceeded&) {  // a clean refusal
  } catch (const text::Failure& failure) {
    require(failure.diagnostic().code == "limit", failure.what());
  }
}

}  // namespace readback::fuzz
