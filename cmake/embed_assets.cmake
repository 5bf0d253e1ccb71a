# Writes OUTPUT, the source that defines what src/report/assets.hpp declares, from the files in FOLDER.
file(GLOB assets "${FOLDER}/*")
set(cases "")
foreach(asset IN LISTS assets)
  get_filename_component(name "${asset}" NAME)
  file(READ "${asset}" content)
  string(APPEND cases "  if (name == \"${name}\") return R\"embedded(${content})embedded\";\n")
endforeach()

file(WRITE "${OUTPUT}" "#include \"report/assets.hpp\"

std::string_view readback::report::asset(std::string_view name) {
${cases}  return {};
}
")
