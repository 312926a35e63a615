/* The extension "circa.rules/1": a plugin adds a rule to every problem on sites.
 *
 * A rule is one option, such as --budget capex=9000000. It names the columns that it needs, checks
 * a plan, and states itself as linear rows, which the host hands to the solver. A problem's own
 * option of the same name hides it.
 *
 * circa_plugin.extension returns a circa_rules for this name. The rules at the top of abi.h hold
 * here too.
 */
#ifndef CIRCA_EXT_RULES_H
#define CIRCA_EXT_RULES_H

#include <circa/ext/problems.h>

/* NOLINTBEGIN(modernize-*, readability-identifier-naming, performance-enum-size): this is C. */

#ifdef __cplusplus
extern "C" {
#endif

#define CIRCA_EXT_RULES "circa.rules/1"

enum {
    /* The option may be given several times. Each value is then a rule of its own. */
    CIRCA_RULE_REPEATS = 1 << 0,
    /* It keeps a plan from opening all sites, and so stands for -k: the host sets
       CIRCA_OPTION_K_GIVEN. */
    CIRCA_RULE_LIMITS_SITES = 1 << 1
};

/* One use of a rule. Its arrays and functions, and those of the instance, stay valid until the
 * rule's rows are released. The structs themselves do not. */
typedef struct circa_rule_input {
    size_t struct_size;
    void* self;
    const circa_instance* instance;     /* Without rows. */
    const char* value;                  /* The option's, as it was typed. */
    const circa_column* const* columns; /* Those that the rule asked for, in that order. */
    size_t column_count;

    /* out[i] = the distance from the site first + i to the client, for i < count. It may be
     * INFINITY for a forbidden pair. NULL if the input has only total costs. [any thread] */
    circa_code (*distances)(void* self, circa_index client, circa_index first, circa_index count,
                            double* out);
} circa_rule_input;

typedef struct circa_rule {
    size_t struct_size;
    void* self;
    const char* name;  /* The option is --NAME. Lower-case letters, digits and '-'. */
    const char* value; /* What the help calls its value: "COLUMN=LIMIT". */
    const char* help;
    uint64_t traits; /* CIRCA_RULE_ bits. */

    /* Values for `circa check-plugin`, which makes up the columns that they need. Its instances
     * have up to five clients and sites, distances up to about 8, and numbers from 0 to 3. The list
     * ends in NULL. */
    const char* const* examples;

    /* Calls `need` for each column that the rule reads with this value. A role's `name` is here the
     * column's, unless it is `on_request`. CIRCA_REFUSED if the value is wrong. May be NULL. [any
     * thread] */
    circa_code (*columns)(void* self, const char* value, void* receiver,
                          circa_code (*need)(void* receiver, const circa_role* column),
                          circa_message* why);

    /* Sets *rows to new rows that a plan keeps exactly if `check` accepts it. CIRCA_REFUSED if the
     * value does not fit the input. [any thread] */
    circa_code (*rows)(void* self, const circa_rule_input* input, const circa_rows** rows,
                       circa_message* why);
    /* [once] */
    void (*release)(void* self, const circa_rows* rows);

    /* Reports on a plan, which is in order as for circa_problem.evaluate. It alone decides whether
     * a plan keeps the rule. [any thread] */
    circa_code (*check)(void* self, const circa_rule_input* input, const circa_solution* solution,
                        const circa_evaluation* evaluation, circa_message* why);

    /* Writes a value that asks for less: as much as the given one at the step 0, and nothing at 1.
     * With it the host finds what a rule could reach, if no plan keeps it. May be NULL. [any
     * thread] */
    circa_code (*loosen)(void* self, const circa_rule_input* input, double step,
                         circa_message* value);
} circa_rule;

typedef struct circa_rules {
    size_t struct_size;
    const circa_rule* const* items;
    size_t count;
} circa_rules;

#ifdef __cplusplus
}
#endif

/* NOLINTEND(modernize-*, readability-identifier-naming, performance-enum-size) */

#endif
