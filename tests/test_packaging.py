import runpy
import shutil
import subprocess
import sys
import tarfile
import zipfile
from types import SimpleNamespace

import pytest
import setuptools
from setuptools.command.build_ext import build_ext

from tests.conftest import missing
from tests.support import ROOT

PARTS = ["fta_cli", "samples", "pyproject.toml", "setup.py", "MANIFEST.in", "README.md"]


@pytest.fixture
def source(tmp_path, monkeypatch):
    """A copy of the project, on a machine whose compiler fails."""
    if int(setuptools.__version__.split(".")[0]) < 77:
        missing("setuptools 77")
    for name in ("CC", "CXX"):
        monkeypatch.setenv(name, "false")
    monkeypatch.delenv("FTA_KERNEL", raising=False)
    copy = tmp_path / "source"
    copy.mkdir()
    for part in PARTS:
        if (ROOT / part).is_dir():
            built = shutil.ignore_patterns("__pycache__", "_core.*")
            shutil.copytree(ROOT / part, copy / part, ignore=built)
        else:
            shutil.copy(ROOT / part, copy)
    return copy


def build(kind, folder):
    script = f"from setuptools import build_meta; build_meta.build_{kind}('dist')"
    return subprocess.run(
        [sys.executable, "-c", script], cwd=folder, capture_output=True, text=True
    )


@pytest.mark.skipif(sys.platform == "win32", reason="MSVC does not heed CC")
def test_a_wheel_made_from_the_sdist_holds_every_file(source, tmp_path):
    """An editable install finds what a wheel leaves out, so only this test would notice."""
    wanted = {
        prefix + path.relative_to(source).as_posix()
        for folder, prefix in (("fta_cli", ""), ("samples", "fta_cli/"))
        for path in (source / folder).rglob("*")
        if path.is_file()
    }
    done = build("sdist", source)
    assert done.returncode == 0, done.stderr
    with tarfile.open(next(source.glob("dist/*.tar.gz"))) as sdist:
        sdist.extraction_filter = getattr(tarfile, "data_filter", None)
        sdist.extractall(tmp_path / "unpacked")
    unpacked = next(tmp_path.glob("unpacked/*"))
    done = build("wheel", unpacked)
    assert done.returncode == 0, done.stderr
    with zipfile.ZipFile(next(unpacked.glob("dist/*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == wanted


@pytest.mark.skipif(sys.platform == "win32", reason="MSVC does not heed CC")
def test_no_wheel_is_made_without_the_kernel_that_was_asked_for(source, monkeypatch):
    monkeypatch.setenv("FTA_KERNEL", "compiled")
    done = build("wheel", source)
    assert done.returncode != 0
    assert "false" in done.stderr.splitlines()[-1]


@pytest.mark.parametrize(("compiler", "standard"), [("msvc", "/std:c++17"), ("unix", "-std=c++17")])
def test_each_compiler_gets_its_own_flags(monkeypatch, compiler, standard):
    given, flags = {}, []
    monkeypatch.setattr(setuptools, "setup", lambda **arguments: given.update(arguments))
    monkeypatch.setattr(
        build_ext, "build_extension", lambda _, ext: flags.extend(ext.extra_compile_args)
    )
    runpy.run_path(str(ROOT / "setup.py"))
    command = given["cmdclass"]["build_ext"](setuptools.Distribution())
    command.compiler = SimpleNamespace(compiler_type=compiler)
    command.build_extension(given["ext_modules"][0])
    assert standard in flags
    assert {flag[0] for flag in flags} == {standard[0]}
