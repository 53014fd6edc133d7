"""Installs the build into a scratch folder, and uses it as people would."""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BRICKSHOT", ROOT / "build" / "brickshot")).resolve().parent
PNG = b"\x89PNG\r\n\x1a\n"


def run(*words, **options):
    result = subprocess.run([str(word) for word in words], capture_output=True, text=True, **options)
    if result.returncode != 0:
        raise AssertionError(f"{words} ended with {result.returncode}:\n{result.stdout}{result.stderr}")
    return result.stdout


def code_blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


class ScratchTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory(prefix="brickshot install ")
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)

    def project(self, name, finding):
        """A project that gets brickshot by the block in docs/library.md that holds `finding`."""
        block, = [block for block in code_blocks("docs/library.md", "cmake") if finding in block]
        source = self.folder / name
        source.mkdir()
        (source / "CMakeLists.txt").write_text(f"cmake_minimum_required(VERSION 3.22)\nproject(app CXX)\n{block}")
        (source / "main.cpp").write_text(code_blocks("README.md", "cpp")[0])
        return source

    def assert_renders(self, prefix):
        pictures = []
        for program, scenes in ((BUILD, ROOT / "scenes"), (prefix / "bin", prefix / "share/brickshot/scenes")):
            run(program / "brickshot", "render", scenes / "demo.mpd", "--library", scenes / "ldraw", "--size", "200",
                "--strict", "-o", "demo.png", cwd=self.folder)
            pictures.append((self.folder / "demo.png").read_bytes())
        self.assertEqual(pictures[1][:8], PNG)
        self.assertTrue(pictures[0] == pictures[1], "the installed program draws another picture")


