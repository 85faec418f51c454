// The flags of each request, under the names that the command line gives them. See settings.hpp.
#pragma once

#include <string>

#include "fairset/settings.hpp"

#pragma GCC visibility push(default)
namespace fairset {

struct AuditRequest;
struct MatchRequest;
struct OnlineRequest;
struct Options;
struct RandomShape;
struct RankRequest;
struct RunRequest;
struct SimulationRequest;
struct SolveRequest;

/// `query` is the column for rank_queries, or stays empty.
void declare(Settings& settings, Table& table, std::string& query, RankRequest& request, Options& options);
void declare(Settings& settings, Table& table, AuditRequest& request);
void declare(Settings& settings, MatchRequest& request, Options& options);
void declare(Settings& settings, OnlineRequest& request);
void declare(Settings& settings, SimulationRequest& request, Options& options);
/// How a graph file is read, and --complement.
void declare(Settings& settings, SolveRequest& request);
/// Those, and all else that `solve` takes but its file.
void declare(Settings& settings, SolveRequest& request, Options& options);
void declare(Settings& settings, RandomShape& shape);
/// All but the problem's file and the plugins.
void declare(Settings& settings, RunRequest& request, Options& options);

}  // namespace fairset
#pragma GCC visibility pop
