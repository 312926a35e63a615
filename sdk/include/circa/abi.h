/* The boundary between the circa host and its plugins, in plain C11.
 *
 * A plugin is a shared library that exports one function, circa_plugin_entry(). It returns a
 * list of solvers and metrics, and through the extensions in ext/ also problems, rules and readers.
 * C++ authors include <circa/circa.hpp>, which wraps this file.
 *
 * Growth
 *   Every struct starts with `struct_size`, set to sizeof by whoever fills it. Fields are only
 *   ever appended, and a zero in an appended field means what its absence meant. Test a field
 *   that is newer than version 1 with CIRCA_HAS_FIELD before you read it. Lists of structs are
 *   arrays of pointers, so that an element can grow. Ignore the trait bits that you do not know.
 *   Larger additions are extensions, looked up by name. A struct never ends in padding, or a field
 *   could be appended without changing its size; CIRCA_NEVER_USED fills that room.
 *
 * Ownership
 *   Nobody frees what the other side allocated. A pointer that is passed to a function is
 *   borrowed until that function returns, with all that it points to, unless its comment says
 *   otherwise. The host never unloads a plugin, and all that is reachable from the circa_plugin
 *   must stay valid and unchanged until the process ends.
 *
 * Threads
 *   Each function is marked with one of these rules.
 *   [any thread]  May be called from any thread, and from several at once.
 *   [once]        Called once per object, when no other call on that object is under way.
 *
 * Errors
 *   No exception or longjmp may cross this boundary. A function that can fail returns a
 *   circa_code. A plugin prints nothing, and only a reader opens a file.
 *
 * Text is UTF-8 and ends in a NUL. A pointer is never NULL, unless its comment allows that or
 * it points to an array of no elements.
 */
#ifndef CIRCA_ABI_H
#define CIRCA_ABI_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming, performance-enum-size): this is C. */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Rises only for a change that appending cannot express. A host loads every version up to its
 * own. */
#define CIRCA_ABI_VERSION 1

#define CIRCA_EXPORT __attribute__((visibility("default")))

/* Whether the struct of `type` at `object` is long enough to have `field`. */
#define CIRCA_HAS_FIELD(object, type, field) \
    ((object)->struct_size >= offsetof(type, field) + sizeof(__typeof__((object)->field)))

/* Four bytes that were padding at the end of a released struct. An older plugin leaves anything in
 * them, so no field may ever take their place. They have no name, so initialisers skip them. */
#if UINTPTR_MAX > UINT32_MAX
#define CIRCA_NEVER_USED \
    int32_t:             \
    32;
#else
#define CIRCA_NEVER_USED
#endif

/* ---- Basics ------------------------------------------------------------------------------- */

/* A point, cluster, client or facility, counted from 0. */
typedef int32_t circa_index;

typedef int32_t circa_code;
enum {
    CIRCA_OK = 0,
    CIRCA_REFUSED = 1, /* The request is outside the callee's domain. The user can change that. */
    CIRCA_FAILED = 2   /* A fault. Any code that is not listed here counts as this one. */
};

/* Room for the reason of a refusal or failure. The caller owns it; the callee writes at most
 * `capacity` bytes, the NUL included. A reason is a phrase: "it needs k = 2". */
typedef struct circa_message {
    size_t struct_size;
    char* text;
    size_t capacity;
} circa_message;

/* ---- Metrics ------------------------------------------------------------------------------ */

/* What the columns of a circa_coordinates mean. Treat an unknown value as OTHER. */
enum {
    CIRCA_GEOMETRY_OTHER = 0,     /* Near rows tend to be near points; nothing more is known. */
    CIRCA_GEOMETRY_EUCLIDEAN = 1, /* This and the next two: the distance is exactly that norm. */
    CIRCA_GEOMETRY_MANHATTAN = 2,
    CIRCA_GEOMETRY_CHEBYSHEV = 3,
    CIRCA_GEOMETRY_SPHERE = 4 /* Latitude and longitude in degrees; great-circle distance. */
};

typedef struct circa_coordinates {
    size_t struct_size;
    const double* values; /* Coordinate j of point i is values[i * dimension + j]. All finite. */
    circa_index size;
    int32_t dimension;
    int32_t geometry;
    CIRCA_NEVER_USED
} circa_coordinates;

