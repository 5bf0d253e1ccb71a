#pragma once

#include <string_view>

namespace readback::report {

/// A file of src/report/assets, as the build has embedded it.
std::string_view asset(std::string_view name);

}  // namespace readback::report
