#include "fairset/table.hpp"
