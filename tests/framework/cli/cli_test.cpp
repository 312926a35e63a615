#include "support/program.hpp"

#include <nlohmann/json.hpp>

namespace circa::test {
namespace {

using nlohmann::json;
using testing::ContainsRegex;
using testing::HasSubstr;

class Cli : public ProgramTest {
protected:
    Cli() { write("p.csv", "id,x,y\na,0,0\nb,4,0\nc,8,0\nd,9,0\ne,30,0\n"); }

    /// A solve without a time limit by one of the scripted solvers, which writes r.json.
    static std::string script(const std::string& solver) {
        return "circa solve msr p.csv -k 2 --time-limit inf -o r.json --plugin-path "
               "$FIXTURES/scripted.so --solver " +
               solver;
    }

    /// Expects that r.json holds, and why its run ended. Removes it.
    json take_plan(const std::string& stopped) const {
        EXPECT_EQ(shell("circa verify r.json msr p.csv -k 2").status, 0);
        json plan = json::parse(read("r.json"));
        EXPECT_EQ(plan["stopped"], stopped);
        std::filesystem::remove(folder_ / "r.json");
        return plan;
    }
};

TEST_F(Cli, SolvesAndSummarises) {
    const Outcome outcome = shell("circa solve msr p.csv -k 3");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.out, HasSubstr("5 points, columns x, y, euclidean"));
    EXPECT_THAT(outcome.out,
                ContainsRegex("Status +optimal\nObjective +4\nLower bound +4, gap 0%"));
    EXPECT_THAT(outcome.out, ContainsRegex("0 +3 +4 +[bc]\n"));
}

TEST_F(Cli, WritesEveryFieldOfTheResult) {
    const Outcome outcome =
        shell("circa solve msr - -k 1 --outliers 1 --power 2 --seed 7 --json -o r.json <p.csv");
    EXPECT_EQ(outcome.out, read("r.json"));
    json result = json::parse(outcome.out);
    EXPECT_GT(result["seconds"], 0);
    EXPECT_EQ(result["history"].back()[1], 25);
    EXPECT_NEAR(result["lower_bound"], 25, 1e-9);
    result.erase("seconds");
    result.erase("history");
    result.erase("lower_bound");
    EXPECT_LE(result["gap"], 1e-9);
    result.erase("gap");
    EXPECT_EQ(
        result,
        json::parse(R"({"format_version": 1, "problem": "msr", "solver": "msr/exact", "seed": 7,
        "options": {"k": 1, "power": 2, "opening_cost": 0, "outliers": 1, "no_singletons": false,
                    "free_centers": false},
        "status": "optimal", "reason": null, "stopped": "finished", "objective": 25, "guarantee": null,
        "costs": null, "rules": [],
        "clusters": [{"size": 4, "center": 1, "center_id": "b", "radius": 5}], "assignment": [0, 0, 0, 0, -1],
        "client_ids": ["a", "b", "c", "d", "e"]})"));
}

TEST_F(Cli, RepeatedPointsAndALargeKAreOrdinary) {
    write("same.csv", "x,y\n1,1\n1,1\n1,1\n");
    EXPECT_THAT(shell("circa solve msr same.csv -k 1").out,
                ContainsRegex("optimal\nObjective +0\n"));
    EXPECT_THAT(shell("circa solve msr p.csv -k 99999999999").out,
                ContainsRegex("optimal\nObjective +0\n"));
}

TEST_F(Cli, TooManyComponentsAreInfeasible) {
    write("g.col", "p edge 5 2\ne 1 2\ne 3 4\n");
    const Outcome outcome = shell("circa solve msr g.col -k 1 --outliers 2 --json");
    EXPECT_EQ(outcome.status, 3);
    EXPECT_EQ(json::parse(outcome.out)["status"], "infeasible");
    EXPECT_THAT(json::parse(outcome.out)["reason"].get<std::string>(), HasSubstr("3 components"));
    EXPECT_EQ(shell("circa solve msr g.col -k 2 --outliers 1").status, 0);
}

TEST_F(Cli, BadUsageAndInputGiveOneMessage) {
    write("bad.csv", "x,y\n1,2\n3,four\n");
    expect_refusal("circa solve msr absent.csv -k 1", "absent.csv: cannot read it: No such file");
    expect_refusal("circa solve msr . -k 1", "directory");
    expect_refusal("circa solve msr bad.csv -k 1", "bad.csv, line 3, column 2");
    for (const auto& [words, message] : std::vector<std::pair<std::string, std::string>>{
             {"", "needs -k"},
             {"-k 0", "-k must be at least 1"},
             {"-k -3", "-k must be at least 1"},
             {"-k two", "-k takes a whole number"},
             {"-k 1 -k 2", "-k is given twice"},
             {"-k", "'-k' is missing"},
             {"-k --power 2", "-k needs a value (N), but is followed by the option --power"},
             {"-k 2 --output --json", "--output needs a value"},
             {"-k 2 -qo -v", "-qo needs a value"},
             {"--solver -k2", "--solver needs a value"},
             {"-k 2 --solver=--x", "unknown solver \"--x\""},
             {"-k 2 --metric angular", "unknown metric \"angular\"; the choices are euclidean"},
             {"-k 2 --time 3", "did you mean \"--time-limit\""},
             {"-k 2 --power 0", "--power must"},
             {"-k 2 --power 900", "beyond floating point"},
             {"-k 2 --outliers -1", "--outliers must"},
             {"--opening-cost -1", "--opening-cost must"},
             {"-k 2 --solver exakt", "did you mean \"msr/exact\""},
             {"-k 2 --metric manhatan", "did you mean \"manhattan\""},
             {"-k 2 --format tsplb", "did you mean \"tsplib\""},
             {"-k 2 --time-limt 3", "did you mean \"--time-limit\""},
             {"-k 2 --solver local-search --set round=1", "did you mean \"rounds\""},
             {"-k 2 --solver enumerate --set a=1", "has none"},
             {"-k 2 --threads 0", "--threads must"},
             {"-k 2 --gap 5", "0.01 is 1%"},
             {"-k 2 --time-limit 0", "above 0"},
             {"-k 2 --no-singletons", "unweighted graph"},
             {"-k 2 extra", "unexpected \"extra\""},
             {"-k 2 -o r.doc", "extension"},
             {"-k 2 -o absent/r.json", "No such file"},
             {"-k 2 -o ./p.csv", "an input file"},
             {"-k 2 >/dev/full", "cannot write to standard output"}}) {
        expect_refusal("circa solve msr p.csv " + words, message);
    }
    expect_refusal("circa solve mrs p.csv -k 1", "unknown problem");
    expect_refusal("circa slove", "did you mean \"solve\"");
    expect_refusal("circa solve msr", "FILE is missing");
}

TEST_F(Cli, CtrlCWritesTheBestSoFar) {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        const Outcome outcome = interrupt(script("patient"), "waiting", signal);
        EXPECT_EQ(outcome.status, 130);
        EXPECT_THAT(outcome.out, HasSubstr("feasible (interrupted)"));
        take_plan("interrupted");
    }
}

