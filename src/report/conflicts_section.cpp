// Conflicts, ambiguous right parts and warnings: the diagnostics of `check`, with drawings.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "explain/drawing.hpp"
#include "report/sections.hpp"
#include "support/sorted.hpp"

namespace readback::report {
namespace {

/// The folders are the author's own business, and the page may be published.
std::string place_text(const Place& place) {
  const std::string file = escaped(std::filesystem::path(place.file).filename().string());
  return place.line == 0 ? file : fmt::format("{}:{}:{}", file, place.line, place.column);
}

/// A message's lines are sentences, except those that are indented, whose layout matters.
std::string paragraphs(const Page& page, std::string_view message) {
  std::string out;
  std::string block;
  const auto end_block = [&] {
    if (!block.empty()) out += R"(<pre class="source">)" + std::exchange(block, "") + "</pre>";
  };
  while (!message.empty()) {
    const std::string_view line = message.substr(0, message.find('\n'));
    message.remove_prefix(std::min(line.size() + 1, message.size()));
    if (line.starts_with("  ")) {
      block += escaped(line.substr(2)) + "\n";
      continue;
    }
    end_block();
    // The text between the backticks is an input, which may have backticks of its own.
    const std::size_t open = line.find('`');
    const std::size_t close = line.rfind('`');
    out += open == close ? fmt::format("<p>{}</p>", escaped(line))
                         : fmt::format("<p>{}<code>{}</code>{}</p>", escaped(line.substr(0, open)),
                                       example_text(page, line.substr(open + 1, close - open - 1)),
                                       escaped(line.substr(close + 1)));
  }
  end_block();
  return out;
}

std::string excerpt_of(const Place& place) {
  if (place.excerpt.empty()) return "";
  return R"(<pre class="source excerpt">)" + escaped_lines(place.excerpt) + "</pre>";
}

std::string letter_badge(const std::string& letter) {
  return fmt::format(R"(<span class="badge">{}</span> )", letter);
}

/// Writes one conflict. Its places get letters, which the diagrams and trees in it repeat.
class ConflictCard {
 public:
  ConflictCard(Page& page, const Sites& sites, const explain::Conflict& conflict,
               std::size_t number)
      : page_(page),
        sites_(sites),
        conflict_(conflict),
        badge_{std::to_string(number), fmt::format("conflict-{}", number)} {}

  std::string write() {
    const Diagnostic& diagnostic = conflict_.diagnostic;
    // A conflict's message names its kind, and then tells of the first of its two places.
    const std::size_t colon = diagnostic.message.rfind(": ");
    const std::string title = diagnostic.message.substr(0, colon);
    std::string places = place_item(
        diagnostic.place, colon == std::string::npos ? "" : diagnostic.message.substr(colon + 2));
    std::string prose;
    for (const std::uint32_t index : indices(diagnostic.notes)) {
      const Note& note = diagnostic.notes[index];
      if (conflict_.fork && conflict_.fork->note == index) {
        prose += two_ways(note.message, *conflict_.fork);
      } else if (note.place.file.empty()) {
        prose += explanation(note.message, *diagnostic.finding);
      } else if (prose.empty()) {
        places += place_item(note.place, note.message);
      } else {
        prose += R"(<ul class="places">)" + place_item(note.place, note.message) + "</ul>";
      }
    }
    std::string figures;
    for (const auto& [rule, marks] : letters_) {
      const std::string& name = page_.book[rule].name.text;
      figures += fmt::format(R"(<div class="where"><a href="#{}">{}</a>{}</div>)",
                             anchor("rule", name), escaped(name),
                             rule_figure(page_.book, rule, marks, {kPageWidth, true, true}, true));
    }
    return fmt::format(R"(<article id="{0}" class="conflict"><h3><a class="badge" href="#{0}">{1})"
                       R"(</a> {2}</h3><ul class="places">{3}</ul>{4}{5}{6}</article>)"
                       "\n",
                       badge_.target, badge_.text, escaped(title), places, figures, prose,
                       states());
  }

 private:
  /// Whether the first two places are those of two actions of the parser.
  bool has_actions() const { return !conflict_.contests.empty(); }

