# The stages in the order of the pipeline. Each may include only those before it, which
# scripts/lint checks against this list.
set(stages support text regular grammar notation cfg transform lr ll scanner tables explain sample emit library inspect convert report)
# A unit of compilation begins at each of these stages, and takes in those up to the next. The stages
# use the same templates, so a unit for each would spend much of its time on what the others did.
set(first_stages support notation cfg explain library inspect)

# What code needs that sees the stages' own headers.
add_library(readback_internals INTERFACE)
target_include_directories(readback_internals INTERFACE . ../include)
target_link_libraries(readback_internals INTERFACE readback_runtime fmt::fmt ICU::uc
                      nlohmann_json::nlohmann_json taocpp::pegtl)

# All stages go into one archive, which users may also link into a shared library of theirs.
add_library(readback_archive STATIC)
add_library(readback::readback ALIAS readback_archive)
set_target_properties(readback_archive PROPERTIES OUTPUT_NAME readback)
target_include_directories(readback_archive PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
target_link_libraries(readback_archive PUBLIC readback_runtime PRIVATE fmt::fmt ICU::uc)
foreach(stage IN LISTS stages)
  if(stage IN_LIST first_stages)
    set(unit readback_${stage})
    add_library(${unit} OBJECT)
    target_link_libraries(${unit} PRIVATE readback_internals)
    set_target_properties(${unit} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_compile_options(${unit} PRIVATE -fno-semantic-interposition)
    target_sources(readback_archive PRIVATE $<TARGET_OBJECTS:${unit}>)
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${stage}/*.cpp")
  target_sources(${unit} PRIVATE ${sources})
  set(${stage}_unit ${unit})
endforeach()

# GCC 12 sees overlaps that are not there in `"text" + string` (its bug 105329).
target_compile_options(${report_unit} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)

# GCC would pass the table driver's state through vector registers, on its critical path.
target_compile_options(${library_unit} PRIVATE -fno-tree-slp-vectorize)

add_library(readback_stages INTERFACE)
target_link_libraries(readback_stages INTERFACE readback_archive readback_internals)

file(GLOB runtime_headers CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/runtime/readback/runtime/*.hpp")
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" -DOUTPUT=embedded.cpp
          -P "${PROJECT_SOURCE_DIR}/cmake/embed.cmake"
  DEPENDS ${runtime_headers} emit/reserved_names.txt "${PROJECT_SOURCE_DIR}/cmake/embed.cmake"
  VERBATIM)
target_sources(${emit_unit} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp")
set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp"
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB assets CONFIGURE_DEPENDS report/assets/*)
add_custom_command(
  OUTPUT report/embedded.cpp
  COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/report/assets"
          -DOUTPUT=report/embedded.cpp -P "${PROJECT_SOURCE_DIR}/cmake/embed_assets.cmake"
  DEPENDS ${assets} "${PROJECT_SOURCE_DIR}/cmake/embed_assets.cmake"
  VERBATIM)
target_sources(${report_unit} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/report/embedded.cpp")
set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/report/embedded.cpp"
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(readback ${sources})
add_executable(readback::program ALIAS readback)
target_link_libraries(readback PRIVATE readback_stages CLI11::CLI11 Threads::Threads)
target_compile_definitions(readback PRIVATE READBACK_VERSION="${PROJECT_VERSION}")
set_target_properties(readback PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
# Nothing here is hot, and optimising CLI11 takes longer than all the stages.
target_compile_options(readback PRIVATE $<$<CONFIG:Release>:-O1>)