/* An undirected graph without loops or parallel edges, each edge listed from both ends. The
 * edges of vertex v are the entries from offsets[v] up to, but not including, offsets[v + 1]. */
typedef struct circa_graph {
    size_t struct_size;
    const int64_t* offsets;
    const circa_index* neighbours;
    const double* lengths; /* NULL if the graph is unweighted: every length is 1. */
    circa_index size;
    CIRCA_NEVER_USED
} circa_graph;

enum {
    CIRCA_METRIC_SYMMETRIC = 1 << 0,  /* d(a, b) == d(b, a), to the last bit. */
    CIRCA_METRIC_INTEGRAL = 1 << 1,   /* Every finite distance is a whole number. */
    CIRCA_METRIC_CONNECTED = 1 << 2,  /* Every distance is finite. */
    CIRCA_METRIC_WHOLE_ROWS = 1 << 3, /* A batch from a new point costs as much as a whole row. */
    /* The coordinates are vectors of length 1, and a distance is 1 less their dot product. */
    CIRCA_METRIC_COSINE = 1 << 4
};

/* The relative rounding error that the triangle inequality is always allowed. */
#define CIRCA_TRIANGLE_TOLERANCE 1e-10

/* A list of points that a metric has laid out for repeated batches. Its maker defines it. */
typedef struct circa_targets circa_targets;

/* Distances d(a, b) between `size` points.
 *
 * d(a, a) is 0, and no distance is negative or NaN. A pair has one distance, to the last bit,
 * whichever function returns it. Infinite distances split the points into components: a distance
 * is finite exactly when both points lie in the same one. */
typedef struct circa_metric {
    size_t struct_size;
    void* self; /* The maker's own; passed back as the first argument. */
    circa_index size;
    uint32_t traits; /* CIRCA_METRIC_ bits. Leaving out a true trait only costs speed. */

    /* d(a, c) <= (d(a, b) + d(b, c)) * (1 + CIRCA_TRIANGLE_TOLERANCE) + triangle_slack.
     * It is 0 for a true metric, 1 for one rounded to integers, and INFINITY if unknown. */
    double triangle_slack;

    const circa_coordinates* coordinates; /* NULL if there are none. Lives as long as the metric. */
    const circa_graph* graph; /* NULL unless d is its shortest paths. Lives as long, too. */

    /* out[i] = d(from, to[i]) for i < count. If `to` is NULL, out[i] = d(from, i). [any thread] */
    circa_code (*distances)(void* self, circa_index from, const circa_index* to, circa_index count,
                            double* out);

    /* out[i] = d(from[i], to), or d(i, to) if `from` is NULL. May be NULL: the caller then uses
     * `distances`, in one batch if the metric is symmetric and pair by pair if not. [any thread] */
    circa_code (*distances_to)(void* self, const circa_index* from, circa_index count,
                               circa_index to, double* out);

    /* A faster way to measure from many points to one list. The next three are all set or all
     * NULL. `prepare` copies what it needs of the list, and returns NULL to decline: the caller
     * then uses `distances`. The caller releases the result before the metric. [any thread] */
    circa_targets* (*prepare)(void* self, const circa_index* to, circa_index count);
    /* out[i] = d(from, to[i]), for the whole prepared list. [any thread] */
    circa_code (*prepared_distances)(const circa_targets* targets, circa_index from, double* out);
    /* [once] */
    void (*release_prepared)(circa_targets* targets);

    /* The extension of that name, which lives as long as the metric, or NULL. May itself be
     * NULL. Version 1 defines none. [any thread] */
    const void* (*extension)(void* self, const char* name);
} circa_metric;

/* A way to measure coordinates, which users choose with --metric. */
typedef struct circa_metric_type {
    size_t struct_size;
    void* self;
    const char* name;    /* Lower-case letters, digits, '-' and '_'. */
    const char* summary; /* One line. */

    /* Sets *metric to a new metric on `points`, which stay valid until `destroy`. Returns
     * CIRCA_REFUSED for points that it cannot measure. [any thread] */
    circa_code (*create)(void* self, const circa_coordinates* points, const circa_metric** metric,
                         circa_message* why);
    /* [once] */
    void (*destroy)(void* self, const circa_metric* metric);
} circa_metric_type;

/* ---- Instances ---------------------------------------------------------------------------- */

