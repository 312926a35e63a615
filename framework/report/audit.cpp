#include "report/audit.hpp"

#include "core/run/ledger.hpp"
#include "core/run/verify.hpp"
#include "core/text/strings.hpp"
#include "io/input/shape_reading.hpp"
#include "report/result_json.hpp"
#include "report/shapes/shape_reporting.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace circa::host {
namespace {

void require_equal(double stated, double recomputed, const std::string& what) {
    if (!(std::abs(stated - recomputed) <= 1e-9 * std::abs(recomputed))) {
        throw InvalidSolution(
            fmt::format("it gives {} as {}, but that is {}", what, stated, recomputed));
    }
}

/// Compares the numbers that both objects have. An older release's file may lack some.
void audit_numbers(const Json& stated, const Json& recomputed, const std::string& of_what) {
    for (const auto& [key, value] : recomputed.items()) {
        // A capacity is the input's, and the plan may be checked against a larger one.
        if (value.is_number() && stated.contains(key) && key != "capacity" &&
            stated[key] != value) {
            std::string name = key;
            std::ranges::replace(name, '_', ' ');
            require_equal(stated[key].is_number() ? stated[key].get<double>() : NAN, value,
                          fmt::format("the {}{}", name, of_what));
        }
    }
}

/// For each stored cluster or open site, its place in the verified solution.
std::vector<Index> verified_ranks(const StoredResult& stored, const Verified& verified,
                                  Index count) {
    std::vector<Index> ranks(count);
    std::iota(ranks.begin(), ranks.end(), 0);
    if (!verified.facilities.empty()) {
        for (Index i = 0; i < count; ++i) {
            const auto open = std::ranges::lower_bound(
                verified.facilities, stored.solution->open[i], {}, &OpenFacility::index);
            ranks[i] = static_cast<Index>(open - verified.facilities.begin());
        }
    }
    if (!verified.clusters.empty()) {
        for (std::size_t point = 0; point < verified.assignment.size(); ++point) {
            const Index label = stored.solution->assignment[point];
            if (label >= count) {
                throw InvalidSolution(fmt::format("the label {} names no cluster", label));
            }
            if (label != outlier) {
                ranks[label] = verified.assignment[point];
            }
        }
    }
    return ranks;
}

void audit_fields(const Input& input, const StoredResult& stored, const Verified& verified) {
    Json recomputed;
    add_solution_fields(input, &verified, recomputed);
    const char* key = reading_for(input.instance).records_key;
    const char* noun = reporting_for(input.instance).words.group;
    const Json records = stored.fields.value(key, Json());
    require_equal(size_of(records), size_of(recomputed[key]),
                  fmt::format("the number of {}s", noun));
    const std::vector<Index> ranks = verified_ranks(stored, verified, size_of(records));
    for (Index i = 0; const Json& record : records) {
        audit_numbers(record, recomputed[key][ranks[i]], fmt::format(" of {} {}", noun, i));
        ++i;
    }
    audit_numbers(stored.fields, recomputed, "");
    if (recomputed["costs"].is_object()) {
        audit_numbers(stored.fields.value("costs", Json()), recomputed["costs"], " cost");
    }
    audit_numbers(stored.fields.value("service", Json()),
                  recomputed.value("service", Json::object()), "");
}

/// A file tells of a split plan twice, and both must say the same.
void audit_shares(const Input& input, const Solution& stored, const Verified& verified) {
    if (input.problem.has(CIRCA_PROBLEM_SPLITS_DEMAND) &&
        (stored.assignment != verified.assignment ||
         stored.shares.size() != verified.shares.size())) {
        throw InvalidSolution("its assignment is not each client's site with the largest share");
    }
    if (!verified.facilities.empty() && stored.assignment != verified.assignment) {
        throw InvalidSolution("its assignment is not the one that its open sites decide");
    }
}

void audit_status(const StoredResult& stored, const Verified& verified) {
    const Progress claimed{0, verified.objective, stored.lower_bound.value_or(-infinity)};
    if (!verified.beyond_allowed_load && contradicts(claimed.lower_bound, claimed.objective)) {
        throw InvalidSolution(
            fmt::format("its lower bound {} is above its own cost", claimed.lower_bound));
    }
    const bool within_capacity =
        stored.status == name_of(Status::optimal) || stored.status == name_of(Status::feasible);
    if (verified.overloaded ? stored.status != name_of(Status::overloaded) : !within_capacity) {
        throw InvalidSolution(
            fmt::format("its status {} does not fit its solution", in_quotes(stored.status)));
    }
    if (stored.status == name_of(Status::optimal) && claimed.gap().value_or(1) > optimal_gap) {
        throw InvalidSolution("it says optimal, but its lower bound leaves a gap");
    }
}

}  // namespace

Verified audit(const Input& input, const StoredResult& stored) {
    if (!stored.solution || !stored.objective) {
        throw InvalidSolution("it has no assignment or no objective");
    }
    // An evaluated plan has no solver, and may keep a needless site open.
    const auto price = stored.fields.value("solver", Json("")).is_null() ? evaluate : verify;
    Verified verified =
        price(input.problem, input.instance, *stored.solution, stored.capacity_factor);
    if (!verified.broken_rules.empty()) {
        throw InvalidSolution(verified.broken_rules.front());
    }
    require_equal(*stored.objective, verified.objective, "the objective");
    audit_shares(input, *stored.solution, verified);
    audit_fields(input, stored, verified);
    audit_status(stored, verified);
    return verified;
}

}  // namespace circa::host
