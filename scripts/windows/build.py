"""Builds the zip for Windows from Python's embeddable zip: `build.py EMBEDDABLE_ZIP OUTPUT_ZIP`."""

import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).parent
CHECKOUT = HERE.parents[1]
UV = shutil.which("uv", path=sysconfig.get_path("scripts")) or "uv"
SOURCE_FOLDERS = ("data", "models", "pipelines", "reports", "transforms")
SOURCE_FILES = ("pyproject.toml", "README.md", "LICENSE")
# Windows allows 259 characters. This leaves 138 for the folder that the zip is unpacked into.
LONGEST_PATH = 120
# What names the building machine, what only a library's developers use, and pywin32's editor.
UNUSED = (
    "bin",
    ".lock",
    "*.pth",
    "*.dist-info/direct_url.json",
    "*.dist-info/uv_*.json",
    "**/tests",
    "**/*.js.map",
    "**/*.pyi",
    "**/*.lib",
    "pyarrow/include",
    "pyarrow/src",
    "pythonwin",
    "PyWin32.chm",
)
# Without `import site`, no other Python on the machine can add its packages to these.
SEARCH_PATH = (".", r"..\lib", r"..\lib\win32", r"..\lib\win32\lib")
# A window that a double-click opened would close before its message could be read, so that one pauses.
LAUNCHERS = {
    "wearline.cmd": {"greeting": "", "arguments": "%*", "after_failure": ""},
    "Start Wearline.cmd": {
        "greeting": "title Wearline\necho Wearline will open in your browser. Closing this window stops it.",
        "arguments": "app %*",
        "after_failure": "pause",
    },
}
# The signature of a Windows program, then the code of its processor.
AMD64_PROGRAM = b"PE\0\0\x64\x86"
EMBEDDABLE = "Give the Windows embeddable package (64-bit) from python.org, of Python 3.11 or later."


def build(embeddable: Path, output: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        bundle = Path(scratch) / "bundle"
        version = unpack_python(embeddable, bundle / "python")
        install_libraries(copy_source(Path(scratch) / "source"), bundle, version)
        compile_libraries(bundle, version)
        add_launchers(bundle, deepest_file(bundle))
        pack(bundle, output)


def unpack_python(embeddable: Path, folder: Path) -> str:
    """Gives its version, such as 3.12."""
    if not zipfile.is_zipfile(embeddable):
        sys.exit(f"{embeddable}: there is no such zip. {EMBEDDABLE}")
    shutil.unpack_archive(embeddable, folder, "zip")
    paths = next(folder.glob("python3*._pth"), None)
    if paths is None or AMD64_PROGRAM not in (folder / "python.exe").read_bytes():
        sys.exit(f"{embeddable}: this is not an embeddable Python for amd64. {EMBEDDABLE}")
    paths.write_text("\n".join([f"{paths.stem}.zip", *SEARCH_PATH, ""]), encoding="ascii")
    return paths.stem.replace("python3", "3.")


def copy_source(folder: Path) -> Path:
    """A build in the checkout would pick up files left from the last one."""
    for name in SOURCE_FOLDERS:
        shutil.copytree(CHECKOUT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in SOURCE_FILES:
        shutil.copy(CHECKOUT / name, folder)
    return folder


def install_libraries(source: Path, bundle: Path, version: str) -> None:
    lib = bundle / "lib"
    windows = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", version]
    pins = ["--constraints", str(CHECKOUT / "requirements.txt")]
    install = ["pip", "install", "--quiet", "--no-compile-bytecode", "--python", sys.executable]
    uv(*install, "--target", str(lib), *windows, *pins, str(source))
    for path in [path for pattern in UNUSED for path in lib.glob(pattern)]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
    # pywin32 would use its .pth file to find these.
    for library in (lib / "pywin32_system32").glob("*.dll"):
        library.rename(bundle / "python" / library.name)


def compile_libraries(bundle: Path, version: str) -> None:
    """Unpacking changes the files' times, so the bytecode is of the kind that never looks at its source."""
    is_ours = version == sysconfig.get_python_version()
    python = ["run", "--quiet", "--no-project", "--python", sys.executable if is_ours else version, "python"]
    options = ["-q", "-f", "-j0", "--invalidation-mode", "unchecked-hash", "-s", str(bundle)]
    uv(*python, "-W", "ignore", "-m", "compileall", *options, str(bundle / "lib"))
    for path in list(bundle.rglob("*.pyc")):
        if len(str(path.relative_to(bundle))) > LONGEST_PATH:
            path.unlink()


def deepest_file(bundle: Path) -> str:
    """The first to be lost if the zip is unpacked too deep, so the launcher looks for it."""
    names = [path.relative_to(bundle).as_posix() for path in sorted(bundle.rglob("*")) if path.is_file()]
    deepest = max(names, key=len)
    if len(deepest) > LONGEST_PATH:
        sys.exit(f"{deepest}: over {LONGEST_PATH} characters. Add it to UNUSED, or raise LONGEST_PATH.")
    return deepest.replace("/", "\\")


def add_launchers(bundle: Path, deepest: str) -> None:
    """The Command Prompt can miss a label in a file with Unix's line ends."""
    template = (HERE / "launcher.cmd").read_text(encoding="ascii")
    texts = {name: template.format(deepest_file=deepest, **parts) for name, parts in LAUNCHERS.items()}
    texts["Read me.txt"] = (HERE / "Read me.txt").read_text(encoding="utf-8")
    texts["LICENSE.txt"] = (CHECKOUT / "LICENSE").read_text(encoding="utf-8")
    for name, text in texts.items():
        (bundle / name).write_text(text, encoding="utf-8", newline="\r\n")


def pack(bundle: Path, output: Path) -> None:
    """Extract All makes a folder itself, so the zip has none around its contents."""
    output.parent.mkdir(parents=True, exist_ok=True)
    files = [path for path in sorted(bundle.rglob("*")) if path.is_file()]
    partial = output.with_suffix(".partial")
    with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in files:
            archive.write(path, path.relative_to(bundle))
    partial.replace(output)
    unpacked_mb = sum(path.stat().st_size for path in files) / 1e6
    print(f"{output}: {output.stat().st_size / 1e6:.0f} MB; {len(files):,} files of {unpacked_mb:.0f} MB")


def uv(*arguments: str) -> None:
    if subprocess.run([UV, *arguments], check=False).returncode:
        sys.exit(f"The zip was not built, because `uv {arguments[0]}` failed. Its reason is above.")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(f"Run `make windows PYTHON_EMBED=FILE`. {EMBEDDABLE}")
    build(Path(sys.argv[1]), Path(sys.argv[2]))
