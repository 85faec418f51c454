#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace fairset::evidence {

/// The SHA-256 of every key of a certificate but "checksum". Spacing, the order of keys and the spelling of numbers do
/// not count.
std::string checksum(const nlohmann::json& certificate);

}  // namespace fairset::evidence
