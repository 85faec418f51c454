// The release that these headers belong to.
#pragma once

#define FAIRSET_VERSION_MAJOR 1
#define FAIRSET_VERSION_MINOR 1
#define FAIRSET_VERSION_PATCH 0

namespace fairset {

inline constexpr const char* version = "1.1.0";

}  // namespace fairset
