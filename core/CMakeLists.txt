fairset_layer(fairset_core)
# It specialises std::numeric_limits, and LEMON brings macros.
set_source_files_properties(src/flow.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(fairset_core PRIVATE PkgConfig::Cbc PkgConfig::Lemon Boost::headers)
