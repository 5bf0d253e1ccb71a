// JSON output.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "text/report.hpp"

namespace readback::cli {

using Json = nlohmann::ordered_json;

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

Json to_json(const std::vector<Note>& notes);
Json to_json(const text::Diagnostics& diagnostics);

/// Prints one line to standard output.
void print_json(const Json& json);

}  // namespace readback::cli
