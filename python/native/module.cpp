#include "module.hpp"

#include "fairset/error.hpp"
#include "fairset/files.hpp"
#include "fairset/version.hpp"

NB_MODULE(_native, module) {
  using namespace fairset::python;
  module.attr("version") = fairset::version;
  const nb::exception<fairset::InputError> input_error(module, "InputError", PyExc_ValueError);
  input_error.attr("__module__") = "fairset";
  input_error.attr("__doc__") = "Input that cannot be accepted. The message gives the cause and the remedy.";

  module.def("check_outputs", fairset::check_outputs);
  module.def("write_file", fairset::write_file, WithoutGil());
  bind_tables(module);
  bind_call(module);
  bind_commands(module);
  bind_graphs(module);
  bind_online(module);
}
