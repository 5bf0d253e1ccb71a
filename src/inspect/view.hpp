// What `inspect` shows, as data. A view is made of tables and diagrams, whose parts are facts. The
// three formats are renderings of that, and know nothing of grammars.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

namespace readback::inspect {

using Json = nlohmann::ordered_json;

/// One thing, as people read it and as programs do. The text is one line, safe on a terminal.
struct Fact {
  std::string text;
  Json data;
};

Fact word_fact(const std::string& word);
Fact number_fact(std::size_t number);
/// The texts with `separator` between them, and an array of the data.
Fact list_fact(std::vector<Fact> facts, const char* separator);

/// In JSON a row is an object, with a key for each column. The columns of a group are an object
/// within that, and have a key only where they have a cell.
struct Table {
  struct Column {
    Fact name;
    std::string group;
  };
  using Row = std::map<std::uint32_t, Fact>;

  /// Starts with columns that are in no group.
  Table(std::string json_key, const std::vector<std::string>& column_names);

  /// Returns its index. The columns of a group must be neighbours.
  std::uint32_t add_column(Fact name, std::string group);
  /// The cells are those of the first columns.
  Row& add_row(std::vector<Fact> cells);

  std::string key;
  std::string caption;  ///< stands above it in text
  std::vector<Column> columns;
  std::vector<Row> rows;
};

struct Diagram {
  struct Move {
    Fact label;  ///< its data is an object
    Fact to;     ///< the name of a state, which may be one that is left out
  };
  struct State {
    Fact name;  ///< unique in the view
    bool start = false;
    bool final = false;
    bool conflict = false;
    std::vector<std::pair<std::string, Fact>> notes;  ///< each with the key of its list in JSON
    std::vector<Move> moves;
  };

  Fact name;
  std::vector<State> states;
};

struct View {
  Fact heading{"", Json::object()};  ///< its data is an object, which the rest is added to
  std::vector<Table> tables;
  std::vector<Diagram> diagrams;
};

std::string to_text(const View& view);
std::string to_json(const View& view);
/// The diagrams, for Graphviz.
std::string to_dot(const View& view);

}  // namespace readback::inspect
