fairset_layer(fairset_core src/mip/cbc.cpp)
# It specialises std::numeric_limits, and LEMON brings macros.
set_source_files_properties(src/methods/flow.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(fairset_core PRIVATE PkgConfig::Lemon Boost::headers ${CaDiCaL_LIBRARY} ${CMAKE_DL_LIBS})
target_include_directories(fairset_core SYSTEM PRIVATE ${CaDiCaL_INCLUDE_DIR})

# The library opens this module from its own folder. The name keeps it from opening that of another release.
add_library(fairset_cbc MODULE src/mip/cbc.cpp)
fairset_internal(fairset_cbc)
target_link_libraries(fairset_cbc PRIVATE PkgConfig::Cbc)
set_target_properties(fairset_cbc PROPERTIES OUTPUT_NAME fairset-cbc-${PROJECT_VERSION})
if(NOT CMAKE_LIBRARY_OUTPUT_DIRECTORY)
  set_target_properties(fairset_cbc PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
target_compile_definitions(fairset_core PRIVATE FAIRSET_CBC_MODULE="$<TARGET_FILE_NAME:fairset_cbc>")
