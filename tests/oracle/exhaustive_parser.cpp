#include "oracle/exhaustive_parser.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "readback/runtime/print.hpp"
#include "support/sorted.hpp"

namespace readback::oracle {
namespace {

using regular::Expression;

/// Up to two different lists of items, by the index of the token after them.
using Readings = std::map<std::size_t, std::vector<std::string>>;

bool add_reading(Readings& readings, std::size_t end, const std::string& items) {
  std::vector<std::string>& known = readings[end];
  if (known.size() == 2 || contains(known, items)) return false;
  known.push_back(items);
  return true;
}

std::string joined(const std::string& left, const std::string& right) {
  return left + (left.empty() || right.empty() ? "" : ",") + right;
}

std::string json_string(const std::string& text) {
  std::string out;
  runtime::detail::append_json_string(out, text);
  return out;
}

/// Repeats all rules at all places until none finds anything new. With `open_ended`, any tokens may
/// stand after the given ones.
class ExhaustiveParser {
 public:
  ExhaustiveParser(const grammar::Grammar& grammar, const std::vector<Symbol>& tokens,
                   bool open_ended)
      : grammar_(grammar), tokens_(tokens), open_ended_(open_ended) {}

  std::vector<std::string> run() {
    for (std::size_t at = tokens_.size() + 1; at-- > 0;) {
      while (find_more(at)) {
      }
    }
    return known_[{grammar_.start, 0}][tokens_.size()];
  }

 private:
  bool find_more(std::size_t at) {
    bool grew = false;
    for (const Symbol symbol : grammar_.rule_symbols()) {
      Readings found;
      wrap(read(grammar_.rule(symbol).expression, at),
           R"({"rule":)" + json_string(grammar_.name(symbol)) + R"(,"items":[)", "]}", found);
      for (const auto& [end, all] : found) {
        for (const std::string& tree : all)
          grew = add_reading(known_[{symbol, at}], end, tree) || grew;
      }
    }
    return grew;
  }

  void wrap(const Readings& inner, const std::string& open, const std::string& close,
            Readings& out) const {
    for (const auto& [end, all] : inner) {
      for (const std::string& items : all) {
        add_reading(out, end, open_ended_ ? "" : fmt::format("{}{}{}", open, items, close));
      }
    }
  }

  /// Each of `before`, followed by each reading of `part` between `open` and `close`.
  Readings followed(const Readings& before, const Expression& part, const char* open,
                    const char* close) {
    Readings result;
    for (const auto& [middle, lefts] : before) {
      Readings after;
      wrap(read(part, middle), open, close, after);
      for (const auto& [end, rights] : after) {
        for (const std::string& left : lefts) {
          for (const std::string& right : rights) add_reading(result, end, joined(left, right));
        }
      }
    }
    return result;
  }

  Readings read_symbol(Symbol symbol, std::size_t at) {
    if (!grammar_.is_token(symbol)) return known_[{symbol, at}];
    if (at == tokens_.size()) return open_ended_ ? Readings{{at, {""}}} : Readings{};
    if (tokens_[at] != symbol) return {};
    const grammar::Token& token = grammar_.tokens[symbol];
    return {{at + 1,
             {fmt::format(R"({{"token":{},"text":{}}})", json_string(token.name),
                          json_string(token.literal.value_or(token.name)))}}};
  }

  Readings read(const Expression& expression, std::size_t at) {
    using Kind = Expression::Kind;
    Readings result;
    Readings so_far{{at, {""}}};
    switch (expression.kind) {
      case Kind::leaf: return read_symbol(Symbol(expression.letter()), at);
      case Kind::choice:
        for (const std::uint32_t i : indices(expression.parts)) {
          wrap(read(expression.parts[i], at), fmt::format(R"({{"choice":{},"items":[)", i + 1),
               "]}", result);
        }
        return result;
      case Kind::option:
        wrap(so_far, R"({"option":null)", "}", result);
        wrap(read(expression.parts[0], at), R"({"option":[)", "]}", result);
        return result;
      case Kind::repeat:
        // One iteration more than there are tokens shows whether an iteration can be empty.
        for (std::size_t count = 0; !so_far.empty(); ++count) {
          if (count >= expression.least) wrap(so_far, R"({"repeat":[)", "]}", result);
          if (count == expression.most || count > expression.least + tokens_.size() - at) break;
          so_far = followed(so_far, expression.parts[0], "[", "]");
        }
        return result;
      default:
        for (const Expression& part : expression.parts) so_far = followed(so_far, part, "", "");
        return so_far;
    }
  }

  const grammar::Grammar& grammar_;
  const std::vector<Symbol>& tokens_;
  bool open_ended_;
  std::map<std::pair<Symbol, std::size_t>, Readings> known_;
};

}  // namespace

std::vector<std::string> trees(const grammar::Grammar& grammar, const std::vector<Symbol>& tokens) {
  return ExhaustiveParser(grammar, tokens, false).run();
}

std::vector<std::string> trees(const grammar::Grammar& grammar, const std::string& input) {
  return trees(grammar, tokens_of(grammar, input));
}

bool can_start(const grammar::Grammar& grammar, const std::vector<Symbol>& tokens) {
  return !ExhaustiveParser(grammar, tokens, true).run().empty();
}

std::vector<Symbol> tokens_of(const grammar::Grammar& grammar, const std::string& input) {
  std::vector<Symbol> tokens(input.size());
  for (const std::uint32_t at : indices(input)) {
    for (const Symbol token : indices<Symbol>(grammar.tokens)) {
      if (grammar.tokens[token].literal == input.substr(at, 1)) tokens[at] = token;
    }
  }
  return tokens;
}

}  // namespace readback::oracle
