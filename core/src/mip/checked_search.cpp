#include "core/src/mip/checked_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

namespace fairset::mip {
namespace {

constexpr long double rounding_unit = std::numeric_limits<long double>::epsilon();
/// A value this close to an integer is not worth a branch.
constexpr double nearly_whole = 1e-6;
constexpr int pivots_per_node = 5;
/// A loss below this share of a column's weight counts as that share when branches are compared.
constexpr double least_loss = 1e-6;

class CheckedSearch {
 public:
  CheckedSearch(const Program& program, const Referee& referee, Simplex& simplex)
      : rows_(program.rows),
        referee_(referee),
        simplex_(simplex),
        columns_(program.columns),
        profits_(columns_.size()),
        errors_(columns_.size()),
        losses_(columns_.size()) {}

  bool run() {
    if (!visit(nullptr)) return false;
    while (!open_.empty()) {
      const Branch branch = open_.back();
      open_.pop_back();
      for (; trail_.size() > branch.trail; trail_.pop_back()) columns_[trail_.back().column] = trail_.back().limits;
      narrow(branch.column, branch.lower, branch.upper);
      if (!visit(&branch)) return false;
    }
    return true;
  }

 private:
  struct Branch {
    std::size_t trail;
    std::size_t column;
    double lower;
    double upper;
    double move;       // from the parent's value to these limits; 0 if that value was whole
    long double room;  // the parent's bound, less what was needed
  };
  struct Change {
    std::size_t column;
    Program::Column limits;
  };
  /// What moving a column by 1 in one direction has cost the bound so far.
  struct Loss {
    double total = 0;
    int count = 0;
  };

  bool is_open(std::size_t column) const { return columns_[column].lower < columns_[column].upper; }

  void narrow(std::size_t column, double lower, double upper) {
    trail_.push_back({column, columns_[column]});
    columns_[column].lower = lower;
    columns_[column].upper = upper;
  }

  /// False if the search must stop.
  bool visit(const Branch* branch) {
    if ((referee_.node_limit && nodes_++ > *referee_.node_limit) ||
        (referee_.pivot_limit && pivots_ > *referee_.pivot_limit)) {
      return false;
    }
    Simplex::Answer answer = simplex_.solve(columns_);
    pivots_ += answer.pivots + pivots_per_node;
    if (answer.state == Simplex::State::stopped) return false;
    if (answer.state == Simplex::State::infeasible) return true;
    answer.prices.resize(rows_.size());
    answer.values.resize(columns_.size());

    const long double bound = checked_bound(answer.prices);
    long double room = bound - referee_.needed(columns_);
    if (branch != nullptr) learn(*branch, room);
    if (room < 0) return true;
    if (!fractional_column(answer.values)) {
      offer(answer.values);
      room = bound - referee_.needed(columns_);
      if (room < 0) return true;
    }
    fix_by_profits(room);
    split(answer.values, room);
    return true;
  }

  /// Leaves in `profits_` an upper estimate of each open column's profit.
  long double checked_bound(std::span<const double> prices) {
    for (std::size_t column = 0; column < columns_.size(); ++column) profits_[column] = columns_[column].objective;
    std::ranges::fill(errors_, 0);
    long double bound = 0;
    long double error = 0;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const long double price = prices[row];
      double slack = price > 0 ? rows_[row].upper : rows_[row].lower;
      if (price == 0 || !std::isfinite(price) || !std::isfinite(slack)) continue;
      for (const auto& [column, coefficient] : rows_[row].terms) {
        slack -= coefficient * columns_[column].lower;
        profits_[column] -= price * coefficient;
        errors_[column] += std::abs(price * coefficient) + std::abs(profits_[column]);
      }
      bound += price * slack;
      error += std::abs(price * slack) + std::abs(bound);
    }
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      profits_[column] += errors_[column] * rounding_unit;
      if (!is_open(column) || profits_[column] <= 0) continue;
      const long double gain = profits_[column] * (columns_[column].upper - columns_[column].lower);
      bound += gain;
      error += gain + std::abs(bound);
    }
    return bound + error * rounding_unit;
  }

