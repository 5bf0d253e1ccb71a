// Prints the value of each line of standard input.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <optional>
#include <string>
#include <vector>

#include "calc.hpp"

using calc::Exp;

double evaluate(Exp exp) {
  return calc::fold(
      exp,  // children first, with a handler for each alternative
      [](Exp::Number number) { return std::atof(std::string(number.text()).c_str()); },
      [](Exp::Add, double left, double right) { return left + right; },
      [](Exp::Subtract, double left, double right) { return left - right; },
      [](Exp::Multiply, double left, double right) { return left * right; },
      [](Exp::Divide, double left, double right) { return left / right; },
      [](Exp::Power, double base, double exponent) { return std::pow(base, exponent); },
      [](Exp::Negate, double operand) { return -operand; },
      [](Exp::Max, const std::vector<double>& values) { return std::ranges::max(values); },
      [](Exp::Round, double value, std::optional<double> digits) {
        const double scale = std::pow(10, digits.value_or(0));
        return std::round(value * scale) / scale;
      });
}

int main() {
  calc::Parser parser;
  int status = 0;
  for (std::string line; std::getline(std::cin, line);) {
    const calc::Result result = parser.parse(line);
    if (result.ok()) std::cout << evaluate(calc::root(result)) << '\n';
    for (const calc::Error& error : result.errors()) {
      std::cerr << "column " << error.column << ": " << error.message << '\n';
      status = 1;
    }
  }
  return status;
}
