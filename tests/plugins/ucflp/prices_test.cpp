/// The gentle slopes of the bound, where the open sites are nearly full.
#include "capacitated/ascent.hpp"
#include "capacitated/flow_prices.hpp"
#include "capacitated/model_builder.hpp"
#include "support/capacity_instances.hpp"

#include <fmt/format.h>

namespace circa::test {
namespace {

using namespace engines::capacitated;

/// Sixty clients with a demand of 10 each, half of them beside each of two required sites.
Model two_towns(int capacity, const std::string& other_sites = "", const Texts& options = {}) {
    std::string clients = "x,y,demand\n";
    for (int client = 0; client < 60; ++client) {
        clients += fmt::format("{},1,10\n", client % 2 * 4);
    }
    const std::string sites =
        fmt::format("x,y,capacity,required\n0,0,{},1\n4,0,300,1\n{}", capacity, other_sites);
    const host::Input input =
        input_of("ucflp", {{"data", clients}, {"facilities", sites}}, options);
    return *build_model(Task(input.instance, Demands::whole), patient_host());
}

TEST(UcflpPrices, AnAscentSoonShedsALevelThatOnceHadToPayForSites) {
    const Model model = two_towns(310);
    Relaxation relaxation(model);
    ASSERT_TRUE(relaxation.restrict_to(Domain::whole(model)));
    Ascent ascent(relaxation, {std::vector(60, 1e6)}, 0.1, 3);
    ascent.ascend(100, 601, patient_host());
    EXPECT_NEAR(ascent.bound(), 600, 1);
}

TEST(UcflpPrices, TheFlowFindsThatOneClientMustStayOut) {
    // The far site makes the room look sufficient.
    const Model model = two_towns(290, "5000,0,300,1\n", {{"unserved-cost", "1000"}});
    Relaxation relaxation(model);
    ASSERT_TRUE(relaxation.restrict_to(Domain::whole(model)));
    const std::optional<Prices> prices =
        better_flow_prices(relaxation, {std::vector(60, 10.0)}, patient_host());
    ASSERT_TRUE(prices);
    EXPECT_NEAR(relaxation.evaluate(prices.value_or(Prices{})), 590 + 10'000, 1e-6);
}

}  // namespace
}  // namespace circa::test
