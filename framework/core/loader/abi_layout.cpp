/// Pins the layout of every released struct, on 64-bit Linux. A field that moves, or one that is
/// appended inside a released size, breaks plugins that were built before.
#include <circa/abi.h>
#include <circa/ext/problems.h>
#include <circa/ext/readers.h>
#include <circa/ext/rules.h>
#include <circa/ext/start.h>

#if UINTPTR_MAX > UINT32_MAX
#define AT(field, offset) (offsetof(STRUCT, field) == (offset))

/// To append a field, add AT(field, size) with the size given here, and raise the size.
#define ENDS(size) (sizeof(STRUCT) == (size))

#define STRUCT circa_message
static_assert(AT(text, 8) && AT(capacity, 16) && ENDS(24));
#undef STRUCT

#define STRUCT circa_coordinates
static_assert(AT(values, 8) && AT(size, 16) && AT(dimension, 20) && AT(geometry, 24) && ENDS(32));
#undef STRUCT

#define STRUCT circa_graph
static_assert(AT(offsets, 8) && AT(neighbours, 16) && AT(lengths, 24) && AT(size, 32) && ENDS(40));
#undef STRUCT

#define STRUCT circa_metric
static_assert(AT(self, 8) && AT(size, 16) && AT(traits, 20) && AT(triangle_slack, 24) &&
              AT(coordinates, 32) && AT(graph, 40) && AT(distances, 48) && AT(distances_to, 56) &&
              AT(prepare, 64) && AT(prepared_distances, 72) && AT(release_prepared, 80) &&
              AT(extension, 88) && ENDS(96));
#undef STRUCT

#define STRUCT circa_metric_type
static_assert(AT(self, 8) && AT(name, 16) && AT(summary, 24) && AT(create, 32) && AT(destroy, 40) &&
              ENDS(48));
#undef STRUCT

#define STRUCT circa_clustering_instance
static_assert(AT(metric, 8) && AT(ids, 16) && AT(power, 24) && AT(opening_cost, 32) && AT(k, 40) &&
              AT(outliers, 44) && AT(no_singletons, 48) && AT(sites, 56) && AT(site_ids, 64) &&
              ENDS(72));
#undef STRUCT

#define STRUCT circa_facility_instance
static_assert(AT(self, 8) && AT(client_count, 16) && AT(facility_count, 20) && AT(demand, 24) &&
              AT(capacity, 32) && AT(opening_cost, 40) && AT(required, 48) && AT(client_ids, 56) &&
              AT(facility_ids, 64) && AT(service_costs, 72) && AT(metric, 80) &&
              AT(max_distance, 88) && AT(overload, 96) && AT(cost_model, 104) &&
              AT(has_forbidden_pairs, 108) && AT(max_open, 112) && ENDS(120));
#undef STRUCT

#define STRUCT circa_instance
static_assert(AT(problem, 8) && AT(clustering, 16) && AT(facility, 24) && AT(extras, 32) &&
              ENDS(40));
#undef STRUCT

#define STRUCT circa_solution
static_assert(AT(assignment, 8) && AT(centers, 16) && AT(assignment_count, 24) &&
              AT(center_count, 28) && AT(open, 32) && AT(open_count, 40) && AT(shares, 48) &&
              AT(share_count, 56) && AT(supplies, 64) && AT(supply_count, 72) && ENDS(80));
#undef STRUCT

#define STRUCT circa_share
static_assert(AT(client, 0) && AT(facility, 4) && AT(share, 8) && ENDS(16));
#undef STRUCT

#define STRUCT circa_supply
static_assert(AT(plant, 0) && AT(facility, 4) && AT(amount, 8) && ENDS(16));
#undef STRUCT

#define STRUCT circa_plants
static_assert(AT(count, 8) && AT(capacity, 16) && AT(unit_cost, 24) && AT(opening_cost, 32) &&
              AT(required, 40) && AT(ids, 48) && AT(inbound_costs, 56) && ENDS(64));
#undef STRUCT

#define STRUCT circa_parameter
static_assert(AT(name, 8) && AT(help, 16) && AT(default_value, 24) && AT(minimum, 32) &&
              AT(maximum, 40) && AT(type, 48) && ENDS(56));
