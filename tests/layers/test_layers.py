"""The build refuses an include that cmake/Layers.cmake does not allow."""
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# The target of each folder that gets a source to try includes in.
TARGETS = {"raster": "brickshot_layer_raster", "shading": "brickshot_layer_shading", "mesh": "brickshot_layer_mesh",
           "apps/check": "brickshot_front"}


class LayersTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.tree = Path(folder.name)
        shutil.copy(ROOT / "CMakeLists.txt", cls.tree)
        for name in ("cmake", "include", "src", "tools"):
            shutil.copytree(ROOT / name, cls.tree / name)
        # Empty headers compile at once, and can fail only by being out of reach.
        for layer in (*(cls.tree / "src").iterdir(), cls.tree / "include" / "brickshot"):
            (layer / "probe.hpp").touch()
        for name in TARGETS:
            (cls.tree / "src" / name / "probe.cpp").touch()
        subprocess.run(["cmake", "-S", cls.tree, "-B", cls.tree / "build", "-G", "Ninja", "-DBRICKSHOT_UNITY=OFF",
                        "-DBRICKSHOT_INSTALL=OFF"], check=True, stdout=subprocess.DEVNULL)

    def build(self, folder, header):
        source = self.tree / "src" / folder / "probe.cpp"
        target = f"CMakeFiles/{TARGETS[folder]}.dir/src/{folder}/probe.cpp.o"
        source.write_text(f'#include "{header}"\n')
        (self.tree / "build" / target).unlink(missing_ok=True)
        (self.tree / "build" / "layers" / "includes.stamp").unlink(missing_ok=True)
        result = subprocess.run(["ninja", "-C", self.tree / "build", target], text=True, stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT)
        source.write_text("")
        return result

    def assert_refused(self, folder, header, reason):
        with self.subTest(folder=folder, header=header):
            result = self.build(folder, header)
            self.assertNotEqual(result.returncode, 0)
            self.assertRegex(" ".join(result.stdout.split()), reason)

    def test_an_allowed_include_builds(self):
        for folder, layer in (("raster", "scene"), ("mesh", "ldraw"), ("apps/check", "support"),
                              ("apps/check", "brickshot")):
            with self.subTest(folder=folder, layer=layer):
                result = self.build(folder, f"{layer}/probe.hpp")
                self.assertEqual(result.returncode, 0, result.stdout)

    def test_a_forbidden_layer_is_out_of_reach(self):
        for folder, layer in (("raster", "ldraw"), ("raster", "brickshot"), ("shading", "mesh"), ("mesh", "model"),
                              ("apps/check", "model"), ("apps/check", "api")):
            self.assert_refused(folder, f"{layer}/probe.hpp", r"probe\.hpp.{1,2} (No such file|file not found)")

    def test_no_other_spelling_reaches_it(self):
        for folder, header in (("raster", "../ldraw/probe.hpp"), ("raster", "scene/../ldraw/probe.hpp"),
                               ("raster", self.tree / "src/ldraw/probe.hpp"), ("apps/check", "../../model/probe.hpp")):
            self.assert_refused(folder, header, "name a header from src/ or include/")