/* The problems of version 1. ext/problems.h adds any others, on the same two shapes. */
#define CIRCA_PROBLEM_MSR "msr"     /* Minimum sum of radii. */
#define CIRCA_PROBLEM_MSD "msd"     /* Minimum sum of diameters. */
#define CIRCA_PROBLEM_UCFLP "ucflp" /* Unsplittable capacitated facility location. */

/* Split the points, but for up to `outliers` of them, into at most k clusters. A cluster costs
 * opening_cost + extent^power. For msr the extent is the largest distance from the cluster's
 * centre, which is one of its points; for msd it is the largest distance within the cluster. */
typedef struct circa_clustering_instance {
    size_t struct_size;
    const circa_metric* metric; /* At least one point. */
    const char* const* ids;     /* The user's name for each point, or NULL for 1, 2, 3, ... */
    double power;               /* Above 0. */
    double opening_cost;        /* At least 0. */
    circa_index k;         /* From 1 to the number of points, which also stands for no limit. */
    circa_index outliers;  /* From 0 to the number of points. */
    int32_t no_singletons; /* If not 0, every cluster needs at least two points. */
    CIRCA_NEVER_USED

    /* Not in version 1. NULL, unless centres may lie only at given sites, which only a solver that
     * honours "facilities" is told. Its points are the sites, and then those of `metric`. A centre
     * is then the row of a site. */
    const circa_metric* sites;
    const char* const* site_ids; /* As `ids`. */
} circa_clustering_instance;

/* How service costs follow from a facility instance's metric. Treat an unknown value as TABLE. */
enum {
    CIRCA_COSTS_TABLE = 0,                 /* They do not. */
    CIRCA_COSTS_DEMAND_TIMES_DISTANCE = 1, /* On every allowed pair. */
    CIRCA_COSTS_DISTANCE = 2               /* On every allowed pair, whatever the demand. */
};

/* A load fits a limit if load <= limit * (1 + CIRCA_LOAD_TOLERANCE): 0.1 and 0.2 fit in 0.3. */
#define CIRCA_LOAD_TOLERANCE 1e-12

/* Serve each client from one facility. A facility is open if it serves a client or is required;
 * its load must fit overload * capacity. The cost is opening, paid once, plus service. */
typedef struct circa_facility_instance {
    size_t struct_size;
    void* self;
    circa_index client_count;   /* May be 0. */
    circa_index facility_count; /* At least 1. */
    const double* demand;       /* Per client. This and the next two are finite and at least 0. */
    const double* capacity;     /* Per facility. */
    const double* opening_cost; /* Per facility. */
    const uint8_t* required;    /* Per facility, 0 or 1; or NULL if none is required. */
    const char* const* client_ids;   /* NULL for 1, 2, 3, ... */
    const char* const* facility_ids; /* NULL for 1, 2, 3, ... */

    /* out[i] = the cost of serving the client's whole demand from facility first + i, for
     * i < count: at least 0, and INFINITY if the pair is forbidden. [any thread] */
    circa_code (*service_costs)(void* self, circa_index client, circa_index first,
                                circa_index count, double* out);

    /* NULL, or a metric on the facilities followed by the clients. */
    const circa_metric* metric;
    double max_distance; /* `service_costs` already forbids farther pairs. INFINITY for none. */
    double overload;     /* At least 1. */
    int32_t cost_model;  /* A CIRCA_COSTS_ value. */
    int32_t has_forbidden_pairs; /* If 0, every service cost is finite. */
    circa_index max_open;        /* At most `facility_count`, which also stands for no limit. */
    CIRCA_NEVER_USED
} circa_facility_instance;

/* Defined in ext/problems.h. */
typedef struct circa_instance_extras circa_instance_extras;

typedef struct circa_instance {
    size_t struct_size;
    const char* problem;                         /* Its name, not an alias. */
    const circa_clustering_instance* clustering; /* For a problem on points; otherwise NULL. */
    const circa_facility_instance* facility;     /* For a problem on sites; otherwise NULL. */
    const circa_instance_extras* extras;         /* Not in version 1. May be NULL. */
} circa_instance;

#define CIRCA_OUTLIER (-1)

/* A part of a client's demand, and the facility that serves it. It will never gain a field. */
typedef struct circa_share {
    circa_index client;
    circa_index facility;
    double share; /* Above 0. A client's shares add up to 1, within CIRCA_LOAD_TOLERANCE, or to less
                     if the problem may leave demand unserved. */
} circa_share;

