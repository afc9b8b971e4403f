"""What the plugin consists of, as a zip for plugins.qgis.org or as a copy in a QGIS profile."""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import re
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

from . import ROOT

NAME = "fsar"
PATTERNS = "__init__.py LICENSE README.md CONTRIBUTING.md fsar_qgis/**/* processing_provider/**/* i18n/*.qm docs/**/*"
LITTER = re.compile(r"(^|/)(\.|__pycache__/)|(\.py[co]|\.orig|\.rej|\.aux\.xml|~)$")
RECEIPT = ".installed.json"


def contents(repository: str = "", email: str = "") -> dict[str, bytes]:
    """The plugin's files, by their path inside its folder."""
    paths = {path.relative_to(ROOT).as_posix(): path for pattern in PATTERNS.split() for path in ROOT.glob(pattern)}
    files = {name: path.read_bytes() for name, path in paths.items() if path.is_file() and not LITTER.search(name)}
    return {**files, "metadata.txt": _metadata(repository, email).encode()}


def _metadata(repository: str, email: str) -> str:
    if repository and not re.fullmatch(r"https?://\S+", repository):
        raise SystemExit(f"REPOSITORY must be an http(s) address, and {repository!r} is none.")
    if email and not re.fullmatch(r"[^@\s]+@[^@\s]+", email):
        raise SystemExit(f"EMAIL must be a mail address, and {email!r} is none.")
    home = repository.rstrip("/").removesuffix(".git")
    values = {"email": email, "repository": repository, "homepage": home, "tracker": home and f"{home}/issues"}
    text = (ROOT / "metadata.txt").read_text("utf-8")
    for key, value in values.items():
        # QGIS reads the file with interpolation, to which a lone percent sign is an error.
        text = text.replace(f"\n{key}=\n", f"\n{key}={value.replace('%', '%%')}\n")
    return text


def build(destination: str | Path, repository: str = "", email: str = "") -> Path:
    """Write `fsar-<version>.zip` into the folder `destination`. The same files give the same bytes."""
    files = contents(repository, email)
    version = re.search(r"^version=(.+)$", files["metadata.txt"].decode(), re.MULTILINE)[1]
    path = Path(destination) / f"{NAME}-{version}.zip"
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in sorted(files.items()):
            entry = zipfile.ZipInfo(f"{NAME}/{name}")
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # Unix, a plain file
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return path


def plugin_folders(profile: str) -> list[Path]:
    """The plugin's place for each of QGIS 3 and 4 that has been started here, or else that for QGIS 3."""
    if sys.platform == "darwin":
        data = Path.home() / "Library/Application Support"
    elif sys.platform == "win32":
        data = Path(os.environ["APPDATA"])
    else:
        data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
    usual = [data / "QGIS/QGIS3", data / "QGIS/QGIS4"]
    custom = os.environ.get("QGIS_CUSTOM_CONFIG_PATH")
    configurations = [Path(custom)] if custom else list(filter(Path.is_dir, usual)) or usual[:1]
    return [folder / "profiles" / profile / "python/plugins" / NAME for folder in configurations]


def install(folder: Path) -> None:
    """Copy the plugin to `folder`, replacing only unchanged files of an earlier call."""
    files, receipt = contents(), folder / RECEIPT
    earlier = json.loads(receipt.read_text("utf-8")) if receipt.is_file() else {}
    if folder.is_symlink() or (folder / ".git").exists() or (folder.exists() and not earlier):
        raise SystemExit(f"{folder} was not made by 'make install', so it stays. Use it as it is, or move it away.")
    for name in sorted({*files, *earlier}):
        path = folder / name
        if path.is_symlink() or (path.exists() and _digest(path.read_bytes()) != earlier.get(name)):
            raise SystemExit(f"{path} is not as 'make install' left it, so nothing was changed. Move it away.")

    for name in earlier:
        _remove(folder / name)
    folder.mkdir(parents=True, exist_ok=True)
    receipt.write_text(json.dumps({name: _digest(data) for name, data in files.items()}, indent=0), "utf-8")
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _remove(path: Path) -> None:
    cache = path.parent / "__pycache__"
    for file in (path, *cache.glob(f"{path.stem}.*.pyc")):
        file.unlink(missing_ok=True)
    for folder in (cache, path.parent):
        with suppress(OSError):
            folder.rmdir()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    builder = commands.add_parser("build")
    builder.add_argument("destination")
    builder.add_argument("--repository", default="")
    builder.add_argument("--email", default="")
    commands.add_parser("install").add_argument("--profile", default="default")
    arguments = parser.parse_args()

    if arguments.command == "install":
        for folder in plugin_folders(arguments.profile):
            install(folder)
            print(f"Installed in {folder}")
        print("Restart QGIS and tick F-SAR in Plugins > Manage and Install Plugins.")
        print("A QGIS 4 that has never been started has no profile yet: start it once, and install again.")
        return
    for key in ("repository", "email"):
        if not getattr(arguments, key):
            print(f"Warning: {key.upper()} is not set. plugins.qgis.org refuses a zip without it.", file=sys.stderr)
    print(build(arguments.destination, arguments.repository, arguments.email))


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        raise SystemExit(error) from error
