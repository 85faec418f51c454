#include "fairset/selection.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/src/weights/penalties.hpp"
#include "evidence/src/reports/presenter.hpp"
#include "fairset/flags.hpp"
#include "formats/src/hypergraph/formats.hpp"

namespace fairset {
namespace evidence {
namespace {

class SelectionPresenter : public Presenter {
 public:
  SelectionPresenter(HypergraphFile file, SolveRequest request, Selection found)
      : file_(std::move(file)), request_(std::move(request)), found_(std::move(found)) {}

  Verdict verdict() const override { return verdict_of(found_); }

  std::string summary() const override {
    if (!found_.has_answer()) return describe_outcome(found_, found_.rules);
    if (request_.cover) return describe_cover();
    const std::string penalties = penalty_note(file_.graph, found_);
    return describe_outcome(found_, {}) + penalties + (penalties.empty() ? "" : "\n") +
           (file_.dominating ? "These are the vertices outside a dominating set; --cover prints the set itself.\n"
                             : "");
  }

  std::optional<std::string> text(const std::string& /*path*/) const override {
    if (!found_.has_answer()) return std::nullopt;
    std::string text = request_.count ? fmt::format("{}\n", found_.listed.size()) : "";
    for (VertexId vertex : found_.listed) {
      const Name name = file_.vertex_name(vertex);
      const bool fits_a_line = name.text.find_first_of("\r\n") == std::string::npos;
      text += (fits_a_line ? name.text : to_json_text(name)) + "\n";
    }
    return text;
  }

  Json json() const override {
    Json json = outcome_json(found_, found_.rules);
    Json& solution = json["solution"];
    for (VertexId vertex : found_.listed) {
      const Name name = file_.vertex_name(vertex);
      if (file_.vertex_names.empty()) {
        solution.push_back(vertex + 1);
      } else {
        solution.push_back(name.is_number ? Json::parse(name.text) : Json(name.text));
      }
    }
    json["format"] = file_.format;
    json["capacity"] = file_.capacity;
    if (request_.cover && found_.has_answer()) {
      json["cover"] = {{"weight", found_.cover_weight}, {"bound", found_.cover_bound}};
    }
    return json;
  }

  Certificate certificate() const override {
    SolveRequest request = request_;
    Options options;
    Settings settings;
    declare(settings, request, options);
    Certificate certificate("solve", settings, make_claim(json(), {{"prices", found_.prices}}));
    certificate.add_input("file", file_.source);
    return certificate;
  }

 private:
  /// The gap of the independent set says little about a small cover, so the percentage here is the cover's.
  std::string describe_cover() const {
    const double excess = (found_.cover_weight - found_.cover_bound) / found_.cover_bound;
    const bool is_proven = found_.status == Status::optimal;
    const std::string closeness = !is_proven && excess > 0 && std::isfinite(excess)
                                      ? ", so this one is at most " + gap_as_percent(excess) + " above the best"
                                      : "";
    return (is_proven ? describe_outcome(found_, {})
                      : fmt::format("Not proven optimal (method: {}).\n", found_.algorithm)) +
           fmt::format("Left out: {} of the vertices, of weight {}; no cover weighs less than {}{}.\n",
                       found_.listed.size(), value_text(found_.cover_weight), value_text(found_.cover_bound),
                       closeness);
  }

  HypergraphFile file_;
  SolveRequest request_;
  Selection found_;
};

}  // namespace
}  // namespace evidence

Presentation present(HypergraphFile file, SolveRequest request, Selection selection) {
  return Presentation(
      std::make_shared<evidence::SelectionPresenter>(std::move(file), std::move(request), std::move(selection)));
}

}  // namespace fairset
