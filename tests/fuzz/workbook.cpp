// Zip archives and the XML of workbooks. A changed byte would only fail the archive's checksum, so an input that is not
// an archive is split at form feeds into the parts of a workbook, and packed here.
#include <zlib.h>

#include <array>
#include <string>

#include "formats/src/packing/archive.hpp"
#include "formats/src/packing/compression.hpp"
#include "formats/src/table/table_storage.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace fairset::fuzz {
namespace {

std::string little_endian(std::size_t value, int bytes) {
  std::string text;
  for (int i = 0; i < bytes; ++i) text += static_cast<char>(value >> 8 * i);
  return text;
}

std::string pack(std::string_view input) {
  constexpr std::array<std::string_view, 5> paths = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/f", "xl/t",
                                                     "xl/s"};
  std::string files;
  std::string directory;
  for (const std::string_view path : paths) {
    const std::string_view content = input.substr(0, input.find('\f'));
    input.remove_prefix(std::min(content.size() + 1, input.size()));
    const auto checksum = crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size());
    const std::string size = little_endian(content.size(), 4);
    std::string facts(10, '\0');
    facts.append(little_endian(checksum, 4)).append(size).append(size).append(little_endian(path.size(), 4));
    directory.append("PK\1\2\24\3").append(facts).append(10, '\0').append(little_endian(files.size(), 4)).append(path);
    files.append("PK\3\4").append(facts).append(path).append(content);
  }
  const std::string count = little_endian(paths.size(), 2);
  return files + directory + "PK\5\6" + little_endian(0, 4) + count + count + little_endian(directory.size(), 4) +
         little_endian(files.size(), 6);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string_view input = as_text(data, size);
  const unsigned choice = take_choice(input);
  TableOptions options;
  options.header = (choice & 1) == 0;
  if ((choice & 2) != 0) options.decimal = ',';
  if ((choice & 4) != 0) options.sheet = "2";
  unless_refused([&] {
    const Table table = parse_table(unpack(as_file(is_zip(input) ? std::string(input) : pack(input))), options);
    require(table.numbers(table.header().size() - 1).size() == table.row_count());
  });
  return 0;
}

}  // namespace fairset::fuzz
