#pragma once

#include "evidence/src/certificates/recount.hpp"
#include "fairset/verify.hpp"

namespace fairset::evidence {

/// Compares a claim with its recount. Throws Violation if they disagree, or the claim contradicts itself.
Verification::Claim judge(const Recount& found);

}  // namespace fairset::evidence
