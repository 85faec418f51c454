#include "evidence/src/certificates/certificate.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "evidence/src/certificates/checksum.hpp"
#include "formats/src/text/output_file.hpp"
#include "formats/src/text/text_file.hpp"

namespace fairset::cli {
namespace {

/// A key on each line, with the long ones last, so that `head` shows what is claimed.
std::string as_text(const nlohmann::json& certificate) {
  std::string text;
  for (const bool long_ones : {false, true}) {
    for (const auto& entry : certificate.items()) {
      const bool is_long = entry.key() == "solution" || entry.key() == "evidence" || entry.key() == "queries";
      if (is_long != long_ones) continue;
      text += (text.empty() ? "{\"" : ",\n \"") + entry.key() + "\": " + entry.value().dump();
    }
  }
  return text + "}\n";
}

}  // namespace

nlohmann::json make_claim(nlohmann::json result, nlohmann::json evidence) {
  nlohmann::json claim;
  for (const char* key : {"status", "objective", "bound", "algorithm", "solution", "conflict", "violations"}) {
    if (result.contains(key)) claim[key] = std::move(result[key]);
  }
  claim["evidence"] = std::move(evidence);
  return claim;
}

void CertificateFlag::declare(Flags& flags) {
  flags.text("--certificate", "FILE", path_, "Also write a record that 'fairset verify' re-checks without a solver");
}

void CertificateFlag::hash_inputs(const std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    if (wanted() && !path.empty()) inputs_.push_back({InputPath(path).file, file_digest(InputPath(path).file)});
  }
}

void CertificateFlag::write(const Command& command, nlohmann::json claims) const {
  namespace fs = std::filesystem;
  claims["kind"] = certificate_kind;
  claims["version"] = certificate_version;
  claims["command"] = command.about().name;
  claims["options"] = command.settings;
  claims["folder"] = fs::proximate(fs::current_path(), fs::absolute(path_).parent_path()).string();
  for (const Input& input : inputs_) claims["inputs"].push_back({{"path", input.path}, {"sha256", input.digest}});
  claims["checksum"] = checksum(claims);
  write_file(path_, as_text(claims));
}

}  // namespace fairset::cli
