// A result in each form in which it is handed to people and programs: a table, JSON, a summary, a page with charts
// and a certificate. Each form is made when it is asked for.
//
//     const fairset::Presentation shown = fairset::present(table, request, fairset::rank(table, request));
//     std::cout << shown.summary();
//     shown.write_certificate("shortlist.cert");
#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "fairset/settings.hpp"
#include "fairset/table.hpp"

namespace fairset::evidence {
class Presenter;
}

#pragma GCC visibility push(default)
namespace fairset {

/// What a result comes to. The values are the command line's exit codes.
enum class Verdict { answered = 0, violation_found = 1, proven_infeasible = 3, no_answer = 4 };

struct WriteOptions {
  bool json = false;  ///< write the JSON object, whatever the extension
  bool raw = false;   ///< leave cells that look like spreadsheet formulas unchanged
};

/// Immutable and cheap to copy. A form that a result does not have throws InputError, as does a failure to write.
class Presentation {
 public:
  explicit Presentation(std::shared_ptr<const evidence::Presenter> presenter) : presenter_(std::move(presenter)) {}

  Verdict verdict() const;
  std::vector<std::string> warnings() const;
  /// How good the answer is, in plain words.
  std::string summary() const;
  /// The answer to the request's `why`, or "". The summary holds it only for a ranking.
  std::string explanation() const;
  /// What --json prints.
  nlohmann::ordered_json json() const;
  /// A whole HTML page.
  std::string report() const;

  /// Writes the answer, a table in the format of the path's extension; "" and "-" are standard output. Without an
  /// answer, only JSON is written.
  void write(const std::string& path, const WriteOptions& options = {}) const;
  /// Likewise for a further table, such as a matching's "usage" or "unmatched".
  void write_table(const std::string& name, const std::string& path, const WriteOptions& options = {}) const;
  /// A table as a list of rows, the header first; "" names the answer. Empty if there is no answer.
  nlohmann::ordered_json table(const std::string& name = "") const;
  /// The inputs must have been read from files. `also` lists flags to record besides those of the problem.
  void write_certificate(const std::string& path, const Settings::Given& also = {}) const;

 private:
  std::shared_ptr<const evidence::Presenter> presenter_;
};

/// To call before the work starts. Throws InputError if the path's extension asks for a format that a table, or else
/// an answer in plain text, cannot be written in.
void check_answer_path(const std::string& path, bool is_table);

struct Audit;
struct AuditRequest;
struct DecodedResult;
struct HypergraphFile;
struct Matching;
struct MatchRequest;
struct QueryRankings;
struct Ranking;
struct RankRequest;
struct RunRequest;
struct Selection;
struct Simulation;
struct SolveRequest;
struct StreamLog;
struct Verification;

// Each takes what was asked and the result that it gave, and keeps them.
Presentation present(Table table, RankRequest request, Ranking ranking);
Presentation present(Table table, std::string column, RankRequest request, QueryRankings rankings);
Presentation present(Table table, AuditRequest request, Audit audit);
Presentation present(MatchRequest request, Matching matching);
Presentation present(HypergraphFile file, SolveRequest request, Selection selection);
Presentation present(RunRequest request, DecodedResult result);
Presentation present(Simulation simulation);
Presentation present(StreamLog log);
Presentation present(Verification verification);

}  // namespace fairset
#pragma GCC visibility pop
