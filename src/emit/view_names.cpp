#include "emit/view_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "support/sorted.hpp"

namespace readback::emit {
namespace {

/// More items than this make a name only if fewer do not tell two alternatives apart.
constexpr std::size_t kItemsInAName = 3;

/// What one item gives to the name of its group.
struct Phrase {
  enum class Kind : std::uint8_t { keyword, sign, other };

  Kind kind;
  Words words;

  bool operator==(const Phrase&) const = default;
};

void add_phrases(const RuleInGrammar& rule, const regular::Expression& item,
                 std::vector<Phrase>& phrases);

Words words_of_choice(const RuleInGrammar& rule, const regular::Expression& choice) {
  if (choice.parts.size() != 2) return {"choice"};
  Words words;
  for (const regular::Expression& alternative : choice.parts) {
    std::vector<Phrase> phrases;
    add_phrases(rule, alternative, phrases);
    if (!words.empty()) words.emplace_back("or");
    append(words, phrases.empty() ? Words{"empty"} : phrases.front().words);
  }
  return words;
}

/// A label on a symbol is passed over, so that adding one renames only its accessor.
void add_phrases(const RuleInGrammar& rule, const regular::Expression& item,
                 std::vector<Phrase>& phrases) {
  using Kind = Phrase::Kind;
  if (const std::string* literal = rule.literal(item)) {
    const Kind kind = keyword_of(rule, item).empty() ? Kind::sign : Kind::keyword;
    phrases.push_back({kind, words_of_literal(*literal)});
  } else if (item.is_leaf()) {
    phrases.push_back({Kind::other, words_of_symbol(rule.grammar, rule.symbol(item))});
  } else if (item.kind == regular::Expression::Kind::choice) {
    phrases.push_back({Kind::other, item.label.empty() ? words_of_choice(rule, item)
                                                       : words_of_name(item.label)});
  } else if (item.kind == regular::Expression::Kind::sequence) {
    for (const regular::Expression& part : item.parts) add_phrases(rule, part, phrases);
  } else if (!item.parts.empty()) {
    add_phrases(rule, item.parts[0], phrases);
  }
}

/// If `repeat` has literals and then the last of `phrases` again, puts those in the plural.
bool absorb_list(const RuleInGrammar& rule, const regular::Expression& repeat,
                 std::vector<Phrase>& phrases) {
  std::vector<Phrase> body;
  add_phrases(rule, repeat, body);
  const auto is_symbol = [](const Phrase& phrase) { return phrase.kind == Phrase::Kind::other; };
  const auto again = std::ranges::find_if(body, is_symbol);
  const std::ptrdiff_t count = body.end() - again;
  if (again == body.begin() || count == 0 || count > std::ssize(phrases) ||
      !std::equal(again, body.end(), phrases.end() - count)) {
    return false;
  }
  Words& last = std::find_if(phrases.rbegin(), phrases.rend(), is_symbol)->words;
  last = plural(last);
  return true;
}

/// A separated list counts once. Alternatives do without this, as separators may tell them apart.
void add_group_phrases(const RuleInGrammar& rule, Run run, std::vector<Phrase>& phrases) {
  using Kind = regular::Expression::Kind;
  for (const regular::Expression& item : run) {
    if (item.kind == Kind::repeat && absorb_list(rule, item, phrases)) continue;
    if (item.kind == Kind::choice || item.parts.empty()) {
      add_phrases(rule, item, phrases);
    } else {
      const Run parts = item.parts;
      add_group_phrases(rule, item.kind == Kind::sequence ? parts : parts.first(1), phrases);
    }
  }
}

std::size_t usual_length(const std::vector<Phrase>& phrases) {
  return !phrases.empty() && phrases.front().kind == Phrase::Kind::keyword ? 1 : kItemsInAName;
}

Words first_words(const std::vector<Phrase>& phrases, std::size_t count) {
  Words words;
  for (std::size_t i = 0; i < std::min(count, phrases.size()); ++i) append(words, phrases[i].words);
  return words.empty() ? Words{"empty"} : words;
}

/// No name that is made of words has an underscore at its end, so this one is free.
std::string unreserved(const std::string& name, const std::set<std::string_view>& reserved) {
  return is_keyword_or_macro(name) || reserved.contains(name) ? name + "_" : name;
}

/// The first to wish for a name gets it, and the next gets `Name_2`.
void name_in_order(const std::vector<ViewClass*>& classes, const std::string& enclosing) {
  // All else that a generated header declares or mentions in its namespace.
  static const std::set<std::string_view> reserved{
      "ChoiceView", "Error", "InputToken", "Node",     "Options", "Parser",
      "PartView",   "Range", "Result",     "RuleView", "Tree",    "Trivia"};
  std::map<std::string, std::uint32_t> counts;
  for (ViewClass* view : classes) {
    const std::string wanted = camel_case(view->wish.words);
    do {
      const std::uint32_t count = ++counts[wanted];
      view->name = count == 1 ? unreserved(wanted, reserved) : fmt::format("{}_{}", wanted, count);
      if (view->name == enclosing && view->name == wanted) view->name += '_';
    } while (view->name == enclosing);
  }
}

/// What tells a field from its namesakes: the keyword before it, its place among them, or nothing.
struct Distinction {
  Words keyword;
  std::size_t number = 0;

