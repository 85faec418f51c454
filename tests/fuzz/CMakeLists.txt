# A project of its own, as libFuzzer needs Clang; scripts/fuzz builds and runs it.
cmake_minimum_required(VERSION 3.22)
project(fairset_fuzz LANGUAGES CXX)

get_filename_component(root ${PROJECT_SOURCE_DIR}/../.. ABSOLUTE)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})  # the targets open the modules from their own folder
set(FAIRSET_INSTALL OFF CACHE BOOL "")
add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS
  -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
add_subdirectory(${root} library EXCLUDE_FROM_ALL)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)

# The readers are private, so a target takes the objects of the layers.
foreach(target hypergraph rules table workbook)
  add_executable(${target} ${target}.cpp)
  target_include_directories(${target} PRIVATE ${root})
  target_link_libraries(${target} PRIVATE fairset_formats fairset_core fmt::fmt ZLIB::ZLIB)
  target_link_options(${target} PRIVATE -fsanitize=fuzzer,address,undefined)
  add_dependencies(${target} fairset_packing)
endforeach()
target_link_libraries(rules PRIVATE fairset_reductions)
