#include "cfg/words.hpp"

#include <algorithm>

namespace readback::cfg {

Words::Words(std::uint32_t token_count, std::uint32_t k, std::size_t max_states)
    : k_(k), empty_(token_count), most_joins_(max_states * limits::kJoinsPerState) {
  for (const Symbol token : IdRange<Symbol>(0, token_count)) nodes_.push_back({empty_, token, 1});
  nodes_.push_back({empty_, Symbol(), 0});
}

Word Words::prefix(Word word, std::uint32_t count) const {
  while (length(word) > count) word = nodes_[word].before;
  return word;
}

std::vector<Symbol> Words::tokens(Word word) const {
  std::vector<Symbol> result;
  for (; word != empty_; word = nodes_[word].before) result.push_back(nodes_[word].last);
  std::ranges::reverse(result);
  return result;
}

Word Words::extend(Word word, Symbol token) {
  if (word == empty_) return token;
  const auto [entry, is_new] = longer_.try_emplace({word, token}, size32(nodes_));
  if (is_new) {
    nodes_.push_back({word, token, length(word) + 1});
    enforce_limit(nodes_.size(), limits::kLookaheadWords, "different strings of lookahead");
  }
  return entry->second;
}

Word Words::append(Word word, Word more) {
  if (more == empty_) return word;
  const Node node = nodes_[more];
  return extend(append(word, node.before), node.last);
}

BitSet Words::concatenate(const BitSet& left, const BitSet& right) {
  if (right.empty()) return {};
  BitSet result = left;
  if (left.contains(empty_)) {
    result.erase(empty_);
    result.insert_all(right);
  }
  if (k_ == 1) return result;

  std::vector<BitSet> cut(k_);  // `right` cut to each length, as needed
  BitSet longer;
  for (const Word word : left) {
    ++joins_;
    if (word == empty_ || is_complete(word)) continue;
    const std::uint32_t room = k_ - length(word);
    if (cut[room].empty()) {
      for (const Word more : right) cut[room].insert(prefix(more, room));
      joins_ += right.size();
    }
    for (const Word more : cut[room]) {
      longer.insert(append(word, more));
      ++joins_;
    }
    enforce_limit(joins_, most_joins_, "steps to join lookahead; --max-states raises it");
    if (!left.contains(empty_) || !right.contains(word)) result.erase(word);
  }
  result.insert_all(longer);
  return result;
}

}  // namespace readback::cfg
