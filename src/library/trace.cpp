#include "library/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <utility>

#include "readback/runtime/lr_driver.hpp"
#include "readback/runtime/panic.hpp"
#include "text/words.hpp"

namespace readback::library {
namespace {

using runtime::detail::Prediction;
using runtime::detail::ScannerTables;
using runtime::detail::Token;

constexpr std::size_t kShownSymbols = 12;
constexpr std::size_t kShownTokenBytes = 20;

/// The last items of a list, with blanks between them.
template <class Items, class Spell>
std::string tail_of(const Items& items, Spell spell) {
  const std::size_t first = items.size() - std::min(items.size(), kShownSymbols);
  std::string out = first == 0 ? "" : "...";
  for (std::size_t i = first; i < items.size(); ++i) {
    out.append(out.empty() ? "" : " ").append(spell(items[i]));
  }
  return out;
}

runtime::Span span_of(const Token& token) { return {token.begin, token.end}; }

/// Spells the input from a token on.
class InputWindow {
 public:
  InputWindow(const ScannerTables& scanner, std::string_view text)
      : scanner_(scanner), text_(text) {}

  const std::string& from(Token token) {
    if (token.begin == begin_) return shown_;
    begin_ = token.begin;
    shown_.clear();
    for (std::size_t count = 0; token.kind != kEndOfInput; ++count) {
      if (count == kShownSymbols) return shown_ += "...";
      shown_.append(spell(token)).append(" ");
      token = runtime::detail::token_after(scanner_, text_, token);
    }
    return shown_ += "$";
  }

  std::string spell(const Token& token) const {
    const std::size_t length = std::max<std::size_t>(token.end - token.begin, 1);
    std::size_t end = token.begin + std::min(length, kShownTokenBytes);
    const std::size_t last = std::min(end + 3, text_.size());
    while (end < last && runtime::detail::is_continuation(text_[end])) ++end;
    return text::visible(text_.substr(token.begin, end - token.begin)) +
           (end < token.end ? "..." : "");
  }

 private:
  const ScannerTables& scanner_;
  std::string_view text_;
  std::size_t begin_ = std::string_view::npos;
  std::string shown_;
};

/// What the tracers of both methods work with.
struct Scene {
  const Analysis& analysis;
  const Executable& parser;
  const std::vector<std::string>& names;
  std::string_view text;
  const TraceSink& sink;

  std::string name(std::uint32_t symbol) const {
    return symbol == kEndOfInput ? "$" : names[symbol];
  }

  template <class Symbols>
  std::string production(std::uint32_t left, const Symbols& right) const {
    const auto spell = [&](std::uint32_t symbol) { return name(symbol); };
    return fmt::format("{} = {}", name(left), right.empty() ? "ε" : tail_of(right, spell));
  }
};

/// Listens to the driver, which speaks before it changes its stack. A handle's rule is known only
/// at its `uce`, so the steps of a readback are held until then.
template <class Tables>
class LrTracer {
 public:
  LrTracer(const Scene& scene, const Tables& tables)
      : scene_(scene),
        driver_(tables),
        scanner_(scene.analysis.scanner->tables()),
        tokens_(scanner_, scene.text),
        window_(scanner_, scene.text) {}

  void run() {
    using runtime::detail::Progress;
    Progress progress = Progress::shifted;
    while ((progress = driver_.advance(tokens_, *this)) == Progress::shifted) {
      held_.back().action += " " + number_of(driver_.stack().back().state);
      release();
      tokens_.advance();
    }
    // Tables may begin a handle before they see that the stack holds none.
    if (!held_.empty()) held_.resize(1);
    if (held_.empty()) hold("");
    held_.back().action = progress == Progress::accepted ? "accept" : "error";
    release();
  }

  bool shift() {
    hold("shift");
    ++nodes_;
    return true;
  }

