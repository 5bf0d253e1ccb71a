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
using runtime::detail::TokenList;
using runtime::detail::TokenStream;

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

runtime::Span span_of(const runtime::InputToken& token) { return {token.begin, token.end}; }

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

  /// A token without text goes by its name.
  std::string spell(const runtime::InputToken& token) const {
    if (token.begin == token.end) {
      return token.kind < parser.syntax().token_count ? name(token.kind) : "(wrong indentation)";
    }
    std::size_t end = std::min(token.end, token.begin + kShownTokenBytes);
    const std::size_t last = std::min(end + 3, token.end);
    while (end < last && runtime::detail::is_continuation(text[end])) ++end;
    return text::visible(text.substr(token.begin, end - token.begin)) +
           (end < token.end ? "..." : "");
  }

  /// Spells the input from a token on.
  std::string input(TokenList& tokens, std::size_t position) const {
    std::string shown;
    for (std::size_t at = position; tokens[at].kind != kEndOfInput; ++at) {
      if (at == position + kShownSymbols) return shown + "...";
      shown.append(spell(tokens[at])).append(" ");
    }
    return shown + "$";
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
        tokens_(TokenStream(scanner_, scene.text)) {}

  void run() {
    using runtime::detail::Progress;
    Progress progress = Progress::shifted;
    const auto ahead = [&](std::size_t distance) { return tokens_[position_ + distance].kind; };
    while ((progress = driver_.advance(ahead, *this)) == Progress::shifted) {
      held_.back().action += " " + number_of(driver_.stack().back().state);
      release();
      tokens_.forget_before(++position_);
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
    const runtime::Span token = span_of(tokens_[position_]);
    const auto& top = driver_.stack().back();
    held_.push_back({std::move(stack), scene_.input(tokens_, position_), std::move(action), token,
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
  TokenList tokens_;
  std::size_t position_ = 0;
  std::vector<TraceStep> held_;
  std::vector<std::uint32_t> handle_;
  std::uint32_t nodes_ = 0;
};

template <class Tables>
void trace_predictions(const Scene& scene, const runtime::detail::LlDriver<Tables>& fresh) {
  const ScannerTables scanner = scene.analysis.scanner->tables();
  const cfg::Grammar& grammar = *scene.analysis.representation;
  bool has_erred = false;
  std::uint32_t nodes = 0;
  const auto action = [&](std::uint32_t top, const runtime::InputToken& token,
                          Prediction next) -> std::string {
    switch (next.act) {
      case Prediction::expand:
        return "expand " + scene.production(top, grammar.productions[next.production].right);
      case Prediction::match: return "match " + scene.name(top);
      case Prediction::make_up: return "make up " + scene.name(top);
      case Prediction::accept: return has_erred ? "stop" : "accept";
      case Prediction::skip: return "error, skip " + scene.spell(token);
      case Prediction::drop: return "error, drop " + scene.name(top);
      case Prediction::restart: return "error, restart " + scene.name(grammar.start());
      case Prediction::stop: break;
    }
    return "error, stop";
  };
  const auto watch = [&](const auto& driver, TokenList& tokens, std::size_t position,
                         Prediction next) {
    const runtime::InputToken token = tokens[position];
    has_erred = has_erred || next.is_error();
    const Symbol top(driver.stack().back().symbol);
    scene.sink({tail_of(driver.stack(), [&](const auto& goal) { return scene.name(goal.symbol); }),
                scene.input(tokens, position), action(top, token, next), span_of(token), nodes});
    const bool takes_top = !next.is_error() && next.act != Prediction::accept;
    if (takes_top && grammar.is_visible(top)) ++nodes;
  };
  std::vector<runtime::Error> errors;
  runtime::detail::PanicRun(scene.parser.syntax(), fresh, TokenStream(scanner, scene.text), watch)
      .run({}, errors);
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
