find_package(Catch2 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS core/*.cpp formats/*.cpp reductions/*.cpp support/*.cpp)
if(FAIRSET_SANITIZE STREQUAL thread)
  # Only the tests that are tagged [threads] run there, and Catch2's macros are slow to compile.
  foreach(source ${sources})
    file(STRINGS ${source} tagged REGEX "\\[threads\\]")
    if(NOT tagged AND source MATCHES "_test.cpp$")
      list(REMOVE_ITEM sources ${source})
    endif()
  endforeach()
endif()
add_executable(fairset_tests ${sources})
fairset_internal(fairset_tests)
# The library hides its private functions, so the tests hold its layers themselves, and need its modules beside them.
target_link_libraries(fairset_tests PRIVATE fairset_core fairset_formats fairset_reductions fairset_evidence
  Catch2::Catch2WithMain Boost::headers)
foreach(module fairset_cbc fairset_packing)
  add_dependencies(fairset_tests ${module})
  add_custom_command(TARGET fairset_tests POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_FILE:${module}> $<TARGET_FILE_NAME:${module}>)
endforeach()
# The work is done in the library, and Catch2's macros are slow to optimise.
target_compile_options(fairset_tests PRIVATE -O0)

add_test(NAME unit COMMAND fairset_tests)

# Plugins for tests/cli to load.
foreach(source plugins/faulty.cpp plugins/future.cpp ../examples/plugin/auction.cpp)
  get_filename_component(plugin ${source} NAME_WE)
  add_library(${plugin} MODULE ${source})
  fairset_client(${plugin})
  target_link_libraries(${plugin} PRIVATE fairset)
  target_compile_options(${plugin} PRIVATE -O0)
  add_dependencies(fairset_tests ${plugin})
endforeach()
