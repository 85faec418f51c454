// The heaviest independent set of a Boost graph: the best sites for shops, no two of them neighbours.
#include <boost/graph/adjacency_list.hpp>
#include <fairset/independent_set.hpp>
#include <iostream>

int main() {
  const std::vector<double> profits = {4, 7, 5, 6, 3};
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> ring(profits.size());
  for (std::size_t site = 0; site < profits.size(); ++site) boost::add_edge(site, (site + 1) % profits.size(), ring);

  const auto best = fairset::independent_set(ring, profits.data());
  for (std::size_t site : best.vertices) std::cout << "site " << site << '\n';
  std::cout << to_string(best.status) << ' ' << best.objective << '\n';
}