  std::string place_item(const Place& place, const std::string& message) {
    const std::optional<Site> site = sites_.at(place);
    const bool is_drawn = site && site->span != page_.book[site->rule].name.span;
    std::string letter;
    if (is_drawn || (has_actions() && letter_count_ < 2)) {
      const std::size_t count = letter_count_++;
      letter = count < 26 ? std::string(1, static_cast<char>('A' + count)) : "*";
    }
    const std::string words = (letter.empty() ? "" : letter_badge(letter)) + escaped(message);
    if (!site) {
      return fmt::format(R"(<li>{} <span class="place">{}</span>{}</li>)", words, place_text(place),
                         excerpt_of(place));
    }
    std::vector<Badge>& badges = page_.marks[site->rule][site->span];
    if (!contains(badges, badge_)) badges.push_back(badge_);
    Marks& own = letters_[site->rule];
    if (is_drawn) own[site->span].push_back({letter, ""});
    return fmt::format(R"(<li>{} <a class="place" href="#{}">{}</a></li>)", words,
                       anchor("rule", page_.book[site->rule].name.text), place_text(place));
  }

  /// Side by side, under their captions. Both trees may be empty.
  std::string readings(const std::array<explain::Sketch, 2>& trees,
                       const std::array<std::string, 2>& captions) const {
    constexpr int kLeastWidth = 300;  // for a caption
    std::string out = R"(<div class="readings">)";
    for (const std::size_t side : indices(trees)) {
      int width = has_actions() ? kLeastWidth : 0;
      std::string content;
      if (has_actions()) {
        content = fmt::format("<figcaption>{}{}</figcaption>", letter_badge(side == 0 ? "A" : "B"),
                              captions[side]);
      }
      if (!trees[side].empty()) {
        const Drawing tree = draw_reading(page_.book, trees[side], trees[1 - side]);
        width = std::max(width, tree.width);
        content += tree.in_page(side == 0 ? "The first tree" : "The second tree");
      }
      out += fmt::format(R"(<figure style="--width:{}px">{}</figure>)", width, content);
    }
    return out + "</div>";
  }

  std::string two_ways(std::string_view message, const explain::TwoWays& fork) const {
    const auto caption = [&](const explain::TwoWays::Way& way) {
      return fmt::format(R"({}: <code>{}<span class="dot">•</span>{}</code>)", escaped(way.action),
                         example_text(page_, fork.start), example_text(page_, way.sequel));
    };
    const auto& [one, other] = fork.ways;
    return fmt::format("<p>{}</p>{}", escaped(message.substr(0, message.find('\n'))),
                       readings({one.tree, other.tree}, {caption(one), caption(other)}));
  }

  /// Where the note draws the trees with characters, they are drawn properly instead.
  std::string explanation(std::string_view message, const Finding& finding) const {
    if (finding.trees.empty()) return paragraphs(page_, message);
    const std::array trees{finding.trees[0], finding.trees[1]};
    const std::string sketch = explain::draw(trees);
    if (!message.ends_with(sketch)) return paragraphs(page_, message);
    message.remove_suffix(sketch.size());
    return paragraphs(page_, message) + readings(trees, {});
  }

  /// The script makes the links, for without it there are no states to go to.
  std::string states() const {
    if (!has_actions()) return "";
    std::vector<std::uint32_t> tops;
    tops.reserve(conflict_.contests.size());
    for (const lr::Contest* contest : conflict_.contests) {
      tops.push_back(visible_top(page_.subject.grammar, contest->pattern));
    }
    sort_unique(tops);
    return fmt::format(R"(<p data-states="[{}]"></p>)", fmt::join(tops, ","));
  }

  Page& page_;
  const Sites& sites_;
  const explain::Conflict& conflict_;
  Badge badge_;
  std::map<RuleIndex, Marks> letters_;
  std::size_t letter_count_ = 0;
};

}  // namespace

std::string conflicts_section(Page& page) {
  if (page.conflicts.empty()) return "";
  const Sites sites(page.book);
  std::string out = R"(<section id="conflicts"><h2>Conflicts</h2>)";
  for (const std::uint32_t index : indices(page.conflicts)) {
    out += ConflictCard(page, sites, page.conflicts[index], index + 1).write();
  }
  return out + "</section>\n";
}

std::string warnings_section(const Page& page) {
  if (page.warnings.empty()) return "";
  const auto placed = [&](const std::string& message, const Place& place) {
    if (place.file.empty()) return paragraphs(page, message);
    return fmt::format(R"(<p>{} <span class="place">{}</span></p>{})", escaped(message),
                       place_text(place), excerpt_of(place));
  };
  std::string out = R"(<section id="warnings"><h2>Warnings</h2>)";
  for (const Diagnostic& warning : page.warnings) {
    out += R"(<article class="warning">)" + placed(warning.message, warning.place);
    for (const Note& note : warning.notes) out += placed(note.message, note.place);
    out += "</article>\n";
  }
  return out + "</section>\n";
}

}  // namespace readback::report
