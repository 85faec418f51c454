// Ranks a table, asks why someone was left out, writes a certificate and a report, and verifies the certificate.
// Run it in examples.
#include <fairset/files.hpp>
#include <fairset/presentation.hpp>
#include <fairset/ranking.hpp>
#include <fairset/verify.hpp>
#include <iostream>

int main() {
  const fairset::Table table = fairset::read_table("applicants.csv");
  fairset::RankRequest request;
  request.id = "id";
  request.score = "merit";
  request.top = 10;
  request.rules.min = {"gender=female:40%"};
  request.rules.max = {"school=*:3"};
  request.why = "A001";

  const fairset::Presentation shortlist = fairset::present(table, request, fairset::rank(table, request));
  shortlist.write("-");
  std::cout << shortlist.explanation();
  shortlist.write_certificate("shortlist.cert");
  fairset::write_file("shortlist.html", shortlist.report());

  const fairset::Verification found = fairset::verify("shortlist.cert");
  std::cout << fairset::present(found).summary();
  return found.valid ? 0 : 1;
}
