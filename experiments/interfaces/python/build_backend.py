"""Builds the wheel and the source archive (PEP 517) with the project's own CMake, and needs no download.

The variable CMAKE_ARGS adds to CMake's options.
"""
import base64
import hashlib
import io
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
STEM = f"{PROJECT['name']}-{PROJECT['version']}"
SOURCES = ["CMakeLists.txt", "CMakePresets.json", "LICENSE", "pyproject.toml", PROJECT["readme"],
           "model", "sim", "analysis", "experiments/engine", "experiments/io", "experiments/jobs",
           "experiments/interfaces/memory", "experiments/interfaces/python"]
ADVICE = "tvnet could not be compiled. docs/python.md lists the libraries and tools that it needs."


def metadata() -> bytes:
    fields = [("Metadata-Version", "2.1"), ("Name", PROJECT["name"]), ("Version", PROJECT["version"]),
              ("Summary", PROJECT["description"]), ("License", PROJECT["license"]["text"]),
              ("Requires-Python", PROJECT["requires-python"]), ("Description-Content-Type", "text/markdown")]
    fields += [("Requires-Dist", needed) for needed in PROJECT["dependencies"]]
    for extra, packages in PROJECT["optional-dependencies"].items():
        fields.append(("Provides-Extra", extra))
        fields += [("Requires-Dist", f'{needed}; extra == "{extra}"') for needed in packages]
    header = "".join(f"{name}: {value}\n" for name, value in fields)
    return f"{header}\n".encode() + (ROOT / PROJECT["readme"]).read_bytes()


def compiled_package() -> dict[str, bytes]:
    if shutil.which("cmake") is None:
        sys.exit(ADVICE)
    # As deep in the tree as build/, so that a compiler cache sees the paths of the program's own build.
    with tempfile.TemporaryDirectory(prefix="build-", dir=ROOT) as build:
        configure = ["--preset", "release", "-B", build, f"-DTVNET_BINDING={HERE}",
                     f"-DPython_EXECUTABLE={sys.executable}", *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
        for arguments in (configure, ["--build", build, "--target", "tvnet_python"]):
            if subprocess.run(["cmake", *arguments], cwd=ROOT).returncode != 0:
                sys.exit(ADVICE)
        return {f"tvnet/{file.name}": file.read_bytes() for file in Path(build, "python", "tvnet").iterdir()}


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    python = f"cp{sysconfig.get_config_var('py_version_nodot')}"
    tag = f"{python}-{python}{sys.abiflags}-{sysconfig.get_platform().replace('-', '_').replace('.', '_')}"
    info = f"{STEM}.dist-info"
    files = dict(sorted(compiled_package().items()))
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/WHEEL"] = (f"Wheel-Version: 1.0\nGenerator: tvnet\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    record = "".join(record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    path = Path(wheel_directory, f"{STEM}-{tag}.whl")
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, content in files.items():
            wheel.writestr(name, content)
    return path.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    path = Path(sdist_directory, f"{STEM}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for source in SOURCES:
            archive.add(ROOT / source, f"{STEM}/{source}",
                        filter=lambda entry: None if entry.name.endswith("__pycache__") else entry)
        entry = tarfile.TarInfo(f"{STEM}/PKG-INFO")
        entry.size = len(metadata())
        archive.addfile(entry, io.BytesIO(metadata()))
    return path.name
