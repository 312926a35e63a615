#include "support/solving.hpp"

#include "core/run/verify.hpp"
#include "io/input/read_input.hpp"

#include <sstream>

namespace circa::test {

std::shared_ptr<host::Registry> registry_with(const std::vector<std::string>& fixtures) {
    std::vector<std::filesystem::path> paths;
    paths.reserve(fixtures.size());
    for (const std::string& name : fixtures) {
        paths.emplace_back(CIRCA_FIXTURES "/" + name + ".so");
    }
    return std::make_shared<host::Registry>(paths, CIRCA_BUILT_PLUGINS);
}

host::Result run(const std::string& solver, const Instance& instance, int threads,
                 std::vector<std::string> parameters) {
    static const std::shared_ptr<host::Registry> registry = registry_with();
    return host::solve(
        registry, {instance},
        {.solver = solver, .threads = threads, .call = {.parameters = std::move(parameters)}});
}

host::Verified verified_by_problem(const Instance& instance, Solution solution) {
    static const std::shared_ptr<host::Registry> registry = registry_with();
    return host::verify(registry->problem(instance.problem_name()), instance, std::move(solution));
}

host::Input input_of(const std::string& problem, const Texts& files, const Texts& options) {
    static const std::shared_ptr<host::Registry> registry = registry_with();
    host::InputRequest request{registry->problem(problem)};
    for (const auto& [key, bytes] : files) {
        request.in_memory.emplace(key, host::decode_text(key, bytes));
    }
    for (const auto& [name, value] : options) {
        std::istringstream parts(value);
        for (std::string part; name == "use" && std::getline(parts, part, ',');) {
            request.options.add(name, part);
        }
        if (name != "use") {
            request.options.add(name, value);
        }
    }
    return host::read_input(std::move(request), *registry);
}

Context patient_host() {
    static const circa_context raw = [] {
        circa_context context{};
        context.should_stop = [](void* /*self*/) { return 0; };
        context.seconds_left = [](void* /*self*/) { return infinity; };
        context.state_bound = [](void* /*self*/, double /*bound*/) {};
        return context;
    }();
    return Context(raw);
}

void expect_proved(const host::Result& result, double optimum) {
    expect_truthful(result, optimum);
    EXPECT_EQ(result.stopped, host::Stopped::finished);
    if (optimum < infinity) {
        EXPECT_STREQ(host::name_of(result.status), "optimal")
            << result.lower_bound << " against " << result.objective;
        EXPECT_NEAR(result.objective, optimum, 1e-9 * optimum);
    } else {
        EXPECT_STREQ(host::name_of(result.status), "infeasible");
        EXPECT_FALSE(result.reason.empty());
    }
}

void expect_truthful(const host::Result& result, double optimum) {
    constexpr double rounding = 1 + 1e-12;
    EXPECT_LE(result.lower_bound, optimum * rounding);
    EXPECT_TRUE(result.status != Status::infeasible || optimum == infinity);
    if (result.status != Status::overloaded) {
        EXPECT_GE(result.objective * rounding, optimum);
    }
    if (result.guarantee.cost) {
        EXPECT_LE(result.objective, *result.guarantee.cost * optimum * rounding);
    }
}

void expect_within(const host::Result& result, double optimum, double factor) {
    expect_truthful(result, optimum);
    EXPECT_EQ(result.guarantee.cost, factor) << result.solver;
    EXPECT_LE(result.objective, factor * optimum * (1 + 1e-9)) << result.solver;
}

}  // namespace circa::test
