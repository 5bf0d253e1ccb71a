// Which of the textbook's classes a grammar is in.
//
// A class is defined on the canonical machine. The reduced one has the same conflicts for LR(k) and
// SLR(1), so there it answers if the canonical one is too large. Not so for LALR and ILALR, where
// merging states merges lookahead.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "inspect/views.hpp"
#include "ll/table.hpp"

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

Membership membership_of(bool has_conflicts, bool has_contests) {
  if (has_conflicts) return Membership::no;
  return has_contests ? Membership::with_directives : Membership::yes;
}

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
  std::set<std::string> conflicts;
  std::string limit;  ///< what ended it early
};

class Classifier {
 public:
  Classifier(const Subject& subject, cfg::RightParts right_parts)
      : author_(subject.author),
        right_parts_(right_parts),
        grammar_(cfg::represent(author_, right_parts)),
        budget_(subject.settings.budget),

        is_ambiguous_(std::ranges::count(subject.analysis.diagnostics, "ambiguous-right-part",
                                         &Diagnostic::code) > 0) {}

  Table run() && {
    add_ll();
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
        trial.conflicts.emplace(lr::conflict_kind(grammar_, contest.rivals));
      }
      trial.membership =
          membership_of(!trial.conflicts.empty(), !parser.decisions.contests.empty());
    } catch (const LimitExceeded& exceeded) {
      trial.limit = exceeded.what();
    } catch (const text::Failure& failure) {
      trial.limit = failure.what();
    }
    return trial;
  }

  void add_ll() {
    Trial trial;
    Fact entries{"-", {}};
    try {
      const ll::Table table = ll::predict(author_, ll::represent(author_, right_parts_), budget_);
      entries = number_fact(table.entry_count());
      trial.membership = membership_of(table.has_conflicts(), table.has_double_entries());
      if (table.has_conflicts()) trial.conflicts.insert("double entry");
    } catch (const LimitExceeded& exceeded) {
      trial.limit = exceeded.what();
    }
    add_row("LL(1)", trial, {entries, {}, {}}, trial.limit);
  }

  void add_lr(const LrClass& lr_class) {
    const bool is_costly = lr_class.k > 1;
    Budget for_size = budget_;
    if (is_costly) for_size.max_states /= kShareForSize;
    const Trial reduced =
        attempt(lr_class, lr::MachineKind::reduced, is_implied_ ? for_size : budget_);
    // The canonical machine is never the smaller one.
    const Trial canonical =
        reduced.limit.empty() ? attempt(lr_class, lr::MachineKind::canonical, for_size) : reduced;

    const bool reduced_answers = lr_class.method == lr::Method::lr ||
                                 lr_class.method == lr::Method::slr ||
                                 reduced.membership == Membership::yes;
    Trial verdict = !canonical.limit.empty() && reduced_answers ? reduced : canonical;
    if (is_implied_) verdict.membership = Membership::yes;
    is_implied_ = verdict.membership == Membership::yes;

    std::string remark = canonical.limit;
    if (!remark.empty() && is_costly && verdict.membership != Membership::unknown) {
      remark = "not built for its size alone";
    }
    if (reduced.membership == Membership::no && !reduced_answers && remark.empty() &&
        verdict.membership != Membership::no) {
      remark = "the reduced machine has conflicts";
    }
    add_row(lr_class.name, verdict, {Fact(), canonical.states, reduced.states}, remark);
  }

  void add_row(const char* name, const Trial& verdict, const std::array<Fact, 3>& sizes,
               std::string remark) {
    if (is_ambiguous_) remark = "a right part is ambiguous";
    std::vector<Fact> conflicts;
    conflicts.reserve(verdict.conflicts.size());
    for (const std::string& kind : verdict.conflicts) conflicts.push_back(word_fact(kind));
    table_.add_row({word_fact(name),
                    membership_fact(is_ambiguous_ ? Membership::no : verdict.membership), sizes[0],
                    sizes[1], sizes[2], list_fact(std::move(conflicts), ", "),
                    remark.empty() ? Fact() : word_fact(remark)});
  }

  const grammar::Grammar& author_;
  cfg::RightParts right_parts_;
  cfg::Grammar grammar_;
  const Budget& budget_;
  bool is_ambiguous_;
  bool is_implied_ = false;  // by a smaller class
  Table table_{"classes",
               {"class", "member", "entries", "canonical", "reduced", "conflicts", "remark"}};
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

View classes_view(Subject& subject) {
  const cfg::RightParts how = subject.analysis.right_parts;
  return {{fmt::format("Classes, with the size of each table or machine (--right-parts {})",
                       option_word(how)),
           {{"right_parts", option_word(how)}}},
          {Classifier(subject, how).run()},
          {}};
}

}  // namespace readback::inspect
