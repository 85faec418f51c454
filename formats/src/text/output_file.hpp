#pragma once

#include "fairset/files.hpp"
#include "formats/src/packing/compression.hpp"
