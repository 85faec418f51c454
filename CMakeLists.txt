cmake_minimum_required(VERSION 3.22)
project(fairset VERSION 1.1.0 LANGUAGES CXX
  DESCRIPTION "The best selection under overlapping quotas, with a proof of how good it is")

option(FAIRSET_CLI "Build the command line" ${PROJECT_IS_TOP_LEVEL})
option(FAIRSET_INSTALL "Add the rules to install and package" ON)
option(FAIRSET_PYTHON "Build the Python package in python/ of the build folder; needs nanobind" OFF)
option(FAIRSET_TESTS "Build the tests" OFF)
option(FAIRSET_UNITY "Compile each folder as one unit: a full build is far faster, a small change slower" ON)
option(FAIRSET_WERROR "Treat compiler warnings as errors" OFF)
set(FAIRSET_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

add_subdirectory(core)
add_subdirectory(formats)
add_subdirectory(reductions)
add_subdirectory(evidence)

# The layers ship as one shared library, so that users and plugins need none of its dependencies' headers.
add_library(fairset SHARED)
add_library(fairset::fairset ALIAS fairset)
target_compile_features(fairset PUBLIC cxx_std_20)
target_link_libraries(fairset
  PRIVATE fairset_core fairset_formats fairset_reductions fairset_evidence
  PUBLIC nlohmann_json::nlohmann_json)
foreach(layer core formats reductions evidence)
  target_include_directories(fairset PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${layer}/include>)
endforeach()
set_target_properties(fairset PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
add_dependencies(fairset fairset_cbc)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Calls within the library then need no lookup at each start, nor go to a program's unoptimised copy of a template.
  target_link_options(fairset PRIVATE LINKER:-Bsymbolic-functions)
endif()

if(FAIRSET_CLI)
  add_subdirectory(cli)
endif()
if(FAIRSET_PYTHON)
  add_subdirectory(python)
endif()
if(FAIRSET_INSTALL)
  include(cmake/Install.cmake)
endif()
if(FAIRSET_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