  void take(std::uint32_t /*label*/) {
    if (held_.empty()) hold("");
    handle_.push_back(driver_.stack().back().symbol);
    if (!is_plain()) hold("rb " + scene_.name(handle_.back()));
  }

  bool finish(std::uint32_t symbol) {
    if (held_.empty()) hold("");
    std::ranges::reverse(handle_);
    const std::string production = scene_.production(symbol, handle_);
    held_.front().action = is_plain() ? "reduce " + production : "red " + scene_.name(symbol);
    if (!is_plain()) hold("uce " + production);
    handle_.clear();
    ++nodes_;
    release();
    return true;
  }

 private:
  bool is_plain() const { return scene_.analysis.right_parts == cfg::RightParts::plain; }

  std::string number_of(std::uint32_t state) const {
    return std::to_string(scene_.parser.program().machine_states[state]);
  }

  void hold(std::string action) {
    std::string stack = tail_of(driver_.stack(), [&](const auto& entry) {
      const bool is_bottom = entry.symbol == kEndOfInput;
      return (is_bottom ? "" : scene_.name(entry.symbol) + " ") + number_of(entry.state);
    });
    const Token token = tokens_.current();
    const auto& top = driver_.stack().back();
    held_.push_back({std::move(stack), window_.from(token), std::move(action), span_of(token),
                     nodes_, size32(driver_.stack()), Symbol(top.symbol),
                     lr::StateId(scene_.parser.program().machine_states[top.state])});
  }

  void release() {
    for (const TraceStep& step : held_) scene_.sink(step);
    held_.clear();
  }

  const Scene& scene_;
  runtime::detail::LrDriver<Tables> driver_;
  ScannerTables scanner_;
  runtime::detail::TokenStream tokens_;
  InputWindow window_;
  std::vector<TraceStep> held_;
  std::vector<std::uint32_t> handle_;
  std::uint32_t nodes_ = 0;
};

template <class Tables>
void trace_predictions(const Scene& scene, const runtime::detail::LlDriver<Tables>& fresh) {
  const ScannerTables scanner = scene.analysis.scanner->tables();
  const cfg::Grammar& grammar = *scene.analysis.representation;
  InputWindow window(scanner, scene.text);
  bool has_erred = false;
  std::uint32_t nodes = 0;
  const auto action = [&](std::uint32_t top, const Token& token, Prediction next) -> std::string {
    switch (next.act) {
      case Prediction::expand:
        return "expand " + scene.production(top, grammar.productions[next.production].right);
      case Prediction::match: return "match " + scene.name(top);
      case Prediction::accept: return has_erred ? "stop" : "accept";
      case Prediction::skip: return "error, skip " + window.spell(token);
      case Prediction::drop: return "error, drop " + scene.name(top);
      case Prediction::restart: return "error, restart " + scene.name(grammar.start());
      case Prediction::stop: break;
    }
    return "error, stop";
  };
  const auto watch = [&](const auto& driver, const Token& token, Prediction next) {
    has_erred = has_erred || next.is_error();
    const Symbol top(driver.stack().back().symbol);
    scene.sink({tail_of(driver.stack(), [&](const auto& goal) { return scene.name(goal.symbol); }),
                window.from(token), action(top, token, next), span_of(token), nodes});
    const bool takes_top = next.act == Prediction::expand || next.act == Prediction::match;
    if (takes_top && grammar.is_visible(top)) ++nodes;
  };
  runtime::detail::PanicRun(scene.parser.syntax(), scanner, fresh, scene.text, watch).errors();
}

}  // namespace

void trace(const Analysis& analysis, const Executable& parser,
           const std::vector<std::string>& names, std::string_view text, const TraceSink& sink) {
  const Scene scene{analysis, parser, names, text, sink};
  parser.with_tables([&](const auto& tables) {
    if (const auto* productions = parser.productions()) {
      trace_predictions(scene, runtime::detail::LlDriver(tables, *productions));
    } else {
      LrTracer(scene, tables).run();
    }
  });
}

}  // namespace readback::library
