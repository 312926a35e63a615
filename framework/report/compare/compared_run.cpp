#include "report/compare/compared_run.hpp"

#include "report/history_json.hpp"

namespace circa::host {
namespace {

std::optional<double> number_or_none(const Json& value) {
    return value.is_null() ? std::nullopt : std::optional(value.get<double>());
}

template <class Enum>
Enum value_called(const std::string& name, Enum last) {
    for (int value = 0; value <= static_cast<int>(last); ++value) {
        if (name == name_of(static_cast<Enum>(value))) {
            return static_cast<Enum>(value);
        }
    }
    throw Refusal("it has an unknown status");
}

}  // namespace

ComparedRun ComparedRun::of(const Instance& instance, const Result& result) {
    ComparedRun run{.result = result};
    if (result.solution) {
        run.within_allowed_load = !result.solution->beyond_allowed_load;
    }
    for (const OpenFacility& open : open_facilities(result)) {
        const double capacity = instance.facility().capacity[open.index];
        run.fullest = std::max(run.fullest.value_or(0), capacity > 0 ? open.load / capacity : 0);
    }
    return run;
}

const char* ComparedRun::status() const {
    if (failure.empty()) {
        return name_of(result.status);
    }
    return refused ? "refused" : "failed";
}

std::string ComparedRun::remark() const {
    if (!failure.empty() || result.status == Status::infeasible) {
        return failure.empty() ? result.reason : failure;
    }
    constexpr std::array endings{"", "stopped at the gap", "stopped at the time limit",
                                 "interrupted", "ran out of memory"};
    return result.abandoned ? "did not stop when asked"
                            : endings.at(static_cast<std::size_t>(result.stopped));
}

Json ComparedRun::to_message() const {
    return {{"file", file},
            {"solver", result.solver},
            {"seed", result.seed},
            {"seconds", result.seconds},
            {"objective", finite_or_null(result.objective)},
            {"lower_bound", finite_or_null(result.lower_bound)},
            {"status", name_of(result.status)},
            {"stopped", name_of(result.stopped)},
            {"reason", result.reason},
            {"cost_factor", or_null(result.guarantee.cost)},
            {"capacity_factor", or_null(result.guarantee.capacity)},
            {"abandoned", result.abandoned},
            {"fullest", or_null(fullest)},
            {"within_allowed_load", within_allowed_load},
            {"refused", refused},
            {"failure", failure},
            {"history", history_json(result.history)}};
}

ComparedRun ComparedRun::from_message(const Json& message) {
    ComparedRun run{message.at("file"),
                    {},
                    number_or_none(message.at("fullest")),
                    message.at("within_allowed_load"),
                    message.at("refused"),
                    message.at("failure")};
    const auto progress = [](const Json& seconds, const Json& cost, const Json& bound) {
        return Progress{seconds.get<double>(), number_or_none(cost).value_or(infinity),
                        number_or_none(bound).value_or(-infinity)};
    };
    Result& result = run.result;
    static_cast<Progress&>(result) =
        progress(message.at("seconds"), message.at("objective"), message.at("lower_bound"));
    result.solver = message.at("solver");
    result.seed =
        message.at("seed").is_number_unsigned() ? message.at("seed").get<std::uint64_t>() : 0;
    result.status = value_called(message.at("status"), Status::infeasible);
    result.stopped = value_called(message.at("stopped"), Stopped::out_of_memory);
    result.reason = message.at("reason");
    result.guarantee = {number_or_none(message.at("cost_factor")),
                        number_or_none(message.at("capacity_factor"))};
    result.abandoned = message.at("abandoned");
    for (const Json& moment : message.at("history")) {
        result.history.push_back(progress(moment.at(0), moment.at(1), moment.at(2)));
    }
    return run;
}

}  // namespace circa::host
