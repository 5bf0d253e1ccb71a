// A class has a field for each item but bare literals, which tell nothing. An option, a repeat or a
// group with just one such item is seen through, and any other gets a nested class.
//
// Offsets count the parts of a right part in pre-order, as Syntax::parts has them.
#include "emit/view_classes.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "emit/rule_text.hpp"
#include "emit/view_names.hpp"
#include "support/sorted.hpp"

namespace readback::emit {
namespace {

class ClassMaker {
  using Expression = regular::Expression;
  using Kind = Expression::Kind;
  using Form = ViewShape::Kind;

 public:
  ClassMaker(const RuleSet& rules, const RuleInGrammar& source) : rules_(rules), source_(source) {}

  ViewClass run() const {
    ViewClass view{{words_of_name(source_.rule.name)}, lines_of(source_)};
    const Expression& whole = source_.rule.expression;
    if (!source_.has_structure) {
      add_children_by_rule(view);
    } else if (whole.label.empty()) {
      fill(view, whole);
    } else {
      add_fields(view, items_of(Run(&whole, 1), 0));
    }
    return view;
  }

 private:
  /// What becomes one field: an item, or a separated list.
  struct Item {
    Run run;  ///< of a list, one element
    std::uint32_t offset;
    std::string_view label = {};
    Words keyword = {};
    std::uint32_t separator_size = 0;  ///< 0 unless it is a list
  };

  static std::uint32_t size_of(Run run) {
    std::size_t size = 0;
    for (const Expression& item : run) size += regular::node_count(item);
    return static_cast<std::uint32_t>(size);
  }

  static ViewShape around(Form form, ViewShape inner, std::uint32_t first = 0,
                          std::uint32_t second = 0) {
    ViewShape shape{form, first, second};
    shape.inner.push_back(std::move(inner));
    return shape;
  }

  bool is_bare_literal(const Expression& item) const {
    return item.label.empty() && source_.literal(item) != nullptr;
  }

  static bool has_labels(Run run) {
    return std::ranges::any_of(
        run, [](const Expression& item) { return !item.label.empty() || has_labels(item.parts); });
  }

  bool are_alike(Run one, Run other, bool with_labels) const {
    return std::ranges::equal(one, other, [&](const Expression& a, const Expression& b) {
      return a.kind == b.kind && a.least == b.least && a.most == b.most &&
             (!a.is_leaf() || source_.symbol(a) == source_.symbol(b)) &&
             (!with_labels || a.label == b.label) && are_alike(a.parts, b.parts, with_labels);
    });
  }

  /// The list that ends with `repeat`, if that has literals and then the last items of `before`.
  /// Any other separator may have a meaning, as in `term { ( "+" | "-" ) term }`.
  std::optional<Item> list_ending_in(const Expression& repeat, Run before) const {
    if (repeat.kind != Kind::repeat || repeat.least != 0 || repeat.most != regular::kUnbounded ||
        !repeat.label.empty() || repeat.parts[0].kind != Kind::sequence ||
        !repeat.parts[0].label.empty()) {
      return std::nullopt;
    }
    const Run body = repeat.parts[0].parts;
    for (std::size_t count = 1; count < body.size() && is_bare_literal(body[count - 1]); ++count) {
      const Run again = body.subspan(count);
      if (again.size() > before.size()) continue;
      const Run first = before.last(again.size());
      if (are_alike(first, again, has_labels(first) && has_labels(again)) &&
          !std::ranges::all_of(first, regular::is_nullable)) {
        return Item{has_labels(first) ? first : again, 0, {}, {}, size_of(body.first(count))};
      }
    }
    return std::nullopt;
  }

  /// Whether `item` is the `[ "," ]` after a list's `{ "," x }`, which tells no more than they do.
  bool is_last_separator(const Expression& item, const Expression& repeat) const {
    return item.kind == Kind::option && item.label.empty() &&
           are_alike(item.parts, Run(repeat.parts[0].parts).first(1), true);
  }

