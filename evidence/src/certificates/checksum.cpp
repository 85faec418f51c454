#include "evidence/src/certificates/checksum.hpp"

#include <fmt/core.h>
#include <nettle/sha2.h>
#include <sys/stat.h>

#include <array>
#include <bit>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <nlohmann/json.hpp>
#include <system_error>

#include "fairset/error.hpp"

namespace fairset::cli {
namespace {

class Sha256 {
 public:
  Sha256() { sha256_init(&state_); }

  void add(std::string_view bytes) {
    pending_ += bytes;
    if (pending_.size() >= 1 << 14) flush();
  }

  std::string finish() {
    flush();
    std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
    sha256_digest(&state_, digest.size(), digest.data());
    std::string text;
    for (const std::uint8_t byte : digest) text += fmt::format("{:02x}", byte);
    return text;
  }

 private:
  void flush() {
    sha256_update(&state_, pending_.size(), reinterpret_cast<const std::uint8_t*>(pending_.data()));
    pending_.clear();
  }

  sha256_ctx state_{};
  std::string pending_;
};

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

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

}  // namespace

std::string file_digest(const std::string& path) {
  struct stat status {};
  if (path == "-" || (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode))) {
    throw InputError(path, 0, "a certificate needs inputs that can be read again; save this one as a file");
  }
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  Sha256 hash;
  std::array<char, 1 << 16> chunk{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    hash.add({chunk.data(), std::fread(chunk.data(), 1, chunk.size(), file.get())});
  }
  if (!file || std::ferror(file.get()) != 0)
    throw InputError(path, 0, "cannot be read: " + std::generic_category().message(errno));
  return hash.finish();
}

std::string checksum(const nlohmann::json& certificate) {
  Sha256 hash;
  for (auto entry = certificate.begin(); entry != certificate.end(); ++entry) {
    if (entry.key() == "checksum") continue;
    add_text(hash, entry.key());
    add_value(hash, *entry);
  }
  return hash.finish();
}

}  // namespace fairset::cli