  /// Each step of a column against its profit lowers the bound by that profit, and there is only so much room.
  void fix_by_profits(long double room) {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      if (!is_open(column) || profits_[column] == 0) continue;
      const double lower = columns_[column].lower;
      const double upper = columns_[column].upper;
      const long double most = std::floor(room / std::abs(profits_[column]) * (1 + 4 * rounding_unit));
      if (most >= upper - lower) continue;
      const auto steps = static_cast<double>(most);
      profits_[column] > 0 ? narrow(column, upper - steps, upper) : narrow(column, lower, lower + steps);
    }
  }

  double within_limits(std::size_t column, double value) const {
    return std::clamp(value, columns_[column].lower, columns_[column].upper);
  }

  void offer(std::vector<double> values) const {
    for (std::size_t column = 0; column < values.size(); ++column) {
      values[column] = std::rint(within_limits(column, values[column]));
    }
    referee_.on_candidate(values);
  }

  void learn(const Branch& branch, long double room) {
    if (branch.move == 0 || !std::isfinite(branch.room - room)) return;
    Loss& loss = losses_[branch.column][branch.move > 0 ? 1 : 0];
    loss.total += static_cast<double>(std::max(0.0L, branch.room - room)) / std::abs(branch.move);
    ++loss.count;
  }

  /// The one whose two branches promise to lower the bound most. Its weight stands in until it has been tried.
  std::optional<std::size_t> fractional_column(std::span<const double> values) const {
    std::optional<std::size_t> best;
    double best_promise = -1;
    for (std::size_t column = 0; column < values.size(); ++column) {
      const double value = within_limits(column, values[column]);
      const double fraction = value - std::floor(value);
      if (fraction < nearly_whole || fraction > 1 - nearly_whole) continue;
      const double weight = std::abs(columns_[column].objective);
      const auto expected = [&](const Loss& loss) {
        return std::max(loss.count > 0 ? loss.total / loss.count : weight, least_loss * weight);
      };
      const double promise = expected(losses_[column][0]) * fraction * expected(losses_[column][1]) * (1 - fraction);
      if (promise <= best_promise) continue;
      best = column;
      best_promise = promise;
    }
    return best;
  }

  std::optional<std::size_t> heaviest_open_column() const {
    std::optional<std::size_t> best;
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      if (!is_open(column)) continue;
      if (!best || std::abs(columns_[column].objective) > std::abs(columns_[*best].objective)) best = column;
    }
    return best;
  }

  /// Where the values are whole and yet prove nothing, the bound is too coarse: fixing the heaviest column refines it.
  void split(const std::vector<double>& values, long double room) {
    const auto fractional = fractional_column(values);
    const auto column = fractional ? fractional : heaviest_open_column();
    if (!column) return offer(values);
    const Program::Column& limits = columns_[*column];
    const double value = within_limits(*column, values[*column]);
    const double below = std::min(fractional ? std::floor(value) : std::rint(value), limits.upper - 1);
    const Branch down{trail_.size(), *column, limits.lower, below, fractional ? below - value : 0, room};
    const Branch up{trail_.size(), *column, below + 1, limits.upper, fractional ? below + 1 - value : 0, room};
    const bool is_nearer_up = value - below >= 0.5;
    open_.push_back(is_nearer_up ? down : up);
    open_.push_back(is_nearer_up ? up : down);
  }

  const std::vector<Program::Row>& rows_;
  const Referee& referee_;
  Simplex& simplex_;
  std::vector<Program::Column> columns_;
  std::vector<long double> profits_;
  std::vector<long double> errors_;
  std::vector<std::array<Loss, 2>> losses_;  // down, up
  std::vector<Change> trail_;
  std::vector<Branch> open_;
  std::int64_t nodes_ = 0;
  std::int64_t pivots_ = 0;
};

}  // namespace

bool search_with_checked_bounds(const Program& program, const Referee& referee) {
  bool finished = false;
  with_simplex(program, referee.should_stop,
               [&](Simplex& simplex) { finished = CheckedSearch(program, referee, simplex).run(); });
  return finished;
}

}  // namespace fairset::mip
