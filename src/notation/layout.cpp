// A production starts at a name before a defining sign. It ends at its terminator, or else at the
// next production or at the first line that looks like a heading or a paragraph.
#include "notation/layout.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <set>
#include <string>
#include <utility>

#include "notation/names.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

Marks first_line(Marks marks) {
  return {marks.begin(), std::find_if(marks.begin() + 1, marks.end(),
                                      [](const Mark& mark) { return mark.starts_line; })};
}

/// A heading such as `5.1:`.
bool is_clause_number(Marks line) {
  const std::string_view text = span_of(line).text();
  return std::isdigit(static_cast<unsigned char>(text.front())) != 0 && contains(text, '.') &&
         text.find_first_not_of("0123456789.:") == std::string_view::npos;
}

class PageReader {
 public:
  PageReader(Marks marks, const Dialect& dialect) : marks_(marks), dialect_(dialect) {}

  Layout run() && {
    const std::vector<Head> heads = find_heads();
    set_aside(marks_.first(heads.empty() ? marks_.size() : heads.front().name));
    if (!heads.empty() && !marks_[heads.front().name].starts_line && !layout_.asides.empty()) {
      layout_.doubtful_asides.insert(layout_.asides.back().begin);
    }
    for (std::size_t i = 0; i < heads.size(); ++i) {
      const auto [name, sign] = heads[i];
      const std::size_t end = i + 1 < heads.size() ? heads[i + 1].name : marks_.size();
      Production production{marks_[name], marks_[sign], {}, {}, false, {}};
      production.name.span.end = marks_[sign - 1].span.end;
      const Marks rest = take_body(production, marks_.subspan(sign + 1, end - sign - 1));
      const std::size_t asides = layout_.asides.size();
      set_aside(rest);
      if (layout_.asides.size() > asides && could_continue(first_line(rest), production)) {
        layout_.doubtful_asides.insert(layout_.asides[asides].begin);
      }
      find_phrases(production);
      layout_.productions.push_back(std::move(production));
    }
    find_lost_rules();
    return std::move(layout_);
  }

 private:
  using Kind = Mark::Kind;
  struct Head {
    std::size_t name;
    std::size_t sign;
  };

  std::vector<Head> find_heads() {
    std::vector<Head> heads;
    for (std::size_t sign = 0; sign < marks_.size(); ++sign) {
      const std::size_t name = head_before(marks_, sign, dialect_.is(Notation::iso));
      if (name == sign) continue;
      heads.push_back({name, sign});
      for (const Mark& word : marks_.subspan(name, sign - name)) defined_.insert(key(word));
    }
    return heads;
  }

  std::string key(const Mark& word) const {
    const std::string name = text::composed(word.text());
    return dialect_.is(Notation::abnf) ? lower_case(name) : name;
  }

  bool is_defined(const Mark& mark) const {
    return mark.is(Kind::name, Kind::angle_name) && defined_.contains(key(mark));
  }

  std::size_t count_defined(Marks marks) const {
    return static_cast<std::size_t>(
        std::ranges::count_if(marks, [&](const Mark& mark) { return is_defined(mark); }));
  }

  static std::size_t count_words(Marks marks) {
    return static_cast<std::size_t>(std::ranges::count(marks, Kind::name, &Mark::kind));
  }

  /// Mostly words that name no rule, among them one that is common in prose and rare as a keyword.
  bool is_english(Marks marks) const {
    static constexpr std::array<std::string_view, 16> kTelling{
        "the", "any",   "an",   "one",     "every",     "see",  "are",     "that",
        "may", "which", "must", "through", "character", "this", "defined", "characters"};
    std::size_t words = 0;
    std::size_t symbols = 0;
    bool tells = false;
    for (std::size_t i = 0; i < marks.size(); ++i) {
      const Mark& mark = marks[i];
      if (mark.is(Kind::bar)) return false;
      if (!mark.is(Kind::name) || is_defined(mark) || is_capitals(mark.text())) {
        symbols += mark.is_symbol() && !mark.is(Kind::terminal) ? 1U : 0U;
        continue;
      }
      ++words;
      const std::string word = lower_case(mark.text());
      tells = tells || contains(kTelling, word) ||
              (word == "a" && i + 1 < marks.size() && marks[i + 1].text().size() > 3);
    }
    return tells && words > symbols && words + symbols >= 3;
  }

