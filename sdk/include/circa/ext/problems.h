/* The extension "circa.problems/1": a plugin defines a problem of its own.
 *
 * The host knows two shapes of instance, and reads, draws and writes them. A problem names its
 * shape, its options and its further columns, and evaluates a solution. Solvers, in this plugin or
 * any other, name it in circa_solver.problem.
 *
 * circa_plugin.extension returns a circa_problems for this name. The rules at the top of abi.h hold
 * here too. A list of names ends in NULL, and may itself be NULL if it is empty.
 */
#ifndef CIRCA_EXT_PROBLEMS_H
#define CIRCA_EXT_PROBLEMS_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming, performance-enum-size): this is C. */
#include <circa/abi.h>
#include <circa/ext/pairs.h>
#include <circa/ext/plants.h>
#include <circa/ext/programs.h>
#include <circa/ext/rows.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CIRCA_EXT_PROBLEMS "circa.problems/1"

enum {
    /* Points with a metric: circa_instance.clustering. A solution gives each a label.
     * Its options: "k", "power", "opening-cost", "outliers", "no-singletons", and with
     * centres "facilities". */
    CIRCA_SHAPE_POINTS = 0,
    /* Clients and sites: circa_instance.facility. A solution gives each client a site. Every such
     * problem takes -k, --max-distance, required sites and the others that the manual calls shared.
     * Its further options: "capacity" (without it no capacity limits anything), "overload", and
     * "plants", whose supplies `evaluate` must check and price. */
    CIRCA_SHAPE_SITES = 1
};

enum {
    /* Points: each cluster has a centre, in circa_solution.centers. */
    CIRCA_PROBLEM_CENTERS = 1 << 0,
    /* A point or client may be CIRCA_OUTLIER. `evaluate` decides whether it may, and at what cost.
     */
    CIRCA_PROBLEM_LEAVES_OUT = 1 << 1,
    /* Sites: a service cost is the distance, and not the demand times the distance. */
    CIRCA_PROBLEM_UNWEIGHTED = 1 << 2,
    /* Sites: a site may be open and serve nobody, through circa_solution.open. */
    CIRCA_PROBLEM_IDLE_SITES = 1 << 3,
    /* A role that ABI version 1 lacked takes a column only through --use. It is for problems whose
     * users already have files in which such a name means something else. */
    CIRCA_PROBLEM_ROLES_ON_REQUEST = 1 << 4,
    /* Sites: a client's demand may be split among sites, through circa_solution.shares. */
    CIRCA_PROBLEM_SPLITS_DEMAND = 1 << 5,
    /* Points with Euclidean coordinates, in place of CENTERS: a solution names no centres, and each
     * lies where enclosing_ball.hpp puts it. */
    CIRCA_PROBLEM_FREE_CENTERS = 1 << 6,
    /* Sites, with LEAVES_OUT: a site covers the clients that it may serve. In a user's plan, a
     * client whose site may not serve it is left out, and breaks no rule. */
    CIRCA_PROBLEM_COVERS = 1 << 7
};

/* What the cells of a role's column hold. */
enum {
    CIRCA_COLUMN_NUMBERS = 0, /* Each finite and at least 0. */
    CIRCA_COLUMN_TEXTS =
        1, /* A value is the position of the cell's text in `labels`, or -1 if it is blank. */
    /* For a problem's table of sites: numbers, each a cost for a unit of demand. The host adds them
       to the service costs. */
    CIRCA_COLUMN_UNIT_COSTS = 2,
    /* For a rule's table of clients: ids of sites. A value is the site's row, or -1 if the cell is
     * blank. If it is `on_request` and the user names no column, it is the assignment of the user's
     * --start. */
    CIRCA_COLUMN_SITES = 3,
    /* For a problem: 1 or 0, from cells such as yes, no, x or a blank. Maps draw the sites that it
     * marks apart from the others, under the role's name. */
    CIRCA_COLUMN_MARKS = 4
};

/* A further column, which the problem reads if it is there. */
typedef struct circa_role {
    size_t struct_size;
    const char* name; /* Lower-case letters, digits and '_'. It is also the column's usual name. */
    const char* help;
    int32_t of_sites; /* 0 for the table of points or clients. */
    CIRCA_NEVER_USED

    /* Not in the first release. */
    int32_t kind;       /* A value of the list above. */
    int32_t on_request; /* If not 0, it takes a column only through --use. */
} circa_role;

/* The values of one role: one for each point, client or site. */
typedef struct circa_column {
    size_t struct_size;
    const char* name;
    const double* values;
    size_t count;

    /* Not in the first release. The distinct texts of a column of texts. */
    const char* const* labels;
    size_t label_count;
} circa_column;

/* Two columns that the host adds to any instance with sites, where they apply. */
/* Per client. The cost of every allowed pair is this times the metric's distance. */
#define CIRCA_COLUMN_WEIGHT "weight"
/* Per client, the site that must serve it, or -1. Its other pairs are already forbidden. */
#define CIRCA_COLUMN_FIXED "fixed"

/* A switch that the host adds to the options of an instance with sites, if the user gave -k.
 * max_open cannot tell that, where k is the number of sites or more. */
#define CIRCA_OPTION_K_GIVEN "k-given"

/* What an instance has beyond the fields of its shape. */
struct circa_instance_extras {
    size_t struct_size;
    /* Those of the problem's own options that were given, or have a default. */
    const circa_arguments* options;
    const circa_column* const* columns;
    size_t column_count;