#undef STRUCT

#define STRUCT circa_argument
static_assert(AT(name, 8) && AT(text, 16) && AT(integer, 24) && AT(real, 32) && AT(points, 40) &&
              AT(point_count, 48) && ENDS(56));
#undef STRUCT

#define STRUCT circa_arguments
static_assert(AT(items, 8) && AT(count, 16) && ENDS(24));
#undef STRUCT

#define STRUCT circa_request
static_assert(AT(solver, 8) && AT(instance, 16) && AT(settings, 24) && AT(setting_count, 32) &&
              AT(time_limit, 40) && AT(gap, 48) && AT(seed, 56) && AT(start, 64) && AT(draft, 72) &&
              AT(cutoff, 80) && AT(hands_over, 88) && ENDS(96));
#undef STRUCT

#define STRUCT circa_reply
static_assert(AT(assignment, 8) && AT(centers, 16) && AT(objective, 24) && AT(lower_bound, 32) &&
              AT(cost_factor, 40) && AT(capacity_factor, 48) && AT(cluster_count, 56) &&
              AT(status, 60) && AT(finished, 64) && AT(open, 72) && AT(open_count, 80) &&
              AT(receiver, 88) && AT(receive_shares, 96) && AT(receive_supplies, 104) && ENDS(112));
#undef STRUCT

#define STRUCT circa_context
static_assert(AT(self, 8) && AT(arguments, 16) && AT(seed, 24) && AT(gap, 32) &&
              AT(should_stop, 40) && AT(seconds_left, 48) && AT(submit, 56) && AT(best_cost, 64) &&
              AT(state_bound, 72) && AT(state_infeasible, 80) && AT(state_guarantee, 88) &&
              AT(log, 96) && AT(solve, 104) && AT(extension, 112) && ENDS(120));
#undef STRUCT

#define STRUCT circa_solver
static_assert(AT(self, 8) && AT(name, 16) && AT(problem, 24) && AT(summary, 32) && AT(source, 40) &&
              AT(guarantee, 48) && AT(requirements, 56) && AT(practical_size, 64) &&
              AT(options, 72) && AT(parameters, 80) && AT(parameter_count, 88) && AT(accepts, 96) &&
              AT(solve, 104) && AT(honours, 112) && AT(yields_name, 120) && ENDS(128));
#undef STRUCT

#define STRUCT circa_plugin
static_assert(AT(abi_version, 8) && AT(name, 16) && AT(version, 24) && AT(solvers, 32) &&
              AT(solver_count, 40) && AT(metrics, 48) && AT(metric_count, 56) &&
              AT(extension, 64) && AT(extension_of, 72) && AT(self, 80) && ENDS(88));
#undef STRUCT

#define STRUCT circa_role
static_assert(AT(name, 8) && AT(help, 16) && AT(of_sites, 24) && AT(kind, 32) &&
              AT(on_request, 36) && ENDS(40));
#undef STRUCT

#define STRUCT circa_column
static_assert(AT(name, 8) && AT(values, 16) && AT(count, 24) && AT(labels, 32) &&
              AT(label_count, 40) && ENDS(48));
#undef STRUCT

#define STRUCT circa_instance_extras
static_assert(AT(options, 8) && AT(columns, 16) && AT(column_count, 24) && AT(rows, 32) &&
              AT(plants, 40) && AT(pairs, 48) && ENDS(56));
#undef STRUCT

#define STRUCT circa_pairs
static_assert(AT(client_count, 8) && AT(starts, 16) && AT(sites, 24) && ENDS(32));
#undef STRUCT

#define STRUCT circa_variable
static_assert(AT(first, 8) && AT(second, 12) && AT(cost, 16) && AT(least, 24) && AT(most, 32) &&
              AT(is_whole, 40) && ENDS(48));
#undef STRUCT

#define STRUCT circa_program
static_assert(AT(variables, 8) && AT(variable_count, 16) && AT(least, 24) && AT(most, 32) &&
              AT(row_count, 40) && AT(starts, 48) && AT(columns, 56) && AT(factors, 64) &&
              ENDS(72));
