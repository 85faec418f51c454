find_package(Catch2 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS core/*.cpp formats/*.cpp reductions/*.cpp support/*.cpp)
add_executable(fairset_tests ${sources})
fairset_internal(fairset_tests)
target_link_libraries(fairset_tests PRIVATE fairset Catch2::Catch2 Boost::headers)
# The work is done in the library, and Catch2's macros are slow to optimise.
target_compile_options(fairset_tests PRIVATE -O0)

add_test(NAME unit COMMAND fairset_tests)
