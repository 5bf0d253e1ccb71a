#include "regular/normal_form.hpp"

#include <algorithm>

namespace readback::regular {

const Expression* epsilon_normal_form_violation(const Expression& expression) {
  for (const Expression& part : expression.parts) {
    if (const Expression* violation = epsilon_normal_form_violation(part)) return violation;
  }
  const auto nullable_parts = std::ranges::count_if(expression.parts, is_nullable);
  const bool count_is_open =
      expression.kind == Expression::Kind::option ||
      (expression.kind == Expression::Kind::repeat && expression.least < expression.most);
  const bool violates = (expression.kind == Expression::Kind::choice && nullable_parts > 1) ||
                        (count_is_open && nullable_parts > 0);
  return violates ? &expression : nullptr;
}

}  // namespace readback::regular
