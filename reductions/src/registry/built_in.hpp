#pragma once

#include <memory>

#include "fairset/reduction.hpp"

namespace fairset {

// Each is defined in the folder of its name, and listed in the constructor of Registry.
std::unique_ptr<Reduction> matching_reduction();
std::unique_ptr<Reduction> ranking_reduction();
std::unique_ptr<Reduction> simultaneous_reduction();
std::unique_ptr<Reduction> mis_reduction();

}  // namespace fairset
