#pragma once

#include "core/src/search/local/elite.hpp"

namespace fairset::searching {

/// A connected part of the elite's problem, which is bounded and proven by itself.
template <class Problem>
class Component {
 public:
  Component(Elite<Problem>& elite, std::vector<Vertex> vertices) : elite_(&elite), vertices_(std::move(vertices)) {
    if (vertices_.size() < elite.problem().vertex_count()) own_ = induced(elite.problem(), vertices_);
    bound_ = weight_of_all(problem());
  }

  const Problem& problem() const { return own_ ? *own_ : elite_->problem(); }
  Selection selection() const { return elite_->selection_within(vertices_); }
  double weight() const { return own_ ? weight_of(*own_, selection()) : elite_->weight(); }
  double bound() const { return bound_; }
  bool is_proven() const { return weight() >= bound_; }

  void offer(const Selection& selection) {
    Selection merged = this->selection();
    absorb(problem(), merged, selection);
    elite_->offer_within(vertices_, merged);
  }
  void offer_guide(std::span<const float> values) { elite_->offer_guide(vertices_, values); }
  void offer_bound(double bound) { bound_ = std::min(bound_, bound); }

 private:
  Elite<Problem>* elite_;
  std::vector<Vertex> vertices_;
  std::optional<Problem> own_;  // unless it is the whole
  double bound_;
};

}  // namespace fairset::searching
