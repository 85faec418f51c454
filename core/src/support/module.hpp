// Third-party libraries that are slow to load and seldom needed sit in modules beside the library.
#pragma once

namespace fairset {

/// The address of `symbol` in the module `file`, which stays open. Throws std::runtime_error, saying that `what` cannot
/// be loaded, if it is missing.
void* module_symbol(const char* file, const char* symbol, const char* what);

}  // namespace fairset
