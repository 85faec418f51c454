"""Ranks a CSV under quotas, asks why someone was left out, writes a certificate and a report, and verifies it.

Usage: python shortlist.py applicants.csv
"""

import sys

import fairset

shortlist = fairset.rank(
    sys.argv[1],
    score="merit",
    id="id",
    top=10,
    min="gender=female:40%",
    max="school=*:3",
    why="A002",
    output="shortlist.csv",
    certificate="shortlist.cert",
    report="shortlist.html",
)
print(shortlist.summary)

check = fairset.verify("shortlist.cert")
print(check.summary)
sys.exit(0 if check.valid else 1)
