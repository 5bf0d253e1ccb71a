cmake_minimum_required(VERSION 3.21)

file(STRINGS runtime/readback/runtime/version.hpp version REGEX "^#define READBACK_VERSION_")
string(REGEX MATCHALL "[0-9]+" version "${version}")
list(JOIN version . version)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS runtime/readback/runtime/version.hpp)
project(readback VERSION ${version} LANGUAGES CXX
        DESCRIPTION "Parser generator for C++20 whose trees have the shape of the EBNF")

option(READBACK_TESTS "Build the tests" OFF)
option(READBACK_INSTALL "Offer installation and packages" ${PROJECT_IS_TOP_LEVEL})
option(READBACK_WERROR "Treat compiler warnings as errors" OFF)
option(READBACK_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(READBACK_UNITY "Compile each folder as one unit: faster from scratch, slower after an edit" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_UNITY_BUILD ${READBACK_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# A project that takes in this one may do without exceptions and RTTI. The generator cannot.
add_compile_options(-fexceptions -frtti)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion $<$<CONFIG:Release>:-O2>)
if(READBACK_WERROR)
  add_compile_options(-Werror)
endif()
if(READBACK_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(pegtl REQUIRED)
find_package(Threads REQUIRED)

add_library(readback_runtime INTERFACE)
add_library(readback::runtime ALIAS readback_runtime)
target_include_directories(readback_runtime INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime>")
target_compile_features(readback_runtime INTERFACE cxx_std_20)

add_subdirectory(src)
include(cmake/readback-add-parser.cmake)
set(readback_GRAMMARS "${PROJECT_SOURCE_DIR}/grammars" CACHE INTERNAL "")

if(READBACK_INSTALL)
  add_subdirectory(packaging)
endif()

if(READBACK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
