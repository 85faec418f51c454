#include <fmt/format.h>

#include "commands/command.hpp"
#include "fairset/error.hpp"
#include "fairset/files.hpp"
#include "fairset/flags.hpp"
#include "fairset/online_stream.hpp"
#include "output/output.hpp"

namespace fairset::cli {
namespace {

class OnlineCommand : public Command {
 public:
  About about() const override {
    return {"online", "Assign items to platforms one by one, as they arrive",
            "fairset online --platforms courses.csv --quotas quotas.csv < arrivals.jsonl"};
  }

  void declare() override {
    settings.text("arrivals", "FILE", arrivals_, "One JSON object a line (default: standard input)");
    fairset::declare(settings, request_);
    output_.declare(settings, {});
    settings.topic("Taken by every command");
    settings.add({"--time-limit", "X", "No effect here, as nothing is searched or drawn", Setting::Shape::list})
        .aliases = {"--gap", "--threads", "--seed"};
  }

  Verdict run() override {
    if (request_.journal == "-") throw InputError("a journal must be an ordinary file; name one");
    output_.prepare(settings, {output_.path().empty() ? "-" : "", request_.journal}, {arrivals_});
    StreamListener listener;
    listener.warning = [this](const std::string& warning) { output_.warn({warning}); };
    listener.resumed = [this](std::size_t known) {
      output_.say(fmt::format("Going on from {}, which holds {} decisions.", request_.journal, known));
    };
    const bool is_live = !output_.options().json && (output_.path().empty() || output_.path() == "-");
    if (is_live) listener.answers = [](std::string_view lines) { write_file("-", lines); };
    return output_.deliver(settings, present(serve(request_, arrivals_, listener)));
  }

 private:
  std::string arrivals_ = "-";
  OnlineRequest request_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> online_command() { return std::make_unique<OnlineCommand>(); }

}  // namespace fairset::cli
