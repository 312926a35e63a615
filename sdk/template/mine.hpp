#pragma once

#include <circa/circa.hpp>

circa::Solver farthest_first_solver();
circa::MetricType canberra_metric();
circa::Solver nearest_fit_solver();
circa::ProblemType hubs_problem();
circa::Solver random_hubs_solver();
circa::ProblemType licence_problem();
circa::Solver two_solves_solver();
circa::RuleType at_least_rule();
circa::ReaderType xyz_reader();
