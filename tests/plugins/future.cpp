// A plugin for an interface that does not exist yet. Nothing but its version may be called.
#include <cstdlib>

extern "C" void fairset_function_of_the_future();

extern "C" int fairset_plugin_interface() { return 999; }
extern "C" long fairset_plugin_layout() { std::abort(); }
extern "C" void fairset_plugin_register() { fairset_function_of_the_future(); }
