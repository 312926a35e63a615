/* Plants behind the sites. Each site's load must be supplied by plants, in any parts.
 *
 * A problem takes them by the shape option "plants", and finds them in
 * circa_instance_extras.plants. A solution then lists its circa_solution.supplies. The rules at the
 * top of abi.h hold here too.
 */
#ifndef CIRCA_EXT_PLANTS_H
#define CIRCA_EXT_PLANTS_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */
#include <circa/abi.h>

/* For circa_solver.honours. The host refuses an instance with plants for a solver that lacks it. */
#define CIRCA_PLANTS "plants"

/* A site's supplies may miss its load by this, times that load plus a thousandth of all loads. */
#define CIRCA_SUPPLY_TOLERANCE 1e-10

/* A unit from the plant p to the site i costs unit_cost[p] + inbound_costs[p * sites + i], where
 * `sites` is the instance's facility_count. No number is below 0. */
typedef struct circa_plants {
    size_t struct_size;
    size_t count;                /* At least 1. */
    const double* capacity;      /* May be INFINITY. It has the tolerance of a load. */
    const double* unit_cost;     /* Finite. */
    const double* opening_cost;  /* Finite. Paid if the plant supplies anything, or is required. */
    const uint8_t* required;     /* 0 or 1; or NULL if none is required. */
    const char* const* ids;      /* NULL for 1, 2, 3, ... */
    const double* inbound_costs; /* INFINITY where the plant cannot reach the site. */
} circa_plants;
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
