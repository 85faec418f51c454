// A plugin is a shared library that holds reductions, and says so once, outside any namespace:
//
//     FAIRSET_PLUGIN(registry) { registry.add(std::make_unique<MyReduction>()); }
#pragma once

#include "fairset/field.hpp"
#include "fairset/registry.hpp"

namespace fairset {

/// Rises with each change to the public classes that would break a compiled plugin.
inline constexpr int plugin_interface = 1;

/// Tells apart builds whose standard library or nlohmann/json lay out the objects that a plugin is handed differently.
inline constexpr long plugin_layout =
    ((NLOHMANN_JSON_VERSION_MAJOR * 100L + sizeof(nlohmann::json)) * 100 + sizeof(std::string)) * 1000 +
    sizeof(Hypergraph);

}  // namespace fairset

// The first two functions are plain C, so they can be called whatever the plugin was built for.
#define FAIRSET_PLUGIN_FUNCTION extern "C" __attribute__((visibility("default")))
#define FAIRSET_PLUGIN(registry)                                                               \
  FAIRSET_PLUGIN_FUNCTION int fairset_plugin_interface() { return fairset::plugin_interface; } \
  FAIRSET_PLUGIN_FUNCTION long fairset_plugin_layout() { return fairset::plugin_layout; }      \
  FAIRSET_PLUGIN_FUNCTION void fairset_plugin_register(fairset::Registry&(registry))