  bool is_needed() const { return !keyword.empty() || number != 0; }

  Words applied_to(const Words& words) const {
    Words all = keyword;
    append(all, words);
    if (number != 0) all.back() += std::to_string(number);
    return all;
  }
};

std::vector<Distinction> distinctions_of(const std::vector<ViewField>& fields) {
  struct Namesakes {
    std::size_t count = 0;
    std::size_t labels = 0;
    std::size_t passed = 0;
    std::map<Words, std::size_t> keywords;
  };
  std::map<std::string, Namesakes> by_name;
  for (const ViewField& field : fields) {
    Namesakes& namesakes = by_name[snake_case(field.wish.words)];
    ++namesakes.count;
    ++(field.wish.is_label ? namesakes.labels : namesakes.keywords[field.keyword]);
  }
  std::vector<Distinction> distinctions;
  distinctions.reserve(fields.size());
  for (const ViewField& field : fields) {
    Namesakes& namesakes = by_name.at(snake_case(field.wish.words));
    ++namesakes.passed;
    const bool is_alone = (field.wish.is_label ? namesakes.labels : namesakes.count) == 1;
    const bool has_keyword =
        !field.wish.is_label && !field.keyword.empty() && namesakes.keywords[field.keyword] == 1;
    // Beside `names()`, a `name()` would pass for one of them.
    const bool has_plural = by_name.contains(snake_case(plural(field.wish.words)));
    Distinction& distinction = distinctions.emplace_back();
    if (has_keyword && (!is_alone || has_plural)) {
      distinction.keyword = field.keyword;
    } else if (!is_alone) {
      distinction.number = namesakes.passed;
    }
  }
  return distinctions;
}

/// A field's own class is told from its namesakes in the same way as the field.
void name_fields(ViewClass& view) {
  static const std::set<std::string_view> inherited{"column", "line", "node", "span", "text"};
  const std::vector<Distinction> distinctions = distinctions_of(view.fields);
  std::vector<std::uint32_t> order(view.fields.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(),
                        [&](std::uint32_t index) { return !distinctions[index].is_needed(); });
  std::set<std::string> taken;
  for (const std::uint32_t index : order) {
    ViewField& field = view.fields[index];
    const std::string wanted = snake_case(distinctions[index].applied_to(field.wish.words));
    field.name = unreserved(wanted, inherited);
    for (std::uint32_t count = 2; !taken.insert(field.name).second; ++count) {
      field.name = fmt::format("{}_{}", wanted, count);
    }
    const ViewShape* shape = &field.shape;
    while (!shape->inner.empty()) shape = shape->inner.data();
    if (shape->kind != ViewShape::Kind::nested) continue;
    Words& words = view.nested[shape->first].wish.words;
    words = distinctions[index].applied_to(words);
  }
}

void name_members(ViewClass& view) {
  name_fields(view);
  std::vector<ViewClass*> nested;
  nested.reserve(view.nested.size());
  for (ViewClass& each : view.nested) nested.push_back(&each);
  std::stable_partition(nested.begin(), nested.end(),
                        [](const ViewClass* each) { return each->wish.is_label; });
  name_in_order(nested, view.name);
  for (ViewClass& each : view.nested) name_members(each);
}

}  // namespace

Words words_of_symbol(const grammar::Grammar& grammar, Symbol symbol) {
  const std::string& name = grammar.name(symbol);
  const bool is_pattern = grammar.is_token(symbol) && name.find_first_of("/[#%'\"(") == 0;
  return is_pattern ? Words{"token"} : words_of_name(name);
}

Words keyword_of(const RuleInGrammar& rule, const regular::Expression& item) {
  const std::string* const literal = rule.literal(item);
  const bool is_keyword = literal != nullptr && !literal->empty() &&
                          std::isalpha(static_cast<unsigned char>(literal->front())) != 0;
  return is_keyword ? words_of_literal(*literal) : Words();
}

Words words_of_group(const RuleInGrammar& rule, Run run) {
  std::vector<Phrase> phrases;
  add_group_phrases(rule, run, phrases);
  const auto is_sign = [](const Phrase& phrase) { return phrase.kind == Phrase::Kind::sign; };
  if (!std::ranges::all_of(phrases, is_sign)) std::erase_if(phrases, is_sign);
  return first_words(phrases, usual_length(phrases));
}

std::vector<Wish> wishes_of_alternatives(const RuleInGrammar& rule, Run alternatives,
                                         const Words& taken) {
  std::vector<std::vector<Phrase>> phrases(alternatives.size());
  std::map<Words, std::uint32_t> sharers{{taken, 1}};
  constexpr std::size_t kMostItems = 12;
  for (const std::uint32_t index : indices(alternatives)) {
    const std::string& label = alternatives[index].label;
    if (!label.empty()) ++sharers[words_of_name(label)];
    add_phrases(rule, alternatives[index], phrases[index]);
    if (phrases[index].size() > kMostItems) phrases[index].resize(kMostItems);
    for (std::size_t count = 1; count <= phrases[index].size(); ++count) {
      ++sharers[first_words(phrases[index], count)];
    }
  }
  std::vector<Wish> wishes;
  wishes.reserve(alternatives.size());
  for (const std::uint32_t index : indices(alternatives)) {
    const std::string& label = alternatives[index].label;
    const std::vector<Phrase>& own = phrases[index];
    std::size_t count = usual_length(own);
    while (count < own.size() && sharers.at(first_words(own, count)) > 1) ++count;
    wishes.push_back(label.empty() ? Wish{first_words(own, count)}
                                   : Wish{words_of_name(label), true});
  }
  return wishes;
}

void give_names(const RuleSet& rules, std::vector<ViewClass>& classes) {
  // Of two rules that wish for one name, it goes to the one that is spelled so, wherever they
  // stand.
  std::vector<std::uint32_t> order(classes.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<std::pair<bool, std::string_view>> ranks;
  for (const std::uint32_t number : order) {
    const std::string& name = rules.rules()[number].rule.name;
    ranks.emplace_back(name != camel_case(classes[number].wish.words), name);
  }
  std::ranges::sort(order, {}, [&](std::uint32_t number) { return ranks[number]; });
  std::vector<ViewClass*> ranked;
  ranked.reserve(order.size());
  for (const std::uint32_t number : order) ranked.push_back(&classes[number]);
  name_in_order(ranked, "");
  for (ViewClass& view : classes) name_members(view);
}

}  // namespace readback::emit
