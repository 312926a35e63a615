#include "io/tables/roles.hpp"
#include "support/site_tables.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* three_clients = "id,demand\na,1\nb,2\nc,3\n";
constexpr const char* two_sites = "id,capacity\nP,9\nQ,9\n";

/// Client by client; infinity for no route.
std::vector<double> unit_costs(const host::FacilityData& data) {
    std::vector<double> costs;
    for (const auto& pairs : std::get<host::UnitCosts>(data.costs).of_client) {
        const std::size_t first = costs.size();
        costs.resize(first + data.capacity.size(), infinity);
        for (const host::PairCost& pair : pairs) {
            costs[first + pair.site] = pair.cost;
        }
    }
    return costs;
}

TEST(CostTables, EveryLayoutGivesTheSameCostsWithoutAWarning) {
    for (const char* form : {
             "client,facility,cost\na,P,1\na,Q,2\nb,P,3\nc,P,5\nc,Q,6\n",
             "P,a,1\nQ,a,2\nP,b,3\nQ,b,NULL\nP,c,5\nQ,c,6\n",
             ",minutes,src,dst\n0,1,P,a\n1,2,Q,a\n2,3,P,b\n3,,Q,b\n4,5,P,c\n5,6,Q,c\n",
             "u,v,mode,km\nA,p,car,1\nA,q,car,2\nB,p,car,3\nB,q,car,inf\nC,p,car,5\nC,q,car,6\n",
             "client,site,cost\na,P,$1.00\na,Q,$2.00\na,Q,$2.00\nb,P,$3.00\nc,P,$5\nc,Q,$6\n",
             ",P,Q\na,1,2\nb,3,\nc,5,6\n",
             "Drive times\nwho;Q;P\nc;6;5\na;2;1\nb;NaN;3\n",
             "site,a,b,c\nP,1,3,5\nQ,2,#N/A,6\n",
             "P,Q\n1,2\n3,-\n5,6\n",
             "1,2\n3,inf\n5,6\n",
             "1 3 5\n2 nan 6\n",
             R"({"code": "Ok", "durations": [[1, 2], [3, null], [5, 6]]})",
             R"({"code": "Ok", "distances": [[1, 3, 5], [2, null, 6]]})",
         }) {
        SCOPED_TRACE(form);
        const host::FacilityData data = site_tables(three_clients, two_sites, form);
        EXPECT_THAT(unit_costs(data), ElementsAre(1, 2, 3, infinity, 5, 6));
        EXPECT_THAT(data.notes.warnings, IsEmpty());
    }
}

TEST(CostTables, IdsAreFoundByContentInAnySpellingThatFitsOneRow) {
    const std::string clients = ",Kunde,demand\n0,03,1\n1,01,1\n2,02.50,1\n";
    const std::string sites = "OBJECTID,town,capacity\n1,K\u00f6ln,9\n2,Ulm,9\n";
    const host::FacilityData data =
        site_tables(clients, sites, "a,b,cost\n1.0,Ko\u0308ln,4\n3.0,ULM,7\n2.5,Ulm,8\n");
    EXPECT_THAT(unit_costs(data), ElementsAre(infinity, 7, 4, infinity, infinity, 8));
    EXPECT_THAT(data.client_ids, ElementsAre("03", "01", "02.50"));
    EXPECT_THAT(data.notes.columns,
                ElementsAre("c.csv: demand = demand; id = Kunde; not used: 1",
                            "s.csv: capacity = capacity; site-id = town; not used: OBJECTID",
                            "k.csv: cost = cost; client = a; facility = b"));
    EXPECT_THAT(thrown([] { site_tables("id\n01\n001\n", two_sites, "01,P,1\n1,P,2\n"); }),
                HasSubstr("line 2: no client has the id \"1\""));
}

TEST(CostTables, NumberedRowsAndColumnsCountFromZeroOrOne) {
    const std::string clients = "demand\n4\n4\n4\n";
    const std::string sites = "capacity\n9\n9\n";
    for (const char* form :
         {"1,1,7\n2,2,8\n3,1,9\n", "0,0,7\n1,1,8\n2,0,9\n", "1,1,7\n2,2,8\n1,3,9\n",
          ",0,1\n0,7,\n1,,8\n2,9,\n", ",1,2\n1,7,\n2,,8\n3,9,\n"}) {
        EXPECT_THAT(unit_costs(site_tables(clients, sites, form)),
                    ElementsAre(7, infinity, infinity, 8, 9, infinity))
            << form;
    }
}

TEST(CostTables, WhereBothSidesHaveTheSameIdsTheNamesDecideOrCircaSaysSo) {
    const std::string clients = "market,demand\nA,1\nB,1\n";
    const std::string sites = "works,capacity\nA,9\nB,9\n";
    const std::string rows = "A,A,1\nA,B,2\nB,A,3\nB,B,4\n";
    EXPECT_THAT(unit_costs(site_tables(clients, sites, "works,market,cost\n" + rows)),
                ElementsAre(1, 3, 2, 4));
    const host::FacilityData plain = site_tables(clients, sites, "from,to,cost\n" + rows);
    EXPECT_THAT(unit_costs(plain), ElementsAre(1, 2, 3, 4));
    EXPECT_THAT(plain.notes.warnings,
                ElementsAre(HasSubstr("--use client=to --use facility=from")));
    EXPECT_THAT(unit_costs(site_tables(clients, sites, "from,to,cost\n" + rows,
                                       {.use = {{"client", "to"}}})),
                ElementsAre(1, 3, 2, 4));
    EXPECT_THAT(thrown([&] { site_tables(clients, sites, "cost,from,to\n1,A,A\n2,A,B\n3,B,A\n"); }),
                HasSubstr("its ids fit in two ways"));
    EXPECT_THAT(site_tables(clients, sites, ",A,B\nA,1,2\nB,3,4\n").notes.warnings,
                ElementsAre(HasSubstr("--use facility=1")));
    EXPECT_THAT(unit_costs(site_tables(clients, sites, "works,A,B\nA,1,2\nB,3,4\n")),
                ElementsAre(1, 3, 2, 4));
}

