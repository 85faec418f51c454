#include "core/src/support/module.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>
#include <stdexcept>

namespace fairset {
namespace {

std::filesystem::path beside_this_library(const char* file) {
  static const char in_this_library = 0;
  Dl_info library{};
  if (dladdr(&in_this_library, &library) == 0) return file;
  std::error_code ignored;  // dlopen reports what is missing
  return std::filesystem::canonical(library.dli_fname, ignored).replace_filename(file);
}

}  // namespace

void* module_symbol(const char* file, const char* symbol, const char* what) {
  void* module = dlopen(beside_this_library(file).c_str(), RTLD_LAZY | RTLD_LOCAL);
  if (void* address = module == nullptr ? nullptr : dlsym(module, symbol)) return address;
  throw std::runtime_error(fmt::format(
      "{} cannot be loaded ({}); keep {} beside the fairset library, and allow enough memory", what, dlerror(), file));
}

}  // namespace fairset