class Installed(ScratchTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        run("cmake", "--install", BUILD, "--prefix", cls.folder / "first")
        # Nothing may depend on where it was installed.
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved")
        cls.program = cls.prefix / "bin/brickshot"
        table = run(cls.program, "--help").partition("Commands:")[2].partition("\n\n")[0]
        cls.flags = {}
        for command in re.findall(r"^  (\S+)", table, re.M):
            listing = run(cls.program, command, "--help").partition("Examples:")[0]
            cls.flags[command] = set(re.findall(r"^ {2,10}(?:-\w, *)?(--[\w-]+)", listing, re.M))

    def complete_in_bash(self, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _brickshot; echo "${COMPREPLY[@]}"'
        return run("bash", "-c", script, self.prefix / "share/bash-completion/completions/brickshot", "brickshot",
                   *words).split()

    def test_renders_the_demo(self):
        self.assert_renders(self.prefix)

    def test_the_other_programs_and_the_portable_scenes_are_there(self):
        self.assertIn("--port", self.flags["serve"])
        for name in ("bin/brickshot-ldview", "share/brickshot/slurm-batch"):
            self.assertTrue(os.access(self.prefix / name, os.X_OK), name)
        self.assertTrue((self.prefix / "share/brickshot/scenes/portable/suite.jsonl").is_file())

    def test_the_systemd_unit_names_the_path_that_was_installed_to(self):
        for folder in ("lib/systemd/system", "share/doc/brickshot/docs/server"):
            self.assertIn(f'\nExecStart="{self.folder}/first/bin/brickshot" serve ',
                          (self.prefix / folder / "brickshot@.service").read_text())

    def test_man_page_and_completions_have_every_flag_of_the_help(self):
        share = self.prefix / "share"
        man_page = (share / "man/man1/brickshot.1").read_text().replace("\\-", "-")
        zsh = (share / "zsh/site-functions/_brickshot").read_text()
        fish = (share / "fish/vendor_completions.d/brickshot.fish").read_text()
        self.assertIn("--line-width", self.flags["render"])
        for command, flags in self.flags.items():
            self.assertIn(f".SH {command.upper()}\n", man_page)
            self.assertLessEqual(flags, set(self.complete_in_bash(command, "--")))
            for flag in flags:
                with self.subTest(command=command, flag=flag):
                    self.assertIn(f"\\fB{flag}\\fR", man_page)
                    self.assertRegex(zsh, rf"\*{flag}=?\[")
                    self.assertRegex(fish, rf"from {command}'.* -l {flag[2:]} ")

    def test_bash_completes_commands_flags_and_choices(self):
        self.assertEqual(self.complete_in_bash("ren"), ["render"])
        self.assertEqual(self.complete_in_bash("render", "3001", "--shad"), ["--shading", "--shadow"])
        self.assertEqual(self.complete_in_bash("render", "--shading", ""), ["smooth", "flat", "unlit"])
        self.assertEqual(self.complete_in_bash("render", "--shading", "=", "u"), ["unlit"])
        self.assertEqual(self.complete_in_bash("render", "--library", ""), [])

    def test_cmake_package_names_no_path_of_this_machine(self):
        files = list(self.prefix.glob("lib*/**/cmake/brickshot/*.cmake"))
        self.assertTrue(files)
        for file in files:
            for path in (ROOT, BUILD, self.folder, "/usr/lib"):
                self.assertNotIn(f"{path}/", file.read_text())

    def test_the_examples_in_the_docs_build_with_find_package_and_run(self):
        source = self.project("found", "find_package")
        (source / "memory.cpp").write_text(code_blocks("docs/library.md", "cpp")[0])
        (source / "views.cpp").write_text(code_blocks("docs/library.md", "cpp")[1])
        with open(source / "CMakeLists.txt", "a") as lists:
            for name in ("memory", "views"):
                lists.write(f"add_executable({name} {name}.cpp)\ntarget_link_libraries({name} brickshot::brickshot)\n")
        run("cmake", "-S", source, "-B", source / "build", f"-DCMAKE_PREFIX_PATH={self.prefix}",
            "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror")
        run("cmake", "--build", source / "build", "--parallel", "2")
        (source / "scenes").symlink_to(self.prefix / "share/brickshot/scenes")

        run(source / "build/app", cwd=source)
        self.assertEqual([picture.read_bytes()[:8] for picture in source.glob("*.png")], [PNG])

        memory = subprocess.run([source / "build/memory"], cwd=source, capture_output=True)
        self.assertEqual((memory.returncode, memory.stdout[:8]), (0, PNG))
        self.assertRegex(memory.stderr.decode(), r"upload\.ldr:2: .*absent\.dat")

        views = subprocess.run([source / "build/views"], cwd=source, capture_output=True)
        self.assertEqual((views.returncode, views.stdout[:8]), (0, PNG))
        self.assertRegex(views.stderr.decode(), r"\d+ x 3001\.dat in \w+")


class Embedded(ScratchTest):
    def test_fetch_content_brings_the_library_alone(self):
        source = self.project("fetched", "FetchContent")
        # The tree as it stands takes the place of a clone. Compiling all of it again would show nothing more.
        run("cmake", "-S", source, "-B", source / "build", "-G", "Unix Makefiles",
            f"-DFETCHCONTENT_SOURCE_DIR_BRICKSHOT={ROOT}", "-DCMAKE_DISABLE_FIND_PACKAGE_Catch2=ON")
        targets = run("cmake", "--build", source / "build", "--target", "help")
        names = re.findall(r"^\.\.\. (brickshot(?!_layer_).*|install|package)$", targets, re.M)
        self.assertEqual(names, ["brickshot"])
        run("cmake", "--build", source / "build", "--target", "main.o")


@unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is not Debian or Ubuntu")
class Packaged(ScratchTest):
    def test_the_deb_names_its_libraries_and_renders(self):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder, cwd=self.folder)
        package, = self.folder.glob("brickshot_*.deb")
        depends = run("dpkg-deb", "--field", package, "Depends")
        for library in ("libc6", "libstdc++6", "libtbb"):
            self.assertIn(library, depends)
        self.assertNotIn("-dev", depends)
        run("dpkg-deb", "--extract", package, self.folder / "root")
        prefix = self.folder / "root/usr"
        for name in ("doc/brickshot/copyright", "man/man1/brickshot.1.gz", "zsh/vendor-completions/_brickshot"):
            self.assertTrue((prefix / "share" / name).is_file(), name)
        unit = (prefix / "lib/systemd/system/brickshot@.service").read_text()
        self.assertIn("\nExecStart=/usr/bin/brickshot serve ", unit)
        self.assert_renders(prefix)
