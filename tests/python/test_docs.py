import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import circa

ROOT = Path(__file__).parents[2]
PAGES = ["README.md", *sorted(str(page.relative_to(ROOT)) for page in ROOT.glob("docs/**/*.md"))]
ENVIRONMENT = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.defpath}"}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def steps(page):
    """Each command of the page's console blocks, followed by the lines shown below it."""
    text = "".join(blocks(page, "console")).replace("\\\n", "")
    return [step.splitlines() for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]]


def shell(command, folder):
    return subprocess.run(
        command, shell=True, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True
    )


def prose(file):
    return re.sub(r"```.*?```", "", file.read_text(), flags=re.DOTALL)


def anchors(file):
    """The anchors that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.+)", prose(file), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_python_examples_run(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    script = "\n".join(blocks("docs/guide/python.md", "python"))
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    assert run.stdout.startswith("optimal 5.31")


def test_the_guide_to_plugins_leads_to_a_profile(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "holmberg").mkdir()
    for seed in (1, 2, 3):  # In the layout of the public files, which are not ours to ship.
        draw = np.random.default_rng(seed).integers
        parts = [[6, 20], draw(100, 300, 12), draw(5, 30, 20), draw(10, 200, 120)]
        (tmp_path / f"holmberg/p{seed}").write_text(" ".join(map(str, np.concatenate(parts))))
    page = "docs/guide/plugins-in-python.md"
    code = blocks(page, "python")
    run = subprocess.run(
        [sys.executable, "-c", "\n".join(code)], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    assert "24 runs of ucflp on 3 files" in run.stdout
    assert "optimal [{" in run.stdout
    assert "greedy:noise=1.0" in (tmp_path / "profile.html").read_text()
    (tmp_path / "mine.py").write_text(
        "import circa\nimport numpy as np\n" + code[1].split("print(")[0]
    )
    run = shell("set -e\n" + blocks(page, "sh")[0], tmp_path)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "mine/greedy:noise=1" in (tmp_path / "profile.html").read_text()


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_the_commands_print_what_the_page_shows(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for command, *shown in steps(page):
        run = shell(command, tmp_path)
        status = re.search(r"^Status +(\w+)", "\n".join(shown), re.MULTILINE)
        expected = {"invalid": 1, "infeasible": 3}.get(status and status[1], 0)
        assert run.returncode == expected, f"{command}\n{run.stderr}"
        printed = " ".join(run.stdout.split())
        for line in shown:
            assert " ".join(line.removesuffix("...").split()) in printed, command


def test_the_tutorial_has_its_steps():
    assert len(steps("docs/guide/tutorial.md")) >= 4


def test_every_option_has_an_example():
    page = "docs/reference/command-line.md"
    shown = {word for command, *_ in steps(page) for word in command.split()}
    need_other_files = {"--sheet", "--plugin-path"}
    for command in ["solve", "evaluate", "sweep", "compare", "verify"]:
        usage = shell(f"circa {command} --help", ROOT).stdout
        options = set(re.findall(r"^  (?:-\w, )?(--?[\w-]+)", usage, re.MULTILINE))
        assert options - shown == {"--help", *need_other_files}, command


@pytest.mark.parametrize("page", PAGES)
def test_every_relative_link_and_anchor_resolves(page):
    file = ROOT / page
    links = re.findall(r'(?:\]\(|src=")([^)"\s]+)', prose(file))
    broken = []
    for link in links:
        if "://" in link:
            continue
        path, _, anchor = link.partition("#")
        target = file.parent / path if path else file
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert not broken


def test_the_reference_has_every_public_name():
    reference = (ROOT / "docs/reference/python.md").read_text()
    members = [name for kind in (circa.Result, circa.SweepTable) for name in vars(kind)]
    for name in circa.__all__ + [name for name in members if not name.startswith("_")]:
        assert re.search(rf"[`.]{name}\b", reference), name
