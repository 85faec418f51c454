// The parts of fairset._native, which only the package calls. fairset/_native.pyi gives their types.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include <string>
#include <vector>

namespace fairset::python {

namespace nb = nanobind;

using Strings = std::vector<std::string>;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

/// Missing values are blank, a float keeps every digit, and a collection is a cell of tags.
std::string cell_text(nb::handle cell);

void bind_tables(nb::module_& module);
void bind_call(nb::module_& module);
void bind_commands(nb::module_& module);
void bind_graphs(nb::module_& module);
void bind_online(nb::module_& module);

}  // namespace fairset::python
