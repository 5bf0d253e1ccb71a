// An input beside its tree, and the steps between them as data for assets/parse.js.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "library/trace.hpp"
#include "readback/runtime/place.hpp"
#include "report/sections.hpp"
#include "support/interner.hpp"
#include "support/sorted.hpp"

namespace readback::report {
namespace {

constexpr std::size_t kMostInputBytes = 2'000'000;
constexpr std::size_t kMostTreeNodes = 50'000;
constexpr std::size_t kMostParseSteps = 250'000;

class ParseWriter {
 public:
  ParseWriter(Page& page, const Parse& parse) : page_(page), parse_(parse) {
    enforce_limit(parse.text.size(), kMostInputBytes, "bytes of input in a report");
    enforce_limit(parse.result.tree().size(), kMostTreeNodes, "nodes of a tree in a report");
  }

  std::string run() && {
    const std::string problems = messages();
    const std::string tree = outline();
    const std::string stepper = steps();
    const std::string text = source();
    page_.data["parse"] = std::move(data_);
    return fmt::format(
        R"({}{}<div class="panes"><pre id="text" class="source" tabindex="0" aria-label="The input">)"
        R"({}</pre>{}</div><p id="selection" class="aside" aria-live="polite"></p>)",
        problems, stepper, text, tree);
  }

 private:
  void cut_at(runtime::Span span) {
    cuts_.push_back(std::min(span.begin, parse_.text.size()));
    cuts_.push_back(std::min(span.end, parse_.text.size()));
  }

  void add_span(const char* list, runtime::Span span) {
    cut_at(span);
    data_[list].push_back({span.begin, span.end});
  }

  std::string messages() {
    const runtime::Result& result = parse_.result;
    std::string out;
    const auto placed = [](const auto& remark) {
      return fmt::format(R"(<span class="place">{}:{}</span> {})", remark.line, remark.column,
                         escaped_lines(remark.message));
    };
    for (const runtime::Error& error : result.ok() ? result.warnings() : result.errors()) {
      if (!result.ok()) add_span("errors", error.span);
      out += fmt::format(R"(<pre class="problem{}">{})", result.ok() ? "" : " bad", placed(error));
      for (const runtime::Note& note : error.notes) out += "\n" + placed(note);
      out += "</pre>";
    }
    for (const runtime::Span span : result.tree().skipped()) add_span("skipped", span);
    return out;
  }

  /// The text in pieces, so that every span that can be shown is a run of them.
  std::string source() {
    cut_at({0, parse_.text.size()});
    sort_unique(cuts_);
    std::string out;
    for (std::size_t i = 0; i + 1 < cuts_.size(); ++i) {
      out += fmt::format("<span>{}</span>",
                         escaped_lines(parse_.text.substr(cuts_[i], cuts_[i + 1] - cuts_[i])));
    }
    data_["cuts"] = cuts_;
    return out;
  }

  /// A row for each node, except that an only child shares its parent's. Rows do not nest, since a
  /// browser gives up on deep elements.
  std::string outline() {
    const runtime::Tree& tree = parse_.result.tree();
    if (tree.empty()) return "";
    struct Open {
      runtime::Children children;
      runtime::Children::Iterator next;
      std::size_t index;
      std::size_t depth;
    };
    std::string out;
    Json& nodes =
        data_["nodes"];  // in pre-order: the span, the parent, and the place in post-order
    std::vector<Open> open;
    const auto enter = [&](runtime::Node node) {
      const bool is_only = !open.empty() && open.back().children.size() == 1;
      const std::size_t depth = open.empty() ? 0 : open.back().depth + (is_only ? 0 : 1);
      if (!is_only) {
        out += fmt::format(R"({}<div style="--depth:{}">)", open.empty() ? "" : "</div>\n", depth);
      }
      out += node_html(node);
      cut_at(node.span());
      nodes.push_back({node.span().begin, node.span().end, open.empty() ? 0 : open.back().index});
      const runtime::Children children = node.children();
      open.push_back({children, children.begin(), nodes.size() - 1, depth});
    };
    enter(tree.root());
    for (std::size_t closed = 0; !open.empty();) {
      if (Open& top = open.back(); top.next != top.children.end()) {
        enter(*top.next++);
      } else {
        nodes[top.index].push_back(closed++);
        open.pop_back();
      }
    }
    return R"(<div id="tree" tabindex="0" role="group" aria-label="The tree; the arrow keys move in it">)" +
           out + "</div></div>";
  }

  std::string node_html(runtime::Node node) const {
    const Label label = page_.book.label(node.name());
    std::string out =
        fmt::format(R"(<span class="node chip {}{}" data-target="{}">{}</span> )", label.style,
                    node.is_missing() ? " missing" : "", label.target, escaped(label.text));
    if (node.is_missing()) return out + "<i>missing</i>";
    if (!node.is_token()) return node.children().empty() ? out + "<i>ε</i>" : out;
    if (node.text() == label.text) return out;
    return out + "<code>" + escaped(runtime::detail::abridged(node.text())) + "</code>";
  }

  std::string steps() {
    const auto start_of = [](const library::Analysis& analysis) {
      return analysis.grammar->name(analysis.grammar->start);
    };
    if (parse_.analysis.has_conflicts()) {
      return R"(<p class="aside">The grammar has conflicts, so GLR parsed this input. It follows )"
             "several stacks at once, and its steps are not shown.</p>";
    }
    if (start_of(parse_.analysis) != start_of(page_.analysis)) {
      return R"(<p class="aside">There are no steps, as the machine shown has another start.</p>)";
    }
    add_steps();
    return R"(<div id="stepper"></div>)";
  }

  void add_steps() {
    const library::Analysis& analysis = parse_.analysis;
    inspect::Subject subject(analysis, page_.material.settings, Symbol());
    std::vector<std::string> names;
    for (const Symbol symbol : IdRange<Symbol>(0, subject.grammar.symbol_count())) {
      names.push_back(subject.names.symbol(symbol).text);
    }
    Json& rows = data_["steps"];
    Interner<std::string> phrases;
    library::trace(
        analysis, parse_.parser, names, parse_.text, [&](const library::TraceStep& step) {
          enforce_limit(rows.size() + 1, kMostParseSteps, "steps of a parse in a report");
          cut_at(step.token);
          Json row{phrases.intern(step.action), step.token.begin, step.token.end, step.nodes};
          if (analysis.table) {
            row.push_back(phrases.intern(step.stack));
          } else {
            const std::uint32_t entry[] = {step.height, step.symbol, step.state};
            for (const std::uint32_t number : entry) row.push_back(number);
          }
          rows.push_back(std::move(row));
        });
    data_["phrases"] = std::vector<std::string>(phrases.begin(), phrases.end());
    data_["predictive"] = analysis.table.has_value();
  }

  Page& page_;
  const Parse& parse_;
  Json data_{{"errors", Json::array()},
             {"skipped", Json::array()},
             {"nodes", Json::array()},
             {"steps", Json::array()}};
  std::vector<std::size_t> cuts_;
};

}  // namespace

std::string parse_section(Page& page, const Parse& parse) {
  try {
    return fmt::format(R"(<section id="parse"><h2>Parse <span class="place">{}</span></h2>{})"
                       "</section>\n",
                       escaped(std::filesystem::path(parse.name).filename().string()),
                       ParseWriter(page, parse).run());
  } catch (const LimitExceeded& exceeded) {
    throw text::Failure(text::file_error(parse.name, "limit", exceeded.what()));
  }
}

}  // namespace readback::report
