# A project of someone else's. It fetches Readback if it is told from where, and else finds it.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(READBACK_URL)
  include(FetchContent)
  FetchContent_Declare(readback GIT_REPOSITORY "${READBACK_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(readback)
else()
  find_package(readback 0.1 REQUIRED COMPONENTS library)
  add_subdirectory(examples)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer readback::readback)
add_subdirectory(parts)
