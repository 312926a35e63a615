/* An instance as a mixed-integer program, for a general solver.
 *
 * A problem makes it in circa_problem.formulate. The rules at the top of abi.h hold here too.
 */
#ifndef CIRCA_EXT_PROGRAMS_H
#define CIRCA_EXT_PROGRAMS_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */
#include <circa/abi.h>

/* It will never gain a field. */
typedef struct circa_variable {
    /* Lower-case letters, in a string that lives as long as the plugin. A plan is read from three
     * kinds: "open" of a site, "share" of a client and a site, and "supply" of a plant and a site.
     * If there is no "share", each client goes to its nearest open site. */
    const char* kind;
    circa_index first; /* The rows that it belongs to, or -1. */
    circa_index second;
    double cost;
    double least; /* Finite. */
    double most;
    int64_t is_whole;
} circa_variable;

/* The least sum of each variable times its cost, such that every row r keeps its limits. That row
 * is the sum of factors[t] times the variable columns[t], for t from starts[r] to before
 * starts[r + 1]. It names no variable twice. */
typedef struct circa_program {
    size_t struct_size;
    const circa_variable* variables;
    size_t variable_count;
    const double* least; /* May be -INFINITY. */
    const double* most;  /* May be INFINITY. */
    size_t row_count;
    const int64_t* starts;
    const circa_index* columns;
    const double* factors;
} circa_program;
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
