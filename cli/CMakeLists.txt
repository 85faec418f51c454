find_package(CLI11 REQUIRED)
pkg_check_modules(Nettle REQUIRED IMPORTED_TARGET nettle)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(fairset_cli ${sources})
fairset_internal(fairset_cli)
target_link_libraries(fairset_cli PRIVATE fairset CLI11::CLI11 PkgConfig::Nettle)
target_compile_definitions(fairset_cli PRIVATE FAIRSET_VERSION="${PROJECT_VERSION}")
set_target_properties(fairset_cli PROPERTIES OUTPUT_NAME fairset RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# CLI11 is slow to optimise fully, and unoptimised it takes a fifth of a short run.
set_source_files_properties(flags.cpp PROPERTIES COMPILE_OPTIONS $<IF:$<CONFIG:Release>,-O1,-O0>)
if(FAIRSET_SANITIZE)
  set_source_files_properties(huge_pages.cpp PROPERTIES COMPILE_DEFINITIONS FAIRSET_SANITIZED)
endif()
# Where GCC sees both, it takes a replaced operator delete for a mismatch with operator new.
set_source_files_properties(huge_pages.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
