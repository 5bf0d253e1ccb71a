// A report uses square brackets and braces in one way throughout, so all their pairs give evidence
// for one verdict. Round brackets are often used in both ways, so each pair is judged by itself.
#include "notation/bare_terminals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <string_view>

#include "notation/names.hpp"
#include "support/sorted.hpp"

namespace readback::notation {
namespace {

struct BracketPair {
  std::vector<Mark>* body;
  std::size_t open;
  std::size_t close;
  bool holds_choice = false;

  Mark& operator[](std::size_t index) const { return (*body)[index]; }
  char bracket() const { return (*body)[open].bracket(); }
};

/// `*`, `+` or `?` that touches the item before it and not the one after it.
bool is_tight_postfix(const std::vector<Mark>& body, std::size_t at) {
  if (at == 0 || at >= body.size() || !body[at].is_tight) return false;
  const std::string_view sign = body[at].text();
  const bool is_infix = at + 1 < body.size() && body[at + 1].is_tight && body[at + 1].starts_item();
  return (sign == "*" || sign == "+" || sign == "?") && !is_infix &&
         body[at - 1].is(Mark::Kind::name, Mark::Kind::angle_name, Mark::Kind::close,
                         Mark::Kind::characters, Mark::Kind::literal);
}

class BracketJudge {
 public:
  BracketJudge(std::vector<Production>& productions, Remarks& remarks) : remarks_(remarks) {
    for (Production& production : productions) {
      if (production.is_prose) continue;
      pair_up(production.body);
      const std::string_view name = production.name.text();
      if (std::ranges::count(production.body, name, &Mark::text) > 0) lists_.insert(name);
    }
  }

  void run() {
    std::map<char, bool> is_notation{{'{', std::ranges::none_of(pairs_, [&](const auto& pair) {
                                        return pair.bracket() == '{' && holds_list(pair);
                                      })}};
    for (const BracketPair& pair : pairs_) {
      if (groups(pair) || (pair.bracket() != '(' && looks_optional(pair))) {
        is_notation[pair.bracket()] = true;
      }
      if (pair.bracket() == '{' && is_repeated(pair)) is_notation['['] = true;  // as in SQL
    }
    for (const BracketPair& pair : pairs_) {
      const char bracket = pair.bracket();
      const bool is_terminal = bracket == '(' ? !groups(pair) : !is_notation[bracket];
      if (is_terminal) pair[pair.open].kind = pair[pair.close].kind = Kind::terminal;
      remarks_.guess(pair[pair.open].span,
                     fmt::format("{} {} without quotes are read as {}", pair[pair.open].text(),
                                 pair[pair.close].text(),
                                 is_terminal ? "terminals" : "brackets of the notation"));
    }
  }

 private:
  using Kind = Mark::Kind;

  /// A bracket that has no partner, or is an alternative by itself, is a terminal.
  void pair_up(std::vector<Mark>& body) {
    std::vector<BracketPair> open;
    for (std::size_t i = 0; i < body.size(); ++i) {
      Mark& mark = body[i];
      if (mark.is(Kind::bar) && !open.empty()) open.back().holds_choice = true;
      if (mark.is(Kind::open) && i + 1 < body.size() && !body[i + 1].is(Kind::bar, Kind::close)) {
        open.push_back({&body, i, i});
      } else if (mark.is(Kind::close) && !open.empty() && !body[i - 1].is(Kind::bar) &&
                 open.back().bracket() == mark.bracket() && !is_empty_pair(body, i)) {
        open.back().close = i;
        pairs_.push_back(open.back());
        open.pop_back();
      } else if (mark.is(Kind::open, Kind::close)) {
        mark.kind = Kind::terminal;
      }
    }
    for (const BracketPair& pair : open) body[pair.open].kind = Kind::terminal;
  }

  static bool is_empty_pair(const std::vector<Mark>& body, std::size_t close) {
    return body[close - 1].text() == std::string(1, body[close].bracket());
  }

  static bool groups(const BracketPair& pair) {
    return pair.holds_choice || is_tight_postfix(*pair.body, pair.close + 1) || is_repeated(pair);
  }

  static bool is_repeated(const BracketPair& pair) {
    return pair.close + 1 < pair.body->size() && pair[pair.close + 1].is(Kind::ellipsis);
  }

