fairset_layer(fairset_core)
target_link_libraries(fairset_core PRIVATE PkgConfig::Cbc PkgConfig::Lemon Boost::headers)
