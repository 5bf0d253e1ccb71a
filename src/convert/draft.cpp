#include "convert/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <set>
#include <utility>

#include "grammar/binding.hpp"
#include "grammar/outline.hpp"
#include "notation/conventions.hpp"
#include "notation/filling.hpp"
#include "notation/names.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::convert {
namespace {

struct Guess {
  std::string_view ending;  ///< of a name, in small letters and without signs
  std::string_view pattern;
  bool is_part = false;  ///< it holds for a part of a token, and the others for whole tokens
};

constexpr std::string_view kWord = "/[A-Za-z_][A-Za-z0-9_]*/";
constexpr std::string_view kWhole = "/[0-9]+/";
constexpr std::string_view kReal = R"(/[0-9]+\.[0-9]+([Ee][+-]?[0-9]+)?/)";
constexpr std::string_view kNumber = R"(/[0-9]+(\.[0-9]+)?([Ee][+-]?[0-9]+)?/)";
constexpr std::string_view kString = R"(/"([^"\\\n]|\\.)*"/)";

constexpr std::array<Guess, 21> kGuesses{{
    {"letter", R"(/\p{L}/)", true},
    {"digit", "/[0-9]/", true},
    {"char", "/./", true},
    {"character", "/./", true},
    {"newline", R"(/\r?\n/)", true},
    {"identifier", kWord},
    {"ident", kWord},
    {"name", kWord},
    {"id", kWord},
    {"integer", kWhole},
    {"intlit", kWhole},
    {"real", kReal},
    {"float", kReal},
    {"floatlit", kReal},
    {"number", kNumber},
    {"numeral", kNumber},
    {"num", kNumber},
    {"string", kString},
    {"stringlit", kString},
    {"stringliteral", kString},
    {"newline", R"(/\r?\n/)"},
}};

std::string bare_letters(const std::string& name) {
  std::string letters = notation::lower_case(name);
  std::erase_if(letters, [](char c) { return c == '_' || c == '-'; });
  return letters;
}

class Drafter {
 public:
  Drafter(const grammar::Document& report, const std::optional<std::string>& start)
      : document_(grammar::apply_binding(report, known_)),
        outline_(grammar::outline(document_, start, known_)) {
    std::set<std::string> seen;
    for (const std::uint32_t index : indices(document_.definitions)) {
      if (outline_.lexical[index] || !outline_.in_use[index]) continue;
      for (const grammar::Term* term : document_.terms_of(document_.definitions[index])) {
        if (seen.insert(grammar::spelling(*term)).second) note_in_syntax(*term);
      }
    }
    for (const std::uint32_t index : indices(document_.definitions)) {
      if (!outline_.needed[index]) continue;
      for (const grammar::Term* term : document_.terms_of(document_.definitions[index])) {
        const bool is_open =
            term->kind == grammar::Term::Kind::name && outline_.tokens.contains(term->text);
        if (is_open && seen.insert(term->text).second) open_parts_.push_back(term->text);
      }
    }
  }

  std::string run(const std::string& file) && {
    out_ = fmt::format(
        "(* What the report leaves to prose. Each TODO marks a guess or a gap. *)\n\n"
        "%import {}\n%start {}\n",
        grammar::quote(file), document_.definitions[outline_.start].name.text);
    if (!document_.is_scannerless) write_keywords();
    if (!token_rules_.empty()) {
      out_ += "\n(* Tokens made from the report's own rules. *)\n";
      out_ += notation::filled("%token", token_rules_);
    }
    write_layout();
    write_guesses();
    if (!open_tokens_.empty() || !open_parts_.empty()) write_gaps();
    if (!document_.is_scannerless) {
      out_ += fmt::format("\n%skip /[ \\t{}]+/\n", keeps_line_ends_ ? "" : "\\r\\n");
      out_ += "(* TODO: comments, as in  %skip /#.*/  or  %skip \"/*\" ... \"*/\" *)\n";
    }
    return out_ +
           "\n(* TODO: precedence, and which reading wins. `readback check` on this file shows "
           "each\n"
           "   conflict, with a remedy to paste in here. *)\n";
  }

 private:
  void note_in_syntax(const grammar::Term& term) {
    const std::uint32_t rule = outline_.definition_of(term);
    if (notation::is_quoted_keyword(term)) keywords_.push_back(term.text);
    if (rule != kNone && outline_.lexical[rule]) token_rules_.push_back(term.text);
    if (term.kind == grammar::Term::Kind::name && rule == kNone &&
        term.text != grammar::kErrorToken && !document_.omits_at_end(term.text)) {
      open_tokens_.push_back(term.text);
    }
  }

  void write_keywords() {
    if (keywords_.empty()) return;
    std::ranges::sort(keywords_);
    out_ += "\n" + notation::filled("(* Keywords:", keywords_);
    out_ += "   TODO: if they may have any case, say  %ignorecase all  *)\n";
  }

  /// Takes the token with one of these names out of the open ones.
  std::string take(std::initializer_list<std::string_view> names) {
    const auto found = std::ranges::find_if(open_tokens_, [&](const std::string& token) {
      return contains(names, bare_letters(token));
    });
    if (found == open_tokens_.end()) return "";
    std::string token = *found;
    open_tokens_.erase(found);
    return token;
  }

  void write_layout() {
    const auto is_open = [&](std::string_view name) {
      return std::ranges::count(open_tokens_, name, bare_letters) > 0;
    };
    if (is_open("newline") && is_open("indent") && is_open("dedent")) {
      notation::WordList words{take({"newline"}), take({"indent"}), take({"dedent"})};
      for (const std::string_view pair : {"()", "[]", "{}"}) {
        const auto is_used = [&](char c) {
          return std::ranges::count(document_.terms, std::string(1, c), &grammar::Term::text) > 0;
        };
        if (!std::ranges::all_of(pair, is_used)) continue;
        if (words.size() == 3) words.emplace_back("outside");
        words.push_back(fmt::format(R"("{}" "{}")", pair[0], pair[1]));
      }
      out_ += "\n" + notation::filled("%indentation", words);
    }
    keeps_line_ends_ = is_open("newline");
    if (const std::string end = take({"endmarker", "eof"}); !end.empty())
      out_ += "%end " + end + "\n";
  }

  /// Two tokens with one pattern could not be told apart, so only the likeliest name gets it.
  void write_guesses() {
    std::string lines;
    std::set<std::string_view> given;
    for (const Guess& guess : kGuesses) {
      std::erase_if(guess.is_part ? open_parts_ : open_tokens_, [&](const std::string& name) {
        const std::string letters = bare_letters(name);
        const bool fits =
            guess.ending.size() > 3 ? letters.ends_with(guess.ending) : letters == guess.ending;
        if (!fits || (!guess.is_part && !given.insert(guess.pattern).second)) return false;
        lines += fmt::format("%token {} = {}\n", name, guess.pattern);
        return true;
      });
    }
    if (!lines.empty())
      out_ += "\n(* TODO: these patterns are guessed from the names. *)\n" + lines;
  }

  void write_gaps() {
    out_ +=
        "\n(* TODO: say how these look, as in  %token name = /.../  Until then, each stands for "
        "its\n"
        "   own name, or comes from a scanner of yours. *)\n";
    append(open_tokens_, open_parts_);
    out_ += notation::filled("%external", open_tokens_);
  }

  text::Diagnostics known_;
  grammar::Document document_;
  grammar::Outline outline_;
  notation::WordList keywords_;
  notation::WordList token_rules_;
  notation::WordList open_tokens_;  // the names without a rule that syntax uses
  notation::WordList open_parts_;   // those that only tokens use
  bool keeps_line_ends_ = false;
  std::string out_;
};

}  // namespace

std::string draft_binding(const grammar::Document& report, const std::string& file,
                          const std::optional<std::string>& start) {
  return Drafter(report, start).run(file);
}

}  // namespace readback::convert
