// SHA-256, in hexadecimal.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace fairset::cli {

/// Of a file's bytes, as sha256sum prints it. Throws InputError unless it is a regular file, which can be read again.
std::string file_digest(const std::string& path);

/// Of every key of a certificate but "checksum". Spacing, the order of keys and the spelling of numbers do not count.
std::string checksum(const nlohmann::json& certificate);

}  // namespace fairset::cli
