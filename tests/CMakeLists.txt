find_package(Catch2 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS core/*.cpp formats/*.cpp reductions/*.cpp support/*.cpp)
add_executable(fairset_tests ${sources})
fairset_internal(fairset_tests)
target_link_libraries(fairset_tests PRIVATE fairset Catch2::Catch2WithMain Boost::headers)
# The work is done in the library, and Catch2's macros are slow to optimise.
target_compile_options(fairset_tests PRIVATE -O0)

add_test(NAME unit COMMAND fairset_tests)

# Plugins for tests/cli to load.
foreach(source plugins/faulty.cpp plugins/future.cpp ../examples/plugin/auction.cpp)
  get_filename_component(plugin ${source} NAME_WE)
  add_library(${plugin} MODULE ${source})
  fairset_internal(${plugin})
  target_link_libraries(${plugin} PRIVATE fairset)
  target_compile_options(${plugin} PRIVATE -O0)
  add_dependencies(fairset_tests ${plugin})
endforeach()
