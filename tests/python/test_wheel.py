"""The installed wheel needs nothing of the machine that built it, and has the notices it owes."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd

import circa

PACKAGE = Path(circa.__file__).parent
NOTICES = PACKAGE / "licenses"
ROOT = Path(__file__).parents[2]
BASICS = re.compile(r"lib(c|m|dl|pthread|rt|z|gcc_s|stdc\+\+)\.so")


def test_every_library_beyond_the_basics_comes_from_the_wheel():
    for binary in [PACKAGE / "bin/circa", *PACKAGE.rglob("*.so")]:
        listing = subprocess.run(["ldd", binary], capture_output=True, text=True, check=True).stdout
        for name, path in re.findall(r"(\S+) => (\S+)", listing):
            assert BASICS.match(name) or "circa.libs" in path, f"{binary} needs {path}"


def test_it_works_beside_another_tbb_and_blas():
    script = """
import ctypes, numpy, sklearn.cluster
ctypes.CDLL("libtbb.so.12", ctypes.RTLD_GLOBAL), ctypes.CDLL("liblapack.so.3", ctypes.RTLD_GLOBAL)
import circa, sklearn.datasets
points = sklearn.datasets.load_iris().data
sklearn.cluster.KMeans(3).fit(points)
print(round(circa.MinSumRadii(3, power=2).fit(points).objective_, 2))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "5.31\n"


def test_the_command_reads_a_workbook(tmp_path):
    pd.DataFrame({"x": [0, 3], "y": [0, 4], "demand": [1, 2]}).to_excel(tmp_path / "p.xlsx")
    command = [Path(sys.executable).with_name("circa"), "solve", "ucflp", tmp_path / "p.xlsx"]
    result = subprocess.check_output([*command, "--capacity", "3", "-k", "1", "--json"])
    assert json.loads(result)["objective"] == 5


def test_every_bundled_library_has_its_notice_and_its_source():
    pattern = r"Package: (\S+)\nLibraries: (.+)\nSource: apt-get source \S+=\S+"
    entries = re.findall(pattern, (NOTICES / "README").read_text())
    listed = {library for _, libraries in entries for library in libraries.split()}
    assert listed == {library.name for library in (PACKAGE.parent / "circa.libs").iterdir()}
    assert any(library.startswith("libClp") for library in listed)
    for package in [*(package for package, _ in entries), "nanobind", "robin_map", "libhwy-dev"]:
        assert "copyright" in (NOTICES / package).read_text().lower(), package


def test_the_licences_are_there_in_full():
    text = "\n".join(file.read_text() for file in NOTICES.rglob("*") if file.is_file())
    for name in set(re.findall(r"/usr/share/common-licenses/([\w.+-]*\w)", text)):
        assert (NOTICES / "common-licenses" / name).is_file(), name
    for words in [
        "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION",
        "GNU LESSER GENERAL PUBLIC LICENSE",
        "GCC RUNTIME LIBRARY EXCEPTION",
        "THE ACCOMPANYING PROGRAM IS PROVIDED UNDER THE TERMS OF THIS ECLIPSE",
    ]:
        assert words in text


def test_nothing_says_to_install_circa_by_its_name_which_is_another_projects():
    by_name = re.compile(r"""pip3? install (-\S+ )*["']?circa(?![\w/-])""")
    for file in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md"), *PACKAGE.glob("*.py")]:
        assert not by_name.search(file.read_text()), file
