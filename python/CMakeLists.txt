find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(fairset_python NB_SUPPRESS_WARNINGS ${sources})
fairset_client(fairset_python)
target_link_libraries(fairset_python PRIVATE fairset)
set_target_properties(fairset_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY fairset)

if(SKBUILD)
  # A wheel cannot hold links, so the library gets just the name that it is loaded by.
  set_property(TARGET fairset PROPERTY VERSION)
  set_target_properties(fairset_python fairset_cli PROPERTIES INSTALL_RPATH "$ORIGIN")
  install(TARGETS fairset fairset_cbc fairset_python fairset_cli
    LIBRARY DESTINATION fairset NAMELINK_SKIP RUNTIME DESTINATION fairset)
else()
  # This makes the build folder's python/ a place to import the package from.
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} fairset/*.py)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/fairset)
  foreach(file ${files})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${CMAKE_CURRENT_BINARY_DIR}/${file} SYMBOLIC)
  endforeach()
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/fairset ${CMAKE_CURRENT_BINARY_DIR}/fairset/fairset SYMBOLIC)
endif()
