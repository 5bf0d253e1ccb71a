// Brüggemann-Klein's operators • and °. Hers leave a body alone that cannot be empty; here it may
// hold a `+`, whose way back the repetition around it makes as needless as that of a star.
#include "regular/star_normal_form.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace readback::regular {
namespace {

class StarNormaliser {
 public:
  StarNormalForm run(Expression expression) && {
    normalise(expression);
    return {std::move(expression), !changed_};
  }

 private:
  using Kind = Expression::Kind;

  /// The operator •.
  void normalise(Expression& expression) {
    if (expression.kind == Kind::repeat && expression.most == 0) return;
    for (Expression& part : expression.parts) normalise(part);
    if (expression.kind != Kind::repeat || expression.most != kUnbounded) return;
    if (is_nullable(expression.parts[0])) {
      changed_ = true;
      expression.least = 0;
    }
    if (std::optional<Expression> body = core(std::move(expression.parts[0]))) {
      expression.parts[0] = std::move(*body);
    } else {
      expression = sequence({}, expression.span);
    }
  }

  /// The operator °: what must be repeated to get the same words. None if that is nothing.
  std::optional<Expression> core(Expression body) {
    if (body.is_leaf()) return body;
    if (body.kind == Kind::repeat) return core_of_repeat(std::move(body));
    if (body.kind == Kind::sequence && !is_nullable(body)) {
      const auto solid = std::ranges::find_if_not(body.parts, is_nullable);
      if (std::all_of(solid + 1, body.parts.end(), is_nullable)) {
        *solid = core(std::move(*solid)).value();
      }
      return body;
    }
    std::vector<Expression> alternatives;
    for (Expression& part : body.parts) {
      if (auto found = core(std::move(part))) alternatives.push_back(std::move(*found));
    }
    if (alternatives.empty()) return std::nullopt;
    return choice(std::move(alternatives), body.span);
  }

  std::optional<Expression> core_of_repeat(Expression body) {
    if (body.most == 0) return std::nullopt;
    const bool nullable = is_nullable(body.parts[0]);
    if (body.least > 1 && !nullable) return body;
    changed_ |= body.most == kUnbounded;
    std::optional<Expression> once = core(std::move(body.parts[0]));
    if (nullable || body.most == kUnbounded || body.most == 1) return once;
    return repeat(std::move(once).value(), 1, body.most, body.span);
  }

  bool changed_ = false;
};

}  // namespace

StarNormalForm star_normal_form(Expression expression) {
  return StarNormaliser().run(std::move(expression));
}

}  // namespace readback::regular
