find_package(CLI11 REQUIRED)
find_path(Toml_INCLUDE_DIR toml++/toml.h REQUIRED)

# The commands and their flags serve the program, and the tool that writes its man page and completions.
file(GLOB sources CONFIGURE_DEPENDS commands/*.cpp flags/*.cpp output/*.cpp)
add_library(fairset_commands OBJECT ${sources})
fairset_client(fairset_commands)
target_include_directories(fairset_commands PUBLIC .)
target_include_directories(fairset_commands SYSTEM PRIVATE ${Toml_INCLUDE_DIR})
target_link_libraries(fairset_commands PUBLIC fairset PRIVATE CLI11::CLI11)
# These are slow to optimise fully, and unoptimised CLI11 takes a fifth of a short run.
set_source_files_properties(flags/arguments.cpp PROPERTIES COMPILE_OPTIONS $<IF:$<CONFIG:Release>,-O1,-O0>)
set_source_files_properties(flags/config.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(fairset_cli main.cpp huge_pages.cpp)
fairset_client(fairset_cli)
target_link_libraries(fairset_cli PRIVATE fairset_commands)
set_target_properties(fairset_cli PROPERTIES OUTPUT_NAME fairset RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(FAIRSET_SANITIZE)
  set_source_files_properties(huge_pages.cpp PROPERTIES COMPILE_DEFINITIONS FAIRSET_SANITIZED)
endif()
# Where GCC sees both, it takes a replaced operator delete for a mismatch with operator new.
set_source_files_properties(huge_pages.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(NOT SKBUILD AND NOT CMAKE_CROSSCOMPILING)
  add_executable(fairset_manual_writer manual/manual.cpp)
  fairset_client(fairset_manual_writer)
  target_link_libraries(fairset_manual_writer PRIVATE fairset_commands)
  target_compile_options(fairset_manual_writer PRIVATE -O0)
  add_custom_command(OUTPUT fairset.1 fairset.bash _fairset COMMAND fairset_manual_writer DEPENDS fairset_manual_writer)
  add_custom_target(fairset_manual DEPENDS fairset.1 fairset.bash _fairset)
  add_dependencies(fairset_cli fairset_manual)
endif()
