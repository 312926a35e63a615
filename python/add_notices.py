"""Usage: add_notices.py FOLDER

Adds to an unpacked wheel the notices of the libraries that auditwheel has put into it, from the
Debian packages that they came from. It fails if a library has none.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

COMMON_LICENSES = Path("/usr/share/common-licenses")

INTRODUCTION = """\
This wheel holds the libraries below, as Debian built them. Only their file names and search paths
are changed. They are shared libraries in the folder circa.libs, where you can replace each with a
build of your own. Each package's notice is the file of its name in this folder, and the licences
to which a notice only points are in common-licenses. The other files here are the notices of code
that is compiled into circa.

The complete source of each library, with Debian's changes, can be had on Debian with the command
shown, and the original from its makers.
"""


def dpkg_query(*words: str) -> str:
    return subprocess.run(["dpkg-query", *words], capture_output=True, text=True).stdout


def packages_of(library: Path) -> list[str]:
    """auditwheel has put a hash into the library's name."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)
    lines = dpkg_query("--search", f"*/{name}").splitlines()
    packages = {line.partition(":")[0] for line in lines if not line.startswith("diversion")}
    if not packages:
        sys.exit(f"{name} is in the wheel, but in no Debian package, so its licence is not known")
    return sorted(packages)


def source_entry(package: str, libraries: list[str]) -> str:
    fields = "${source:Package}=${source:Version} ${Homepage}\\n"
    source, *homepage = (
        dpkg_query("--show", "--showformat", fields, package).splitlines()[0].split()
    )
    lines = [f"Package: {package}", f"Libraries: {' '.join(libraries)}"]
    lines += [f"Source: apt-get source {source}", *(f"Makers: {url}" for url in homepage)]
    return "\n".join(lines) + "\n"


def add_full_texts(notices: Path) -> None:
    """A Debian notice points to the long licences, which every Debian system has."""
    texts = [notice.read_text(errors="replace") for notice in notices.iterdir() if notice.is_file()]
    names = set(re.findall(r"common-licenses/([\w.+-]*\w)", "\n".join(texts)))
    if names & {"LGPL", "LGPL-3"}:  # Version 3 only adds to the GPL, and libquadmath has 2.1.
        names |= {"GPL-3", "LGPL-2.1"}
    (notices / "common-licenses").mkdir()
    for name in names:
        shutil.copyfile(COMMON_LICENSES / name, notices / "common-licenses" / name)


def add_notices(wheel: Path) -> None:
    libraries: dict[str, list[str]] = {}
    for library in sorted((wheel / "circa.libs").iterdir()):
        for package in packages_of(library):
            libraries.setdefault(package, []).append(library.name)
    notices = wheel / "circa/licenses"
    for package in libraries:
        shutil.copyfile(f"/usr/share/doc/{package}/copyright", notices / package)
    add_full_texts(notices)
    entries = [source_entry(package, names) for package, names in sorted(libraries.items())]
    (notices / "README").write_text("\n".join([INTRODUCTION, *entries]))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    add_notices(Path(sys.argv[1]))
