"""Builds the wheel and the source archive with the project's own CMake, and with Python's own modules alone.

It follows PEP 517, and the specifications of wheels, source distributions and core metadata 2.4. The variable
CMAKE_ARGS adds to CMake's options, and SOURCE_DATE_EPOCH sets the time of the files in an archive.
"""
import base64
import csv
import gzip
import hashlib
import io
import os
import re
import shlex
import shutil
import stat
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import time
import tomllib
import zipfile
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
STEM = f"{PROJECT['name']}-{PROJECT['version']}"
INFO = f"{STEM}.dist-info"
SHARED = ["configs", "examples", "workflow"]
SOURCES = ["CMakeLists.txt", "CMakePresets.json", "dependencies.cmake", "environment.yml", "pyproject.toml",
           *PROJECT["license-files"], PROJECT["readme"], "docs/reference/install.md",
           "model", "sim", "analysis",
           *(f"experiments/{folder}" for folder in ["engine", "io", "jobs", *SHARED]),
           *(f"experiments/interfaces/{folder}" for folder in ["cli", "memory", "python"])]
LEFT_OUT = re.compile(r"(^|/)(\.|__pycache__/)|configs/benchmarks/known/")
ADVICE = "tvnet could not be compiled. docs/reference/install.md lists the libraries and tools that it needs."


class File(NamedTuple):
    content: bytes
    mode: int = 0o644


Files = dict[str, File]


def read_files(folder: Path, names: list[str], prefix: str = "") -> Files:
    """The files in or below these names, by their paths from the folder."""
    paths = (path for name in names for path in [folder / name, *sorted((folder / name).rglob("*"))])
    return {prefix + name: File(path.read_bytes(), 0o755 if path.stat().st_mode & stat.S_IXUSR else 0o644)
            for path in paths
            if not path.is_dir() and not LEFT_OUT.search(name := path.relative_to(folder).as_posix())}


def file_time() -> int:
    """A zip file knows no time before 1980."""
    return max(int(os.environ.get("SOURCE_DATE_EPOCH", time.time())), 315532800)


def wheel_tag() -> str:
    python = f"cp{sysconfig.get_config_var('py_version_nodot')}"
    return f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"


def metadata() -> File:
    fields = [("Metadata-Version", "2.4"), ("Name", PROJECT["name"]), ("Version", PROJECT["version"]),
              ("Summary", PROJECT["description"]), ("License-Expression", PROJECT["license"]),
              ("Requires-Python", PROJECT["requires-python"]), ("Description-Content-Type", "text/markdown")]
    fields += [("License-File", name) for name in PROJECT["license-files"]]
    fields += [("Requires-Dist", needed) for needed in PROJECT["dependencies"]]
    for extra, packages in PROJECT["optional-dependencies"].items():
        fields.append(("Provides-Extra", extra))
        fields += [("Requires-Dist", f'{needed}; extra == "{extra}"') for needed in packages]
    header = "".join(f"{name}: {value}\n" for name, value in fields)
    return File(f"{header}\n".encode() + (ROOT / PROJECT["readme"]).read_bytes())


def info_files() -> Files:
    wheel = f"Wheel-Version: 1.0\nGenerator: tvnet\nRoot-Is-Purelib: false\nTag: {wheel_tag()}\n"
    scripts = "".join(f"{name} = {function}\n" for name, function in PROJECT["scripts"].items())
    return {f"{INFO}/METADATA": metadata(), f"{INFO}/WHEEL": File(wheel.encode()),
            f"{INFO}/entry_points.txt": File(f"[console_scripts]\n{scripts}".encode()),
            **read_files(ROOT, PROJECT["license-files"], f"{INFO}/licenses/")}


def compiled_package() -> Files:
    """With the licences of what the build fetched."""
    if shutil.which("cmake") is None:
        sys.exit(ADVICE)
    # As deep in the tree as build/, so that a compiler cache sees the paths of the program's own build.
    place = ROOT if os.access(ROOT, os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="build-", dir=place) as build:
        configure = ["--preset", "release", "-B", build, f"-DTVNET_BINDING={HERE}",
                     f"-DPython_EXECUTABLE={sys.executable}", *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
        for arguments in (configure, ["--build", build, "--target", "tvnet_python"]):
            if subprocess.run(["cmake", *arguments], cwd=ROOT, stdin=subprocess.DEVNULL).returncode != 0:
                sys.exit(ADVICE)
        licences = {f"tvnet/licenses/{path.parents[1].name}/{path.name}": File(path.read_bytes())
                    for path in sorted(Path(build).glob("fetched/*/*/LICENSE*"))}
        return read_files(Path(build, "python"), ["tvnet"]) | licences


def record(files: Files) -> File:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for name, (content, _) in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        writer.writerow([name, f"sha256={digest}", len(content)])
    writer.writerow([f"{INFO}/RECORD", "", ""])
    return File(text.getvalue().encode())


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    """Lets an installer resolve the dependencies before minutes of compiling."""
    for name, file in info_files().items():
        Path(metadata_directory, name).parent.mkdir(parents=True, exist_ok=True)
        Path(metadata_directory, name).write_bytes(file.content)
    return INFO


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    # A prepared folder may hold files of the installer's, which must be kept.
    prepared = read_files(Path(metadata_directory), ["."], f"{INFO}/") if metadata_directory else {}
    files = (compiled_package() | read_files(HERE, ["tvnet_command.py"])
             | read_files(ROOT / "experiments", SHARED, f"{STEM}.data/data/share/tvnet/")
             | info_files() | prepared)
    files[f"{INFO}/RECORD"] = record(files)
    path = Path(wheel_directory, f"{STEM}-{wheel_tag()}.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, (content, mode) in files.items():
            entry = zipfile.ZipInfo(name, time.gmtime(file_time())[:6])
            entry.external_attr = (stat.S_IFREG | mode) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    path = Path(sdist_directory, f"{STEM}.tar.gz")
    plain = io.BytesIO()
    with tarfile.open(fileobj=plain, mode="w", format=tarfile.PAX_FORMAT) as archive:
        for name, (content, mode) in (read_files(ROOT, SOURCES) | {"PKG-INFO": metadata()}).items():
            entry = tarfile.TarInfo(f"{STEM}/{name}")
            entry.size, entry.mode, entry.mtime = len(content), mode, file_time()
            archive.addfile(entry, io.BytesIO(content))
    path.write_bytes(gzip.compress(plain.getvalue(), mtime=file_time()))
    return path.name
