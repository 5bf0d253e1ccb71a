#include "inspect/view.hpp"

#include "support/id.hpp"
#include "text/words.hpp"

namespace readback::inspect {
namespace {

Json rows_as_json(const Table& table) {
  Json blank = Json::object();
  for (const auto& [name, group] : table.columns) {
    blank[group.empty() ? name.text : group] = group.empty() ? Json() : Json::object();
  }
  Json rows = Json::array();
  for (const Table::Row& row : table.rows) {
    Json& object = rows.emplace_back(blank);
    for (const auto& [index, cell] : row) {
      const auto& [name, group] = table.columns[index];
      if (group.empty()) {
        object[name.text] = cell.data;
      } else {
        // A group can have very many keys. They are distinct, so none has to be looked for.
        object[group].get_ref<Json::object_t&>().emplace_back(name.data.get<std::string>(),
                                                              cell.data);
      }
    }
  }
  return rows;
}

Json states_as_json(const Diagram& diagram) {
  Json states = Json::array();
  for (const Diagram::State& state : diagram.states) {
    Json& object = states.emplace_back(
        Json{{"name", state.name.data}, {"start", state.start}, {"final", state.final}});
    if (state.conflict) object["conflict"] = true;
    for (const auto& [key, note] : state.notes) object[key].push_back(note.data);
    Json& moves = object["moves"] = Json::array();
    for (const auto& [label, to] : state.moves) moves.emplace_back(label.data)["to"] = to.data;
  }
  return states;
}

}  // namespace

Fact word_fact(const std::string& word) { return {text::visible(word), word}; }

Fact number_fact(std::size_t number) { return {std::to_string(number), number}; }

Fact list_fact(std::vector<Fact> facts, const char* separator) {
  Fact list{"", Json::array()};
  for (Fact& fact : facts) {
    list.text.append(list.data.empty() ? "" : separator).append(fact.text);
    list.data.push_back(std::move(fact.data));
  }
  return list;
}

Table::Table(std::string json_key, const std::vector<std::string>& column_names)
    : key(std::move(json_key)) {
  for (const std::string& name : column_names) add_column(word_fact(name), "");
}

std::uint32_t Table::add_column(Fact name, std::string group) {
  columns.push_back({std::move(name), std::move(group)});
  return size32(columns) - 1;
}

Table::Row& Table::add_row(std::vector<Fact> cells) {
  Row& row = rows.emplace_back();
  for (const std::uint32_t index : indices(cells)) row[index] = std::move(cells[index]);
  return row;
}

std::string to_json(const View& view) {
  Json json = view.heading.data;
  for (const Table& table : view.tables) json[table.key] = rows_as_json(table);
  for (const Diagram& diagram : view.diagrams) {
    json["automata"].push_back({{"name", diagram.name.data}, {"states", states_as_json(diagram)}});
  }
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace readback::inspect
