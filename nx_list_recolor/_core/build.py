"""The step of ``pip install`` that compiles all kernels into one extension."""

import runpy
from pathlib import Path

from setuptools import Extension
from setuptools.command.build_ext import build_ext

_GCC_AND_CLANG_FLAGS = [
    "-g0",  # debug information slows the build
    "-ffp-contract=off",  # a fused multiply-add rounds otherwise than plain Python
]


class BuildKernels(build_ext):
    def build_extension(self, extension: Extension) -> None:
        # The package cannot be imported before its dependencies are installed.
        sources = runpy.run_path(str(Path(__file__).with_name("kernel_sources.py")))
        files = [sources["HEADER"], *sources["kernel_files"]()]
        whole = Path(self.build_temp, "_kernels.pyx")
        whole.parent.mkdir(parents=True, exist_ok=True)
        lines = [
            files[0].read_text(encoding="utf-8"),
            f"FINGERPRINT = {sources['fingerprint']()!r}",
            *(f"include {file.resolve().as_posix()!r}" for file in files[1:]),
        ]
        whole.write_text("\n".join(lines), encoding="utf-8")
        extension.sources = [str(whole)]
        if self.compiler.compiler_type != "msvc":
            extension.extra_compile_args = _GCC_AND_CLANG_FLAGS
        self.force = True  # or else the files' times would decide
        super().build_extension(extension)