  /// As in `[ , x ]`, `[ else x ]`, `[ ALL ]`, `[ x... ]` or `[ sign ] digits`.
  static bool looks_optional(const BracketPair& pair) {
    const std::string first = lower_case(pair[pair.open + 1].text());
    const bool leads = (pair.open == 0 || pair[pair.open - 1].is(Kind::bar)) &&
                       pair.close + 1 < pair.body->size() && pair[pair.close + 1].starts_item();
    return leads || is_capitals(pair[pair.open + 1].text()) ||
           pair[pair.close - 1].is(Kind::ellipsis) || first == "else" ||
           first.find_first_of(",;:=.") == 0;
  }

  /// Nobody repeats what is a list already.
  bool holds_list(const BracketPair& pair) const {
    return pair.close == pair.open + 2 && lists_.contains(pair[pair.open + 1].text());
  }

  Remarks& remarks_;
  std::vector<BracketPair> pairs_;
  std::set<std::string_view> lists_;
};

bool is_arrow(const Mark& mark) {
  return mark.is(Mark::Kind::defines) && mark.text().find_first_of(":=") == std::string::npos;
}

/// A sign that ends every rule is the terminator.
void take_terminators(std::vector<Production>& productions, Remarks& remarks) {
  for (const std::string_view sign : {";", "."}) {
    const auto ends = [&](const Production& production) {
      return !production.body.empty() && production.body.back().text() == sign;
    };
    if (productions.size() < 2 || !std::ranges::all_of(productions, ends)) continue;
    remarks.guess(productions.front().body.back().span,
                  "this ends every rule, so it is read as the terminator");
    for (Production& production : productions) production.body.pop_back();
    return;
  }
}

/// Signs of the notation that could as well be terminals.
void remark_on_doubts(const std::vector<Production>& productions, Remarks& remarks) {
  using Kind = Mark::Kind;
  const bool names_have_angles = std::ranges::any_of(productions, [](const Production& production) {
    return production.name.is(Kind::angle_name);
  });
  for (const Production& production : productions) {
    const std::vector<Mark>& body = production.body;
    for (std::size_t i = 0; i < body.size() && !production.is_prose; ++i) {
      const bool next_is_doubtful =
          i + 1 < body.size() &&
          (body[i + 1].is(Kind::bar) || (body[i + 1].is_tight && body[i + 1].text() == "="));
      if (body[i].is(Kind::angle_name) && !names_have_angles) {
        remarks.guess(body[i].span, "this is read as a name; as terminals, < and > need quotes");
      } else if (body[i].is(Kind::bar) && (body.size() == 1 || next_is_doubtful)) {
        remarks.guess(body[i].span,
                      "this is read as a bar between alternatives; as a terminal it needs quotes");
      }
    }
  }
}

}  // namespace

bool has_bare_terminals(Marks marks) {
  using Kind = Mark::Kind;
  std::size_t quoted = 0;
  std::size_t bare = 0;
  bool is_classic = false;
  for (std::size_t i = 1; i < marks.size(); ++i) {
    const Mark& mark = marks[i];
    const Mark& before = marks[i - 1];
    const bool is_prime = mark.is_tight && before.is(Kind::name) && mark.text().starts_with('\'');
    quoted += mark.is(Kind::literal) && !is_prime ? 1U : 0U;
    is_classic = is_classic || before.is(Kind::angle_name) || is_arrow(mark);
    const bool is_inner = i + 1 < marks.size() && !marks[i + 1].starts_line;
    const bool is_loose = mark.is(Kind::stray, Kind::number, Kind::comma) ||
                          (mark.is(Kind::terminator) && is_inner) ||
                          (mark.is(Kind::postfix, Kind::minus) && !mark.is_tight &&
                           (!before.ends_item() || (is_inner && marks[i + 1].starts_item())));
    bare += is_loose && !mark.starts_line ? 1U : 0U;
  }
  return quoted == 0 ? is_classic || bare > 0 : bare > 2 * quoted;
}

void tell_terminals_from_notation(std::vector<Production>& productions, Remarks& remarks) {
  using Kind = Mark::Kind;
  take_terminators(productions, remarks);
  remark_on_doubts(productions, remarks);
  BracketJudge(productions, remarks).run();
  for (Production& production : productions) {
    std::vector<Mark>& body = production.body;
    for (std::size_t i = 0; i < body.size(); ++i) {
      if (body[i].is(Kind::defines) && body[i].text() != "::=") body[i].kind = Kind::terminal;
      if (production.is_prose || !is_tight_postfix(body, i)) continue;
      body[i].kind = Kind::postfix;
      remarks.guess(body[i].span, "?, * and + that touch an item are read as postfix operators");
    }
  }
}

}  // namespace readback::notation
