"""The benchmark. bench/run prepares it, and starts it."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from cases import HARD, RACE

PARTS = ["race", "hard", "holes", "medoids", "growth", "thesis", "roads", "kernels"]


def tables_of(part: str, given: argparse.Namespace, results: Path) -> Iterable[str]:
    """Each part is imported here, since every process of a peer imports this file again."""
    data, build, seconds = given.data, given.build, given.seconds
    if part in ("race", "hard", "thesis"):
        import race

        if part == "race":
            return race.race_tables(data, seconds, given.only, results / "race.jsonl")
        return (
            race.hard_tables(data, 2 * seconds, given.only, results)
            if part == "hard"
            else race.thesis_tables(data, seconds)
        )
    if part == "holes":
        from holes import hole_tables

        return hole_tables(build, range(*given.seeds), seconds / 5)
    if part == "medoids":
        from medoids import medoid_tables

        return medoid_tables(given.only)
    if part == "growth":
        from growth import growth_tables

        return growth_tables(build, data, seconds)
    if part == "roads":
        from roads import road_tables

        return road_tables(build, data)
    from kernels import kernel_table, loop_table

    return [kernel_table(build), loop_table(build)]


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="bench/run", description="Measures circa beside its peers."
    )
    parser.add_argument("data", type=Path, help="the folder of public instances")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--part", action="append", choices=PARTS, help="default: all")
    parser.add_argument("--seconds", type=float, default=10, help="each solver's limit")
    parser.add_argument("--only", default="", help="run only the cases with this text")
    parser.add_argument("--resume", action="store_true", help="keep the runs of the last race")
    parser.add_argument(
        "--seeds", type=int, nargs=2, default=[0, 300], help="the range of the random instances"
    )
    given = parser.parse_args()
    given.data, given.build = given.data.resolve(), given.build.resolve()
    for file in (case.split()[1] for case in [*RACE, *HARD]):
        if not (given.data / file).is_file():
            parser.error(f"{given.data} lacks {file}; see docs/reference/performance.md")
    results = given.build / "results"
    results.mkdir(exist_ok=True)
    if not given.resume:
        (results / "race.jsonl").unlink(missing_ok=True)
    for part in given.part or PARTS:
        with (results / f"{part}.md").open("w") as file:
            for text in tables_of(part, given, results):
                print(text, flush=True)
                file.write(text + "\n")
    print(f"The tables are in {results}")


if __name__ == "__main__":
    main()
