#include "grammar/empty_words.hpp"

#include <map>
#include <utility>
#include <vector>

#include "text/words.hpp"

namespace readback::grammar {
namespace {

/// Among other items, as in `DO nothing`, this word is never meant as the empty string.
bool is_plain_english(const std::string& word) { return word == "nothing" || word == "Nothing"; }

class EmptyWordSettler {
 public:
  EmptyWordSettler(Document& document, const std::set<std::string>& defined)
      : document_(document), defined_(defined) {
    for (const Name& word : std::exchange(document.empty_words, {})) {
      words_.emplace(word.span.text().data(), word.text);
    }
  }

  void run(text::Diagnostics& diagnostics) {
    if (words_.empty()) return;
    for (Definition& definition : document_.definitions) settle(definition.expression);
    const auto tell = [&](const std::vector<text::Span>& spans, const std::string& reading) {
      if (spans.empty()) return;
      diagnostics.push_back(text::warning(
          spans.front(), "guess",
          "this is not defined, and is read as " + reading + text::and_so_in(spans.size() - 1)));
    };
    tell(as_empty_, "the empty string");
    tell(as_keywords_, "a keyword, not as the empty string");
  }

 private:
  void settle(regular::Expression& part) {
    for (regular::Expression& inner : part.parts) settle(inner);
    const auto word = words_.find(part.span.text().data());
    if (!part.parts.empty() || word == words_.end()) return;
    if (defined_.contains(word->second)) {
      if (!part.is_leaf())
        part = document_.mention({Term::Kind::name, word->second, part.span, {}});
    } else if (part.is_leaf() &&
               (document_.term_of(part).keyword_if_undefined || is_plain_english(word->second))) {
      Term keyword = document_.term_of(part);
      keyword.keyword_if_undefined = true;
      part = document_.mention(std::move(keyword));
      as_keywords_.push_back(part.span);
    } else {
      as_empty_.push_back(part.span);
      part = regular::sequence({}, part.span);
    }
  }

  Document& document_;
  const std::set<std::string>& defined_;
  std::map<const char*, std::string> words_;  // by where they stand
  std::vector<text::Span> as_empty_;
  std::vector<text::Span> as_keywords_;
};

}  // namespace

void settle_empty_words(Document& document, const std::set<std::string>& defined,
                        text::Diagnostics& diagnostics) {
  EmptyWordSettler(document, defined).run(diagnostics);
}

}  // namespace readback::grammar
