#include "evidence/src/certificates/checksum.hpp"

#include <array>
#include <bit>
#include <nlohmann/json.hpp>

#include "formats/src/text/sha256.hpp"

namespace fairset::evidence {
namespace {

/// A letter for the kind, and eight bytes, the lowest first.
void add_head(Sha256& hash, char kind, std::uint64_t number) {
  std::array<char, 9> bytes{kind};
  for (std::size_t index = 0; index < 8; ++index) bytes[index + 1] = static_cast<char>(number >> (8 * index));
  hash.add({bytes.data(), bytes.size()});
}

void add_text(Sha256& hash, const std::string& text) {
  add_head(hash, 's', text.size());
  hash.add(text);
}

void add_value(Sha256& hash, const nlohmann::json& value) {
  if (value.is_string()) return add_text(hash, value.get_ref<const std::string&>());
  if (value.is_number()) return add_head(hash, 'n', std::bit_cast<std::uint64_t>(value.get<double>() + 0.0));
  if (value.is_boolean()) return add_head(hash, 'b', value.get<bool>() ? 1 : 0);
  if (value.is_null()) return add_head(hash, '0', 0);
  add_head(hash, value.is_array() ? 'a' : 'o', value.size());
  for (auto inner = value.begin(); inner != value.end(); ++inner) {
    if (value.is_object()) add_text(hash, inner.key());
    add_value(hash, *inner);
  }
}

}  // namespace

std::string checksum(const nlohmann::json& certificate) {
  Sha256 hash;
  for (auto entry = certificate.begin(); entry != certificate.end(); ++entry) {
    if (entry.key() == "checksum") continue;
    add_text(hash, entry.key());
    add_value(hash, *entry);
  }
  return hash.finish();
}

}  // namespace fairset::evidence