  /// `run` starts at `offset`.
  std::vector<Item> items_of(Run run, std::uint32_t offset) const {
    std::vector<Item> items;
    std::size_t free = 0;  // the first item that is in no list
    for (std::size_t at = 0; at < run.size(); offset += size_of(run.subspan(at++, 1))) {
      const Expression& item = run[at];
      const auto keyword_before = [&](std::size_t index) {
        return index == 0 ? Words() : keyword_of(source_, run[index - 1]);
      };
      if (std::optional<Item> list = list_ending_in(item, run.subspan(free, at - free))) {
        list->offset = offset - size_of(list->run);
        list->keyword = keyword_before(at - list->run.size());
        std::erase_if(items, [&](const Item& each) { return each.offset >= list->offset; });
        items.push_back(std::move(*list));
        free = at + 1;
      } else if (at > 0 && at == free && is_last_separator(item, run[at - 1])) {
        continue;
      } else if (item.kind == Kind::sequence && item.label.empty()) {
        append(items, items_within(item, offset));
      } else if (!is_bare_literal(item) && !(item.kind == Kind::repeat && item.parts.empty())) {
        items.push_back({run.subspan(at, 1), offset, item.label, keyword_before(at)});
      }
    }
    return items;
  }

  /// The items of `whole`, whose own label is used up.
  std::vector<Item> items_within(const Expression& whole, std::uint32_t offset) const {
    if (source_.literal(whole) != nullptr) return {};
    if (whole.kind == Kind::sequence) return items_of(whole.parts, offset + 1);
    if (whole.kind == Kind::repeat && whole.parts.empty()) return {};
    return {Item{Run(&whole, 1), offset}};
  }

  void fill(ViewClass& view, const Expression& whole) const {
    if (whole.kind != Kind::choice) return add_fields(view, items_within(whole, 0));
    view.is_choice = true;
    std::vector<Wish> wishes = wishes_of_alternatives(source_, whole.parts, view.wish.words);
    std::set<std::uint32_t> lone_rules;
    for (const std::uint32_t index : indices(whole.parts)) {
      const Expression& alternative = whole.parts[index];
      const std::uint32_t rule = alternative.label.empty() ? rule_of(alternative) : kNone;
      view.alternatives.push_back(rule != kNone && lone_rules.insert(rule).second
                                      ? ViewShape{Form::rule, rule}
                                      : nest(view, std::move(wishes[index]), alternative));
    }
  }

  void add_fields(ViewClass& view, const std::vector<Item>& items) const {
    for (const Item& item : items) view.fields.push_back(field_of(view, item, {}));
  }

  ViewShape nest(ViewClass& owner, Wish wish, const Expression& whole) const {
    ViewClass view{std::move(wish), lines_of(source_, Run(&whole, 1))};
    fill(view, whole);
    owner.nested.push_back(std::move(view));
    return {Form::nested, size32(owner.nested) - 1};
  }

  std::uint32_t rule_of(const Expression& item) const {
    return item.is_leaf() ? rules_.number_of(source_.grammar, source_.symbol(item)) : kNone;
  }

  /// `for_class` is what a label further out would call a class that this needs.
  ViewField field_of(ViewClass& owner, const Item& item, Words for_class) const {
    if (!item.label.empty()) for_class = words_of_name(item.label);
    ViewField field = item.separator_size == 0 ? single(owner, item.run[0], for_class)
                                               : many(owner, item.run, for_class);
    std::uint32_t last = item.offset;
    if (item.separator_size != 0) {
      last += size_of(item.run);
      field.shape =
          around(Form::list, std::move(field.shape), size_of(item.run), item.separator_size);
    }
    field.shape = at(item.offset, last, std::move(field.shape));
    if (!item.label.empty()) field.wish = {for_class, true};
    if (!item.keyword.empty()) field.keyword = item.keyword;
    return field;
  }

  static ViewShape at(std::uint32_t first, std::uint32_t last, ViewShape shape) {
    if (shape.kind != Form::at) return around(Form::at, std::move(shape), first, last);
    shape.first += first;
    shape.second += first;
    return shape;
  }

