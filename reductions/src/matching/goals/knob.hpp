#pragma once
#include <cstdio>
#include <cstdlib>
inline double knob(const char* n, double o) { return getenv(n) ? atof(getenv(n)) : o; }
