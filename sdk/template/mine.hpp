#pragma once

#include <circa/circa.hpp>

circa::Solver farthest_first_solver();
circa::MetricType canberra_metric();
circa::Solver nearest_fit_solver();
circa::ProblemType hubs_problem();
circa::Solver random_hubs_solver();
circa::ReaderType xyz_reader();
