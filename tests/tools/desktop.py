"""The real QGIS Desktop under Xvfb, running the steps of a script in tests/desktop/."""

from __future__ import annotations

import ast
import compileall
import json
import os
import signal
import subprocess
import tarfile
from pathlib import Path

from . import ROOT, package
from .qgis_process import Profile

FINISHED = "QGIS closes normally"
LAST_RELEASE = ROOT / "tests/released/9648030/plugin.tar.xz"

_SETTINGS = """processing=true
[locale]
overrideFlag=true
userLocale={language}
[qgis]
checkVersion=false
showTips=false
[fonts]
downloadMissingFonts=false
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[app]
news-feed\\items\\httpsfeedqgisorg\\disabled=true
"""
_START = """import os, sys, traceback
sys.dont_write_bytecode = True
sys.path.insert(0, {root!r})
try:
    from tests.desktop import driver
    driver.start({script!r}, {folder!r}, {arguments!r})
except Exception:  # QGIS would wait for ever
    os.write(2, traceback.format_exc().encode())
    os._exit(1)
"""


def steps(script: str) -> list[str]:
    """The functions of a script that are marked as steps, in their order. `a+b` runs two scripts in one QGIS."""
    trees = (ast.parse((ROOT / "tests/desktop" / f"{name}.py").read_text("utf-8")) for name in script.split("+"))
    functions = (node for tree in trees for node in tree.body if isinstance(node, ast.FunctionDef))
    return [node.name for node in functions if "step" in map(ast.unparse, node.decorator_list)]


def run(
    script: str, folder: Path, *, language: str = "en", compiled: bool = False, **arguments: object
) -> dict[str, str]:
    """What went wrong in each step, and in `FINISHED`. Empty texts mean success."""
    profile = Profile(folder / "profile", install=script != "unloading")
    if script == "unloading":  # it starts with the last release
        with tarfile.open(LAST_RELEASE) as archive:
            archive.extraction_filter = getattr(tarfile, "data_filter", None)  # later Pythons warn without one
            archive.extractall(profile.plugins / package.NAME)
    if compiled:  # as at every start but the first
        compileall.compile_dir(profile.plugins, quiet=1)
    with profile.settings.open("a", encoding="utf-8") as settings:
        settings.write(_SETTINGS.format(language=language))
    texts = {name: str(value) for name, value in arguments.items()}
    start = folder / "start.py"
    start.write_text(_START.format(root=str(ROOT), script=script, folder=str(folder), arguments=texts), "utf-8")
    command = ["xvfb-run", "-a", "-s", "-screen 0 1440x900x24", "qgis", "--nologo", "--noversioncheck", "--code", start]
    environment = {**profile.environment, "QT_QPA_PLATFORM": "xcb", "HOME": str(folder)}
    if script == "sketching":  # shows in the picture if QGIS draws memory that it has not cleared
        environment["MALLOC_PERTURB_"] = "170"
    with (folder / "output.txt").open("wb") as output:
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=output, stderr=output, start_new_session=True
        )
        try:
            process.wait(900)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
    ending = f"QGIS ended with {process.returncode}:\n{(folder / 'output.txt').read_text('utf-8', 'replace')[-4000:]}"
    file = folder / "results.json"
    results = json.loads(file.read_text("utf-8")) if file.is_file() else {}
    return {
        **{name: results.get(name, ending) for name in steps(script)},
        FINISHED: ending if process.returncode else "",
    }
