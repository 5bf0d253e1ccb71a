#include "report/listing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/sorted.hpp"

namespace readback::report {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";

/// Far into a line, that is where the span itself starts.
std::uint32_t start_of_line(text::Span span) {
  constexpr std::uint32_t kReach = 200;
  const std::uint32_t first = span.begin - std::min(span.begin, kReach);
  const std::size_t end = text::Span{span.source, first, span.begin}.text().find_last_of("\r\n");
  if (end == std::string_view::npos) return first == 0 ? 0 : span.begin;
  return first + static_cast<std::uint32_t>(end + 1);
}

std::uint32_t blanks_at(std::string_view text) {
  return size32(text.substr(0, text.find_first_not_of(' ')));
}

/// Opens a line of the listing. If it wraps, it goes on in that column.
std::string open_row(std::size_t column) {
  return fmt::format(R"(<span style="--hang:{}">)", column);
}

/// A further line wraps to just past where it starts, which is after its bar if it has one.
std::string next_row(std::string_view line) {
  const std::string_view margin = line.substr(0, line.find_first_not_of(" \t"));
  const auto tabs = static_cast<std::size_t>(std::ranges::count(margin, '\t'));
  return "</span>" + open_row(margin.size() + 3 * tabs + 2);
}

/// How much of `rest`, which follows a rule's last symbol, still belongs to the rule. A document
/// keeps the spans of what has meaning, and closing brackets and terminators have none.
std::size_t closing_length(std::string_view rest) {
  std::size_t length = 0;
  for (std::size_t at = 0; at < rest.size(); ++at) {
    if (rest[at] == '.') return at + 1;
    if (rest[at] == ';') {  // It ends a rule, or starts one of ABNF's comments.
      const std::size_t end = rest.substr(0, rest.find('\n', at)).find_last_not_of(kBlanks);
      return end == at || !contains(rest.substr(length, at - length), '\n') ? end + 1 : length;
    }
    if (contains(kBlanks, rest[at])) continue;
    if (!contains(std::string_view(")]}>*+?|"), rest[at])) break;
    length = at + 1;
  }
  return length;
}

/// In yacc an action or a directive can come last, so all up to the last semicolon is taken.
std::size_t yacc_closing_length(std::string_view rest) {
  rest = rest.substr(0, rest.find("\n%%"));
  const std::size_t semicolon = rest.rfind(';');
  return (semicolon == std::string_view::npos ? rest.find_last_not_of(kBlanks) : semicolon) + 1;
}

/// The spans within a rule, in the order of the text. That of a choice is left out, since
/// alternatives can be added further down or in another file.
std::vector<text::Span> written_spans(const grammar::Definition& definition) {
  std::vector<text::Span> spans;
  if (definition.diagram) {
    spans = definition.diagram->positions;
    for (const grammar::Name& state : definition.diagram->states) spans.push_back(state.span);
    std::ranges::sort(spans, SpanOrder());
  }
  regular::find_part(definition.expression, [&](const regular::Expression& part) {
    if (part.kind != regular::Expression::Kind::choice) spans.push_back(part.span);
    return false;
  });
  for (const auto& mark : definition.precedence_of_alternatives) {
    if (mark && !definition.is_yaccs()) spans.push_back(mark->span);
  }
  return spans;
}

}  // namespace

Listings::Listings(const Rulebook& book) : book_(book) {
  for (const RuleIndex rule : book.rules()) {
    const text::Span name = book[rule].name.span;
    rule_starts_[name.source].push_back(name.begin);
  }
  for (auto& entry : rule_starts_) std::ranges::sort(entry.second);
}

std::uint32_t Listings::next_rule(text::Span span) const {
  const auto starts = rule_starts_.find(span.source);
  if (starts != rule_starts_.end()) {
    const auto next = std::ranges::upper_bound(starts->second, span.begin);
    if (next != starts->second.end()) return *next;
  }
  return span.source->all().end;
}

std::vector<text::Span> Listings::stretches(const grammar::Definition& definition) const {
  std::vector<text::Span> found{definition.name.span};
  for (const text::Span span : written_spans(definition)) {
    if (span.source == nullptr) continue;
    const auto near = std::ranges::find_if(found, [&](const text::Span& stretch) {
      return span.source == stretch.source && span.begin >= stretch.begin &&
             span.begin <= std::max(stretch.end, next_rule(stretch));
    });
    if (near == found.end()) {
      found.push_back({span.source, start_of_line(span), span.end});
    } else {
      near->end = std::max(near->end, span.end);
    }
  }
  for (text::Span& stretch : found) {
    const std::uint32_t limit = next_rule({stretch.source, stretch.end - 1, stretch.end});
    const std::string_view rest = text::Span{stretch.source, stretch.end, limit}.text();
    // An automaton ends with the name of a state, whose span is that of its first mention.
    stretch.end += static_cast<std::uint32_t>(definition.diagram      ? rest.find('.') + 1
                                              : definition.is_yaccs() ? yacc_closing_length(rest)
                                                                      : closing_length(rest));
  }
  return found;
}

std::string Listings::of(RuleIndex rule, const Marks& marks) const {
  const grammar::Definition& definition = book_[rule];
  std::map<text::Span, const grammar::Term*, SpanOrder> terms;
  for (const grammar::Term* term : book_.document().terms_of(definition)) terms[term->span] = term;

  // What stands before the name on its line is left out, and so are the blanks that align a file's
  // rules. Further lines move left by as much.
  const text::Span name = definition.name.span;
  const std::uint32_t padding = std::max(blanks_at(name.source->text().substr(name.end)), 1U) - 1;
  const std::uint32_t shift = name.begin - start_of_line(name) + padding;
  std::string out;
  const auto add_plain = [&](std::string_view text) {
    for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
      out += escaped_lines(text.substr(0, end + 1));
      text.remove_prefix(end + 1);
      if (blanks_at(text) >= shift) text.remove_prefix(shift);
      out += next_row(text);
    }
    out += escaped_lines(text);
  };
  for (text::Span rest : stretches(definition)) {
    if (out.empty()) {
      rest.begin = std::min(name.end + padding, rest.end);
      const std::size_t sign = std::min(rest.text().find_first_not_of(" :="), rest.text().size());
      out = open_row(name.text().size() + sign) + "<b>" + escaped(name.text()) + "</b>";
    } else {
      out += '\n' + next_row(rest.text());
    }
    for (auto entry = terms.lower_bound({rest.source, rest.begin, 0});
         entry != terms.end() && entry->first.source == rest.source && entry->first.end <= rest.end;
         ++entry) {
      const text::Span span = entry->first;
      if (span.begin < rest.begin) continue;
      add_plain(text::Span{rest.source, rest.begin, span.begin}.text());
      const Label label = book_.label(*entry->second);
      // The diagram has the same links, so the keyboard passes these by.
      const std::string link =
          label.target.empty() ? "" : fmt::format(R"( href="#{}" tabindex="-1")", label.target);
      out += fmt::format(R"(<a class="{}{}" data-at="{}"{}>{}</a>)", label.style,
                         marks.contains(span) ? " marked" : "", span.begin, link,
                         escaped_lines(span.text()));
      rest.begin = span.end;
    }
    add_plain(rest.text());
  }
  return R"(<pre class="source">)" + out + "</span></pre>";
}

}  // namespace readback::report
