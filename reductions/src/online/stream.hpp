#pragma once

#include <cstddef>
#include <string>

#include "fairset/online_stream.hpp"
#include "reductions/src/online/registrar.hpp"

namespace fairset::online {

struct Served {
  explicit Served(const OnlineRequest& request) : registrar(request) {}

  Registrar registrar;
  std::string answers;  ///< the lines that no listener took
  std::size_t errors = 0;
};

}  // namespace fairset::online