/* What a plant sends to a facility; see ext/plants.h. It will never gain a field. */
typedef struct circa_supply {
    circa_index plant;
    circa_index facility;
    double amount; /* Of demand. Above 0. */
} circa_supply;

typedef struct circa_solution {
    size_t struct_size;
    /* Per point its cluster's label, below the number of points, or CIRCA_OUTLIER. Labels may be
     * skipped. On sites, per client its facility, or CIRCA_OUTLIER if the problem allows that. */
    const circa_index* assignment;
    /* For a problem with centres, like msr, per label its centre; the entry of a skipped label is
     * ignored. Otherwise NULL. */
    const circa_index* centers;
    circa_index assignment_count;
    circa_index center_count;

    /* Not in version 1. Sites that are open even if they serve nobody, where the problem allows
     * that. It may also list those that serve or are required, which are open anyway. */
    const circa_index* open;
    circa_index open_count;
    CIRCA_NEVER_USED

    /* Not in version 1. Only where the problem splits demands, and in any order. They take the
     * place of the entry in `assignment` for each client that has any. The host's own solutions
     * list every share, by client and then by facility, and assign each client to its largest. */
    const circa_share* shares;
    size_t share_count;

    /* Not in version 1. Only with plants: each pair at most once, and in any order. The host's own
     * solutions list them by plant and then by facility. */
    const circa_supply* supplies;
    size_t supply_count;
} circa_solution;

/* ---- Parameters --------------------------------------------------------------------------- */

enum {
    CIRCA_PARAMETER_INTEGER = 0,
    CIRCA_PARAMETER_REAL = 1,
    CIRCA_PARAMETER_BOOLEAN = 2,
    CIRCA_PARAMETER_TEXT = 3,
    CIRCA_PARAMETER_SOLVER = 4, /* The name of a solver, to pass to circa_context.solve. */
    CIRCA_PARAMETER_POINTS = 5  /* Ids of points with commas between; the host finds their rows. */
};

/* What a user sets with --set NAME=VALUE. The host parses it and checks its range. */
typedef struct circa_parameter {
    size_t struct_size;
    const char* name; /* Lower-case letters, digits, '-' and '_'. */
    const char* help;
    const char* default_value; /* As a user would type it; NULL if the user must give one. */
    double minimum;            /* For numbers. Both ends are allowed, and may be infinite. */
    double maximum;
    int32_t type;
    CIRCA_NEVER_USED
} circa_parameter;

/* A parameter's value in one solve. */
typedef struct circa_argument {
    size_t struct_size;
    const char* name;
    const char* text;          /* As it was typed, whatever the type. */
    int64_t integer;           /* INTEGER; 0 or 1 for BOOLEAN. */
    double real;               /* REAL and INTEGER. */
    const circa_index* points; /* POINTS. */
    circa_index point_count;
    CIRCA_NEVER_USED
} circa_argument;

/* One argument for each of the solver's parameters, in the order in which it declared them. */
typedef struct circa_arguments {
    size_t struct_size;
    const circa_argument* const* items;
    size_t count;
} circa_arguments;

/* ---- One solver calling another ----------------------------------------------------------- */

typedef struct circa_request {
    size_t struct_size;
    const char* solver;             /* "plugin/solver", or the short name if it is unambiguous. */
    const circa_instance* instance; /* Any instance, of any problem; the caller may have made it. */
    const char* const* settings;    /* Each "NAME=VALUE". */
    size_t setting_count;
    double time_limit; /* Seconds, or INFINITY. The caller's own limit and Ctrl-C also apply. */
    double gap;        /* Stop at this relative gap; 0 to go on. */
    uint64_t seed;
    const circa_solution* start; /* Not in version 1. NULL, or a valid solution to begin with. */

    /* Nor are these. */
    const circa_solution* draft; /* NULL, or a solution to repair; see ext/start.h. */
    double cutoff;               /* If above 0: stop once no solution can cost less than this. */
    /* Not 0 if the instance has the same solutions at the same costs as the caller's. Each solution
     * and bound then counts as the caller's at once, so that the user sees the progress. */
    uint64_t hands_over;
} circa_request;

