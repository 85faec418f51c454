fairset_layer(fairset_formats)
target_link_libraries(fairset_formats
  PUBLIC fairset_core nlohmann_json::nlohmann_json
  PRIVATE FastFloat::fast_float ZLIB::ZLIB Iconv::Iconv PkgConfig::Utf8proc PkgConfig::Uchardet
    PkgConfig::Minizip EXPAT::EXPAT PkgConfig::Nettle)
