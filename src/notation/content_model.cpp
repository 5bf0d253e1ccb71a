#include "notation/content_model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <utility>

#include "notation/pattern_writer.hpp"
#include "notation/peg.hpp"
#include "support/interner.hpp"
#include "support/sorted.hpp"

namespace readback::notation {
namespace model_syntax {

using namespace peg;  // NOLINT(google-build-using-namespace)

// clang-format off
struct gap         : opt<blanks> {};
struct name_start  : sor<one<':', '_'>, alpha,
                         utf8::ranges<0xC0, 0xD6, 0xD8, 0xF6, 0xF8, 0x2FF, 0x370, 0x1FFF, 0x2070, 0x218F,
                                      0x2C00, 0x2FEF, 0x3001, 0xD7FF, 0xF900, 0xEFFFF>> {};
struct xml_name    : seq<name_start, star<sor<name_start, digit, one<'-', '.'>,
                                              utf8::ranges<0xB7, 0xB7, 0x300, 0x36F>>>> {};
struct name        : sor<TAO_PEGTL_STRING("#PCDATA"), xml_name>, kept {};
struct bound       : plus<digit>, kept {};
struct open_end    : success, kept {};
struct count       : seq<one<'{'>, gap, expected<bound, "a number">, gap,
                         opt<one<','>, gap, sor<bound, open_end>, gap>,
                         expected<one<'}'>, "\"}\"">>, kept {};
struct postfix     : one<'?', '*', '+'>, kept {};
struct connector   : one<',', '|'>, kept {};

struct particles;
struct no_particles : seq<one<'('>, gap, one<')'>>, kept {};
struct group       : seq<one<'('>, gap, nested<particles>, gap,
                         expected<one<')'>, "\",\", \"|\" or \")\"">> {};
struct entity      : refused<one<'%'>, "parameter entities are not expanded; write out their text"> {};
struct particle    : seq<expected<sor<name, no_particles, group, entity>, "a name or \"(\"">,
                         opt<gap, sor<postfix, count>>>, kept {};
struct particles   : seq<particle, star<gap, connector, gap, particle>>, kept {};
struct declaration : seq<TAO_PEGTL_STRING("<!ELEMENT"), gap, expected<sor<xml_name, entity>, "a name">, gap,
                         particles, gap, expected<one<'>'>, "\">\"">> {};
struct whole       : seq<gap, sor<declaration, particles>, gap,
                         expected<eof, "\",\", \"|\" or the end">> {};
// clang-format on

}  // namespace model_syntax

namespace {

class ModelConverter {
 public:
  ContentModel run(const peg::Node& whole) && {
    regular::Expression expression;
    expression.span = whole.span;
    if (whole.text() == "ANY") {
      expression = regular::repeat(name(whole), 0, regular::kUnbounded, whole.span);
    } else if (whole.text() != "EMPTY") {
      expression = group(whole);
    }
    return {std::move(expression), {names_.begin(), names_.end()}};
  }

 private:
  regular::Expression name(const peg::Node& node) {
    return regular::leaf(regular::RangeSet(names_.intern(std::string(node.text()))), node.span);
  }

  regular::Expression group(const peg::Node& node) {
    std::vector<regular::Expression> parts;
    for (const auto& child : node.children) {
      if (child->is<model_syntax::particle>()) {
        parts.push_back(particle(*child));
      } else if (child->text() != node[1].text()) {
        text::fail(child->span, "syntax",
                   "one group cannot have both \",\" and \"|\"; add brackets");
      }
    }
    return parts.size() > 1 && node[1].text() == "|"
               ? regular::choice(std::move(parts), node.span)
               : regular::sequence(std::move(parts), node.span);
  }

  regular::Expression particle(const peg::Node& node) {
    regular::Expression body = node[0].is<model_syntax::name>() ? name(node[0]) : group(node[0]);
    if (node.children.size() == 1) {
      body.span = node.span;
      return body;
    }
    const peg::Node& suffix = node[1];
    if (suffix.is<model_syntax::postfix>()) {
      return peg::with_postfix(std::move(body), node.span, suffix.text().front());
    }
    const std::uint32_t least = bound(suffix[0]);
    const std::uint32_t most = bound(*suffix.children.back());
    if (most < least) text::fail(suffix.span, "syntax", "the counts are out of order");
    return regular::repeat(std::move(body), least, most, node.span);
  }

  static std::uint32_t bound(const peg::Node& node) {
    if (node.is<model_syntax::open_end>()) return regular::kUnbounded;
    std::int32_t value = 0;
    if (std::from_chars(node.text().begin(), node.text().end(), value).ec != std::errc()) {
      text::fail(node.span, "limit", "this number is too large");
    }
    return static_cast<std::uint32_t>(value);
  }

  Interner<std::string> names_;
};

/// A group's particles and what connects them. Groups of the same kind inside it are opened.
struct ModelGroup {
  std::vector<std::string> particles;
  bool is_choice = false;

  std::string bracketed() const {
    return fmt::format("({})", fmt::join(particles, is_choice ? " | " : ", "));
  }
};

ModelGroup model_group(const regular::Expression& expression,
                       const std::vector<std::string>& names) {
  using Kind = regular::Expression::Kind;
  ModelGroup group{{}, expression.kind == Kind::choice};
  if (expression.is_leaf()) {
    for (const auto& [low, high] : expression.letters.ranges()) {
      group.particles.insert(group.particles.end(), names.begin() + low, names.begin() + high + 1);
    }
    group.is_choice = true;
    return group;
  }
  const bool quantified = expression.kind == Kind::option || expression.kind == Kind::repeat;
  for (const regular::Expression& part : expression.parts) {
    const ModelGroup inner = model_group(part, names);
    const bool is_single = inner.particles.size() == 1;
    if (quantified) {
      const bool is_name = is_single && part.is_leaf();
      group.particles = {(is_name ? inner.particles[0] : inner.bracketed()) +
                         quantifier_of(expression)};
    } else if (is_single || inner.is_choice == group.is_choice) {
      append(group.particles, inner.particles);
    } else {
      group.particles.push_back(inner.bracketed());
    }
  }
  return group;
}

}  // namespace

ContentModel read_content_model(text::Span model) {
  return ModelConverter().run((*peg::read<model_syntax::whole>(model))[0]);
}

std::string write_content_model(const regular::Expression& expression,
                                const std::vector<std::string>& names) {
  const ModelGroup group = model_group(expression, names);
  if (group.particles.empty()) return "EMPTY";
  const bool has_brackets = group.particles.size() == 1 && group.particles[0].starts_with('(');
  return has_brackets ? group.particles[0] : group.bracketed();
}

}  // namespace readback::notation
