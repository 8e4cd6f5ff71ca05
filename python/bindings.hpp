#pragma once

#include <pybind11/pybind11.h>

void bind_node(pybind11::module_& module);
