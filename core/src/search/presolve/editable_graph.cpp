#include "core/src/search/presolve/editable_graph.hpp"

namespace fairset::searching {

EditableGraph::EditableGraph(const Graph& graph, Edits edits)
    : on_trial_(edits == Edits::on_trial),
      miss_(graph.vertex_count() > tuning.most_cached ? tuning.miss_work : 0),
      weights_(graph.weights),
      alive_(graph.vertex_count(), 1),
      queued_(graph.vertex_count()),
      size_{graph.vertex_count(), graph.incidence_count() / 2, weight_of_all(graph)},
      committed_(size_) {
  lists_.reserve(graph.vertex_count());
  degrees_.reserve(graph.vertex_count());
  for (Vertex vertex : graph.vertices()) {
    lists_.emplace_back(graph.neighbors(vertex).begin(), graph.neighbors(vertex).end());
    degrees_.push_back(graph.degree(vertex));
  }
}

void EditableGraph::remove(Vertex vertex) {
  assert(alive_[vertex]);
  alive_[vertex] = 0;
  size_ = {size_.vertices - 1, size_.edges - degrees_[vertex], size_.weight - weights_[vertex]};
  for (Vertex other : lists_[vertex]) {
    if (!alive_[other]) continue;
    --degrees_[other];
    touch(other);
  }
  if (on_trial_) changes_.push_back(vertex);
}

void EditableGraph::add(double weight, std::vector<Vertex> neighbors) {
  const Vertex vertex = end();
  size_ = {size_.vertices + 1, size_.edges + neighbors.size(), size_.weight + weight};
  for (Vertex other : neighbors) {
    lists_[other].push_back(vertex);
    ++degrees_[other];
  }
  degrees_.push_back(neighbors.size());
  lists_.push_back(std::move(neighbors));
  weights_.push_back(weight);
  alive_.push_back(1);
  queued_.push_back(0);
  touch(vertex);
  if (on_trial_) changes_.push_back(no_vertex);
}

void EditableGraph::add_weight(Vertex vertex, double change) {
  assert(!on_trial_);
  weights_[vertex] += change;
  size_.weight += change;
  if (weights_[vertex] <= 0) return remove(vertex);
  touch(vertex);
}

void EditableGraph::connect(Vertex one, Vertex other) {
  assert(!on_trial_);
  if (adjacent(one, other)) return;
  insert(one, other);
  insert(other, one);
  ++size_.edges;
}

void EditableGraph::commit() {
  for (Vertex removed : std::exchange(changes_, {})) {
    if (removed == no_vertex) continue;
    for (Vertex other : lists_[removed]) {
      if (alive_[other]) neighbors(other);
    }
  }
  committed_ = size_;
}

void EditableGraph::revoke() {
  for (Vertex vertex : thick_) queued_[vertex] = 0;
  thick_.clear();
  for (; !changes_.empty(); changes_.pop_back()) changes_.back() == no_vertex ? drop_last() : revive(changes_.back());
  size_ = committed_;
}

void EditableGraph::touch_all() {
  for (Vertex vertex = 0; vertex < end(); ++vertex) touch(vertex);
}

Vertex EditableGraph::next_changed(bool any_degree) {
  while (!thin_.empty() || (any_degree && !thick_.empty())) {
    const bool thin = !thin_.empty();
    auto& queue = thin ? thin_ : thick_;
    const Vertex vertex = queue.front();
    queue.pop_front();
    queued_[vertex] &= thin ? ~in_thin : ~in_thick;
    if (alive_[vertex]) return vertex;
  }
  return no_vertex;
}

Graph EditableGraph::finish(Trail& trail) {
  assert(agrees_with_recount());
  std::vector<Vertex> kept;
  std::vector<Vertex> places(end());
  for (Vertex vertex = 0; vertex < end(); ++vertex) {
    if (!alive_[vertex]) continue;
    places[vertex] = kept.size();
    kept.push_back(vertex);
  }
  Graph graph;
  graph.heads.reserve(2 * size_.edges);
  for (Vertex vertex : kept) {
    for (Vertex other : neighbors(vertex)) graph.heads.push_back(places[other]);
    graph.close_vertex(weights_[vertex]);
  }
  trail.renumber(kept);
  return graph;
}

void EditableGraph::touch(Vertex vertex) {
  const std::uint8_t flag = !on_trial_ && degrees_[vertex] <= tuning.thin_degree ? in_thin : in_thick;
  if (!alive_[vertex] || (queued_[vertex] & flag)) return;
  queued_[vertex] |= flag;
  (flag == in_thin ? thin_ : thick_).push_back(vertex);
}

void EditableGraph::insert(Vertex vertex, Vertex other) {
  auto& list = lists_[vertex];
  list.insert(std::lower_bound(list.begin(), list.end(), other), other);
  work_ += tuning.insertion_work + list.size() / tuning.shifts_per_work;
  ++degrees_[vertex];
  touch(vertex);
}

void EditableGraph::revive(Vertex vertex) {
  alive_[vertex] = 1;
  for (Vertex other : lists_[vertex]) degrees_[other] += alive_[other];
}

void EditableGraph::drop_last() {
  for (Vertex other : lists_.back()) {
    lists_[other].pop_back();
    --degrees_[other];
  }
  lists_.pop_back();
  weights_.pop_back();
  degrees_.pop_back();
  alive_.pop_back();
  queued_.pop_back();
}

bool EditableGraph::agrees_with_recount() const {
  Size size;
  for (Vertex vertex = 0; vertex < end(); ++vertex) {
    if (!alive_[vertex]) continue;
    if (std::ranges::count_if(lists_[vertex], [&](Vertex other) { return alive(other); }) != degrees_[vertex])
      return false;
    size = {size.vertices + 1, size.edges + degrees_[vertex], size.weight + weights_[vertex]};
  }
  size.edges /= 2;
  return size == size_;
}

}  // namespace fairset::searching
