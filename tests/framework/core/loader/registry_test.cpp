#include "core/loader/named_metrics.hpp"
#include "support/instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;

TEST(Registry, FindsSolversByFullOrShortName) {
    const auto registry = registry_with({"plain_c"});
    EXPECT_EQ(registry->solver("one-ball").name, "plain/one-ball");
    EXPECT_EQ(registry->solver("exact", "msr").name, "msr/exact");
    EXPECT_THAT(thrown([&] { registry->solver("exakt", "msr"); }),
                HasSubstr("did you mean \"msr/exact\"?"));
    EXPECT_EQ(thrown([&] { registry->solver("msr/exact", "msd"); }),
              "msr/exact solves msr, not msd");
}

TEST(Registry, SkipsABrokenLibraryWithTheReasonAndKeepsTheRest) {
    for (const auto& [fixture, reason] : std::vector<std::pair<std::string, std::string>>{
             {"newer_abi", "ABI version 2"},
             {"short_struct", "circa_solver is shorter"},
             {"no_entry", "does not export circa_plugin_entry"},
             {"absent", "no such folder or file"}}) {
        const auto registry = registry_with({fixture});
        EXPECT_THAT(registry->skipped(),
                    ElementsAre(Field(&host::SkippedLibrary::reason, HasSubstr(reason))));
        EXPECT_EQ(registry->solver("msr/exact").name, "msr/exact");
    }
}

TEST(Registry, TheSameLibraryTwiceIsNoClash) {
    EXPECT_THAT(registry_with({"plain_c", "plain_c"})->skipped(), testing::IsEmpty());
}

TEST(Registry, ANewPluginNeverBreaksAShortName) {
    const auto idle = [](const Instance&, Context&) {};
    const detail::ExportedPlugin first(
        {.name = "a",
         .solvers = {{.name = "exact", .solve = idle}, {.name = "twin", .solve = idle}}});
    const detail::ExportedPlugin second(
        {.name = "b",
         .solvers = {{.name = "twin", .solve = idle}, {.name = "swaps", .solve = idle}}});
    const auto registry = registry_with();
    registry->add(*first.abi());
    registry->add(*second.abi());
    EXPECT_EQ(registry->solver("exact", "msr").name, "msr/exact");
    EXPECT_EQ(registry->solver("swaps", "msr").name, "b/swaps");
    EXPECT_EQ(registry->solver("swaps", "uflp").name, "uflp/swaps");
    EXPECT_THAT(thrown([&] { registry->solver("twin", "msr"); }),
                HasSubstr("say a/twin or b/twin"));
    EXPECT_THAT(thrown<Fault>([&] { registry->add(*first.abi()); }), HasSubstr("already taken"));
}

TEST(Registry, AMetricInPlainCWorksWithTheBundledSolvers) {
    const auto registry = registry_with({"plain_c"});
    Random random(1);
    const Metric metric =
        host::named_metric(*registry, "uphill", random_points(9, 2, 10, false, random));
    const ClusteringInstance instance{.metric = metric, .k = 3, .power = 2};
    expect_proved(run("msr/exact", {Problem::msr, instance}), brute_force(Problem::msr, instance));
    EXPECT_THAT(thrown([&] { host::named_metric(*registry, "uphil", {}); }),
                HasSubstr("\"plain/uphill\"?"));
}

}  // namespace
}  // namespace circa::test
