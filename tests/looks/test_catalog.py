"""--look catalog, and the logos of --studs auto."""

import json
import shutil
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from drawing import LIBRARY, Drawing, placed, read_npy, read_png  # noqa: E402

CATALOG = ("--look", "catalog")
BOX = b"0 BFC CERTIFY CCW\n1 16 0 0 0 10 0 0 0 10 0 0 0 10 box.dat\n"
FROM_ABOVE = ("--view", "top", "--ortho", "--size", "96")


def pixels_of(rows):
    return [pixel for row in rows for pixel in row]


class Catalog(Drawing):
    def picture(self, *arguments, model=b""):
        return read_png(self.rendered(*(["-"] if model else []), *arguments, stdin=model))

    def faces(self, color, *options):
        """Those of a cube: its top, left and right."""
        rows = self.picture("--color", color, "--size", "64", *options, model=BOX)
        return rows[14][32], rows[38][18], rows[38][46]

    def test_three_faces_differ_clearly_even_in_white(self):
        for color in ("red", "blue", "yellow", "white", "#A0A5A9"):
            top, left, right = (max(face[:3]) for face in self.faces(color, *CATALOG))
            self.assertGreaterEqual(min(top - left, left - right), 15, color)

    def test_the_table_colour_lies_between_the_faces_and_keeps_its_hue(self):
        top, left, right = self.faces("#B40000", *CATALOG)
        self.assertAlmostEqual(left[0], 0xB4, delta=8)
        self.assertGreater(top[0], self.faces("#B40000")[0][0] + 10)
        self.assertLess(max(max(face[1:3]) for face in (top, left, right)), 16)

    def test_black_is_deeper_than_in_the_classic_look_and_has_light_edges(self):
        self.assertLess(sum(self.faces("#1B2A34", *CATALOG)[0]), sum(self.faces("#1B2A34")[0]))
        across = self.picture("--color", "#1B2A34", "--size", "64", *CATALOG, model=BOX)[44][24:40]
        self.assertGreater(max(pixel[1] for pixel in across), across[0][1] + 30)

    def test_black_rubber_shows_its_shape_by_light_and_has_dark_edges(self):
        model = b"0 !COLOUR Own CODE 900 VALUE #1B2A34 EDGE #808080 RUBBER\n" + BOX.replace(b"1 16", b"1 900")
        rows = self.picture("--size", "64", *CATALOG, model=model)
        top, left, right = (pixel[1] for pixel in (rows[14][32], rows[38][18], rows[38][46]))
        self.assertTrue(100 > top > left + 15 > right + 30, (top, left, right))
        self.assertLessEqual(max(pixel[1] for pixel in rows[44][24:40]), left)

    def test_clear_plastic_has_more_body(self):
        for ours, classic in zip(self.faces("#FCFCFC80", *CATALOG), self.faces("#FCFCFC80")):
            self.assertTrue(classic[3] + 20 < ours[3] < 250, (ours, classic))

    def test_an_upright_curve_is_glossy_unless_it_is_rubber(self):
        def whitest(definition):
            model = f"0 !COLOUR Own CODE 900 VALUE #B40000 EDGE #000000 {definition}\n" + placed("3062b.dat", 900)
            return max(pixel[1] for pixel in self.picture("--size", "64", *CATALOG, model=model.encode())[36])
        self.assertGreater(whitest(""), 80)
        self.assertLess(whitest("RUBBER"), 50)

    def test_lines_are_bold_on_a_small_part_and_leave_a_dense_model_its_colour(self):
        def ink(model, *options):
            pixels = pixels_of(self.picture("--size", "64", "--color", "white", *options, model=model.encode()))
            bare = pixels_of(self.picture("--size", "64", "--color", "white", "--edges", "off", *options,
                                          model=model.encode()))
            pairs = [(pixel[1], without[1]) for pixel, without in zip(pixels, bare) if without[3] == 255]
            return 1 - sum(pair[0] for pair in pairs) / sum(pair[1] for pair in pairs)
        brick = placed("3001.dat")
        self.assertGreater(ink(brick, *CATALOG), 1.4 * ink(brick))
        field = "".join(placed("3001.dat", x=80 * x, z=40 * z) for x in range(10) for z in range(20))
        self.assertLess(ink(field, *CATALOG), 0.2)

    def test_a_dense_white_model_has_a_contour_on_any_background(self):
        field = "".join(placed("3001.dat", 15, x=80 * x, z=40 * z) for x in range(10) for z in range(20)).encode()
        view = ("--view", "top", "--ortho", "--size", "64", "--margin", "7", *CATALOG)
        for options in ((), ("--background", "white"), ("--aa", "16")):
            row = self.picture(*view, *options, model=field)[32]
            self.assertLess(max(row[7][1], row[56][1]), min(pixel[1] for pixel in row[8:56]) - 40, options)
            self.assertEqual(row[5], row[0])
        row = self.picture(*view, "--edges", "off", model=field)[32]
        self.assertEqual(row[7], row[8])

    def test_other_options_win(self):
        top, left, right = self.faces("#B40000", *CATALOG, "--light", "1,0,0.5")
        self.assertGreater(right[0], max(top[0], left[0]))
        self.assertEqual(self.faces("#B40000", *CATALOG, "--shading", "unlit")[2], (0xB4, 0, 0, 255))

    def test_logos_show_only_where_they_are_large_and_add_no_lines(self):
        for scale, shows in (("2", False), ("4", True)):
            options = ("3024", "--color", "white", *FROM_ABOVE, "--scale", scale, *CATALOG)
            plain, lettered = pixels_of(self.picture(*options, "--studs", "plain")), pixels_of(self.picture(*options))
            changed = [pixel for pixel, before in zip(lettered, plain) if pixel != before]
            self.assertEqual(len(changed) > 40, shows)
            self.assertTrue(all(pixel[1] > 140 for pixel in changed))

    def test_a_logo_reads_the_right_way_round_on_a_mirrored_part(self):
        def drawn(x):
            model = f"1 15 0 0 0 {x} 0 0 0 1 0 0 0 1 3024.dat\n".encode()
            return [row[32:64] for row in self.picture(*FROM_ABOVE, "--scale", "4", *CATALOG, model=model)[32:64]]
        differences = (abs(a[1] - b[1]) for a, b in zip(pixels_of(drawn(1)), pixels_of(drawn(-1))))
        self.assertLess(max(differences), 8)

    def test_a_logo_belongs_to_its_part(self):
        self.write("two.ldr", placed("3024.dat", 4, x=-10) + placed("3024.dat", 4, x=10))
        self.draw("render", "two.ldr", *FROM_ABOVE, "--scale", "4", "--size", "170x96", *CATALOG, "--ids", "ids.npy")
        self.assertEqual(len(json.loads(self.read("two.legend.json"))["instances"]), 2)
        rows = read_npy(self.read("ids.npy"))[20:76]
        self.assertEqual([{value for row in rows for value in row[x:x + 56]} for x in (17, 97)], [{(1,)}, {(2,)}])

    def test_a_library_without_the_logo_gives_plain_studs(self):
        shutil.copytree(LIBRARY, self.folder / "bare", ignore=shutil.ignore_patterns("logo4.dat"))
        for studs in ("auto", "plain"):
            said = self.brickshot("render", "3024", "-l", "bare", "--size", "96", "--studs", studs,
                                  "-o", f"{studs}.png", status=0)
            self.assertEqual(said, ("", ""))
        self.assertEqual(self.read("auto.png"), self.read("plain.png"))


if __name__ == "__main__":
    unittest.main()
