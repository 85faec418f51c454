// Online matching: of a file of arrivals, or of one item at a time.
#include "fairset/online.hpp"

#include <mutex>
#include <utility>

#include "call.hpp"
#include "fairset/flags.hpp"
#include "fairset/online_stream.hpp"
#include "module.hpp"

namespace fairset::python {
namespace {

struct OnlineCall : Call {
  OnlineCall() { declare(settings, request); }

  Presentation run() override {
    StreamListener listener;
    listener.warning = [this](const std::string& warning) { warnings.push_back(warning); };
    return present(serve(request, arrivals, listener));
  }

  OnlineRequest request;
  std::string arrivals;
  Strings warnings;
};

Arrival::Attributes to_attributes(nb::handle pairs) {
  Arrival::Attributes attributes;
  for (const nb::handle pair : pairs) attributes.emplace_back(cell_text(pair[0]), cell_text(pair[1]));
  return attributes;
}

/// An OnlineMatcher that Python's threads may share.
class Online {
 public:
  explicit Online(const OnlineCall& call) : matcher_(call.request) {}

  /// The platforms that the item gets, and the warnings not yet told.
  std::pair<Strings, Strings> arrive(const std::string& id, const nb::list& choices, nb::handle attributes,
                                     int capacity, const std::vector<std::pair<Strings, int>>& classes) {
    Arrival item{id, {}, to_attributes(attributes), capacity};
    for (const nb::handle choice : choices) {
      item.choices.push_back({cell_text(choice[0]), nb::cast<double>(choice[1]), to_attributes(choice[2])});
    }
    for (const auto& [platforms, max] : classes) item.classes.push_back({platforms, max});
    const nb::gil_scoped_release release;
    const std::lock_guard lock(mutex_);
    Strings platforms = matcher_.arrive(item);
    return {std::move(platforms), new_warnings()};
  }

  Strings new_warnings() {
    const Strings& all = matcher_.warnings();
    return {all.begin() + static_cast<std::ptrdiff_t>(std::exchange(told_, all.size())), all.end()};
  }

 private:
  OnlineMatcher matcher_;
  std::mutex mutex_;
  std::size_t told_ = 0;
};

}  // namespace

void bind_online(nb::module_& module) {
  nb::class_<OnlineCall, Call>(module, "OnlineCall")
      .def(nb::init<>())
      .def_rw("arrivals", &OnlineCall::arrivals)
      .def_ro("warnings", &OnlineCall::warnings);
  nb::class_<Online>(module, "Online")
      .def(nb::init<const OnlineCall&>())
      .def("arrive", &Online::arrive)
      .def("new_warnings", &Online::new_warnings);
}

}  // namespace fairset::python
