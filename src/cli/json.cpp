#include "cli/json.hpp"

#include <iostream>

namespace readback::cli {
namespace {

void add_place(Json& json, const Place& place) {
  json["file"] = place.file.empty() ? Json() : Json(place.file);
  json["line"] = place.line == 0 ? Json() : Json(place.line);
  json["column"] = place.line == 0 ? Json() : Json(place.column);
}

}  // namespace

Json to_json(const std::vector<Note>& notes) {
  Json all = Json::array();
  for (const Note& note : notes)
    add_place(all.emplace_back(Json{{"message", note.message}}), note.place);
  return all;
}

Json to_json(const text::Diagnostics& diagnostics) {
  Json all = Json::array();
  for (const Diagnostic& diagnostic : diagnostics) {
    Json json{{"severity", diagnostic.severity == Severity::error ? "error" : "warning"},
              {"code", diagnostic.code},
              {"message", diagnostic.message}};
    add_place(json, diagnostic.place);
    if (const auto& finding = diagnostic.finding) {
      json["kind"] = finding->kind.empty() ? Json() : Json(finding->kind);
      json["ambiguous"] = or_null(finding->ambiguous);
      json["example"] = or_null(finding->example);
      json["remedy"] = finding->remedy;
    }
    json["notes"] = to_json(diagnostic.notes);
    all.push_back(std::move(json));
  }
  return all;
}

void print_json(const Json& json) {
  std::cout << json.dump(-1, ' ', false, Json::error_handler_t::replace) << '\n';
}

}  // namespace readback::cli
