find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

# The tests spend their time in the stages, so optimising them would cost more than it saves.
add_compile_options(-O0)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp oracle/*.cpp)
add_library(readback_test_support STATIC ${sources})
target_include_directories(readback_test_support PUBLIC .)
target_link_libraries(readback_test_support PUBLIC readback_stages GTest::gmock GTest::gtest)
target_compile_options(readback_test_support PRIVATE $<$<CONFIG:Release>:-O1>)

# The folders of unit/ share one program, and each is one test.
file(GLOB sources CONFIGURE_DEPENDS unit/*/*.cpp)
add_executable(unit_tests unit/main.cpp ${sources})
target_link_libraries(unit_tests PRIVATE readback_test_support)
list(TRANSFORM sources REPLACE ".*/([^/]+)/[^/]+$" "\\1" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(name IN LISTS folders)
  add_test(NAME unit/${name} COMMAND unit_tests ${name} --gtest_brief=1)
  list(APPEND tests unit/${name})
endforeach()

add_subdirectory(fuzz)

# Each script of program/ tries the readback program as a user would.
file(GLOB scripts CONFIGURE_DEPENDS program/test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(name "${script}" NAME_WE)
  string(REPLACE "test_" "program/" name "${name}")
  add_test(NAME ${name} COMMAND Python3::Interpreter -B "${script}")
  list(APPEND tests ${name})
endforeach()

# The longest start first.
set_tests_properties(program/packaging program/generated program/sample program/transcripts PROPERTIES COST 100)
set_tests_properties(
  ${tests} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900
  ENVIRONMENT "READBACK=$<TARGET_FILE:readback>;READBACK_SANITIZE=$<BOOL:${READBACK_SANITIZE}>")
