// A repair in words.
#ifndef READBACK_RUNTIME_REPAIR_REPORT_HPP
#define READBACK_RUNTIME_REPAIR_REPORT_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "compiler.hpp"
#include "diagnose.hpp"
#include "token_list.hpp"

namespace readback::runtime::detail {

/// Reads like `missing "end"`, `skipped ")"` or `missing "=" in place of ":"`.
READBACK_COLD inline std::string in_words(const Syntax& syntax, TokenList& tokens,
                                          const Edit& edit) {
  constexpr std::size_t kMostNames = 8;
  std::string out = edit.inserted.empty() ? "" : "missing";
  for (std::size_t i = 0; i < std::min(edit.inserted.size(), kMostNames); ++i) {
    append_visibly(out += ' ', syntax.symbols[edit.inserted[i]].name);
  }
  if (edit.inserted.size() > kMostNames) {
    out.append(" and ").append(std::to_string(edit.inserted.size() - kMostNames)).append(" more");
  }
  if (edit.deleted == 0) return out;
  const auto [begin, end] = tokens.deleted_by(edit);
  const std::uint32_t kind = tokens[edit.position].kind;
  if (begin == end && kind >= syntax.token_count) return out;  // as for a wrong indentation
  out += out.empty() ? "skipped " : " in place of ";
  if (begin < end) return out + quoted(tokens.text().substr(begin, end - begin));
  append_visibly(out, syntax.symbols[kind].name);
  return out;
}

/// Adds the repair to the error at `position`. An edit at another place gets a note there.
READBACK_COLD inline void tell_repair(const Syntax& syntax, TokenList& tokens, const Repair& repair,
                                      std::size_t position, bool panics, Error& error) {
  for (const Edit& edit : repair) {
    const std::string words = in_words(syntax, tokens, edit);
    if (words.empty()) continue;
    error.message.append(panics ? "; in panic mode, " : "; ").append(words);
    if (edit.position == position) continue;
    error.message += edit.position < position ? " earlier" : " further on";
    const InputToken token = tokens[edit.position];
    error.notes.push_back(
        {{token.begin, token.end}, 1, 1, words + (edit.deleted == 0 ? " before this" : " here")});
  }
}

/// Null for a first child, whose first leaf also starts a larger subtree.
inline const RawNode* previous_sibling(const RawNode* node) {
  const RawNode* const start = subtree_start(node);
  return start - start->link == node ? start - 1 : nullptr;
}

/// Points at what the missing tokens would close: their brackets' partners, or the rules they end.
READBACK_COLD inline void note_openers(const TreeData& tree, std::span<const std::uint32_t> missing,
                                       Error& error) {
  constexpr std::size_t kMostNotes = 4;
  constexpr std::string_view kOpeners = "([{";
  const auto symbol = [&](const RawNode* node) -> const SymbolInfo& {
    return tree.syntax->symbols[tree.syntax->label_symbols[node->tag & tree.syntax->label_mask]];
  };
  const auto bracket = [&](const RawNode* node, std::string_view brackets) {
    const SymbolInfo& found = symbol(node);
    return found.form == Form::literal && found.name.size() == 3 ? brackets.find(found.name[1])
                                                                 : kNoMatch;
  };
  for (const std::uint32_t index : missing.first(std::min(missing.size(), kMostNotes))) {
    const RawNode* const closer = tree.nodes.data() + index;
    const std::size_t pair = bracket(closer, ")]}");
    const RawNode* opener = pair == kNoMatch ? nullptr : previous_sibling(closer);
    while (opener != nullptr && bracket(opener, kOpeners) != pair)
      opener = previous_sibling(opener);
    // In post-order a last child is followed by its parent, and any other by a leaf.
    const RawNode* const parent = closer + 1;
    const RawNode* const first = subtree_start(parent);
    std::string message;
    append_visibly(message, symbol(closer).name);
    if (opener != nullptr && opener->begin < opener->end) {
      message += " would close this";
    } else if (parent->link > 0 && symbol(closer).form == Form::literal &&
               first->begin < first->end) {
      append_visibly(message += " would close the ", symbol(parent).name);
      message += " that starts here";
      opener = first;
    } else {
      continue;
    }
    error.notes.push_back({{opener->begin, opener->end}, 1, 1, std::move(message)});
  }
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_REPAIR_REPORT_HPP
