#include <cstdio>

#include "commands/command.hpp"
#include "fairset/flags.hpp"
#include "fairset/matching.hpp"
#include "output/output.hpp"
#include "output/running_search.hpp"

namespace fairset::cli {
namespace {

class MatchCommand : public Command {
 public:
  About about() const override {
    return {
        "match", "Assign items to platforms under capacities and quotas",
        "fairset match choices.csv --items students.csv --platforms courses.csv --quotas quotas.csv --weight interest"};
  }

  void declare() override {
    fairset::declare(settings, request_, options_);
    settings.text("--unmatched", "FILE", unmatched_, "List each item left short, with the quotas that blocked it");
    settings.text("--usage", "FILE", usage_, "List each quota with its load and price");
    output_.declare(settings, {.table = true, .certificate = true, .report = true});
  }

  Verdict run() override {
    for (const std::string& path : {unmatched_, usage_}) check_answer_path(path, true);
    output_.prepare(settings, {unmatched_, usage_});
    Matching matching = match(request_, RunningSearch(options_, output_.quiet()).options());
    const Presentation result = present(request_, std::move(matching));
    const Verdict verdict = output_.deliver(settings, result);
    if (!unmatched_.empty()) result.write_table("unmatched", unmatched_, output_.options());
    if (!usage_.empty()) result.write_table("usage", usage_, output_.options());
    std::fputs(result.explanation().c_str(), stderr);
    return verdict;
  }

 private:
  MatchRequest request_;
  Options options_;
  std::string unmatched_;
  std::string usage_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> match_command() { return std::make_unique<MatchCommand>(); }

}  // namespace fairset::cli
