#include "readback/library/regex.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "library/regex_subject.hpp"
#include "readback/runtime/utf8.hpp"
#include "regular/alphabet.hpp"
#include "regular/equivalent.hpp"
#include "regular/growth.hpp"
#include "regular/normal_form.hpp"
#include "regular/star_normal_form.hpp"
#include "text/files.hpp"
#include "text/report.hpp"

namespace readback {
namespace library {
namespace {

class RegexCheck {
 public:
  RegexCheck(text::Span source, const RegexOptions& options)
      : source_(source),
        options_(options),
        subject_(source, options),
        alphabet_(subject_.expression()),
        encoded_(alphabet_.encoded(subject_.expression())),
        unrolled_(regular::unrolled(encoded_)),
        graph_(regular::all_readings(unrolled_)) {}

  void report_to(RegexReport& report) && {
    check_normal_forms();
    check_determinism();
    if (const auto paths = regular::two_readings(graph_)) {
      verdict_.strongly_unambiguous = false;
      verdict_.weakly_unambiguous =
          verdict_.deterministic ||
          (paths->same_positions && !regular::two_position_sequences(graph_));
      Diagnostic ambiguity = explain_witness(*paths);
      check_growth(ambiguity.notes);
      offer_equivalent();
      diagnostics_.insert(diagnostics_.begin(), std::move(ambiguity));
    }
    report.verdict = std::move(verdict_);
    report.diagnostics = std::move(diagnostics_);
  }

 private:
  void check_normal_forms() {
    verdict_.epsilon_normal_form = regular::epsilon_normal_form_violation(unrolled_) == nullptr;
    const regular::StarNormalForm normal = regular::star_normal_form(subject_.expression());
    verdict_.star_normal_form = normal.was_normal;
    verdict_.star_normal_pattern =
        normal.was_normal ? std::string(source_.text()) : subject_.written(normal.expression);
  }

  /// Only XML forbids a model that is not deterministic, so only there is it worth a warning.
  void check_determinism() {
    const auto competition = regular::competing_positions(graph_);
    verdict_.deterministic = !competition;
    if (!competition || !options_.xml) return;
    const text::Span one = competition->one->span;
    const text::Span other = competition->other->span;
    diagnostics_.push_back(text::warning(
        one, "nondeterministic",
        fmt::format("the model is not deterministic: without looking ahead, {} can be this one",
                    quoted({competition->letter})),
        {text::note(other, one == other ? "or the same in another iteration" : "or this one")}));
  }

  Diagnostic explain_witness(const regular::TwoPaths& paths) {
    const std::vector<regular::Letter> word = alphabet_.example(paths.word);
    const auto [whole, one, other] = regular::divergence(unrolled_, paths);
    verdict_.witness = subject_.spelled(word);
    verdict_.readings = {subject_.reading(word, whole, one), subject_.reading(word, whole, other)};
    const text::Span culprit = whole.part->kind == regular::Expression::Kind::sequence
                                   ? text::cover(one.front().part->span, one.back().part->span)
                                   : whole.part->span;
    return text::error(
        culprit, "ambiguous",
        (word.empty() ? "the empty word" : subject_.quoted(word)) + " can be read in two ways",
        {text::note("as " + verdict_.readings[0]), text::note("or " + verdict_.readings[1])});
  }

  void check_growth(std::vector<Note>& notes) {
    const auto growth = regular::unbounded_growth(unrolled_);
    if (!growth) {
      // In ε-normal form no iteration is left uncounted, so the witness's two readings both count.
      if (verdict_.epsilon_normal_form ||
          regular::two_readings(regular::advancing_readings(unrolled_))) {
        verdict_.growth = RegexGrowth::finite;
      }
      return;
    }
    const auto& [prefix, repeat, suffix] = growth->pump;
    verdict_.growth = growth->degree == 0 ? RegexGrowth::exponential : RegexGrowth::polynomial;
    verdict_.degree = growth->degree;
    verdict_.pump = {spelled(prefix), spelled(repeat), spelled(suffix)};
    const text::Span first = growth->loops.front()->span;
    const text::Span last = growth->loops.back()->span;
    const std::string_view effect = growth->degree == 0 ? "at least doubles the readings of"
                                    : first == last     ? "can go to more than one copy of"
                                                        : "can go to";
    notes.push_back(text::note(
        first, fmt::format("each further {} {} this repetition", quoted(repeat), effect)));
    if (first != last) notes.push_back(text::note(last, "or to this one"));
  }

  /// A class that is cut out of a Unicode property can be very long to write.
  void offer_equivalent() {
    const auto equivalent = regular::unambiguous_equivalent(encoded_);
    if (!equivalent) return;
    std::string written = subject_.written(alphabet_.decoded(*equivalent));
    if (written.size() <= 5 * source_.text().size() + 200) verdict_.equivalent = std::move(written);
  }

  std::string spelled(const std::vector<regular::Letter>& classes) const {
    return subject_.spelled(alphabet_.example(classes));
  }
  std::string quoted(const std::vector<regular::Letter>& classes) const {
    return subject_.quoted(alphabet_.example(classes));
  }

  text::Span source_;
  RegexOptions options_;
  RegexSubject subject_;
  regular::Alphabet alphabet_;
  regular::Expression encoded_;
  regular::Expression unrolled_;
  regular::ReadingGraph graph_;
  RegexVerdict verdict_;
  text::Diagnostics diagnostics_;
};

RegexReport regex_report(text::Span source, std::uint32_t line, const RegexOptions& options) {
  RegexReport report{std::string(source.text()), line, {}, {}};
  try {
    const auto valid = static_cast<std::uint32_t>(runtime::detail::valid_length(source.text()));
    if (valid < source.text().size()) {
      text::fail({source.source, source.begin + valid, source.begin + valid + 1}, "encoding",
                 fmt::format("byte 0x{:02X} is not UTF-8; patterns must be in UTF-8",
                             static_cast<unsigned char>(source.text()[valid])));
    }
    text::blame(source, [&] {
      enforce_limit(source.text().size(), limits::kExpressionNodes, "bytes in a pattern");
      RegexCheck(source, options).report_to(report);
    });
  } catch (const text::Failure& failure) {
    report.diagnostics = {failure.diagnostic()};
  }
  return report;
}

}  // namespace
}  // namespace library

RegexReport check_regex(std::string_view pattern, const RegexOptions& options) {
  const text::Source source("<pattern>", std::string(pattern));
  return library::regex_report(source.all(), 1, options);
}

void check_regex_lines(std::string file_name, std::string content, const RegexOptions& options,
                       const std::function<void(const RegexReport&)>& receive) {
  text::Diagnostics warnings;
  try {
    content = text::text_of(file_name, std::move(content), warnings);
  } catch (const text::Failure& failure) {
    return receive({"", 0, {}, {failure.diagnostic()}});
  }
  const text::Source source(std::move(file_name), std::move(content));
  const std::string_view all = source.text();
  for (std::uint32_t begin = 0, line = 1; begin < all.size(); ++line) {
    const auto end = static_cast<std::uint32_t>(std::min(all.find('\n', begin), all.size()));
    const text::Span span{&source, std::exchange(begin, end + 1), end};
    if (span.text().find_first_not_of(" \t") == std::string_view::npos) continue;
    RegexReport report = library::regex_report(span, line, options);
    for (const Diagnostic& warning : warnings) {
      if (warning.place.line == line) report.diagnostics.push_back(warning);
    }
    receive(report);
  }
}

}  // namespace readback
