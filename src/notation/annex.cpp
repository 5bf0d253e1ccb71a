#include "notation/annex.hpp"

#include <algorithm>
#include <array>

namespace readback::notation {
namespace {

struct CommentForm {
  Notation notation;
  std::string_view head;
  std::string_view margin;  ///< of each further line
  std::string_view closer;  ///< none if each line is a comment
  std::string_view marks;   ///< the pairs of characters that must not meet inside
};

constexpr std::array<CommentForm, 4> kCommentForms{{
    {Notation::iso, "(* %notation iso", "  ", "*)", "(**)"},
    {Notation::w3c, "/* %notation w3c", "  ", "*/", "*/"},
    {Notation::abnf, "; %notation abnf", ";", "", ""},
    {Notation::yacc, "// %notation yacc", "//", "", ""},
}};

/// Whether `next` would end one of the form's marks, but for any backslashes in between.
/// Such a place gets one more backslash in the comment.
bool completes_mark(const CommentForm& form, std::string_view before, char next) {
  for (std::size_t i = 0; i < form.marks.size(); i += 2) {
    if (next != form.marks[i + 1]) continue;
    const std::size_t last = before.find_last_not_of('\\');
    if (last != std::string_view::npos && before[last] == form.marks[i]) return true;
  }
  return false;
}

bool ends_line(char c) { return c == '\n' || c == '\r'; }

void add_block(const CommentForm& form, std::string_view rest, std::string& out) {
  for (const char c : rest.substr(0, rest.find(form.closer))) {
    if (out.back() == '\\' && completes_mark(form, out, c)) out.pop_back();
    out += c;
  }
}

void add_lines(const CommentForm& form, std::string_view rest, std::string& out) {
  while (true) {
    const std::size_t next = rest.find_first_not_of("\r\n", rest.find_first_of("\r\n"));
    out += rest.substr(0, next);
    if (next == std::string_view::npos || !rest.substr(next).starts_with(form.margin)) return;
    out.append(form.margin.size(), ' ');
    rest.remove_prefix(next + form.margin.size());
  }
}

}  // namespace

std::optional<Annex> find_annex(std::string_view file) {
  for (const CommentForm& form : kCommentForms) {
    const std::size_t at = file.rfind(form.head);
    if (at == std::string_view::npos || (at > 0 && !ends_line(file[at - 1]))) continue;
    const std::size_t end = at + form.head.size();
    Annex annex{form.notation, std::string(file.substr(0, end))};
    std::ranges::replace_if(
        annex.directives, [](char c) { return !ends_line(c); }, ' ');
    (form.closer.empty() ? add_lines : add_block)(form, file.substr(end), annex.directives);
    return annex;
  }
  return std::nullopt;
}

std::string write_annex(Notation notation, std::string_view directives) {
  const CommentForm& form = *std::ranges::find(kCommentForms, notation, &CommentForm::notation);
  std::string out = std::string(form.head) + '\n';
  for (const char c : directives) {
    if (out.back() == '\n') out.append(form.margin).append(c == '\n' ? "" : " ");
    if (completes_mark(form, out, c)) out += '\\';
    out += c;
  }
  return form.closer.empty() ? out : out.append(form.closer) + '\n';
}

}  // namespace readback::notation
