#include "fairset/plugin.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cstring>

#if __has_include(<link.h>)
#include <link.h>
#endif

#include "formats/src/text/text_file.hpp"

namespace fairset {
namespace {

// The system's loader crashes on a library that was copied only in part. The section table is a library's last part.
bool is_cut_short([[maybe_unused]] std::string_view library) {
#if __has_include(<link.h>)
  ElfW(Ehdr) header;
  if (!library.starts_with(ELFMAG) || library.size() < sizeof header) return false;
  std::memcpy(&header, library.data(), sizeof header);
  return header.e_ehsize == sizeof header && header.e_shoff > library.size();
#else
  return false;
#endif
}

template <class Function>
Function& find_function(void* library, const std::string& path, const char* name) {
  void* address = dlsym(library, name);
  if (address == nullptr) throw InputError(path, 0, "this library is not a fairset plugin: it lacks FAIRSET_PLUGIN");
  return *reinterpret_cast<Function*>(address);
}

void check_version(void* library, const std::string& path) {
  const int version = find_function<int()>(library, path, "fairset_plugin_interface")();
  if (version != plugin_interface) {
    throw InputError(
        path, 0,
        fmt::format("this plugin was built for interface version {}, but this fairset has version {}; rebuild it",
                    version, plugin_interface));
  }
  if (find_function<long()>(library, path, "fairset_plugin_layout")() != plugin_layout) {
    throw InputError(path, 0,
                     "this plugin was built with another C++ library or nlohmann/json than fairset; rebuild it");
  }
}

// The library is never closed, since encodings and exceptions that use its code can outlive the registry.
void* open_plugin(const std::string& path) {
  // Without a slash, dlopen would search the system's folders.
  const std::string file = path.find('/') == std::string::npos ? "./" + path : path;
  if (is_cut_short(read_bytes(file).text())) throw InputError(path, 0, "this library is cut short; copy it again");
  if (void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL)) {
    check_version(library, path);
    return library;
  }
  const std::string cause = dlerror();
  // A plugin for another version may lack symbols here. Bound lazily, it can still say which version that is.
  if (void* library = dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL)) {
    const std::unique_ptr<void, int (*)(void*)> closer(library, dlclose);
    check_version(library, path);
    throw InputError(path, 0, fmt::format("this plugin needs what this fairset lacks ({}); rebuild it", cause));
  }
  throw InputError(path, 0, fmt::format("cannot be loaded as a fairset plugin ({})", cause));
}

}  // namespace

void Registry::load_plugin(const std::string& path) {
  auto& register_reductions = find_function<void(Registry&)>(open_plugin(path), path, "fairset_plugin_register");
  const std::size_t known = reductions_.size();
  try {
    register_reductions(*this);
  } catch (const std::exception& error) {
    reductions_.resize(known);
    throw InputError(path, 0, error.what());
  }
}

}  // namespace fairset