  ViewField single(ViewClass& owner, const Expression& item, const Words& for_class) const {
    if (item.is_leaf()) {
      const std::string* const literal = source_.literal(item);
      const std::uint32_t rule = rule_of(item);
      return {rule == kNone ? ViewShape() : ViewShape{Form::rule, rule},
              {literal != nullptr ? words_of_literal(*literal)
                                  : words_of_symbol(source_.grammar, source_.symbol(item))}};
    }
    if (item.kind == Kind::option) return optional(owner, item.parts[0], for_class);
    if (item.kind == Kind::repeat) {
      ViewField field = many(owner, Run(item.parts).first(1), for_class);
      field.shape = around(Form::repeat, std::move(field.shape));
      return field;
    }
    if (const auto items = items_within(item, 0); item.kind != Kind::choice && items.size() == 1) {
      return field_of(owner, items[0], for_class);
    }
    const Wish wish = wish_for(Run(&item, 1), for_class);
    return {nest(owner, wish, item), wish};
  }

  ViewField optional(ViewClass& owner, const Expression& body, const Words& for_class) const {
    const std::vector<Item> items = items_of(Run(&body, 1), 0);
    const Item* const only = items.size() == 1 ? items.data() : nullptr;
    const bool is_list = only != nullptr && only->separator_size != 0;
    const bool is_twice = only != nullptr && !is_list && only->run[0].kind == Kind::option;
    ViewField field = is_twice ? group(owner, Run(&body, 1), for_class)
                               : element(owner, Run(&body, 1), for_class);
    field.shape = at(1, 1, std::move(field.shape));
    // A list has an element, so an empty range says as much as no range.
    if (!is_list) field.shape = around(Form::option, std::move(field.shape));
    return field;
  }

  /// An element of a range, with the wish of the range.
  ViewField many(ViewClass& owner, Run run, Words for_class) const {
    if (!for_class.empty()) for_class.emplace_back("item");
    ViewField field = element(owner, run, for_class);
    if (!field.wish.is_label) field.wish.words = plural(std::move(field.wish.words));
    field.keyword.clear();
    return field;
  }

  ViewField element(ViewClass& owner, Run run, const Words& for_class) const {
    const std::vector<Item> items = items_of(run, 0);
    if (items.size() == 1) return field_of(owner, items[0], for_class);
    if (run.size() == 1 && run[0].is_leaf()) return single(owner, run[0], for_class);
    return group(owner, run, for_class);
  }

  ViewField group(ViewClass& owner, Run run, const Words& for_class) const {
    const Wish wish = wish_for(run, for_class);
    ViewClass view{wish, lines_of(source_, run)};
    add_fields(view, items_of(run, 0));
    owner.nested.push_back(std::move(view));
    return {{Form::nested, size32(owner.nested) - 1}, wish};
  }

  Wish wish_for(Run run, const Words& for_class) const {
    return for_class.empty() ? Wish{words_of_group(source_, run)} : Wish{for_class, true};
  }

  /// All that is known of a node without structure is which rules its children can be.
  void add_children_by_rule(ViewClass& view) const {
    std::set<std::uint32_t> seen{kNone};
    for (const Symbol symbol : source_.rule.written) {
      const std::uint32_t rule = rules_.number_of(source_.grammar, symbol);
      if (!seen.insert(rule).second) continue;
      view.fields.push_back({around(Form::every, {Form::rule, rule}),
                             {plural(words_of_symbol(source_.grammar, symbol))}});
    }
  }

  const RuleSet& rules_;
  const RuleInGrammar& source_;
};

}  // namespace

std::vector<ViewClass> view_classes(const RuleSet& rules) {
  std::vector<ViewClass> classes;
  classes.reserve(rules.rules().size());
  for (const RuleInGrammar& rule : rules.rules()) classes.push_back(ClassMaker(rules, rule).run());
  give_names(rules, classes);
  return classes;
}

}  // namespace readback::emit