  /// Words and the punctuation of sentences, but not a list of rules' names.
  bool is_plain(Marks line) const {
    const std::size_t words = count_words(line);
    if (words > 1 && !is_defined(line.front()) && count_defined(line) + 1 == words &&
        line.front().is(Kind::name) && line.back().is(Kind::terminator)) {
      return false;
    }
    return std::ranges::none_of(line, [](const Mark& mark) {
      return mark.is(Kind::bar, Kind::literal, Kind::angle_name, Kind::characters, Kind::values,
                     Kind::unclosed, Kind::defines, Kind::extends) ||
             (mark.is(Kind::open, Kind::close) && mark.bracket() != '(') ||
             (mark.is(Kind::stray) && mark.text().ends_with('='));
    });
  }

  static bool looks_like_title(Marks line) {
    const std::string_view first = line.front().text();
    return line.front().is(Kind::stray) ||
           std::isdigit(static_cast<unsigned char>(first[0])) != 0 ||
           (line.size() > 1 && lower_case(first) != first && !is_capitals(first));
  }

  /// Whether `line`, which follows a complete right part, is no part of it.
  bool interrupts(Marks line, const Production& production) const {
    const Mark& first = line.front();
    if (first.is(Kind::bar, Kind::terminator)) return false;
    if (first.starts_paragraph && is_clause_number(line)) return true;
    const bool is_words = is_plain(line) && count_words(line) > 0;
    const bool is_foreign = is_words && count_defined(line) == 0;
    if (first.indent > production.name.indent) {
      const bool is_title = first.is(Kind::number) || count_words(line) > 2;
      return first.starts_paragraph && (is_english(line) || (is_foreign && is_title));
    }
    if (first.starts_paragraph) {
      return is_words ? count_defined(line) < line.size() || line.size() == 1
                      : is_english(line) ||
                            (first.is(Kind::name, Kind::angle_name) && !is_defined(first));
    }

    const bool is_new_name =
        !is_defined(first) && !is_words &&
        (first.is(Kind::angle_name) ||
         (first.is(Kind::name) && dialect_.is(Notation::abnf, Notation::pgen, Notation::w3c)));
    return (is_foreign && looks_like_title(line)) || is_english(line) || is_new_name;
  }

  /// Whether nothing but its wording sets `line` apart from the production before it.
  bool could_continue(Marks line, const Production& production) const {
    const Mark& first = line.front();
    const std::size_t defined = count_defined(line);
    if (production.terminator) {
      return !first.starts_line ||
             (defined > 0 && defined == count_words(line) && line.back().is(Kind::terminator));
    }
    const bool is_small = lower_case(span_of(line).text()) == span_of(line).text();
    return !first.starts_paragraph || first.indent > production.name.indent ||
           defined == line.size() || (is_small && 2 * defined >= line.size());
  }

  void find_phrases(Production& production) const {
    if (production.is_prose || dialect_.is(Notation::abnf, Notation::pgen)) return;
    for (Marks rest = production.body; !rest.empty();) {
      const auto end = std::ranges::find_if(
          rest, [](const Mark& mark) { return mark.is(Kind::bar, Kind::open, Kind::close); });
      const Marks words{rest.begin(), end};
      if (is_english(words)) production.phrases.push_back(span_of(words));
      rest = rest.subspan(std::min(words.size() + 1, rest.size()));
    }
  }

  /// A line such as `name → words` may be the rule for a name that is used and not defined.
  void find_lost_rules() {
    std::set<std::string> wanted;
    for (const Production& production : layout_.productions) {
      for (const Mark& mark : production.body) {
        if (mark.is(Kind::name) && !is_defined(mark)) wanted.insert(key(mark));
      }
    }
    for (const auto& [word, aside] : signed_words_) {
      if (wanted.contains(word)) layout_.doubtful_asides.insert(aside);
    }
  }

  /// Returns what is left of `marks`.
  Marks take_body(Production& production, Marks marks) const {
    const auto terminator = std::ranges::find(marks, Kind::terminator, &Mark::kind);
    auto length = static_cast<std::size_t>(terminator - marks.begin());
    const bool is_terminated =
        terminator != marks.end() && dialect_.is(Notation::wirth, Notation::iso);
    if (!is_terminated) length = unterminated_length(production, marks.first(length));
    const Marks body = marks.first(length);
    production.body.assign(body.begin(), body.end());
    if (production.name.is_numbered && !dialect_.is(Notation::bnf)) {  // perhaps line by line
      const auto is_number = [](const Mark& mark) {
        return mark.starts_line && mark.is(Kind::number);
      };
      for (const Mark& mark : body) {
        if (is_number(mark)) production.line_numbers.push_back(mark.span);
      }
      std::erase_if(production.body, is_number);
    }
    production.is_prose =
        !dialect_.is(Notation::abnf, Notation::pgen) && is_english(production.body);
    if (length < marks.size() && marks[length].is(Kind::terminator)) {
      production.terminator = marks[length++];
    }
    return marks.subspan(length);
  }