#undef STRUCT

#define STRUCT circa_evaluation
static_assert(AT(self, 8) && AT(capacity_factor, 16) && AT(broken_rule, 24) && AT(figure, 32) &&
              AT(group_figure, 40) && AT(explain_cost, 48) && AT(remark, 56) &&
              AT(overloaded, 64) && AT(cost_part, 72) && AT(item_figure, 80) && AT(measure, 88) &&
              AT(reassign, 96) && AT(loads, 104) && AT(headline, 112) && ENDS(120));
#undef STRUCT

#define STRUCT circa_problem
static_assert(AT(self, 8) && AT(name, 16) && AT(aliases, 24) && AT(summary, 32) && AT(shape, 40) &&
              AT(traits, 44) && AT(shape_options, 48) && AT(options, 56) && AT(option_count, 64) &&
              AT(roles, 72) && AT(role_count, 80) && AT(figures, 88) &&
              AT(default_opening_cost, 96) && AT(check, 104) && AT(describe, 112) &&
              AT(evaluate, 120) && AT(traits_of, 128) && AT(formulate, 136) && ENDS(144));
#undef STRUCT

#define STRUCT circa_problems
static_assert(AT(items, 8) && AT(count, 16) && ENDS(24));
#undef STRUCT

#define STRUCT circa_read_request
static_assert(AT(path, 8) && AT(sheet, 16) && AT(crs, 24) && AT(wants_lines, 32) &&
              AT(travel, 40) && AT(road_classes, 48) && AT(speeds, 56) && AT(speed_count, 64) &&
              ENDS(72));
#undef STRUCT

#define STRUCT circa_read_sink
static_assert(AT(self, 8) && AT(table, 16) && AT(row, 24) && AT(matrix, 32) && AT(graph, 40) &&
              AT(warn, 48) && AT(roads, 56) && AT(may_go_on, 64) && ENDS(72));
#undef STRUCT

#define STRUCT circa_road_segment
static_assert(AT(from, 0) && AT(to, 4) && AT(forward_speed, 8) && AT(backward_speed, 12) &&
              AT(traits, 16) && ENDS(20));
#undef STRUCT

#define STRUCT circa_roads
static_assert(AT(places, 8) && AT(vertex_count, 16) && AT(segments, 24) && AT(segment_count, 32) &&
              AT(profile, 40) && AT(credit, 48) && ENDS(56));
#undef STRUCT

#define STRUCT circa_reader
static_assert(AT(self, 8) && AT(name, 16) && AT(summary, 24) && AT(extensions, 32) &&
              AT(read, 40) && ENDS(48));
#undef STRUCT

#define STRUCT circa_readers
static_assert(AT(items, 8) && AT(count, 16) && ENDS(24));
#undef STRUCT

#define STRUCT circa_start
static_assert(AT(solution, 8) && AT(cost, 16) && ENDS(24));
#undef STRUCT

#define STRUCT circa_term
static_assert(AT(row, 0) && AT(site, 4) && AT(factor, 8) && ENDS(16));
#undef STRUCT

#define STRUCT circa_rows
static_assert(AT(self, 8) && AT(least, 16) && AT(most, 24) && AT(count, 32) && AT(site_terms, 40) &&
              AT(site_term_count, 48) && AT(pair_terms, 56) && ENDS(64));
#undef STRUCT

#define STRUCT circa_rule_input
static_assert(AT(self, 8) && AT(instance, 16) && AT(value, 24) && AT(columns, 32) &&
              AT(column_count, 40) && AT(distances, 48) && ENDS(56));
#undef STRUCT

#define STRUCT circa_rule
static_assert(AT(self, 8) && AT(name, 16) && AT(value, 24) && AT(help, 32) && AT(traits, 40) &&
              AT(examples, 48) && AT(columns, 56) && AT(rows, 64) && AT(release, 72) &&
              AT(check, 80) && AT(loosen, 88) && ENDS(96));
#undef STRUCT

#define STRUCT circa_rules
static_assert(AT(items, 8) && AT(count, 16) && ENDS(24));
#undef STRUCT

#undef AT
#undef ENDS
#endif
