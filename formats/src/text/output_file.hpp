#pragma once

#include "fairset/files.hpp"
