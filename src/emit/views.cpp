// The classes come first and only declare, so that they read as a manual of the grammar's trees.
// Their shapes and the accessors' bodies follow.
#include "emit/views.hpp"

#include <fmt/ranges.h>

#include <set>
#include <string>
#include <vector>

#include "emit/view_classes.hpp"

namespace readback::emit {
namespace {

class ViewWriter {
  using Form = ViewShape::Kind;

 public:
  ViewWriter(const RuleSet& rules, std::string_view parser)
      : rules_(rules),
        classes_(view_classes(rules)),
        parser_(parser),
        space_(to_namespace(parser)) {}

  void write(Code& code) {
    std::vector<std::string> forward;
    std::vector<std::string> all;
    for (const std::uint32_t number : indices(classes_)) {
      const ViewClass& view = classes_[number];
      forward.push_back(fmt::format("struct {};", view.name));
      all.push_back(qualified(view.name) + (number + 1 < classes_.size() ? "," : ">;"));
      hiding_.clear();
      add_nested_names(view);
      declarations_.line("");
      add_class(view, view.name, "", number);
    }
    code.line(R"(#include <optional>

#include "readback/runtime/fold.hpp"
#include "readback/runtime/walk.hpp"

namespace {} {{

using ::readback::runtime::ChoiceView;
using ::readback::runtime::fold;
using ::readback::runtime::PartView;
using ::readback::runtime::Range;
using ::readback::runtime::RuleView;
using ::readback::runtime::walk;
)",
              space_);
    code.fill("", forward);
    code.append(declarations_);
    code.line(R"(
/// The view of a whole tree. The result must have one, and outlive the view.
/// After parse_from, name the class of that rule: root<Start>(result).
template <class Start = {0}> Start root(const Result& result);
template <class Start = {0}> Start root(const Result&& result) = delete;

}}  // namespace {1}

// The rest is for the runtime.
namespace readback::runtime::detail::typed {{

template <> struct Rules<::{1}::Parser> {{
  static constexpr std::string_view kName = "{2}";
  using All = Types<)",
              qualified(start()), space_, parser_);
    code.fill("      ", all);
    code.line("}};");
    code.append(shapes_);
    code.line("\n}}  // namespace readback::runtime::detail::typed\n\nnamespace {} {{\n", space_);
    code.append(definitions_);
    code.line(
        "template <class Start> Start root(const Result& result) {{ return "
        "{}::root_of<Start>(result); }}",
        kDetail);
    code.line("\n}}  // namespace {}", space_);
  }

 private:
  static constexpr std::string_view kDetail = "::readback::runtime::detail::typed";

  const std::string& start() const { return classes_[rules_.start()].name; }
  std::string qualified(std::string_view path) const {
    return fmt::format("::{}::{}", space_, path);
  }

  void add_nested_names(const ViewClass& view) {
    for (const ViewClass& nested : view.nested) {
      hiding_.insert(nested.name);
      add_nested_names(nested);
    }
  }

  /// `rule` is kNone for a nested class.
  void add_class(const ViewClass& view, const std::string& path, const std::string& indent,
                 std::uint32_t rule) {
    add_shape(view, path, rule);
    Code& code = declarations_;
    for (const std::string& line : view.comment) code.line("{}/// {}", indent, comment_text(line));
    const std::string_view base = rule == kNone ? "PartView" : "RuleView";
    const std::string head = view.is_choice
                                 ? fmt::format("struct {0} : ChoiceView<{0}, {1}>", view.name, base)
                                 : fmt::format("struct {} : {}", view.name, base);
    const std::string constructor =
        fmt::format("using {0}::{0};", view.is_choice ? "ChoiceView" : base);
    if (view.fields.empty() && view.alternatives.empty()) {
      return code.line("{}{} {{ {} }};", indent, head, constructor);
    }
    code.line("{0}{1} {{\n{0}  {2}", indent, head, constructor);
    for (const ViewClass& nested : view.nested) {
      add_class(nested, fmt::format("{}::{}", path, nested.name), indent + "  ", kNone);
    }
    for (const std::uint32_t index : indices(view.fields)) {
      const std::string& name = view.fields[index].name;
      const std::string type = type_of(view.fields[index].shape, view);
      code.line("{}  {} {}() const;", indent, type, name);
      definitions_.line("inline auto {}::{}() const -> {} {{ return {}::field<{}>(*this); }}", path,
                        name, type, kDetail, index);
    }
    if (view.is_choice) list_alternatives(view, indent);
    code.line("{}}};", indent);
  }

  void list_alternatives(const ViewClass& view, const std::string& indent) {
    std::vector<std::string> words{"One of"};
    for (const ViewShape& each : view.alternatives) words.push_back(type_of(each, view) + ",");
    words.back().back() = '.';
    declarations_.fill(indent + "  // ", words);
  }

  void add_shape(const ViewClass& view, const std::string& path, std::uint32_t rule) {
    if (rule == kNone && !view.is_choice && view.fields.empty()) return;
    std::vector<std::string> shapes;
    for (const ViewField& field : view.fields) shapes.push_back(shape_of(field.shape, view, path));
    for (const ViewShape& each : view.alternatives) shapes.push_back(shape_of(each, view, path));
    const std::string identity =
        rule == kNone
            ? ""
            : fmt::format("using Parser = {}; static constexpr std::uint32_t kNumber = {}; ",
                          qualified("Parser"), rule);
    shapes_.line("template <> struct Shape<{}> {{ {}using {} = Types<{}>; }};", qualified(path),
                 identity, view.is_choice ? "Alternatives" : "Fields", fmt::join(shapes, ", "));
  }

  /// As the user sees it, from inside `owner`.
  std::string type_of(const ViewShape& shape, const ViewClass& owner) const {
    switch (shape.kind) {
      case Form::token: return "Node";
      case Form::rule: {
        const std::string& name = classes_[shape.first].name;
        return hiding_.contains(name) ? qualified(name) : name;
      }
      case Form::nested: return owner.nested[shape.first].name;
      case Form::at: return type_of(shape.inner[0], owner);
      case Form::option: return fmt::format("std::optional<{}>", type_of(shape.inner[0], owner));
      default: return fmt::format("Range<{}>", type_of(shape.inner[0], owner));
    }
  }

  std::string shape_of(const ViewShape& shape, const ViewClass& owner,
                       const std::string& path) const {
    const std::string inner = shape.inner.empty() ? "" : shape_of(shape.inner[0], owner, path);
    switch (shape.kind) {
      case Form::token: return "Node";
      case Form::rule: return qualified(classes_[shape.first].name);
      case Form::nested:
        return fmt::format("{}::{}", qualified(path), owner.nested[shape.first].name);
      case Form::at:
        return shape.first == shape.second
                   ? fmt::format("At<{}, {}>", shape.first, inner)
                   : fmt::format("At<{}, {}, {}>", shape.first, inner, shape.second);
      case Form::option: return fmt::format("Option<{}>", inner);
      case Form::repeat: return fmt::format("Repeat<{}>", inner);
      case Form::list: return fmt::format("List<{}, {}, {}>", shape.first, shape.second, inner);
      default: return fmt::format("Every<{}>", inner);
    }
  }

  const RuleSet& rules_;
  std::vector<ViewClass> classes_;
  std::string_view parser_;
  std::string space_;
  std::set<std::string_view> hiding_;  // the classes nested in the rule at hand
  Code declarations_;
  Code shapes_;
  Code definitions_;
};

}  // namespace

void write_views(Code& code, const RuleSet& rules, std::string_view parser) {
  ViewWriter(rules, parser).write(code);
}

}  // namespace readback::emit
