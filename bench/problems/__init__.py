"""Each problem, read and checked without any of fairset's code."""
