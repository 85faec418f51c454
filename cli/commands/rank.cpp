#include "commands/command.hpp"
#include "commands/id_files.hpp"
#include "fairset/flags.hpp"
#include "fairset/ranking.hpp"
#include "output/output.hpp"
#include "output/running_search.hpp"

namespace fairset::cli {
namespace {

class RankCommand : public Command {
 public:
  About about() const override {
    return {"rank", "Pick and order the best K rows of a table, keeping every prefix within quotas",
            "fairset rank applicants.csv --score merit --top 20 --min 'gender=female:40%' --max 'school=*:3'"};
  }

  void declare() override {
    fairset::declare(settings, table_, query_, request_, options_);
    output_.declare(settings, {.table = true, .certificate = true, .report = true});
  }

  Verdict run() override {
    output_.prepare(settings, {request_.hypergraph}, id_files(request_.rules));
    return output_.deliver(settings, find_answer());
  }

 private:
  Presentation find_answer() const {
    const RunningSearch search(options_, output_.quiet());
    if (query_.empty()) return present(table_, request_, rank(table_, request_, search.options()));
    return present(table_, query_, request_, rank_queries(table_, query_, request_, search.options()));
  }

  Table table_;
  std::string query_;
  RankRequest request_;
  Options options_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> rank_command() { return std::make_unique<RankCommand>(); }

}  // namespace fairset::cli
