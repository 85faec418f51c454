#include "fairset/reduction.hpp"