enum {
    CIRCA_STATUS_UNKNOWN = 0, /* No solution, and no proof that there is none. */
    CIRCA_STATUS_OPTIMAL = 1, /* The gap is at most 1e-6. */
    CIRCA_STATUS_FEASIBLE = 2,
    CIRCA_STATUS_OVERLOADED = 3, /* Some load is above its capacity. */
    CIRCA_STATUS_INFEASIBLE = 4
};

/* The verified outcome of a request. The caller sets the first three fields, the host the rest. */
typedef struct circa_reply {
    size_t struct_size;
    circa_index* assignment; /* Room for one entry per point or client. */
    circa_index* centers;    /* Room for k entries, or NULL. Filled if there are centres. */
    double objective;        /* INFINITY without a solution. */
    double lower_bound;      /* -INFINITY if none was proved. */
    double cost_factor;      /* As in circa_context.state_guarantee; 0 if none stands. */
    double capacity_factor;
    circa_index cluster_count; /* Labels run from 0 without a gap. */
    int32_t status;
    int32_t finished; /* Not 0 if the solver ended by itself. */
    CIRCA_NEVER_USED

    /* Not in version 1. The caller sets `open` to room for every site, or to NULL. It receives the
     * open sites that neither serve nor are required. */
    circa_index* open;
    circa_index open_count;
    CIRCA_NEVER_USED

    /* Not in version 1. The caller sets both, or NULL. Where the problem splits demands, the host
     * calls it once with the solution's shares, which are valid until it returns. */
    void* receiver;
    circa_code (*receive_shares)(void* receiver, const circa_share* shares, size_t count);
    /* Likewise, with plants. */
    circa_code (*receive_supplies)(void* receiver, const circa_supply* supplies, size_t count);
} circa_reply;

/* ---- The context of one solve ------------------------------------------------------------- */

enum { CIRCA_LOG_DETAIL = 0 /* Shown with --verbose. */, CIRCA_LOG_WARNING = 1 };

/* The host's side of a solve, valid until circa_solver.solve returns. Every function is set, and
 * every function is [any thread].
 *
 * The host trusts no solution: it recomputes feasibility and cost. It cannot recompute a bound, a
 * guarantee or a claim of infeasibility, but one that a verified solution contradicts is a fault.
 * A fault ends the solve, whatever the solver returns. */
typedef struct circa_context {
    size_t struct_size;
    void* self;
    const circa_arguments* arguments;
    uint64_t seed; /* The only source of randomness that a solver should use. */
    double gap;    /* The relative gap at which the host will ask for a stop; 0 for none. */

    /* Not 0 once the solver should submit what it has and return. It is cheap: ask many times a
     * second. The host abandons a solver that goes on, and keeps its best solution. */
    int32_t (*should_stop)(void* self);

    /* Until the time limit; INFINITY if there is none. */
    double (*seconds_left)(void* self);

    /* Verifies and copies a solution, and writes its cost to *cost, unless that is NULL. The host
     * keeps the cheapest; of equals, the last. An invalid solution is a fault: CIRCA_FAILED. */
    circa_code (*submit)(void* self, const circa_solution* solution, double* cost);

    /* The cost of the best solution so far, or INFINITY. */
    double (*best_cost)(void* self);

    /* States that no solution of the instance costs less than `bound`. The host keeps the largest.
     * It speaks only of solutions within the instance's own `overload`. */
    void (*state_bound)(void* self, double bound);

    /* States that the instance has no solution. The reason should use the user's ids. */
    void (*state_infeasible)(void* self, const char* reason);

    /* States the factors that a theorem promises on this instance; 0 leaves one as it is.
     * `cost_factor`: the best solution costs at most this times the optimum. State it only if
     *     its conditions were checked. The host drops it unless the solver ends by itself.
     * `capacity_factor`: no load exceeds this times its capacity. State it before submitting a
     *     solution that goes beyond the instance's `overload`. The host keeps the largest. */
    void (*state_guarantee)(void* self, double cost_factor, double capacity_factor);

    void (*log)(void* self, int32_t level, const char* text);

    /* Runs another solver, from any plugin, on the calling thread and in the same TBB arena. Its
     * solutions and bounds go to `reply` alone. Returns CIRCA_REFUSED if the name or a setting is
     * wrong or that solver refuses the instance, and CIRCA_FAILED on its fault or if calls nest
     * more than 16 deep. `why` also receives the reason for CIRCA_STATUS_INFEASIBLE. */
    circa_code (*solve)(void* self, const circa_request* request, circa_reply* reply,
                        circa_message* why);

    /* The extension of that name, which lives as long as the context, or NULL: ext/start.h. */
    const void* (*extension)(void* self, const char* name);
} circa_context;

