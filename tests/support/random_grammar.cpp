#include "support/random_grammar.hpp"

namespace readback::testing {
namespace {

class GrammarMaker {
 public:
  GrammarMaker(Random& random, const GrammarShape& shape)
      : random_(random), shape_(shape), rules_(1 + random.below(shape.rules)) {}

  std::string make() {
    std::string text;
    for (std::uint32_t rule = 0; rule < rules_; ++rule) {
      text += name(rule) + " =" + alternatives(shape_.bnf ? 0 : 2, 3) + " .\n";
    }
    return text;
  }

 private:
  static std::string name(std::uint32_t rule) { return {"SABCDEFG"[rule]}; }

  std::string alternatives(int depth, std::uint32_t most) {
    std::string text = items(depth);
    for (std::uint32_t more = random_.below(most); more > 0; --more) text += " |" + items(depth);
    return text;
  }

  std::string items(int depth) {
    std::string text;
    const std::uint32_t count = random_.below(12) == 0 ? 0 : 1 + random_.below(3);
    for (std::uint32_t i = 0; i < count; ++i) text.append(" ").append(item(depth));
    return text;
  }

  std::string item(int depth) {
    const std::uint32_t kind = random_.below(depth > 0 ? 18 : 14);
    if (kind < 9) return {'"', static_cast<char>('a' + random_.below(shape_.tokens)), '"'};
    if (kind < 14) return name(random_.below(rules_));
    const std::string body = alternatives(depth - 1, 2);
    switch (kind) {
      case 14: return "(" + body + " )";
      case 15: return "[" + body + " ]";
      case 16: return "{" + body + " }";
      default: return "(" + body + " )+";
    }
  }

  Random& random_;
  GrammarShape shape_;
  std::uint32_t rules_;
};

}  // namespace

std::string random_grammar(Random& random, const GrammarShape& shape) {
  return GrammarMaker(random, shape).make();
}

std::vector<std::string> all_inputs(std::uint32_t tokens, std::size_t length) {
  std::vector<std::string> inputs{""};
  for (std::size_t i = 0; i < inputs.size() && inputs[i].size() < length; ++i) {
    for (std::uint32_t token = 0; token < tokens; ++token) {
      inputs.push_back(inputs[i] + static_cast<char>('a' + token));
    }
  }
  return inputs;
}

}  // namespace readback::testing
