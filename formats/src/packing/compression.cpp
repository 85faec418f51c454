#include "formats/src/packing/compression.hpp"

#include <fmt/format.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <new>
#include <optional>

#include "fairset/error.hpp"
#include "formats/src/packing/archive.hpp"

namespace fairset {
namespace {

constexpr std::size_t piece_bytes = 1 << 16;
constexpr int gzip_window = 16 + MAX_WBITS;

[[noreturn]] void fail_as_broken(const TextFile& file) {
  throw InputError(file.name, 0, "is a packed file that is damaged or cut short; copy or pack it again");
}

/// zlib is loaded anyway, so gzip needs no module. A gzip file may be several joined together.
void inflate_members(const TextFile& file, const TakePiece& take) {
  z_stream stream{};
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(file.text().data());
  stream.avail_in = file.text().size();
  std::array<char, piece_bytes> piece;
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = piece.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) fail_as_broken(file);
    take({piece.data(), piece.size() - stream.avail_out});
    if (status != Z_STREAM_END) continue;
    const std::string_view rest = file.text().substr(file.text().size() - stream.avail_in);
    if (rest.find_first_not_of('\0') == std::string_view::npos) return;
    inflateReset(&stream);
  }
}

void decompress(const TextFile& file, Packing packing, const TakePiece& take) {
  const auto cursor = packing_module().open_archive(file.text(), packing);
  if (cursor->next()) {
    for (std::string_view piece = cursor->read(); !piece.empty(); piece = cursor->read()) take(piece);
  }
  if (cursor->has_failed()) fail_as_broken(file);
}

/// The size that a gzip file states in its last four bytes. It is a hint: it covers one member, modulo 2^32.
std::size_t stated_size(std::string_view packed) {
  std::size_t size = 0;
  for (std::size_t i = 1; i <= 4 && i <= packed.size(); ++i) {
    size = size << 8 | static_cast<unsigned char>(packed[packed.size() - i]);
  }
  return size;
}

/// Joins the pieces that `produce` hands out. What is packed more tightly than ordinary text is measured before it is
/// given memory, and then produced again.
TextFile collect(const TextFile& packed, std::size_t likely_size,
                 const std::function<void(const TakePiece&)>& produce) {
  constexpr std::size_t ordinary_ratio = 20;
  constexpr std::size_t harmless_bytes = 32 << 20;
  const std::size_t ordinary_size = std::max(ordinary_ratio * packed.text().size(), harmless_bytes);
  std::string content;
  content.reserve(std::min(likely_size, ordinary_size));
  std::size_t size = 0;
  produce([&](std::string_view piece) {
    check_unpacked_size(size += piece.size(), packed.name);
    if (size <= ordinary_size) content += piece;
  });
  if (size > ordinary_size) {
    std::string().swap(content);
    content.reserve(size);
    produce([&](std::string_view piece) { content += piece; });
  }
  return {packed.name, std::move(content)};
}

bool holds_at(std::string_view bytes, std::size_t offset, std::string_view mark) {
  return bytes.size() > offset && bytes.substr(offset).starts_with(mark);
}

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

std::optional<Packing> compression_of(std::string_view bytes) {
  if (bytes.starts_with("\xFD\x37zXZ")) return Packing::xz;
  // After the level comes the mark of a block or, if there is none, that of the end.
  if (bytes.starts_with("BZh") && (holds_at(bytes, 4, "1AY&SY") || holds_at(bytes, 4, "\x17rE8P"))) {
    return Packing::bzip2;
  }
  // pzstd starts with a frame to be skipped.
  if (bytes.starts_with("\x28\xB5\x2F\xFD") || bytes.starts_with("P*M\x18")) return Packing::zstd;
  return std::nullopt;
}

/// The NUL, which no text has, ends the mark of POSIX or that of GNU.
bool is_tar(std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr std::size_t mark_offset = 257;
  return holds_at(bytes, mark_offset, "ustar\0"sv) || holds_at(bytes, mark_offset, "ustar  \0"sv);
}

}  // namespace

bool is_packed(std::string_view head) { return is_gzip(head) || compression_of(head) || is_tar(head) || is_zip(head); }

TextFile unpack(TextFile bytes) {
  if (is_gzip(bytes.text())) {
    bytes = collect(bytes, stated_size(bytes.text()), [&](const TakePiece& take) { inflate_members(bytes, take); });
  } else if (const auto packing = compression_of(bytes.text())) {
    bytes = collect(bytes, 0, [&](const TakePiece& take) { decompress(bytes, *packing, take); });
  }
  const bool is_tarred = is_tar(bytes.text());
  if (!is_tarred && !is_zip(bytes.text())) return bytes;
  const Archive archive(bytes, is_tarred ? Packing::tar : Packing::zip);
  if (archive.file_count() == 1) {
    return collect(bytes, bytes.text().size(), [&](const TakePiece& take) { archive.unpack(std::size_t{0}, take); });
  }
  if (!is_tarred) return bytes;
  throw InputError(bytes.name, 0,
                   fmt::format("is a tar archive of {} files; unpack it and name one", archive.file_count()));
}

std::string gzip(std::string_view text) {
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, decltype(&deflateEnd)> closer(&stream, deflateEnd);
  std::string packed;
  std::array<char, piece_bytes> piece;
  for (int status = Z_OK; status != Z_STREAM_END;) {
    stream.next_in = reinterpret_cast<const Bytef*>(text.data());
    const std::size_t offered = std::min(text.size(), piece_bytes);
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = piece.size();
    status = deflate(&stream, offered == text.size() ? Z_FINISH : Z_NO_FLUSH);
    text.remove_prefix(offered - stream.avail_in);
    packed.append(piece.data(), piece.size() - stream.avail_out);
  }
  return packed;
}

}  // namespace fairset
