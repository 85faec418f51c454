fairset_layer(fairset_formats)
file(GLOB module_sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} src/packing/module/*.cpp)
get_target_property(sources fairset_formats SOURCES)
list(REMOVE_ITEM sources ${module_sources})
set_property(TARGET fairset_formats PROPERTY SOURCES ${sources})
target_link_libraries(fairset_formats
  PUBLIC fairset_core nlohmann_json::nlohmann_json
  PRIVATE FastFloat::fast_float ZLIB::ZLIB Iconv::Iconv PkgConfig::Utf8proc PkgConfig::Uchardet PkgConfig::Nettle
    EXPAT::EXPAT)

# The library opens this module from its own folder, as it does that of Cbc.
add_library(fairset_packing MODULE ${module_sources})
fairset_internal(fairset_packing)
target_link_libraries(fairset_packing PRIVATE fairset_libarchive PkgConfig::Xlsxwriter)
set_target_properties(fairset_packing PROPERTIES OUTPUT_NAME fairset-packing-${PROJECT_VERSION})
if(NOT CMAKE_LIBRARY_OUTPUT_DIRECTORY)
  set_target_properties(fairset_packing PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
cmake_language(DEFER DIRECTORY ${PROJECT_SOURCE_DIR} CALL add_dependencies fairset fairset_packing)
target_compile_definitions(fairset_formats PRIVATE FAIRSET_PACKING_MODULE="$<TARGET_FILE_NAME:fairset_packing>")

if(SKBUILD)
  install(TARGETS fairset_packing LIBRARY DESTINATION fairset)
elseif(FAIRSET_INSTALL)
  include(GNUInstallDirs)
  install(TARGETS fairset_packing LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
endif()
