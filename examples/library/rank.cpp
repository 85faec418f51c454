// The best top 10 under two rules. Run it in examples.
#include <fairset/ranking.hpp>
#include <iostream>

int main() {
  fairset::RankRequest request;
  request.score = "merit";
  request.top = 10;
  request.rules.min = {"gender=female:40%"};
  request.rules.max = {"school=*:3"};
  const fairset::Ranking best = fairset::rank(fairset::read_table("applicants.csv"), request);
  for (const auto& place : best.solution) std::cout << "row " << place.id << " with " << place.score << '\n';
  std::cout << to_string(best.status) << ' ' << best.objective << '\n';
}
