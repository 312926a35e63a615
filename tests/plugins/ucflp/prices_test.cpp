/// The gentle slopes of the bound, where the open sites are nearly full.
#include "capacitated/ascent.hpp"
#include "capacitated/model_builder.hpp"
#include "support/capacity_instances.hpp"
#include "support/solving.hpp"

#include <fmt/format.h>

namespace circa::test {
namespace {

using namespace engines::capacitated;

/// Sixty clients with a demand of 10 each, half of them beside each of two required sites.
host::Input two_towns(int capacity, const std::string& other_sites = "",
                      const Texts& options = {}) {
    std::string clients = "x,y,demand\n";
    for (int client = 0; client < 60; ++client) {
        clients += fmt::format("{},1,10\n", client % 2 * 4);
    }
    const std::string sites =
        fmt::format("x,y,capacity,required\n0,0,{},1\n4,0,300,1\n{}", capacity, other_sites);
    return input_of("ucflp", {{"data", clients}, {"facilities", sites}}, options);
}

TEST(UcflpPrices, AnAscentSoonShedsALevelThatOnceHadToPayForSites) {
    const host::Input input = two_towns(310);
    const Model model = *build_model(Task(input.instance, Demands::whole), patient_host());
    Relaxation relaxation(model);
    ASSERT_TRUE(relaxation.restrict_to(Domain::whole(model)));
    Ascent ascent(relaxation, {std::vector(60, 1e6)}, 0.1, 3);
    ascent.ascend(100, 601, patient_host());
    EXPECT_NEAR(ascent.bound(), 600, 1);
}

TEST(UcflpPrices, OneClientMustStayOutThoughAFarSiteHasRoom) {
    const host::Input input = two_towns(290, "5000,0,300,1\n", {{"unserved-cost", "1000"}});
    const host::Result result = run("ucflp/exact", input.instance);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.objective, 590 + 10'000, 1e-6);
}

}  // namespace
}  // namespace circa::test
