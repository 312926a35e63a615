/* The extension "circa.start/1": the solution that a solve began with.
 *
 * circa_context.extension returns a circa_start for this name, or NULL if the solve began with
 * none. The host has verified the solution and counts it as submitted, so the result is never
 * worse. A solver that ignores it loses only time.
 */
#ifndef CIRCA_EXT_START_H
#define CIRCA_EXT_START_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */
#include <circa/abi.h>

#define CIRCA_EXT_START "circa.start/1"

/* Also a circa_start, for a solve that began with none: the user's plan, if it keeps all but the
 * instance's rows. A solver may repair it. */
#define CIRCA_EXT_DRAFT "circa.draft/1"

typedef struct circa_start {
    size_t struct_size;
    /* Labels run from 0 without a gap, and `open` is as in circa_reply. */
    const circa_solution* solution;
    double cost;
} circa_start;
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
