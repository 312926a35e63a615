/// Two tables whose places are in different systems, where no plugin can convert them.
#include "support/program.hpp"

#include <gmock/gmock.h>

namespace circa::test {
namespace {

using testing::HasSubstr;

class Systems : public ProgramTest {
protected:
    Outcome solve(const std::string& client, const std::string& site) const {
        write("c.csv", "id,place\na," + client + "\n");
        write("s.csv", "id,place\nP," + site + "\n");
        return shell("circa solve uflp c.csv --facilities s.csv");
    }
};

TEST_F(Systems, AnotherDatumGetsAWarningUnlessItAgreesWithinMetres) {
    EXPECT_THAT(solve("SRID=4326;POINT(9 45)", "SRID=4230;POINT(9 46)").err,
                HasSubstr("those of EPSG:4230, and the clients' those of WGS 84"));
    EXPECT_EQ(solve("SRID=4326;POINT(9 45)", "SRID=4258;POINT(9 46)").err, "");
    EXPECT_EQ(solve("SRID=4230;POINT(9 45)", "SRID=4230;POINT(9 46)").err, "");
}

TEST_F(Systems, TwoCodesOfWebMercatorAreOneSystem) {
    EXPECT_EQ(solve("SRID=3857;POINT(900 450)", "SRID=900913;POINT(900 460)").status, 0);
    EXPECT_EQ(solve("SRID=3857;POINT(900 450)", "SRID=3395;POINT(900 460)").status, 2);
}

}  // namespace
}  // namespace circa::test
