// Which of the textbook's classes a grammar is in.
//
// A class is defined on the canonical machine. The reduced one has the same conflicts for LR(k) and
// SLR(1), so there it answers if the canonical one is too large. Not so for LALR and ILALR, where
// merging states merges lookahead.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "inspect/views.hpp"

namespace readback::inspect {
namespace {

struct LrClass {
  const char* name;
  lr::Method method;
  std::uint32_t k;
};

/// Each lies within the next.
constexpr LrClass kLrClasses[] = {
    {"LR(0)", lr::Method::lr, 0},     {"SLR(1)", lr::Method::slr, 1},
    {"LALR(1)", lr::Method::lalr, 1}, {"ILALR(1)", lr::Method::ilalr, 1},
    {"LR(1)", lr::Method::lr, 1},     {"LR(2)", lr::Method::lr, 2}};

/// An LR(2) machine that is built only for its size gets this fraction of the budget.
constexpr std::size_t kShareForSize = 50;

enum class Membership : std::uint8_t { unknown, no, with_directives, yes };

Fact membership_fact(Membership membership) {
  switch (membership) {
    case Membership::no: return word_fact("no");
    case Membership::with_directives: return word_fact("with directives");
    case Membership::yes: return word_fact("yes");
    default: return word_fact("unknown");
  }
}

/// What came of one construction.
struct Trial {
  Membership membership = Membership::unknown;
  Fact states{"-", {}};
  std::set<std::string_view> conflicts;
  std::string limit;
};

class Classifier {
 public:
  Classifier(const Subject& subject, cfg::RightParts right_parts)
      : author_(subject.author),
        grammar_(cfg::represent(author_, right_parts)),
        budget_(subject.settings.budget),
        // A Glushkov automaton can hide that from every construction.
        is_ambiguous_(std::ranges::count(subject.analysis.diagnostics, "ambiguous-right-part",
                                         &Diagnostic::code) > 0) {}

  Table run() && {
    for (const LrClass& each : kLrClasses) add_lr(each);
    return std::move(table_);
  }

 private:
  Trial attempt(const LrClass& lr_class, lr::MachineKind machine, const Budget& budget) const {
    Trial trial;
    try {
      const lr::Parser parser =
          lr::construct(author_, grammar_, {lr_class.method, lr_class.k, machine}, budget);
      trial.states = number_fact(parser.machine.state_count());
      for (const lr::Contest& contest : parser.decisions.contests) {
        if (!contest.settlement.is_conflict()) continue;
        trial.conflicts.insert(lr::conflict_kind(grammar_, contest.rivals));
      }
      trial.membership = !trial.conflicts.empty()            ? Membership::no
                         : parser.decisions.contests.empty() ? Membership::yes
                                                             : Membership::with_directives;
    } catch (const LimitExceeded& exceeded) {
      trial.limit = exceeded.what();
    }
    return trial;
  }

  void add_lr(const LrClass& lr_class) {
    const bool is_for_size = is_implied_ && lr_class.k > 1;
    Budget budget = budget_;
    if (is_for_size) budget.max_states /= kShareForSize;
    const Trial reduced = attempt(lr_class, lr::MachineKind::reduced, budget);
    // The canonical machine is never the smaller one.
    const Trial canonical =
        reduced.limit.empty() ? attempt(lr_class, lr::MachineKind::canonical, budget) : reduced;

    const bool reduced_is_exact =
        lr_class.method == lr::Method::lr || lr_class.method == lr::Method::slr;
    const bool reduced_answers = reduced_is_exact || reduced.membership == Membership::yes;
    const Trial& judge = !canonical.limit.empty() && reduced_answers ? reduced : canonical;
    const Membership membership = is_implied_ ? Membership::yes : judge.membership;
    is_implied_ = membership == Membership::yes;

    std::string remark;
    if (!canonical.limit.empty()) {
      remark = is_for_size ? "follows from LR(1)" : canonical.limit;
    } else if (reduced.membership == Membership::no && canonical.membership != Membership::no) {
      remark = "the reduced machine has conflicts";
    }
    add_row(lr_class.name, membership, judge.conflicts, {canonical.states, reduced.states}, remark);
  }

  void add_row(const char* name, Membership membership, const std::set<std::string_view>& kinds,
               const std::pair<Fact, Fact>& states, std::string remark) {
    if (is_ambiguous_) {
      membership = Membership::no;
      remark = "a right part is ambiguous";
    }
    std::vector<Fact> conflicts;
    conflicts.reserve(kinds.size());
    for (const std::string_view kind : kinds) conflicts.push_back(word_fact(std::string(kind)));
    table_.add_row({word_fact(name), membership_fact(membership), states.first, states.second,
                    list_fact(std::move(conflicts), ", "),
                    remark.empty() ? Fact() : word_fact(remark)});
  }

  const grammar::Grammar& author_;
  cfg::Grammar grammar_;
  const Budget& budget_;
  bool is_ambiguous_;
  bool is_implied_ = false;  // by a smaller class
  Table table_{"classes", {"class", "member", "canonical", "reduced", "conflicts", "remark"}};
};

const char* option_word(cfg::RightParts right_parts) {
  switch (right_parts) {
    case cfg::RightParts::enfa: return "enfa";
    case cfg::RightParts::dfa: return "dfa";
    case cfg::RightParts::plain: return "plain";
    default: return "glushkov";
  }
}

}  // namespace

View classes_view(Subject& subject, bool plain_if_bnf) {
  const bool is_plain =
      plain_if_bnf && std::ranges::all_of(subject.author.rules, [](const grammar::Rule& rule) {
        return cfg::is_bnf(rule) && !rule.flat;
      });
  const cfg::RightParts how = is_plain ? cfg::RightParts::plain : subject.analysis.right_parts;
  return {{fmt::format("Classes and the states of their machines, with --right-parts {}",
                       option_word(how)),
           {{"right_parts", option_word(how)}}},
          {Classifier(subject, how).run()},
          {}};
}

}  // namespace readback::inspect
