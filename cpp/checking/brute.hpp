// The `brute` method: visit every word, and compare those whose distance vectors hash alike.
// The hash is a function of the distance vector, so it never separates two confused words, and
// every match is compared in full.
#pragma once

#include "jobs/control.hpp"
#include "problem.hpp"

namespace multilat {

constexpr uint64_t kMostWords = uint64_t{1} << 25;

void brute_force(const Problem& problem, Findings& findings, Meter& meter);

}  // namespace multilat
