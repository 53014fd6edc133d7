"""brickshot export."""

import json
import math
import os
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from drawing import Drawing, placed, read_png  # noqa: E402
from glb_reader import LINES, Glb, cross, dot, minus, rotated, through  # noqa: E402
from workspace import GRAY, square_png  # noqa: E402

METRES_PER_LDU = 0.0004
CORNERS = ((3, 1, 2), (40, 5, -7), (-6, 30, 11))
PART = "0 FILE {}\n0 !LDRAW_ORG Unofficial_Part\n0 BFC CERTIFY CCW\n"
TRIANGLE = PART.format("triangle.dat") + "3 16 " + " ".join(str(value) for p in CORNERS for value in p) + "\n"
PRINTED = ("0 !TEXMAP NEXT PLANAR -10 -10 0 10 -10 0 -10 10 0 print.png\n"
           "4 {} -20 -20 0 20 -20 0 20 20 0 -20 20 0\n")


def in_ldu(point):
    return [point[0] / METRES_PER_LDU, -point[1] / METRES_PER_LDU, -point[2] / METRES_PER_LDU]


class Export(Drawing):
    def exported(self, text, *arguments):
        self.write("model.mpd", text)
        self.draw("export", "model.mpd", *arguments)
        return Glb(self.read("model.glb"))

    def test_any_matrix_puts_each_corner_where_the_file_says(self):
        matrices = {"turned": (0, 0, 1, 0, 1, 0, -1, 0, 0), "mirrored": (-1, 0, 0, 0, 1, 0, 0, 0, 1),
                    "rounded": (0.707, 0.5, 0.5, 0, 0.707, -0.707, -0.707, 0.5, 0.5),
                    "sheared": (1, 0.5, 0, 0, 1, 0.25, 0.1, 0, 2), "both": (1, 2, 0, 0, -1, 0.5, 0.3, 0, 1),
                    "flat": (1, 0, 0, 0, 0, 0, 0, 0, 1), "flat and sheared": (1, 1, 0, 2, 2, 0, 0, 1, 1),
                    "a line": (1, 2, 3, 1, 2, 3, 0, 0, 0)}
        for name, matrix in matrices.items():
            with self.subTest(name):
                glb = self.exported(f"0 FILE a.ldr\n1 4 7 8 9 {' '.join(map(str, matrix))} triangle.dat\n{TRIANGLE}")
                (chain, primitive, _), = glb.primitives()
                points = [in_ldu(through(chain, corner)) for corner in glb.corners(primitive, "POSITION")]
                for corner in CORNERS:
                    expected = [dot(matrix[3 * row:3 * row + 3], corner) + 7 + row for row in range(3)]
                    self.assertLess(min(math.dist(point, expected) for point in points), 0.02)
                self.assertFalse(any("matrix" in node or 0 in node.get("scale", ()) for node in chain))

    def test_fronts_and_normals_face_outwards_unless_the_box_is_inverted(self):
        for inverted in (False, True):
            for x in (10, -10):
                glb = self.exported(f"0 BFC CERTIFY CCW\n{'0 BFC INVERTNEXT' * inverted}\n"
                                    f"1 4 0 0 0 {x} 3 0 0 10 0 0 0 10 box.dat\n")
                (_, primitive, material), = glb.primitives()
                self.assertFalse(material.get("doubleSided"))
                corners, normals = glb.corners(primitive, "POSITION"), glb.corners(primitive, "NORMAL")
                self.assertEqual(len(corners), 36)
                # Readers turn the winding over for a node that mirrors, so the mesh's own space decides.
                for a, b, c, normal in zip(corners[::3], corners[1::3], corners[2::3], normals[::3]):
                    front = cross(minus(b, a), minus(c, a))
                    self.assertEqual(dot(front, a) < 0, inverted)
                    self.assertAlmostEqual(dot(front, normal), math.hypot(*front), delta=1e-3 * math.hypot(*front))

    def test_a_part_is_stored_once_whatever_its_colours(self):
        one = self.exported(placed("3001.dat", 4))
        many = self.exported("".join(placed("3001.dat", (4, 1)[n % 2], y=-24 * n) for n in range(10)))
        self.assertEqual(many.binary, one.binary)
        self.assertEqual((len(many.json["meshes"]), len(list(many.chains("mesh")))), (2, 10))
        self.assertEqual({material["name"] for _, _, material in many.primitives()}, {"Red", "Blue"})

    def test_finishes_become_materials(self):
        def material_of(definition):
            glb = self.exported(f"0 FILE a.ldr\n0 !COLOUR Own CODE 900 VALUE #FF8000 EDGE #000000 {definition}\n"
                                + placed("triangle.dat", 900) + TRIANGLE)
            material = glb.json["materials"][0]
            extensions = material.get("extensions", {})
            self.assertEqual(set(extensions), set(glb.json.get("extensionsUsed", ())))
            return {"metallicFactor": 1, **material, **material["pbrMetallicRoughness"], **extensions}
        plastic = material_of("")
        self.assertEqual([round(value, 3) for value in plastic["baseColorFactor"]], [1, 0.216, 0, 1])
        self.assertEqual((plastic["metallicFactor"], material_of("CHROME")["metallicFactor"]), (0, 1))
        self.assertGreater(material_of("RUBBER")["roughnessFactor"], 2 * plastic["roughnessFactor"])
        self.assertEqual(material_of("ALPHA 128")["KHR_materials_transmission"], {"transmissionFactor": 1})
        self.assertLess(material_of("ALPHA 240")["KHR_materials_transmission"]["transmissionFactor"], 0.2)
        self.assertGreater(material_of("LUMINANCE 15")["emissiveFactor"][0], 0.1)
        self.assertFalse({"emissiveFactor", "extensions"} & set(plastic))

    def test_edges_are_unlit_lines_unless_they_are_off(self):
        (_, _, material), = self.exported(placed("3005.dat", 4)).primitives(LINES)
        self.assertIn("KHR_materials_unlit", material["extensions"])
        self.assertEqual(self.exported(placed("3005.dat", 4), "--edges", "off").primitives(LINES), [])

    def test_a_print_lies_on_the_colour_which_also_shows_around_it(self):
        self.write("print.png", square_png())
        glb = self.exported(PRINTED.format("0x2FF0000"))
        (_, primitive, material), = glb.primitives()
        rows = read_png(glb.png(material["pbrMetallicRoughness"]["baseColorTexture"]))
        inked = [(x, y) for y, row in enumerate(rows) for x, pixel in enumerate(row) if pixel == GRAY]
        self.assertEqual({pixel for row in rows for pixel in row}, {GRAY, (255, 0, 0, 255)})
        # The ink is 10 LDU wide, about the middle, at one pixel for each LDU.
        for (x, y, _), (u, v) in zip(glb.corners(primitive, "POSITION"), glb.corners(primitive, "TEXCOORD_0")):
            self.assertAlmostEqual(u * len(rows[0]), inked[0][0] + 5 + x, places=3)
            self.assertAlmostEqual(v * len(rows), inked[0][1] + 5 + y, places=3)

    def test_a_print_on_clear_plastic_lets_no_light_through(self):
        self.write("print.png", square_png())
        glb = self.exported(PRINTED.format(47))
        transmission = glb.json["materials"][0]["extensions"]["KHR_materials_transmission"]
        rows = read_png(glb.png(transmission["transmissionTexture"]))
        self.assertEqual((rows[0][0][0], rows[len(rows) // 2][len(rows) // 2][0]), (255, 0))

    def test_the_camera_is_that_of_the_picture(self):
        for options in (("--view", "10,-120", "--fov", "50"), ("--ortho",), ("--camera", "290,-180,-170,95,0,0")):
            options = (*options, "--size", "60x40")
            glb = self.exported(placed("3001.dat", 4, x=100), *options)
            self.draw("render", "model.mpd", *options, "--legend", "legend.json")
            wanted = json.loads(self.read("legend.json"))["camera"]
            (node,), = glb.chains("camera")
            self.assertLess(math.dist(in_ldu(node["translation"]), wanted["eye"]), 1e-6)
            for axis, name in (((1, 0, 0), "right"), ((0, -1, 0), "down"), ((0, 0, -1), "forward")):
                x, y, z = rotated(node["rotation"], axis)
                self.assertLess(math.dist((x, -y, -z), wanted[name]), 1e-6)
            camera = glb.json["cameras"][0]
            lens = camera[camera["type"]]
            self.assertEqual(camera["type"] == "orthographic", wanted["ortho"])
            half = lens["ymag"] / METRES_PER_LDU if wanted["ortho"] else math.tan(lens["yfov"] / 2) * wanted["distance"]
            self.assertAlmostEqual(half * wanted["scale"], 20, places=4)
            self.assertAlmostEqual(lens.get("aspectRatio") or lens["xmag"] / lens["ymag"], 1.5)

    def test_a_step_chooses_the_parts(self):
        glb = self.exported(placed("3001.dat") + "0 STEP\n" + placed("3005.dat", y=-24), "--step", "1")
        self.assertEqual([chain[-1]["name"] for chain in glb.chains("mesh")], ["3001.dat"])

    def test_threads_do_not_change_the_bytes(self):
        for threads in "17":
            self.draw("export", "3001", "--studs", "logo", "--threads", threads, "-o", f"{threads}/")
        self.assertEqual(self.read("1/3001.glb"), self.read("7/3001.glb"))

    def test_a_name_need_not_be_utf8(self):
        name = os.fsdecode(b"caf\xe9")
        self.write(f"{name}.ldr", "3 4 0 0 0 9 0 0 0 9 0\n")
        self.draw("export", f"{name}.ldr")
        self.assertTrue(Glb(self.read(f"{name}.glb")).json["materials"][0]["doubleSided"])

    def test_faults_are_reported(self):
        self.write("gap.ldr", placed("3001.dat") + placed("absent.dat"))
        self.assertIn("absent.dat", self.draw("export", "gap.ldr", status=3)[1])
        self.assertEqual(len(Glb(self.read("gap.glb")).primitives()), 1)
        self.write("mine.glb", "notes")
        self.assertIn("not a binary glTF", self.draw("export", "3001", "-o", "mine.glb", status=2)[1])
        self.draw("export", "3001", "-o", "brick.gltf", status=2)
        unseen = ("--color", "#FF000000", "--edges", "off")
        self.assertIn("nothing to export", self.draw("export", "3001", *unseen, status=1)[1])
        self.assertEqual(self.files_in("."), ["gap.glb", "gap.ldr", "mine.glb"])


if __name__ == "__main__":
    unittest.main()
