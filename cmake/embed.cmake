# Writes OUTPUT, the source that defines what src/emit/embedded.hpp declares, from the tree at ROOT.
file(GLOB headers "${ROOT}/runtime/readback/runtime/*.hpp")
set(entries "")
foreach(header IN LISTS headers)
  get_filename_component(name "${header}" NAME)
  file(READ "${header}" content)
  string(APPEND entries "      {\"${name}\", R\"embedded(${content})embedded\"},\n")
endforeach()
file(READ "${ROOT}/src/emit/reserved_names.txt" reserved)

file(WRITE "${OUTPUT}" "#include \"emit/embedded.hpp\"

namespace readback::emit {

std::span<const EmbeddedFile> runtime_files() {
  static constexpr EmbeddedFile kFiles[] = {
${entries}  };
  return kFiles;
}

std::string_view reserved_names() { return R\"embedded(${reserved})embedded\"; }

}  // namespace readback::emit
")
