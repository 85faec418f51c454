// `fairset online`: arrivals as lines of JSON, each answered before the next is waited for.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "fairset/online.hpp"

namespace fairset::online {
struct Served;
}

#pragma GCC visibility push(default)
namespace fairset {

/// Each function may be null.
struct StreamListener {
  /// Gets whole lines, once the journal holds them. Without it, they are kept for the presentation.
  std::function<void(std::string_view)> answers = {};
  std::function<void(const std::string&)> warning = {};
  /// Gets the number of decisions that the journal already holds, if there are any.
  std::function<void(std::size_t)> resumed = {};
};

/// What a stream came to; `present` shows it.
struct StreamLog {
  std::shared_ptr<const online::Served> details;  ///< private to the library
};

/// Answers each line of a file or pipe until it ends; "-" is standard input. A line that is not valid is answered with
/// an error. Throws InputError for any other fault.
StreamLog serve(const OnlineRequest& request, const std::string& arrivals, const StreamListener& listener = {});

}  // namespace fairset
#pragma GCC visibility pop
