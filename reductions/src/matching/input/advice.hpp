// Signs that the choices are not what the flags say, each with the flags that are probably meant.
#pragma once

#include <string>
#include <string_view>

#include "reductions/src/matching/input/reading.hpp"

namespace fairset::matching {

/// "Clay" for the header "Your choices [Clay]"; otherwise empty.
std::string_view bracketed_name(std::string_view header);

/// After the choices have been refused: a sentence on what they look like, or nothing.
std::string advise_on_failure(const Reading& reading);

/// After they have been read.
void warn_of_another_layout(const Reading& reading);

}  // namespace fairset::matching
