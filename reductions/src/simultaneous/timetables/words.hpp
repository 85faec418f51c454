// Conflicts and bounds in the user's words.
#pragma once

#include <string>
#include <vector>

#include "reductions/src/simultaneous/obstacle.hpp"
#include "reductions/src/simultaneous/timetables/instance.hpp"

namespace fairset::timetabling {

/// "1 slot", "3 slots"
std::string counted(std::size_t count, const std::string& noun);

/// What cannot be done, and then each restriction and each person that plays a part.
std::vector<std::string> describe_conflict(const Instance& instance, const simultaneous::Explanation& explanation);

/// Why `bound` slots are needed, given the obstacle to one fewer.
std::string describe_bound(const Instance& instance, std::size_t bound, const simultaneous::Obstacle& obstacle);

}  // namespace fairset::timetabling
