"""--curves round, measured on the exported mesh."""

import collections
import math
import sys
import unittest
from pathlib import Path

sys.path[:0] = [str(Path(__file__).resolve().parents[1] / folder) for folder in ("helpers", "gltf")]
from drawing import Drawing, placed, read_png  # noqa: E402
from glb_reader import LINES, Glb, cross, minus  # noqa: E402

SIDES = 16
HEIGHT = 20


def on_circle(step, radius, y):
    angle = 2 * math.pi * step / SIDES
    return f"{radius * math.cos(angle):.4f} {y} {radius * math.sin(angle):.4f}"


def drum(top=20, bottom=20, caps=True, smooth=True):
    """Written out, so that no primitive can be replaced."""
    text = "0 BFC CERTIFY CCW\n"
    for step in range(SIDES):
        before, high, after = (on_circle(step + turn, top, 0) for turn in (-1, 0, 1))
        low, next_low = (on_circle(step + turn, bottom, HEIGHT) for turn in (0, 1))
        text += f"4 4 {high} {low} {next_low} {after}\n2 24 {high} {after}\n"
        text += f"5 24 {high} {low} {before} {after}\n" if smooth else ""
        text += f"3 4 0 0 0 {high} {after}\n3 4 0 {HEIGHT} 0 {next_low} {low}\n" if caps else ""
    return text


class RoundCurves(Drawing):
    def mesh(self, text):
        """Its triangles' corners, and its lines' ends."""
        self.write("model.ldr", text)
        self.draw("export", "model.ldr", "--curves", "round")
        glb = Glb(self.read("model.glb"))
        return [[corner for _, primitive, _ in primitives for corner in glb.corners(primitive, "POSITION")]
                for primitives in (glb.primitives(), glb.primitives(LINES))]

    def test_a_cylinder_and_a_cone_get_64_sides_and_stay_closed(self):
        for top in (20, 10):
            corners, ends = self.mesh(drum(top=top))
            for y, radius in ((0, top), (HEIGHT, 20)):
                rim = {corner for corner in corners if abs(corner[1] - y) < 1e-3 and corner[::2] != (0, 0)}
                self.assertEqual(len(rim), 64)
                self.assertLess(max(abs(math.hypot(x, z) - radius) for x, _, z in rim), 0.02)
            self.assertEqual((len(ends), set(ends) <= set(corners)), (128, True))
            sides = collections.Counter((a, corners[at - at % 3 + (at + 1) % 3]) for at, a in enumerate(corners))
            self.assertTrue(all(count == 1 and sides[b, a] == 1 for (a, b), count in sides.items()))

    def test_open_rims_and_unsmoothed_prisms_stay_as_they_are(self):
        self.assertEqual(len(set(self.mesh(drum(caps=False))[0])), 32)
        self.assertEqual(len(set(self.mesh(drum(smooth=False))[0])), 34)

    def test_a_facet_that_bears_a_line_stays_flat(self):
        x, z = 10 + 10 * math.cos(math.pi / 8), 10 * math.sin(math.pi / 8)
        corners, _ = self.mesh(drum() + f"2 24 {x} 5 {z} {x} 15 {z}\n")
        angles = {round(math.degrees(math.atan2(z, x))) for x, _, z in corners}
        self.assertEqual((angles & set(range(1, 22)), len(angles & set(range(-21, 0)))), (set(), 3))

    def test_a_facet_of_another_colour_stays_flat_with_its_neighbours(self):
        corners, _ = self.mesh(drum().replace("4 4 ", "4 1 ", 1))
        self.assertEqual(len(set(corners)), 2 + 2 * (64 - 3 * 3))

    def test_a_sliver_does_not_fold_up(self):
        a, b, c, d = on_circle(0, 20, 0), on_circle(0, 20, HEIGHT), on_circle(1, 20, HEIGHT), on_circle(1, 20, 0)
        near = f"{10 + 10 * math.cos(math.pi / 8):.4f} 0.05 {10 * math.sin(math.pi / 8):.4f}"
        fan = "".join(f"3 4 {near} {p} {q}\n" for p, q in ((a, b), (b, c), (c, d), (d, a)))
        corners, _ = self.mesh(drum().replace(f"4 4 {a} {b} {c} {d}\n", fan))
        self.assertGreater(len(set(corners)), 100)
        for p, q, r in zip(corners[::3], corners[1::3], corners[2::3]):
            front = cross(minus(q, p), minus(r, p))
            if len({p[1], q[1], r[1]}) > 1:
                self.assertLess(abs(front[1]), 0.35 * math.hypot(*front))

    def test_the_silhouette_keeps_its_line(self):
        for view in ("0,0", "0,4", "0,11", "0,17"):
            rows = read_png(self.rendered("-", "--curves", "round", "--view", view, "--ortho", "--size", "64",
                                          "--edge-color", "#0000FF", "--line-width", "3", stdin=drum().encode()))
            shown = [pixel for pixel in rows[32] if pixel[3] == 255]
            self.assertEqual([shown[0], shown[-1]], [(0, 0, 255, 255)] * 2)
            self.assertFalse(any(pixel[2] > 128 for pixel in shown[4:-4]))

    def test_a_large_model_is_left_fine_and_does_not_share_its_meshes(self):
        self.write("large.ldr", placed("drum.dat") + "2 24 0 0 0 0 -1 0\n" * 50_000)
        self.write("small.ldr", placed("drum.dat"))
        self.write("more/parts/drum.dat", drum())
        for curves in ("round", "fine"):
            self.draw("batch", "small.ldr", "large.ldr", "-l", "more", "--size", "99", "--curves", curves,
                      "--out", curves)
        self.assertEqual(self.read("round/large.png"), self.read("fine/large.png"))
        self.assertTrue(self.read("round/small.png") != self.read("fine/small.png"))

    def test_a_very_large_model_keeps_its_normal_curves(self):
        model = (placed("6141.dat") + "2 24 0 0 0 0 -1 0\n" * 150_000).encode()
        normal, fine, rounded = (self.rendered("-", "--curves", curves, "--size", "64", "--edges", "off", stdin=model)
                                 for curves in ("normal", "fine", "round"))
        self.assertTrue(rounded == normal != fine)


if __name__ == "__main__":
    unittest.main()
