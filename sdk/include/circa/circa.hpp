/// The whole C++ layer over abi.h. A plugin needs no other header.
#pragma once

#include <circa/arguments.hpp>
#include <circa/basics.hpp>
#include <circa/clustering_instance.hpp>
#include <circa/context.hpp>
#include <circa/diameter.hpp>
#include <circa/facility_instance.hpp>
#include <circa/instance.hpp>
#include <circa/metric.hpp>
#include <circa/metric_source.hpp>
#include <circa/plugin.hpp>
#include <circa/problem.hpp>
#include <circa/random.hpp>
#include <circa/reader.hpp>
#include <circa/rule.hpp>
#include <circa/rule_values.hpp>
#include <circa/solver.hpp>