  std::size_t unterminated_length(Production& production, Marks marks) const {
    const bool is_phrase = !marks.empty() && is_english(first_line(marks));
    std::ptrdiff_t depth = 0;
    for (std::size_t i = 0; i < marks.size(); ++i) {
      const Mark& mark = marks[i];
      const bool is_complete =
          i == 0 ? mark.starts_paragraph : !marks[i - 1].is(Kind::bar, Kind::comma, Kind::minus);
      const bool may_end = mark.starts_paragraph || (mark.starts_line && depth <= 0 && !is_phrase);
      if (is_complete && may_end) {
        if (interrupts(first_line(marks.subspan(i)), production)) return i;
        if (mark.indent <= production.name.indent && mark.starts_item()) {
          production.doubtful_line = mark.span;
        }
      }
      depth += mark.is(Kind::open) ? 1 : 0;
      depth -= mark.is(Kind::close) ? 1 : 0;
    }
    return marks.size();
  }

  /// Lines that are indented under debris belong to it.
  void set_aside(Marks marks) {
    const Mark* damaged = nullptr;
    bool continues_aside = false;
    while (!marks.empty()) {
      const Marks line = first_line(marks);
      marks = marks.subspan(line.size());
      const Mark& first = line.front();
      if (damaged != nullptr && (first.indent > damaged->indent || first.is(Kind::bar))) continue;
      const bool ends_again = !first.starts_line && line.back().is(Kind::terminator);
      if (is_english(line) || is_clause_number(line) || (is_plain(line) && !ends_again)) {
        if (!continues_aside || first.starts_paragraph) layout_.asides.push_back(first.span);
        layout_.asides.back().end = line.back().span.end;
        if (line.size() > 2 && line[1].is(Kind::stray, Kind::minus)) {
          signed_words_.emplace_back(key(first), layout_.asides.back().begin);
        }
        damaged = nullptr;
      } else {
        layout_.debris.emplace_back(line.begin(), line.end());
        damaged = &first;
      }
      continues_aside = damaged == nullptr;
    }
  }

  Marks marks_;
  const Dialect& dialect_;
  std::set<std::string> defined_;  // the words of the rules' names
  // The words before a sign that start a line of an aside, with where that aside begins.
  std::vector<std::pair<std::string, std::uint32_t>> signed_words_;
  Layout layout_;
};

}  // namespace

std::size_t head_before(Marks marks, std::size_t sign, bool allow_blanks) {
  using Kind = Mark::Kind;
  if (sign == 0 || !marks[sign].is(Kind::defines, Kind::extends)) return sign;
  std::size_t first = sign - 1;
  while (allow_blanks && !marks[first].starts_line && marks[first].is(Kind::name, Kind::number) &&
         marks[first - 1].is(Kind::name, Kind::number)) {
    --first;
  }
  const bool stands_first = marks[first].starts_line || marks[first - 1].is(Kind::terminator) ||
                            marks[sign].text() == "::=";
  return stands_first && marks[first].is(Kind::name, Kind::angle_name) ? first : sign;
}

bool separates_by_commas(const std::vector<Production>& productions) {
  using Kind = Mark::Kind;
  std::size_t with = 0;
  std::size_t without = 0;
  for (const Production& production : productions) {
    with += contains(production.name.text(), ' ') ? 1U : 0U;
    const std::vector<Mark>& body = production.body;
    for (std::size_t i = 1; i < body.size(); ++i) {
      const bool are_words = body[i - 1].is(Kind::name) && body[i].is(Kind::name);
      with += body[i].is(Kind::comma) ? 1U : 0U;
      without += body[i - 1].ends_item() && body[i].starts_item() && !are_words ? 1U : 0U;
    }
  }
  return with > 0 && with >= without;
}

Layout lay_out(Marks marks, const Dialect& dialect) { return PageReader(marks, dialect).run(); }

}  // namespace readback::notation