    /* Not in the first release. Each may be NULL. */
    const circa_rows* rows; /* That a plan on sites must keep. */
    const circa_plants* plants;
    const circa_pairs* pairs;
};

/* Where `evaluate` reports. Its functions are for the calling thread, until `evaluate` returns. */
typedef struct circa_evaluation {
    size_t struct_size;
    void* self;
    /* The capacity factor that the solver has stated, or 1. */
    double capacity_factor;

    /* The solution breaks a rule. The text is a phrase in the user's ids. Go on to the others. */
    void (*broken_rule)(void* self, const char* text);

    /* One of circa_problem.figures. It becomes a field of the result. */
    void (*figure)(void* self, const char* name, double value);

    /* A value for each cluster, or for each entry of circa_solution.open. It becomes a field of
     * each, and a column of the summary. One called "radius" is drawn as a ball, and one called
     * "copies" multiplies the capacity that a site's load is compared with. */
    void (*group_figure)(void* self, const char* name, const double* values, int32_t are_whole);

    /* What the cost means or is made of, to follow it in the summary: "= 5 opening + 7 service". */
    void (*explain_cost)(void* self, const char* text);

    /* A sentence for the end of the summary. */
    void (*remark)(void* self, const char* text);

    /* Some load is above its capacity. If `beyond_allowed` is not 0, it is also above what the
     * instance allows, so that bounds do not speak of this solution. */
    void (*overloaded)(void* self, int32_t beyond_allowed);

    /* The rest is not in the first release. */

    /* A part of the cost, for the result's `costs`. `values` is NULL, or has each open site's. */
    void (*cost_part)(void* self, const char* name, double total, const double* values);

    /* A value for each point or client, or NAN. It becomes a column of the outputs. */
    void (*item_figure)(void* self, const char* name, const double* values);

    /* What the plan reaches in one group of a rule, which is "" if there are none. It breaks the
     * rule if that is beyond a limit by more than CIRCA_ROW_TOLERANCE times the value or `size`. */
    void (*measure)(void* self, const char* group, double value, double least, double most,
                    double size);

    /* Where the open sites decide the assignment: the client belongs to this open site, or to
     * CIRCA_OUTLIER. The host changes that, and evaluates once more. Not with split demands. */
    void (*reassign)(void* self, circa_index client, circa_index site);

    /* The demand that each open site gets, where that is not the demand of its clients. */
    void (*loads)(void* self, const double* values);

    /* What the plan achieves, as the title of a page: "5 sites win 20% of the demand". */
    void (*headline)(void* self, const char* text);
} circa_evaluation;

typedef struct circa_problem {
    size_t struct_size;
    void* self;
    const char* name;           /* Lower-case letters, digits, '-' and '_'. */
    const char* const* aliases; /* Other names that a user may type. */
    const char* summary;        /* What is made least, as a phrase: "least sum of radii". */
    int32_t shape;
    uint32_t traits; /* CIRCA_PROBLEM_ bits. */

    const char* const* shape_options; /* Those of its shape's options that it takes. */

    /* Its own, each given as --NAME: an INTEGER, a REAL, a TEXT, or a BOOLEAN as a switch. One
     * whose default_value is NULL may be absent. */
    const circa_parameter* const* options;
    size_t option_count;
    const circa_role* const* roles;
    size_t role_count;

    const char* const* figures;  /* The names that `evaluate` passes to `figure`. */
    double default_opening_cost; /* Sites: where the user gives none. */

    /* CIRCA_REFUSED if options are missing, or do not go together or with this input. The host asks
     * once, after reading. May be NULL. [any thread] */
    circa_code (*check)(void* self, const circa_instance* instance, circa_message* why);

    /* Writes the summary as it reads with this instance's own options. May be NULL. [any thread] */
    circa_code (*describe)(void* self, const circa_instance* instance, circa_message* text);

    /* Sets *cost, which is at least 0, and reports every broken rule. It must trust no solver, and
     * share no code with one. [any thread]
     *
     * The host has checked that each index is in range, and has put the solution in order: labels
     * run from 0 without a gap, and `open` lists every open site, in rising order. The host itself
     * reports what breaks k, "outliers", "no-singletons", a forbidden pair or a fixed site, a
     * centre outside its cluster, and shares that are too much. So a service cost or a distance may
     * be infinite here. */
    circa_code (*evaluate)(void* self, const circa_instance* instance,
                           const circa_solution* solution, const circa_evaluation* evaluation,
                           double* cost, circa_message* why);

    /* Where LEAVES_OUT, IDLE_SITES or FREE_CENTERS depends on an option: sets *traits to those that
     * this instance has, in place of the ones in `traits`. May be NULL. [any thread] */
    circa_code (*traits_of)(void* self, const circa_instance* instance, uint32_t* traits,
                            circa_message* why);

    /* Not in the first release. Passes `receive` a program with the optimum of the instance, its
     * rows included. May be NULL. [any thread] */
    circa_code (*formulate)(void* self, const circa_instance* instance, void* receiver,
                            circa_code (*receive)(void* receiver, const circa_program* program),
                            circa_message* why);
} circa_problem;

typedef struct circa_problems {
    size_t struct_size;
    const circa_problem* const* items;
    size_t count;
} circa_problems;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming, performance-enum-size) */

#endif
