"""What pyproject.toml cannot say: which packages there are, and each compiler's flags."""

import os
from pathlib import Path

from setuptools import Extension, find_namespace_packages, setup
from setuptools.command.build_ext import build_ext

CORE = Path("fta_cli/kernel/core")
# No fused multiply-add, so that results have the same last digit on every processor.
GCC_FLAGS = ["-std=c++17", "-O3", "-g0", "-ffp-contract=off"]
MSVC_FLAGS = [
    "/std:c++17",
    "/O2",
    "/EHsc",
    "/fp:precise",
    # Keeps std::mutex working where another package has loaded an older C++ runtime.
    "/D_DISABLE_CONSTEXPR_MUTEX_CONSTRUCTOR",
]


class BuildKernel(build_ext):
    def build_extension(self, extension):
        is_msvc = self.compiler.compiler_type == "msvc"
        extension.extra_compile_args = MSVC_FLAGS if is_msvc else GCC_FLAGS
        super().build_extension(extension)


setup(
    packages=[*find_namespace_packages(include=["fta_cli", "fta_cli.*"]), "fta_cli.samples"],
    package_dir={"fta_cli": "fta_cli", "fta_cli.samples": "samples"},
    ext_modules=[
        Extension(
            "fta_cli.kernel._core",
            sources=[(CORE / "module.cpp").as_posix()],
            depends=sorted(header.as_posix() for header in CORE.glob("*.h")),
            language="c++",
            # Without a compiler the install goes on, and the Python twin runs.
            optional=os.environ.get("FTA_KERNEL", "").strip().lower() != "compiled",
        )
    ],
    cmdclass={"build_ext": BuildKernel},
)