/* ---- Solvers and plugins ------------------------------------------------------------------ */

/* What an instance may use beyond its plain problem. The host refuses an instance that uses one
 * which the solver does not declare, so options that are added later never reach an old solver. */
enum {
    CIRCA_OPTION_POWER = 1 << 0,           /* power != 1 */
    CIRCA_OPTION_OPENING_COST = 1 << 1,    /* A clustering's opening_cost != 0 */
    CIRCA_OPTION_OUTLIERS = 1 << 2,        /* outliers != 0 */
    CIRCA_OPTION_NO_SINGLETONS = 1 << 3,   /* no_singletons != 0 */
    CIRCA_OPTION_MAX_OPEN = 1 << 4,        /* max_open < facility_count */
    CIRCA_OPTION_FORBIDDEN_PAIRS = 1 << 5, /* has_forbidden_pairs != 0 */
    CIRCA_OPTION_OVERLOAD = 1 << 6,        /* overload != 1 */
    CIRCA_OPTION_REQUIRED = 1 << 7         /* Some facility is required. */
};

typedef struct circa_solver {
    size_t struct_size;
    void* self;
    const char* name;    /* Lower-case letters, digits, '-' and '_'; without the plugin's name. */
    const char* problem; /* Its name, not an alias. */

    /* For `circa describe`. All but the summary may be NULL. */
    const char* summary;        /* One line. */
    const char* source;         /* In the literature: author, year and theorem. */
    const char* guarantee;      /* What it promises, and under which conditions. */
    const char* requirements;   /* What `accepts` asks for. */
    const char* practical_size; /* The largest input that it handles in practice. */

    uint64_t options; /* The CIRCA_OPTION_ bits that it honours. */
    const circa_parameter* const* parameters;
    size_t parameter_count;

    /* Says at once whether the instance is in the solver's domain: CIRCA_OK or CIRCA_REFUSED.
     * The host asks before `solve`, and also to suggest a solver. NULL accepts all. [any thread] */
    circa_code (*accepts)(void* self, const circa_instance* instance,
                          const circa_arguments* arguments, circa_message* why);

    /* Solves, reporting through the context. The host calls it inside its TBB arena: use TBB's
     * algorithms as they are, set no thread limit, and leave no task running on return. Stopping
     * on request is CIRCA_OK. Several solves may run at once. [any thread] */
    circa_code (*solve)(void* self, const circa_instance* instance, const circa_context* context,
                        circa_message* why);

    /* Not in version 1. The names of the other options and roles that it honours, such as a
     * problem's own, in a list that ends in NULL; or NULL. An option counts as used if it differs
     * from its default, and a role if the input has its column. */
    const char* const* honours;

    /* Not in version 1. Not 0 if the solver has joined its problem's own plugin after that was
     * released. Another plugin's solver of the same name then keeps the short name, which scripts
     * may use for it already. */
    uint64_t yields_name;
} circa_solver;

typedef struct circa_plugin {
    size_t struct_size;
    uint32_t abi_version; /* CIRCA_ABI_VERSION. These two fields keep their place for ever. */
    const char* name;     /* Lower-case letters, digits, '-' and '_'. */
    const char* version;  /* The plugin's own, in any form; may be NULL. */
    const circa_solver* const* solvers;
    size_t solver_count;
    const circa_metric_type* const* metrics;
    size_t metric_count;

    /* The extension of that name, or NULL. May itself be NULL. There are ext/problems.h,
     * ext/rules.h and ext/readers.h. [any thread] */
    const void* (*extension)(const char* name);

    /* Not in version 1. If it is not NULL, the host calls it in place of `extension`. It is for a
     * program that makes several plugins as it runs. [any thread] */
    const void* (*extension_of)(void* self, const char* name);
    void* self;
} circa_plugin;

/* The one symbol that a plugin exports. It returns the same plugin on every call, or NULL if it
 * cannot start or cannot work with a host of that version. [any thread] */
CIRCA_EXPORT const circa_plugin* circa_plugin_entry(uint32_t host_abi_version);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming, performance-enum-size) */

#endif
