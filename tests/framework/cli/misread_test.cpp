/// A table that is not what it may be taken for is read rightly, or gets a hint that settles it.
#include "io/text/json.hpp"
#include "support/program.hpp"

namespace circa::test {
namespace {

using testing::HasSubstr;

class Misreading : public ProgramTest {
protected:
    /// Returns the warnings.
    std::string expect_cost(const std::string& words, double cost) const {
        const Outcome outcome = shell("circa solve " + words + " --json --quiet");
        EXPECT_EQ(outcome.status, 0) << words << outcome.err;
        if (outcome.status == 0) {
            EXPECT_NEAR(host::Json::parse(outcome.out)["objective"], cost, 1e-9) << words;
        }
        return outcome.err;
    }

    /// The run names `hint`. With those words added, it gives the cost and has no more to say.
    void expect_settled(const std::string& words, const std::string& hint, double cost) const {
        EXPECT_THAT(shell("circa solve " + words).err, HasSubstr(hint)) << words;
        EXPECT_EQ(expect_cost(words + " " + hint, cost), "") << words;
    }
};

TEST_F(Misreading, AMatrixIsNeverClusteredAsPointsInSilence) {
    for (const char* text :
         {"0,4,7\n4,0,2\n7,2,0\n", "zip,11,12,13\n11,0,4,7\n12,4,0,2\n13,7,2,0\n",
          ",a,b,c\na,0,4,7\nb,4,0,2\nc,7,2,0\n"}) {
        write("d.csv", text);
        expect_settled("kmedian d.csv -k 1", "--format matrix", 6);
    }
    write("d.csv", "1,4,7,9\n4,1,2,9\n7,2,1,9\n9,9,9,1\n");
    expect_refusal("circa solve msd d.csv -k 1", "--format matrix");
    EXPECT_THAT(expect_cost("msd d.csv -k 2 --format matrix", 7), HasSubstr("diagonal"));
    write("t.csv", "district,North,South\na,4,9\nb,6,2\nc,7,1\n");
    EXPECT_THAT(shell("circa solve kmedian t.csv -k 1").err, HasSubstr("put --costs before"));
    EXPECT_EQ(expect_cost("kmedian --costs t.csv -k 1", 12), "");
}

TEST_F(Misreading, SimilaritiesAreNoDistances) {
    for (const char* text : {"1,0.2,0.9\n0.2,1,0.4\n0.9,0.4,1\n", "1\n0.2,1\n0.9,0.4,1\n"}) {
        write("s.csv", text);
        expect_refusal("circa solve msd s.csv -k 2 --format matrix", "look like similarities");
    }
}

TEST_F(Misreading, CostsAmongOneSetOfPlacesGetTheirOtherHalfAndTheirDiagonal) {
    write("towns.csv", "id\na\nb\nc\n");
    for (const char* text :
         {"from,to,km\na,b,4\na,c,7\nb,c,2\n", ",a,b,c\na,0,4,7\nb,,0,2\nc,,,0\n",
          ",a,b,c\na,0,0,0\nb,4,0,0\nc,7,2,0\n"}) {
        write("k.csv", text);
        EXPECT_THAT(expect_cost("uflp towns.csv --costs k.csv -k 1", 6), HasSubstr("triangle"));
        expect_cost("uflp --costs k.csv -k 2", 2);
    }
    write("k.csv", ",a,b,c\na,,4,7\nb,4,,2\nc,7,2,\n");
    EXPECT_THAT(expect_cost("uflp --costs k.csv -k 2", 2), HasSubstr("to itself"));
}

TEST_F(Misreading, CostsNeedNoOtherTable) {
    for (const char* text : {"client,site,cost\na,P,1\na,Q,5\nb,P,9\nb,Q,2\nc,P,3\nc,Q,4\n",
                             "shop,P,Q\na,1,5\nb,9,2\nc,3,4\n", "depot,a,b,c\nP,1,9,3\nQ,5,2,4\n",
                             "1,5\n9,2\n3,4\n"}) {
        write("k.csv", text);
        expect_cost("uflp --costs k.csv -k 1", 11);
    }
    write("k.csv", "shop,P,Q\n,1,5\n,9,2\n,3,4\n");
    expect_refusal("circa solve uflp --costs k.csv -k 1", "some of its rows have no id");
    write("k.csv", "Q,shop,P\n5,a,1\n2,b,9\n4,c,3\n");
    expect_refusal("circa solve uflp --costs k.csv -k 1", "move the ids to the first column");
}

TEST_F(Misreading, JsonRecordsAreATable) {
    for (const char* text :
         {R"([{"id": "a", "x": 0, "y": 0}, {"y": 4, "x": 3, "id": "b"}])",
          "{\"x\": 0, \"y\": 0}\n{\"x\": 3, \"y\": 4}\n", R"({"x": [0, 3], "y": [0, 4]})",
          R"({"count": 2, "shops": [{"x": 0, "y": 0}, {"x": 3, "y": 4}]})", "[[0, 0], [3, 4]]",
          R"({"columns": ["x", "y"], "index": [7, 8], "data": [[0, 0], [3, 4]]})"}) {
        write("p.json", text);
        expect_cost("msd p.json -k 1", 5);
    }
}

TEST_F(Misreading, ADistanceAtTheLimitIsWithinIt) {
    write("c.csv", "id,node,x,y\na,C,0.30000000000000004,0\n");
    write("s.csv", "id,node,x,y\nP,A,0,0\n");
    write("roads.csv", "from,to,length\nA,B,1.1\nB,C,2.2\n");
    const std::string line = "cover c.csv --facilities s.csv";
    expect_cost(line + " --network roads.csv --max-distance 3.3", 1);
    expect_cost(line + " --max-distance 0.3", 1);
    EXPECT_EQ(shell("circa solve " + line + " --network roads.csv --max-distance 3.29999").status,
              3);
}

TEST_F(Misreading, FollowingAHintSettlesTheMatter) {
    write("c.csv", "id,x,y\na,0,0\nb,4,0\n");
    write("s.csv", "id,x,y,capacity\nP,0,0,70\nQ,9,0,70\n");
    const std::string both = " c.csv --facilities s.csv";

    write("w.csv", "id,x,y,weight\na,0,0,60\nb,4,0,60\n");
    expect_settled("cflp w.csv --facilities s.csv", "--use demand=weight", 10 * 4 + 50 * 5);
    write("w.csv", "id,x,y,people\na,0,0,2\nb,4,0,3\n");
    expect_settled("ucflp w.csv --facilities s.csv", "--use demand=people", 12);
    write("w.csv", "id,x,y\n1,0,0\n1,3,4\n");
    expect_settled("kmedian w.csv -k 1", "--use id=", 5);
    write("w.csv", "id,x,y,opening_cost,existing\nP,0,0,1,no\nQ,9,0,20,yes\n");
    expect_settled("uflp c.csv --facilities w.csv", "--use required=existing", 25);

    write("k.csv", "client,facility,cost,km\na,P,1,9\na,Q,2,3\nb,P,1,9\nb,Q,2,3\n");
    expect_settled("ucflp" + both + " --costs k.csv --max-distance 5", "--use distance=km", 4);
    write("k.csv", "from_id,to_id,minutes\n1,2,5\n2,1,5\n1,3,6\n3,1,6\n2,3,7\n3,2,7\n");
    expect_settled("msd k.csv -k 1", "--format pairs", 7);

    write("p.csv", "Name,Served by\na,Q\nb,Q\n");
    expect_settled("ucflp" + both + " --start p.csv", "--use 'plan=Served by'", 4);
}

}  // namespace
}  // namespace circa::test
