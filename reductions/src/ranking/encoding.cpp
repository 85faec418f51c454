#include "reductions/src/ranking/encoding.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fairset/hypergraph_file.hpp"
#include "reductions/src/ranking/result_json.hpp"
#include "reductions/src/ranking/solver/check.hpp"
#include "reductions/src/ranking/solver/conflict.hpp"
#include "reductions/src/ranking/solver/encoded.hpp"

namespace fairset::ranking {
namespace {

/// A run also gives its answer as vertices, unless rows × positions are more than this.
constexpr double most_pairs_for_vertices = 1e7;

nlohmann::json place_json(std::size_t position, nlohmann::json id, const std::string& seat) {
  nlohmann::json place{{"rank", position + 1}, {"id", std::move(id)}};
  if (!seat.empty()) place["seat"] = seat;
  return place;
}

}  // namespace

struct RankingEncoding::Built {
  Built(const Ranker& ranker, const Options& options, const Stop& stop)
      : problem(ranker.problem(0, ranker.length(0, options, stop))),
        encoded(problem, options, stop, ranker.request().relax) {}

  Posed problem;
  Encoded encoded;
};

RankingEncoding::RankingEncoding(const Table& table, const RankRequest& request, std::optional<std::uint64_t> seed,
                                 std::optional<Ids> ids)
    : table_(table),
      has_own_seed_(seed.has_value()),
      ids_(std::move(ids)),
      ranker_(std::make_shared<const Ranker>(table, request, "", seed.value_or(0))) {}

RankingEncoding::~RankingEncoding() = default;

std::shared_ptr<const Ranker> RankingEncoding::ranker(std::uint64_t seed) const {
  if (has_own_seed_ || seed == ranker_->seed() || !ranker_->reader().candidates().ties().is_lottery()) return ranker_;
  return std::make_shared<const Ranker>(table_, ranker_->request(), "", seed);
}

nlohmann::json RankingEncoding::id_of(std::size_t row) const {
  return ids_ ? ids_->json(row) : nlohmann::json(ranker_->reader().id(row));
}

const RankingEncoding::Built& RankingEncoding::built(const Options& options) const {
  const std::lock_guard lock(mutex_);
  if (!built_) built_ = std::make_unique<const Built>(*ranker_, options, Stop(options));
  return *built_;
}

const Hypergraph& RankingEncoding::hypergraph() const { return built().encoded.graph(); }

std::string RankingEncoding::describe(EdgeId edge) const {
  const Built& own = built();
  return own.encoded.describe(edge, [&](Item item) { return ranker_->reader().id(own.problem.rows[item]); });
}

nlohmann::json RankingEncoding::decode(std::span<const VertexId> solution) const {
  const Posed& problem = built().problem;
  const std::vector<Item> items = built().encoded.ranking(solution);
  const std::vector<std::string> seats = seats_of(problem, problem.reservations, items);
  nlohmann::json places = nlohmann::json::array();
  for (std::size_t at = 0; at < items.size(); ++at) {
    places.push_back(place_json(at, items[at] == nobody ? nlohmann::json() : id_of(problem.rows[items[at]]),
                                seats.empty() ? "" : seats[at]));
  }
  return places;
}

Result RankingEncoding::solve(const Options& options) const {
  const Stop stop(options);
  const Built& own = built(options);
  if (options.algorithm != "auto") return Encoding::solve(stop.for_the_rest(options));
  check_rank_options(options);
  const Answer answer = ranking::solve(own.problem, options, stop);
  Result result;
  static_cast<Outcome&>(result) = answer;
  if (answer.status == Status::infeasible) {
    result.conflict = own.encoded.edges_of(find_conflict(own.problem, options, stop));
  }
  if (!answer.has_answer()) return result;
  // An answer that is not proven best may use a pair that no optimum needs.
  auto solution = own.encoded.solution(answer.ranking);
  if (!solution) return Encoding::solve(stop.for_subproblem(options));
  result.solution = std::move(*solution);
  result.prices = own.encoded.prices(answer.prices);
  // The hypergraph allows just the least violation, so there it is no violation.
  if (answer.status == Status::relaxed) result.status = answer.gap() > 0 ? Status::feasible : Status::optimal;
  return result;
}

std::vector<std::string> RankingEncoding::write(const std::string& path, const Options& options) const {
  const Built& own = built(options);
  NamedHypergraph named{own.encoded.graph()};
  for (VertexId vertex : named.graph.vertices()) {
    const std::optional<Pair> pair = own.encoded.pair(vertex);
    named.vertex_names.push_back(
        {pair ? fmt::format("{}@{}", ranker_->reader().id(own.problem.rows[pair->item]), pair->position + 1)
              : fmt::format("slack-{}", vertex + 1)});
  }
  return write_hypergraph(path, named);
}

Ranking RankingEncoding::rank(const Options& options) const {
  const std::string& path = ranker_->request().hypergraph;
  const std::vector<std::string> notes = path.empty() ? std::vector<std::string>() : write(path, options);
  const std::shared_ptr<const Ranker> own = ranker(options.seed);
  Ranking ranking = own->rank(0, options);
  ranking.warnings.insert(ranking.warnings.begin(), notes.begin(), notes.end());
  ranking.warnings.insert(ranking.warnings.begin(), own->reader().warnings().begin(), own->reader().warnings().end());
  ranking.details = own;
  return ranking;
}

void RankingEncoding::add_vertices(const Ranking& ranking, DecodedResult& result) const {
  const Reader& reader = ranker_->reader();
  const double top = reader.top(0);
  const auto rows = static_cast<double>(reader.candidates().most_rows());
  if (ranking.status == Status::relaxed || ranking.details != ranker_ || ranker_->request().up_to > 0 ||
      objective_named(ranker_->request().objective) != Objective::sum || rows * top > most_pairs_for_vertices) {
    return;
  }
  const Built& own = built();
  std::vector<Item> items;
  items.reserve(ranking.solution.size());
  for (const Ranking::Place& place : ranking.solution) {
    items.push_back(place.row ? item_of_row(own.problem, *place.row) : nobody);
  }
  result.vertices = own.encoded.solution(items).value_or(std::vector<VertexId>());
  std::ranges::sort(result.vertices);
  result.prices = own.encoded.prices(ranking.prices);
}

DecodedResult RankingEncoding::run(const Options& options) const {
  const RankRequest& request = ranker_->request();
  const bool needs_ranker = objective_named(request.objective) != Objective::sum || request.relax ||
                            !request.why.empty() || request.up_to > 0 || !ranker_->reader().rules().turns().empty() ||
                            ranker_->reader().candidates().ties().is_lottery();
  if (options.algorithm != "auto" && !needs_ranker) return run_on_hypergraph(*this, options);
  check_rank_options(options);
  const Ranking ranking = rank(options);
  DecodedResult result;
  static_cast<Outcome&>(result) = ranking;
  for (const Ranking::Place& place : ranking.solution) {
    result.solution.push_back(
        place_json(result.solution.size(), place.row ? id_of(*place.row) : nlohmann::json(), place.seat));
  }
  if (ranking.status == Status::infeasible) result.conflict = ranking.conflict;
  if (ranking.has_answer()) add_vertices(ranking, result);
  nlohmann::ordered_json details = nlohmann::ordered_json::object();
  add_details(ranking, request, details);
  result.details = details;
  result.evidence = evidence_json(ranking);
  if (ranking.details->reader().candidates().ties().is_lottery()) result.evidence["seed"] = ranking.details->seed();
  result.warnings = ranking.warnings;
  result.note = describe_violations(ranking.violations);
  return result;
}

}  // namespace fairset::ranking
