# A project of its own, as libFuzzer needs Clang; scripts/fuzz builds and runs it.
cmake_minimum_required(VERSION 3.22)
project(fairset_fuzz LANGUAGES CXX)

get_filename_component(root ${PROJECT_SOURCE_DIR}/../.. ABSOLUTE)
set(CMAKE_CXX_STANDARD 20)
include(${root}/cmake/Dependencies.cmake)

add_compile_options(-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS
  -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)
include_directories(${root} ${root}/core/include ${root}/formats/include ${root}/reductions/include)
link_libraries(fmt::fmt nlohmann_json::nlohmann_json FastFloat::fast_float ZLIB::ZLIB Iconv::Iconv
  PkgConfig::Utf8proc PkgConfig::Uchardet PkgConfig::Minizip EXPAT::EXPAT)

file(GLOB sources CONFIGURE_DEPENDS ${root}/formats/src/*.cpp ${root}/formats/src/workbook/*.cpp)
add_library(tables STATIC ${sources})
link_libraries(tables)

add_executable(table table.cpp)
add_executable(workbook workbook.cpp)

file(GLOB sources CONFIGURE_DEPENDS ${root}/formats/src/hypergraph/*.cpp)
add_executable(hypergraph hypergraph.cpp ${sources} ${root}/core/src/hypergraph.cpp ${root}/core/src/part.cpp)

set(sources rule_parser.cpp rule_book.cpp grouping.cpp fair_test.cpp problem.cpp)
list(TRANSFORM sources PREPEND ${root}/reductions/ranking/)
add_executable(rules rules.cpp ${sources} ${root}/reductions/online/arrival_json.cpp)
