"""Builds and runs the first_call example from outside the checkout, by each route that users take."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE, BUILD = Path(sys.argv.pop(1)), Path(sys.argv.pop(1))
SANITIZERS = sys.argv.pop(1)
EXAMPLE = SOURCE / "examples" / "first_call.cpp"
CORE_AND_EMULATOR = ["-Dtraces=false", "-Dredis=false", "-Dexamples=false"]


class ConsumeTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def need(self, available: object, what: str) -> None:
        if not available:
            self.assertNotIn("CI", os.environ, f"CI must have {what}")
            self.skipTest(f"needs {what}")

    def sh(self, *command: str | Path, **variables: str) -> str:
        done = subprocess.run(command, cwd=self.folder, env=os.environ | variables, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
        self.assertEqual(done.returncode, 0, f"{command}\n{done.stdout[-4000:]}")
        return done.stdout

    def install_and_move(self, build: Path) -> Path:
        """Gives the library folder of an installation that is no longer where it was put."""
        self.sh("meson", "install", "-C", build, "--no-rebuild", "--destdir", self.folder / "stage")
        (self.folder / "stage").rename(self.folder / "moved")
        return next((self.folder / "moved").rglob("muster.pc")).parent.parent

    def check_runs(self, program: Path, **variables: str) -> None:
        self.assertIn("duel: up to 2 players", self.sh(program, **variables))

    def build_with_pkg_config(self, libraries: Path, *compiler: str) -> Path:
        flags = self.sh("pkg-config", "--cflags", "--libs", "muster-emulator",
                        PKG_CONFIG_PATH=str(libraries / "pkgconfig"))
        self.sh(*compiler, "-std=c++20", EXAMPLE, *shlex.split(flags), "-o", "by_pkg_config")
        return self.folder / "by_pkg_config"

    def test_this_build_installed_through_pkg_config(self) -> None:
        libraries = self.install_and_move(BUILD)
        sanitize = [] if SANITIZERS == "none" else [f"-fsanitize={SANITIZERS}"]
        program = self.build_with_pkg_config(libraries, "c++", *sanitize)
        self.check_runs(program, LD_LIBRARY_PATH=str(libraries))
        self.assertEqual({path.stem for path in (libraries / "pkgconfig").iterdir()},
                         {"muster", "muster-emulator", "muster-trace", "muster-redis"})

    def test_the_release_archive_built_shared_by_clang_through_cmake(self) -> None:
        self.need(shutil.which("clang++-19") and shutil.which("cmake"), "clang 19 and CMake")
        self.need((SOURCE / ".git").exists(), "a git checkout")
        self.sh("meson", "setup", "dist", SOURCE, *CORE_AND_EMULATOR)
        self.sh("meson", "dist", "-C", "dist", "--no-tests", "--allow-dirty", "--formats", "gztar")
        shutil.unpack_archive(next(self.folder.glob("dist/meson-dist/*.tar.gz")), self.folder)
        self.sh("meson", "setup", "shared", next(self.folder.glob("muster-*")), *CORE_AND_EMULATOR,
                "-Ddefault_library=shared", "-Dbuildtype=plain", "-Dwerror=true",
                CXX="clang++-19")
        self.sh("meson", "compile", "-C", "shared", "-j", "2")
        libraries = self.install_and_move(self.folder / "shared")

        (self.folder / "CMakeLists.txt").write_text(f"""
            cmake_minimum_required(VERSION 3.16)
            project(game CXX)
            find_package(muster 0.1 REQUIRED COMPONENTS emulator)
            add_executable(game "{EXAMPLE}")
            target_link_libraries(game PRIVATE muster::muster muster::emulator)""")
        self.sh("cmake", "-B", "cmake", f"-Dmuster_DIR={libraries}/cmake/muster", CXX="clang++-19")
        self.sh("cmake", "--build", "cmake")
        self.check_runs(self.folder / "cmake" / "game", LD_LIBRARY_PATH=str(libraries))

    def test_a_meson_subproject_cloned_from_git(self) -> None:
        self.need(shutil.which("clang++-19"), "clang 19")
        self.need((SOURCE / ".git").exists(), "a git checkout")
        revision = self.sh("git", "-C", SOURCE, "rev-parse", "HEAD").strip()
        (self.folder / "subprojects").mkdir()
        (self.folder / "subprojects" / "muster.wrap").write_text(
            f"[wrap-git]\nurl = {SOURCE.as_uri()}\nrevision = {revision}\n"
            "[provide]\ndependency_names = muster, muster-emulator\n")
        shutil.copy(EXAMPLE, self.folder)
        (self.folder / "meson.build").write_text(
            "project('game', 'cpp', default_options: ['cpp_std=c++20', 'buildtype=plain'])\n"
            "executable('game', 'first_call.cpp', dependencies: dependency('muster-emulator'))\n")
        self.sh("meson", "setup", "game", "--force-fallback-for=muster", CXX="clang++-19")
        self.sh("meson", "compile", "-C", "game", "-j", "2")
        self.check_runs(self.folder / "game" / "game")


if __name__ == "__main__":
    unittest.main()
