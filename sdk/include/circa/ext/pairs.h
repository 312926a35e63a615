/* The allowed pairs of a sparse instance on sites, as a list.
 *
 * circa_instance_extras.pairs has it if the input lists pairs, as a file of costs or a set covering
 * problem does. It saves a solver from asking for the cost of every pair, and a solver that ignores
 * it loses only time. The host drops it from an instance that one solver passes to another. The
 * rules at the top of abi.h hold here too.
 */
#ifndef CIRCA_EXT_PAIRS_H
#define CIRCA_EXT_PAIRS_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */
#include <circa/abi.h>

/* The sites of the client j are sites[starts[j]] up to sites[starts[j + 1] - 1], in rising order.
 * Every other pair is forbidden. A listed pair may be forbidden too, so its cost decides. */
typedef struct circa_pairs {
    size_t struct_size;
    size_t client_count;
    const int64_t* starts; /* One more than there are clients. The first is 0. */
    const circa_index* sites;
} circa_pairs;
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