TEST_F(Cli, AnIgnoredHangUpStaysIgnored) {
    write("job.sh",
          "trap '' HUP; circa solve msr p.csv -k 2 --time-limit 0.3 -o r.json --plugin-path $1 "
          "--solver hangs-up");
    EXPECT_EQ(shell("sh job.sh $FIXTURES/scripted.so").status, 0);
    take_plan("time_limit");
}

TEST_F(Cli, ThePlanIsWrittenThoughNobodyReadsTheOutput) {
    const std::string broken_pipe = "mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; ";
    EXPECT_EQ(shell(broken_pipe + script("hangs-up") + " >&4 2>&4").status, 130);
    take_plan("interrupted");
    EXPECT_EQ(shell(script("hangs-up") + " >&- 2>&-").status, 2);
    take_plan("interrupted");
}

TEST_F(Cli, AKillLeavesAPlanThatPromisesNothing) {
    EXPECT_EQ(interrupt(script("patient"), "assignment", SIGKILL, "r.json").status, -1);
    json plan = take_plan("running");
    EXPECT_EQ(plan["status"], "feasible");
    EXPECT_EQ(plan["objective"], 30);
    EXPECT_EQ(plan["guarantee"], nullptr);
}

TEST_F(Cli, AFaultWithdrawsTheBoundThatWasWritten) {
    EXPECT_EQ(shell(script("recanting")).status, 1);
    json plan = take_plan("running");
    EXPECT_EQ(plan["status"], "feasible");
    EXPECT_EQ(plan["lower_bound"], nullptr);
}

