// Rankings and audits in words, for a reader who is no specialist. The summaries and the reports share them.
#pragma once

#include <string>
#include <vector>

#include "fairset/audit.hpp"
#include "fairset/ranking.hpp"
#include "reductions/src/ranking/ranker.hpp"

namespace fairset::evidence {

std::string summarise(const Ranking& ranking, const ranking::Ranker& ranker);
std::string summarise(const QueryRankings& all, const ranking::Ranker& ranker);
std::string summarise(const Audit& audit);

std::string describe_status(const Ranking& ranking, const RankRequest& request);
/// A short list, and reserved seats.
std::string describe_places(const Ranking& ranking, const ranking::Ranker& ranker, std::size_t query);
/// What settled the order besides the scores: the lottery, and the turns of a call.
std::string describe_order(const ranking::Ranker& ranker);
std::string describe_cost(const Ranking& ranking, const RankRequest& request);
std::string describe_why(const Ranking& ranking, const RankRequest& request);
std::string describe_verdict(const Audit& audit);

/// The flags that state the rules, as they would be typed; empty if there are none.
std::vector<std::string> list_rules(const RankRules& rules);

}  // namespace fairset::evidence
