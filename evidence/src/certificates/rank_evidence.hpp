// A ranking's prices: {"positions": […], "limits": [{"group", "prefix", "price"}]}. See RankPrices.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "fairset/ranking.hpp"

namespace fairset::evidence {

nlohmann::json write_rank_prices(const RankPrices& prices);

}  // namespace fairset::evidence
