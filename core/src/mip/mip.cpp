// Loading Cbc and its linear algebra takes as long as most rankings do, and few of them call it. So it is a module
// beside the library, opened on first use.
#include "core/src/mip/mip.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>
#include <stdexcept>

namespace fairset::mip {
namespace {

std::filesystem::path module_path() {
  static const char in_this_library = 0;
  Dl_info library{};
  if (dladdr(&in_this_library, &library) == 0) return FAIRSET_CBC_MODULE;
  std::error_code ignored;  // dlopen reports what is missing
  return std::filesystem::canonical(library.dli_fname, ignored).replace_filename(FAIRSET_CBC_MODULE);
}

auto* load_solver() {
  void* module = dlopen(module_path().c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* function = module == nullptr ? nullptr : dlsym(module, "fairset_branch_and_cut");
  if (function == nullptr) {
    throw std::runtime_error(
        fmt::format("the integer solver cannot be loaded ({}); keep {} beside the fairset library, and allow "
                    "enough memory",
                    dlerror(), FAIRSET_CBC_MODULE));
  }
  return reinterpret_cast<decltype(&fairset_branch_and_cut)>(function);
}

}  // namespace

bool branch_and_cut(const Program& program, const Search& search) {
  static auto* const solver = load_solver();
  return solver(program, search);
}

}  // namespace fairset::mip
