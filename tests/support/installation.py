"""The ways in which users get the plugin."""

import shutil
import subprocess
import zipfile

from tests.tools import ROOT, package


def _git(folder, *arguments):
    settings = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    subprocess.run(["git", *settings, *arguments], cwd=folder, check=True, capture_output=True)


def committed_copy(folder):
    """A repository of the working tree, which may have uncommitted files or no repository at all."""
    ignored = [line.strip("/") for line in (ROOT / ".gitignore").read_text("utf-8").split()]
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".git", *ignored), symlinks=True)
    for step in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        _git(folder, *step)
    return folder


def from_a_clone(plugins, scratch):
    _git(scratch, "clone", committed_copy(scratch).as_uri(), plugins / package.NAME)


def from_the_zip(plugins, scratch):
    with zipfile.ZipFile(package.build(scratch)) as archive:
        archive.extractall(plugins)
