#include "formats/src/text/sha256.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nettle/sha2.h>
#include <nettle/version.h>

#include <array>
#include <cstdint>

namespace fairset {

struct Sha256::State {
  void update(std::string_view bytes) {
    if (!bytes.empty()) sha256_update(&context, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
  }

  sha256_ctx context{};
  std::string pending;
};

Sha256::Sha256() : state_(std::make_unique<State>()) { sha256_init(&state_->context); }
Sha256::~Sha256() = default;

void Sha256::add(std::string_view bytes) {
  constexpr std::size_t batch_bytes = 1 << 14;
  if (state_->pending.size() + bytes.size() < batch_bytes) {
    state_->pending += bytes;
    return;
  }
  state_->update(state_->pending);
  state_->pending.clear();
  state_->update(bytes);
}

std::string Sha256::finish() {
  state_->update(state_->pending);
  state_->pending.clear();
  std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
#if NETTLE_VERSION_MAJOR >= 4
  sha256_digest(&state_->context, digest.data());
#else
  sha256_digest(&state_->context, digest.size(), digest.data());
#endif
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace fairset