TEST(CostTables, WhatIsLeftOutOrDoubtfulIsNamed) {
    const std::string rows = "a,P,1,10\nb,P,2,20\nc,Q,3,30\n";
    const auto warnings = [&](const std::string& costs) {
        return site_tables(three_clients, two_sites, costs).notes.warnings;
    };
    EXPECT_THAT(warnings("a,P,1\nb,P,2\nc,Q,3\nd,Q,4\n"),
                ElementsAre(HasSubstr("line 4: no client has the id \"d\", so it is not used")));
    EXPECT_THAT(warnings("a,P,1\nb,P,2\nc,P,3\n"),
                ElementsAre(HasSubstr("no cost for the site \"Q\"")));
    EXPECT_THAT(warnings("client,site,time,distance\n" + rows),
                ElementsAre(HasSubstr("--use cost=time")));
    EXPECT_THAT(warnings("client,site,cost,distance\n" + rows),
                ElementsAre(HasSubstr("--use distance=distance")));
    EXPECT_THAT(thrown([&] { warnings("client,site,toll,fuel\n" + rows); }),
                HasSubstr("--use cost=fuel"));
    EXPECT_THAT(
        thrown([&] { warnings(R"({"durations": [[1, 2, 3]], "distances": [[1, 2, 3]]})"); }),
        HasSubstr("--use cost=durations"));
    EXPECT_THAT(thrown([&] { warnings(R"({"durations": [[1, 2, 3]]})"); }),
                HasSubstr("a row for each of the 3 clients"));
    EXPECT_THAT(thrown([&] { warnings(",P,Q\na,1,2\nb,1,2\nc,1,2\na,3,4\n"); }),
                HasSubstr("line 5: the client \"a\" is in this matrix twice"));
    EXPECT_THAT(thrown([] {
                    site_tables("fid,ref\n1,2\n2,4\n", two_sites, "1,P,1\n2,P,1\n3,P,1\n4,Q,1\n");
                }),
                HasSubstr("--use id="));
}

TEST(SiteRoles, ARoleIsChosenByNameOrPositionAndAnUnusedColumnIsPointedOut) {
    const std::string clients = "x,y,people,homes\n0,1,5,2\n";
    const std::string sites = "x,y,Count,Fixed Cost ($),state\n0,0,inf,\"$3,000\",existing\n";
    EXPECT_THAT(thrown([&] { site_tables(clients, sites); }), HasSubstr("--use capacity=Count"));
    host::ReadOptions options{.use = {{"capacity", "3"}}};
    EXPECT_THAT(site_tables(clients, sites, "", options).notes.warnings,
                ElementsAre(HasSubstr("--use demand=people"), HasSubstr("--use required=state")));
    options.use = host::parse_role_choices({"capacity=count", "demand=homes", "required=state"});
    const host::FacilityData data = site_tables(clients, sites, "", options);
    EXPECT_THAT(data.demand, ElementsAre(2));
    EXPECT_THAT(data.capacity, ElementsAre(infinity));
    EXPECT_THAT(data.opening_cost, ElementsAre(3000));
    EXPECT_THAT(data.required, ElementsAre(1));
    EXPECT_THAT(data.notes.warnings, IsEmpty());
    EXPECT_THAT(thrown([&] { site_tables(clients, sites, "", {.use = {{"demnad", "homes"}}}); }),
                HasSubstr("did you mean \"demand\""));
    EXPECT_THAT(thrown([&] { site_tables("x,y,demand_2020,demand_2030\n0,0,1,2\n", sites); }),
                HasSubstr("--use demand=demand_2030"));
}

TEST(SiteRoles, OneDecimalOptionSparesAFileThatContradictsIt) {
    const host::FacilityData data =
        site_tables("id\na\n", "id;capacity\nP;3.000\n", "a,P,2.125\n", {.decimal_mark = ','});
    EXPECT_THAT(data.capacity, ElementsAre(3000));
    EXPECT_THAT(unit_costs(data), ElementsAre(2.125));
    EXPECT_THAT(data.notes.warnings, ElementsAre(HasSubstr("k.csv: it has decimal points")));
}

TEST(SiteRoles, PlacesThatCannotGoTogetherAreNamed) {
    const auto projected = [](const std::string& code) {
        return R"({"type": "Feature", "properties": {"capacity": 5}, "geometry": {"type": "Point",
                   "coordinates": [5e5, 5e6]}, "crs": {"properties": {"name": "EPSG:)" +
               code + "\"}}}";
    };
    EXPECT_THAT(thrown([&] { site_tables(projected("32632"), projected("25833")); }),
                HasSubstr("in EPSG:25833, but the clients' are the columns x, y, in EPSG:32632"));
    EXPECT_EQ(site_tables(projected("32632"), projected(":32632")).source.crs, "EPSG::32632");
    EXPECT_THAT(
        site_tables("lat,lon\n52,13\n51,12\n", "lat,lon,capacity\n12.5,51.5,9\n").notes.warnings,
        Contains(HasSubstr("swapped")));
}

}  // namespace
}  // namespace circa::test
