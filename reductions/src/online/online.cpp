#include "fairset/online.hpp"

#include "reductions/src/online/registrar.hpp"

namespace fairset {

struct OnlineMatcher::State : online::Registrar {
  using Registrar::Registrar;
};

OnlineMatcher::OnlineMatcher(const OnlineRequest& request) : state_(std::make_unique<State>(request)) {}
OnlineMatcher::OnlineMatcher(OnlineMatcher&&) noexcept = default;
OnlineMatcher& OnlineMatcher::operator=(OnlineMatcher&&) noexcept = default;
OnlineMatcher::~OnlineMatcher() = default;

std::vector<std::string> OnlineMatcher::arrive(const Arrival& item) {
  const std::uint32_t number = state_->enrol(item);
  state_->commit();
  std::vector<std::string> platforms;
  for (const std::uint32_t platform : state_->platforms(number)) platforms.emplace_back(state_->platform_id(platform));
  return platforms;
}

const std::vector<std::string>& OnlineMatcher::warnings() const { return state_->warnings(); }

}  // namespace fairset
