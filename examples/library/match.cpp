// The best allocation of courses under quotas. Run it in examples/courses.
#include <fairset/matching.hpp>
#include <iostream>

int main() {
  using fairset::read_table;
  const fairset::Matching best = fairset::match({.choices = read_table("choices.csv"),
                                                 .items = read_table("students.csv"),
                                                 .platforms = read_table("courses.csv"),
                                                 .quotas = read_table("quotas.csv"),
                                                 .weight = "interest"});
  for (const auto& pair : best.solution) std::cout << pair.item << " takes " << pair.platform << '\n';
  std::cout << to_string(best.status) << ' ' << best.objective << '\n';
}
