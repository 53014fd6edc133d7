"""Runs brickshot-ldview in a folder of its own."""

import os
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))
from ldview_peer.picture import Picture  # noqa: E402
from workspace import PROGRAM, ROOT, Workspace  # noqa: E402

STAND_IN = str(Path(PROGRAM).with_name("brickshot-ldview"))
LIBRARY = ROOT / "scenes" / "ldraw"
WIDE = "4 16 50 -30 0 250 -30 0 250 70 0 50 70 0\n"
TALL = "4 16 -20 -100 0 20 -100 0 20 100 0 -20 100 0\n"
DEEP = WIDE + "4 4 60 -20 300 70 -20 300 70 -10 300 60 -10 300\n"
STEPS = "4 4 0 0 0 50 0 0 50 50 0 0 50 0\n0 STEP\n4 1 150 0 0 200 0 0 200 50 0 150 50 0\n"
CANVAS = ["-SaveAlpha=1", "-SaveWidth=800", "-SaveHeight=600"]


def placed(name, color=4):
    return f"1 {color} 0 0 0 1 0 0 0 1 0 0 0 1 {name}\n"


class StandIn(Workspace):
    def ldview(self, *words, status=0):
        """Returns what it wrote to standard error."""
        environment = os.environ | {"HOME": str(self.folder / "home"), "LDRAWDIR": str(LIBRARY)}
        result = subprocess.run([STAND_IN, *words], cwd=self.folder, env=environment, capture_output=True, timeout=300)
        errors = result.stderr.decode(errors="replace")
        self.assertEqual(result.returncode, status, errors)
        return errors

    def draw(self, model, *words):
        self.write("model.ldr", model)
        self.assertEqual(self.ldview("model.ldr", *words, "-SaveSnapshot=out.png"), "")
        return self.picture("out.png")

    def picture(self, name):
        return Picture.read(self.folder / name)

    def assert_box(self, picture, box):
        for ours, theirs in zip(picture.box(), box):
            self.assertAlmostEqual(ours, theirs, delta=1, msg=f"{picture.box()} is not {box}")
