cmake_minimum_required(VERSION 3.21)
project(readback_examples LANGUAGES CXX)

if(NOT TARGET readback::runtime)
  find_package(readback REQUIRED)
endif()

add_executable(calculator calculator/main.cpp)
readback_add_parser(calculator GRAMMAR calculator/calc.ebnf)

add_executable(json_format json_format/main.cpp)
readback_add_parser(json_format GRAMMAR ${readback_GRAMMARS}/json.ebnf)

add_executable(lua_globals lua_globals/main.cpp)
readback_add_parser(lua_globals GRAMMAR lua_globals/lua.ebnf IMPORT_DIRS ${readback_GRAMMARS})