TEST_F(Cli, ALackOfMemoryWritesTheBestSoFar) {
#ifdef __SANITIZE_ADDRESS__
    const std::string line = script("forgetful");  // The sanitizer cannot start under a limit.
#else
    const std::string line = "ulimit -v 500000 && " + script("hoarder");
#endif
    const Outcome outcome = shell(line);
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("ran out of memory"));
    EXPECT_THAT(outcome.out, HasSubstr("feasible (stopped as memory ran out)"));
    take_plan("out_of_memory");
}

TEST_F(Cli, CtrlCStopsTheDefaultSolverAfterItsProgressShows) {
    shell(
        "awk 'BEGIN { for (i = 0; i < 4000; i++) print i * 7919 % 1009, i * i % 997 }' >even.txt");
    const Outcome outcome =
        interrupt("circa solve msr even.txt -k 30 --power 2 --time-limit inf --json", "bound");
    EXPECT_EQ(outcome.status, 130);
    EXPECT_THAT(outcome.err, ContainsRegex("best .* bound .* gap .* s\n"));
    EXPECT_EQ(json::parse(outcome.out)["assignment"].size(), 4000);
}

TEST_F(Cli, EachEndingHasItsExitStatus) {
    const std::string line =
        "CIRCA_PLUGIN_PATH=:$FIXTURES/scripted.so circa solve msr p.csv -k 2 --time-limit 0.1 "
        "--solver ";
    EXPECT_EQ(shell(line + "patient").status, 0);
    EXPECT_EQ(shell(line + "false-bound").status, 1);
    EXPECT_EQ(shell(line + "idle").status, 4);
    const Outcome deaf = shell(line + "deaf");
    EXPECT_EQ(deaf.status, 0);
    EXPECT_THAT(deaf.err, HasSubstr("scripted/deaf did not stop"));
    EXPECT_THAT(deaf.out, ContainsRegex("Objective +30"));
}

TEST_F(Cli, VerifyCatchesEveryAlteredClaim) {
    const json honest = json::parse(shell("circa solve msr p.csv -k 2 -o r.json --json").out);
    EXPECT_THAT(shell("circa verify r.json msr p.csv -k 2").out, HasSubstr("valid, and costs 5"));
    EXPECT_EQ(shell("circa verify r.json msr p.csv -k 1").status, 1);
    for (const auto& [place, value] :
         std::vector<std::pair<std::string, json>>{{"/objective", 4},
                                                   {"/lower_bound", 6},
                                                   {"/lower_bound", 4},
                                                   {"/assignment/0", 1},
                                                   {"/assignment/0", -1},
                                                   {"/clusters/0/radius", 4},
                                                   {"/clusters/0/size", 3},
                                                   {"/clusters/0/center", 4},
                                                   {"/status", "overloaded"}}) {
        json altered = honest;
        altered[json::json_pointer(place)] = value;
        write("r.json", altered.dump());
        EXPECT_EQ(shell("circa verify r.json msr p.csv -k 2").status, 1) << place;
    }
    expect_refusal("circa verify p.csv msr p.csv -k 2", "not a circa result");
    write("r.json", R"({"format_version": 2})");
    expect_refusal("circa verify r.json msr p.csv -k 2", "format version 2");
}

TEST_F(Cli, ListsAndDescribes) {
    write("junk.so", "not a library");
    EXPECT_EQ(shell("circa list").err, "") << "the current folder is never searched";
    const Outcome outcome =
        shell("circa list --json --plugin-path . --plugin-path $FIXTURES/plain_c.so");
    const json listing = json::parse(outcome.out);
    EXPECT_THAT(listing["solvers"].dump(), HasSubstr(R"("name":"plain/one-ball","problem":"msr")"));
    EXPECT_EQ(listing["metrics"].back()["name"], "plain/uphill");
    EXPECT_THAT(listing["skipped"][0]["reason"].get<std::string>(), HasSubstr("cannot be loaded"));
    EXPECT_THAT(outcome.err, HasSubstr("junk.so"));
    EXPECT_THAT(shell("circa describe msr/local-search").out,
                ContainsRegex("Guarantee .*Parameters +rounds"));
    expect_refusal("circa describe enumerat", "did you mean \"msr/enumerate\"");
}

TEST_F(Cli, EveryCommandHasHelpWithAnExample) {
    for (const std::string command : {"solve", "verify", "list", "describe"}) {
        const Outcome outcome = shell("circa " + command + " --help");
        EXPECT_EQ(outcome.status, 0);
        EXPECT_THAT(outcome.out, HasSubstr("Examples:\n  circa " + command));
    }
}

}  // namespace
}  // namespace circa::test
