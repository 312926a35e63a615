#pragma once

#include <circa/circa.hpp>

circa::Solver farthest_first_solver();
circa::MetricType canberra_metric();
