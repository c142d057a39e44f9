"""Compiles the hot path: each module that has a .pxd file of C types beside it.

Where there is no C compiler, or WORDSEG_LM_PURE is set, the same source runs as it is.
"""

import os
import sys
from contextlib import suppress
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

# The types come from the .pxd files alone, so that annotations mean only what they mean to mypy.
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "auto_pickle": False,
    "initializedcheck": False,
    "binding": False,  # plain C functions, which are quicker to compile and to call
}


class AllOrNone(build_ext):
    """Compiled modules reach into each other's objects, so some cannot run without the rest."""

    def build_extensions(self) -> None:
        self.parallel = self.parallel or os.cpu_count()
        paths = [Path(self.get_ext_fullpath(extension.name)) for extension in self.extensions]
        for path, extension in zip(paths, self.extensions):
            if path.exists() and path.stat().st_mtime < Path(extension.sources[0]).stat().st_mtime:
                path.unlink()  # or a module that now fails to compile would pass for built
        with suppress(BaseError, CCompilerError, OSError):  # there is no compiler
            super().build_extensions()
        if not all(path.exists() for path in paths):
            print("warning: wordseg-lm is not compiled, and will run more slowly", file=sys.stderr)
            for path in paths:
                path.unlink(missing_ok=True)


def extensions() -> list[Extension]:
    if os.environ.get("WORDSEG_LM_PURE") or "sdist" in sys.argv:
        return []
    from Cython.Build import cythonize

    # No fused multiply-add, which would round differently from Python.
    flags = [] if os.name == "nt" else ["-O2", "-g0", "-ffp-contract=off"]
    sources = {
        ".".join(path.with_suffix("").parts): str(path.with_suffix(".py"))
        for path in sorted(Path("wordseg_lm").rglob("*.pxd"))
    }
    return cythonize(
        [Extension(name, [path], extra_compile_args=flags, optional=True) for name, path in sources.items()],
        build_dir="build",
        compiler_directives=DIRECTIVES,
        quiet=True,
    )


setup(ext_modules=extensions(), cmdclass={"build_ext": AllOrNone})
