/* Linear rows that a plan on sites must keep, beyond its problem's own rules.
 *
 * They come from the user's rules (ext/rules.h), or from a solver that calls another. A solver
 * finds them in circa_instance_extras.rows, and need not know what they mean. The rules at the top
 * of abi.h hold here too.
 */
#ifndef CIRCA_EXT_ROWS_H
#define CIRCA_EXT_ROWS_H

#include <circa/abi.h>

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */

#ifdef __cplusplus
extern "C" {
#endif

/* For circa_solver.honours. The host refuses an instance with rows for a solver that lacks the
 * first name, and one with `pair_terms` for a solver that lacks the second. */
#define CIRCA_SITE_ROWS "site-rows"
#define CIRCA_PAIR_ROWS "pair-rows"

/* A row may miss a limit by this, times the limit or the sum of the sizes of the plan's terms. */
#define CIRCA_ROW_TOLERANCE 1e-9

/* It will never gain a field. Several terms of one row and site add up. */
typedef struct circa_term {
    circa_index row;
    circa_index site;
    double factor; /* Finite. */
} circa_term;

/* For each row r: least[r] <= the sum of its terms <= most[r].
 *
 * A site's term counts if the site is open, and under rows any site may be open and serve nobody. A
 * pair's term counts by the site's share of the client, which is 0 or 1 unless demands are split.
 */
typedef struct circa_rows {
    size_t struct_size;
    void* self;
    const double* least; /* May be -INFINITY. */
    const double* most;  /* May be INFINITY. */
    size_t count;
    const circa_term* site_terms;
    size_t site_term_count;

    /* NULL if no row is over pairs. It passes the client's terms at the sites from `first` to below
     * first + count to `receive`, in any order, and returns that call's code. So no table of all
     * pairs is needed. [any thread] */
    circa_code (*pair_terms)(void* self, circa_index client, circa_index first, circa_index count,
                             void* receiver,
                             circa_code (*receive)(void* receiver, const circa_term* terms,
                                                   size_t count));
} circa_rows;

#ifdef __cplusplus
}
#endif

/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
