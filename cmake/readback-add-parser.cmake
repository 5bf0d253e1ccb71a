# readback_add_parser(TARGET GRAMMAR file [NAME name] [IMPORT_DIRS folder...] [OPTIONS option...])
#
# Generates the grammar's parser and compiles it into TARGET, which becomes a static library if
# there is no such target yet. The parser is generated again when the grammar or anything that it
# imports changes. OPTIONS go to `readback generate`.
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

# The program that READBACK_EXECUTABLE names, if that is a bare name and on the path.
function(_readback_on_path result)
  if(READBACK_EXECUTABLE MATCHES "^[^/\\]+$" AND NOT TARGET "${READBACK_EXECUTABLE}")
    find_program(_readback_found "${READBACK_EXECUTABLE}" NO_CACHE NO_CMAKE_FIND_ROOT_PATH)
  endif()
  set(${result} "${_readback_found}" PARENT_SCOPE)
endfunction()

# This puts the working directory before a relative path that was given on the command line.
_readback_on_path(_readback_program)
if(NOT _readback_program)
  set(READBACK_EXECUTABLE "" CACHE FILEPATH "Another readback to generate with, as when cross-compiling")
endif()
unset(_readback_program)

function(readback_add_parser target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "GRAMMAR;NAME" "IMPORT_DIRS;OPTIONS")
  list(REMOVE_ITEM arg_KEYWORDS_MISSING_VALUES IMPORT_DIRS OPTIONS)
  if(NOT DEFINED arg_GRAMMAR OR DEFINED arg_UNPARSED_ARGUMENTS OR arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "Usage: readback_add_parser(TARGET GRAMMAR file [NAME name] "
                        "[IMPORT_DIRS folder...] [OPTIONS option...])")
  endif()
  cmake_path(ABSOLUTE_PATH arg_GRAMMAR NORMALIZE OUTPUT_VARIABLE grammar)

  if(DEFINED arg_NAME)
    set(name "${arg_NAME}")
  else() # as `readback generate` would choose it
    cmake_path(GET grammar STEM LAST_ONLY name)
    string(REGEX REPLACE "[^A-Za-z0-9]+" "_" name "${name}")
    string(REGEX REPLACE "^_" "" name "${name}")
    if(name STREQUAL "")
      set(name grammar)
    elseif(name MATCHES "^[0-9]")
      set(name "grammar_${name}")
    endif()
  endif()

  set(options ${arg_OPTIONS})
  foreach(imports IN LISTS arg_IMPORT_DIRS)
    if(imports MATCHES "^\\$<")
      list(APPEND options "$<$<NOT:$<STREQUAL:${imports},>>:-I$<JOIN:${imports},$<SEMICOLON>-I>>")
    elseif(NOT imports STREQUAL "")
      cmake_path(ABSOLUTE_PATH imports NORMALIZE)
      list(APPEND options -I "${imports}")
    endif()
  endforeach()

  _readback_on_path(program)
  if(NOT READBACK_EXECUTABLE)
    set(program readback::program)
  elseif(NOT program)
    set(program "${READBACK_EXECUTABLE}")
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/readback-parsers/${target}")
  set(files "${folder}/${name}.hpp" "${folder}/${name}.cpp")
  if("--main" IN_LIST options)
    list(APPEND files "${folder}/${name}_main.cpp")
  endif()
  add_custom_command(
    OUTPUT ${files}
    COMMAND "${program}" generate "${grammar}" -o "${folder}" --name "${name}"
            --depfile "${folder}/${name}.d" "${options}"
    DEPENDS "${program}" "${grammar}"
    DEPFILE "${folder}/${name}.d"
    COMMENT "Generating the parser ${name} from ${arg_GRAMMAR}"
    COMMAND_EXPAND_LISTS VERBATIM)

  if(NOT TARGET ${target})
    add_library(${target} STATIC)
  endif()
  # Only a target of this directory sees the command above.
  get_target_property(home ${target} BINARY_DIR)
  if(NOT home STREQUAL CMAKE_CURRENT_BINARY_DIR)
    add_custom_target(${target}_${name}_parser DEPENDS ${files})
    add_dependencies(${target} ${target}_${name}_parser)
  endif()
  set_source_files_properties(${files} TARGET_DIRECTORY ${target}
                              PROPERTIES GENERATED ON SKIP_UNITY_BUILD_INCLUSION ON)
  target_sources(${target} PRIVATE ${files})
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}>")
  # target_link_libraries would force its keyword or its plain form on the caller.
  set_property(TARGET ${target} APPEND PROPERTY LINK_LIBRARIES readback::runtime)
  set_property(TARGET ${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES readback::runtime)
endfunction()

cmake_policy(POP)
