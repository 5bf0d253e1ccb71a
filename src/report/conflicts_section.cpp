// Conflicts, ambiguous right parts and warnings: the diagnostics of `check`, with drawings.
#include <fmt/format.h>

#include <algorithm>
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
std::string paragraphs(std::string_view message) {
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
                                       escaped(line.substr(open + 1, close - open - 1)),
                                       escaped(line.substr(close + 1)));
  }
  end_block();
  return out;
}

std::string excerpt_of(const Place& place) {
  if (place.excerpt.empty()) return "";
  return R"(<pre class="source excerpt">)" + escaped_lines(place.excerpt) + "</pre>";
}

/// Writes one conflict. Its places get letters, which the diagrams in it repeat.
class ConflictCard {
 public:
  ConflictCard(Page& page, const Sites& sites, std::size_t number)
      : page_(page),
        sites_(sites),
        badge_{std::to_string(number), fmt::format("conflict-{}", number)} {}

  std::string write(const Diagnostic& diagnostic) {
    // A conflict's message names its kind, and then tells of the first of its two places.
    const std::size_t colon = diagnostic.message.rfind(": ");
    const std::string title = diagnostic.message.substr(0, colon);
    std::string places = place_item(
        diagnostic.place, colon == std::string::npos ? "" : diagnostic.message.substr(colon + 2));
    std::string prose;
    for (const Note& note : diagnostic.notes) {
      if (note.place.file.empty()) {
        prose += explanation(note.message, *diagnostic.finding);
      } else {
        places += place_item(note.place, note.message);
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
                       R"(</a> {2}</h3><ul class="places">{3}</ul>{4}{5}</article>)"
                       "\n",
                       badge_.target, badge_.text, escaped(title), places, figures, prose);
  }

 private:
  std::string place_item(const Place& place, const std::string& message) {
    const std::optional<Site> site = sites_.at(place);
    if (!site) {
      return fmt::format(R"(<li>{} <span class="place">{}</span>{}</li>)", escaped(message),
                         place_text(place), excerpt_of(place));
    }
    const grammar::Name& name = page_.book[site->rule].name;
    std::vector<Badge>& badges = page_.marks[site->rule][site->span];
    if (!contains(badges, badge_)) badges.push_back(badge_);
    Marks& own = letters_[site->rule];
    std::string letter;
    if (site->span != name.span) {
      const std::size_t count = letter_count_++;
      letter = count < 26 ? std::string(1, static_cast<char>('A' + count)) : "*";
      own[site->span].push_back({letter, ""});
      letter = fmt::format(R"(<span class="badge">{}</span> )", letter);
    }
    return fmt::format(R"(<li>{}{} <a class="place" href="#{}">{}</a></li>)", letter,
                       escaped(message), anchor("rule", name.text), place_text(place));
  }

  /// Where the note draws the trees with characters, they are drawn properly instead.
  std::string explanation(std::string_view message, const Finding& finding) const {
    if (finding.trees.empty()) return paragraphs(message);
    const std::string sketch = explain::draw({finding.trees[0], finding.trees[1]});
    if (!message.ends_with(sketch)) return paragraphs(message);
    message.remove_suffix(sketch.size());
    const auto figure = [&](std::size_t side, const char* description) {
      const Drawing tree = draw_reading(page_.book, finding.trees[side], finding.trees[1 - side]);
      return fmt::format(R"(<figure style="--width:{}px">{}</figure>)", tree.width,
                         tree.in_page(description));
    };
    return fmt::format(R"({}<div class="readings">{}{}</div>)", paragraphs(message),
                       figure(0, "The first tree"), figure(1, "The second tree"));
  }

  Page& page_;
  const Sites& sites_;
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
    out += ConflictCard(page, sites, index + 1).write(page.conflicts[index]);
  }
  return out + "</section>\n";
}

std::string warnings_section(const Page& page) {
  if (page.warnings.empty()) return "";
  const auto placed = [](const std::string& message, const Place& place) {
    if (place.file.empty()) return paragraphs(message);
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
