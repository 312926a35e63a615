#include "support/instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

using host::Stopped;
using testing::HasSubstr;

class Host : public testing::Test {
protected:
    host::Result solve(const std::string& solver, const std::vector<std::string>& parameters = {}) {
        settings_.solver = solver;
        settings_.call.parameters = parameters;
        settings_.call.log = [this](int /*level*/, const std::string& line) { last_line_ = line; };
        return host::solve(registry_with({"scripted"}), {{Problem::msr, instance_}}, settings_);
    }

    ClusteringInstance instance_{plane_metric({0, 0, 1, 0, 7, 0, 8, 0}), 2};
    host::SolveSettings settings_;
    std::string last_line_;
};

TEST_F(Host, TheTimeLimitKeepsTheBestSolutionAndDropsTheGuarantee) {
    settings_.call.time_limit = 0.05;
    const host::Result result = solve("patient");
    EXPECT_EQ(result.stopped, Stopped::time_limit);
    EXPECT_EQ(result.status, Status::feasible);
    EXPECT_EQ(result.objective, 8);
    EXPECT_EQ(result.gap(), 0.25);
    EXPECT_FALSE(result.guarantee.cost);
}

TEST_F(Host, TheGapStopsASolver) {
    settings_.call.gap = 0.3;
    EXPECT_EQ(solve("patient").stopped, Stopped::gap);
}

TEST_F(Host, AnInterruptReachesANestedSolver) {
    settings_.watch = [](const host::Progress& /*now*/) { return false; };
    const host::Result result = solve("delegate", {"to=patient"});
    EXPECT_EQ(result.stopped, Stopped::interrupted);
    EXPECT_EQ(result.objective, 8);
    EXPECT_FALSE(result.guarantee.cost);
}

TEST_F(Host, ALackOfMemoryKeepsTheBestSolutionAndDropsTheGuarantee) {
    for (const host::Result& result : {solve("forgetful"), solve("delegate", {"to=forgetful"})}) {
        EXPECT_EQ(result.stopped, Stopped::out_of_memory);
        EXPECT_EQ(result.objective, 8);
        EXPECT_FALSE(result.guarantee.cost);
    }
    EXPECT_EQ(thrown<Fault>([&] { solve("starved"); }),
              "scripted/starved failed: it ran out of memory");
}

TEST_F(Host, ALackOfMemoryInTheHostKeepsTheBestSolution) {
    settings_.checkpoint_seconds = 0;
    settings_.checkpoint = [](const host::Result& /*so_far*/) { throw std::bad_alloc(); };
    const host::Result result = solve("patient");
    EXPECT_EQ(result.stopped, Stopped::out_of_memory);
    EXPECT_EQ(result.objective, 8);
}

TEST_F(Host, ACheckpointIsTakenOnlyAfterAnImprovement) {
    std::vector<host::Result> taken;
    int looks_since = 0;
    settings_.checkpoint_seconds = 0;
    settings_.checkpoint = [&](const host::Result& so_far) { taken.push_back(so_far); };
    settings_.watch = [&](const host::Progress& now) { return !now.gap() || ++looks_since < 5; };
    solve("patient");
    // One for the solution and one for the bound, if they were seen apart.
    ASSERT_THAT(taken.size(), testing::AnyOf(1, 2));
    EXPECT_EQ(taken.back().stopped, Stopped::running);
    EXPECT_EQ(taken.back().gap(), 0.25);
    EXPECT_FALSE(taken.back().guarantee.cost);
}

TEST_F(Host, NoSolutionInTimeIsUnknown) {
    settings_.call.time_limit = 0.01;
    EXPECT_EQ(solve("idle").status, Status::unknown);
}

TEST_F(Host, OneSolverCallsAnotherByName) {
    const host::Result result = solve("delegate");
    expect_proved(result, 2);
    EXPECT_EQ(result.guarantee.cost, 3);
    instance_.metric = unweighted_graph(3, {});
    expect_proved(solve("delegate"), infinity);
}

TEST_F(Host, EveryFalseClaimIsAFaultThatNamesTheSolver) {
    for (const auto& [solver, cause] : std::vector<std::pair<std::string, std::string>>{
             {"throws", "out of ideas"},
             {"invalid", "it submitted an invalid solution: it leaves out 4 points"},
             {"false-bound", "its lower bound 8.008 is above"},
             {"false-infeasible", "it called the instance infeasible"},
             {"endless", "solvers call each other more than 16 deep"}}) {
        const std::string name = "scripted/" + solver;
        EXPECT_THAT(thrown<Fault>([&] { solve(name); }),
                    testing::StartsWith((name + " failed: ").append(cause)));
    }
    EXPECT_THAT(thrown<Fault>([&] { solve("delegate", {"to=false-bound"}); }),
                HasSubstr("false-bound failed"));
}

TEST_F(Host, AnUndeclaredOptionIsRefusedWithASolverThatHonoursIt) {
    instance_.power = 2;
    EXPECT_THAT(thrown([&] { solve("patient"); }),
                HasSubstr("scripted/patient does not honour --power; use msr/exact"));
}

TEST_F(Host, ParametersAreTypedAndChecked) {
    solve("echo", {"count=3", "flag=yes", "where=4, 1"});
    EXPECT_EQ(last_line_, "scripted/echo: 3 0.500000 on 3 0");
    const auto refusal = [&](const std::string& setting) {
        return thrown([&] { solve("echo", {"count=1", setting}); });
    };
    EXPECT_THAT(refusal("count=10"), HasSubstr("takes a whole number from 1 to 9, but got \"10\""));
    EXPECT_THAT(refusal("count=1.5"), HasSubstr("a whole number"));
    EXPECT_THAT(refusal("share=nan"), HasSubstr("a number of at least 0"));
    EXPECT_THAT(refusal("flag=maybe"), HasSubstr("true or false"));
    EXPECT_THAT(refusal("where=5"), HasSubstr("no point with that id"));
    EXPECT_THAT(refusal("shar=1"), HasSubstr("did you mean \"share\""));
    EXPECT_THAT(refusal("share"), HasSubstr("NAME=VALUE"));
    EXPECT_THAT(thrown([&] { solve("echo"); }), HasSubstr("needs --set count=VALUE"));
    EXPECT_THAT(thrown([&] { solve("delegate", {"to=nobody"}); }), HasSubstr("unknown solver"));
}

}  // namespace
}  // namespace circa::test
