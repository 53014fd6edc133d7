"""The expected boxes are those of LDView 4.7's own pictures for the same calls."""

import struct

from stand_in import CANVAS, DEEP, STEPS, TALL, WIDE, StandIn, placed


class Guards(StandIn):
    def test_the_model_is_not_overwritten(self):
        self.write("model.ldr", WIDE)
        self.assertIn("overwrite", self.ldview("model.ldr", "-SaveSnapshot=./model.ldr", status=2))
        self.assertEqual(self.read("model.ldr"), WIDE.encode())

    def test_a_tilde_is_the_home_folder(self):
        self.write("model.ldr", WIDE)
        self.ldview("model.ldr", "-SaveSnapshot=~/out.png")
        self.assertEqual(self.files_in("home"), ["out.png"])

    def test_the_flag_that_a_limit_names_sets_it(self):
        self.write("model.ldr", WIDE)
        self.assertIn("--max-file-size", self.ldview("model.ldr", "-SaveSnapshot=a.png", "--max-file-size=9", status=1))


class Framing(StandIn):
    def test_a_cropped_canvas_loses_the_pixels_that_fill_no_tile(self):
        def drawn(width, crop):
            return self.draw(WIDE, "-SaveAlpha=1", "-cg30,45,900", f"-SaveWidth={width}", f"-AutoCrop={crop}")
        self.assertEqual(drawn(1241, 1), drawn(1240, 1))
        self.assertNotEqual(drawn(1001, 1), drawn(1000, 1))
        self.assertEqual(drawn(1241, 0).size, (1241, 480))

    def check(self, model, cases):
        for flags, box in cases.items():
            with self.subTest(flags):
                self.assert_box(self.draw(model, *flags.split(), *CANVAS), box)

    def test_the_globe(self):
        self.check(WIDE, {
            "-cg0,0,1000": (328, 264, 472, 336),
            "-cg0,0,1000 -DefaultZoom=0.5 -SaveZoomToFit=1 -DefaultLatLong=0,60 -cg0,60": (328, 264, 472, 336),
            "-cg0,0,1000 -CameraGlobe=0,60,1000": (367, 260, 440, 340),
            "-cg0,0,1000 -ModelCenter=100,0,0": (364, 278, 509, 351),
            "-cg90,0,1000 -ModelCenter=0,0,100": (434, 368, 586, 375),
            "-cg0,0 -SaveZoomToFit=0": (0, 100, 800, 500)})

    def test_the_lens(self):
        self.check(WIDE, {
            "-cg0,0,1000 -ca45 -FOV=20": (303, 252, 497, 348),
            "-cg0,0,1000 -ca45 -HFOV=20": (173, 187, 627, 413),
            "-cg0,0,5000000 -ca0.01": (308, 254, 492, 346),
            "-cg0,0,5000000 -FOV=0.01": (331, 266, 469, 334),
            "-SaveWidth=400 -cg0,0,1000": (152, 276, 248, 324),
            "-SaveWidth=400 -cg0,0,1000 -ca30": (88, 244, 312, 356)})

    def test_fitting(self):
        self.check(WIDE, {
            "": (65, 0, 658, 600),
            "-DefaultLatitude=0": (97, 0, 590, 600),
            "-DefaultMatrix=0,1,0,-1,0,0,0,0,1": (250, 0, 550, 600),
            "-DefaultMatrix=0.707107,0,0.707107,0.353553,0.866025,-0.353553,-0.612372,0.5,0.612372": (65, 0, 658, 600),
            "-cg0,0 -ShowHighlightLines=1 -EdgeThickness=20": (10, 105, 790, 495),
            "-cg0,0 -DefaultZoom=0.5 -ModelCenter=0,0,100": (243, 222, 557, 378),
            "-SaveWidth=400 -DefaultLatLong=0,0 -ca30": (0, 75, 400, 525)})
        self.check(DEEP, {"-DefaultLatLong=0,0 -DefaultZoom=0.5": (259, 229, 541, 371)})
        self.check(TALL, {"-SaveWidth=400 -cg0,0 -ca30 -DefaultZoom=0.25": (166, 131, 234, 469),
                          "-cg0,0 -ca30 -Step=1 -DefaultZoom=0.5": (360, 100, 440, 500)})

    def test_the_enclosing_sphere(self):
        front = "-DefaultLatLong=0,0 -SaveZoomToFit=0"
        self.check(WIDE, {
            front: (152, 176, 648, 424),
            f"{front} -ca0.01": (42, 121, 758, 479),
            f"{front} -DefaultZoom=0.5 -ModelCenter=100,0,0": (358, 275, 526, 359),
            f"{front} -DefaultZoom=5 -FOV=90": (133, 167, 667, 433),
            "-DefaultLatLong=0,0 -ModelSize=500": (289, 245, 511, 355),
            "-DefaultLatLong=120,0 -SaveZoomToFit=0 -ModelCenter=0,0,0": (449, 266, 677, 317)})
        self.check(DEEP, {front: (186, 193, 614, 407)})

    def test_the_third_number_of_default_lat_long_is_a_distance_that_gives_way_to_fitting(self):
        far = (328, 264, 472, 336)
        self.check(WIDE, {
            "-DefaultLatLong=0,0,1000 -SaveZoomToFit=0": far,
            "-DefaultLatLong=0,0,1000 -SaveZoomToFit=0 -DefaultZoom=0.5": far,
            "-DefaultLatLong=0,0,1000 -ModelSize=500": far,
            "-DefaultLatLong=0,0,1000": (0, 100, 800, 500),
            "-DefaultLatLong=0,0,1000 -SaveZoomToFit=0 -cg0,0": (0, 100, 800, 500),
            "-DefaultLatLong=0,0,-400 -SaveZoomToFit=0": (152, 176, 648, 424)})

    def test_ignored_lines_are_drawn_but_not_framed(self):
        beside = "4 4 -300 -30 0 0 -30 0 0 70 0 -300 70 0\n"
        self.check(f"{WIDE}0 !LDVIEW BBOX_IGNORE BEGIN\n{beside}0 !LDVIEW BBOX_IGNORE END\n",
                   {"-cg0,0": (0, 100, 800, 500), "-cg0,0,1000": (74, 264, 472, 336)})

    def test_sizes(self):
        for flags, size in (("", (640, 480)), ("-SaveWidth=100 -savewidth=200 -SaveScaleFactor=2", (200, 960)),
                            ("-cg0,0 -AutoCrop=1", (640, 320)), ("-cg0,0 -AutoCrop=1 -SaveAlpha=1", (640, 320)),
                            ("-cg0,0,1000 -ModelCenter=9000,0,0 -AutoCrop=1", (1, 1))):
            self.assertEqual(self.draw(WIDE, *flags.split()).size, size, flags)

    def test_the_crop_leaves_out_the_faint_rim(self):
        # The sides lie at 327.7 and 472.3, the top and the bottom at 263.85 and 336.15.
        self.assertEqual(self.draw(WIDE, "-cg0,0,1002", "-AutoCrop=1", *CANVAS).size, (144, 72))

    def test_seams_shrink_parts_and_the_fit_follows(self):
        brick = placed("3001.dat")
        self.assert_box(self.draw(brick, "-cg0,0,200", "-Seams=0", *CANVAS), (239, 245, 561, 356))
        self.assert_box(self.draw(brick, "-cg0,0,200", "-SeamWidth=500", *CANVAS), (251, 255, 549, 346))
        self.assert_box(self.draw(brick, "-cg0,0", "-SeamWidth=500", *CANVAS), (0, 176, 800, 415))
        part = "0 Part\n0 !LDRAW_ORG Part\n" + WIDE
        self.assert_box(self.draw(part, "-cg0,0,1000", "-SeamWidth=1000", *CANVAS), (328, 264, 472, 336))


class Look(StandIn):
    def test_colours(self):
        for flags, corner, middle in (
                ("", (0, 0, 0, 255), (153, 153, 153, 255)),
                ("-BackgroundColor3=0x102030 -DefaultColor3=16744448", (16, 32, 48, 255), (255, 128, 0, 255)),
                ("-SaveAlpha=1 -DefaultColor3=0xFF8000 -TransDefaultColor=1", (0, 0, 0, 0), (255, 128, 0, 110))):
            picture = self.draw(WIDE, "-cg0,0,1000", "-Lighting=0", *flags.split())
            self.assertEqual((picture.pixel(0, 0), picture.pixel(320, 240)), (corner, middle))

    def test_another_colour_table(self):
        self.write("library/other.ldr", "0 !COLOUR Red CODE 4 VALUE #010203 EDGE #000000\n")
        picture = self.draw(WIDE, "-LDrawDir=library", "-LDConfig=other.ldr", "-DefaultColorNumber=4", "-Lighting=0")
        self.assertEqual(picture.pixel(320, 240), (1, 2, 3, 255))

    def test_each_key_of_the_look_changes_the_picture(self):
        def drawn(*flags):
            self.draw(placed("3941.dat"), "-SaveWidth=150", "-SaveHeight=150", "-cg30,45,150", *flags)
            return self.read("out.png")
        edges = "-ShowHighlightLines=1"
        pictures = [drawn(), drawn(edges)] + [drawn(flag, edges) for flag in (
            "-ConditionalHighlights=0", "-ShowAllType5=1", "-EdgeThickness=3", "-BlackHighlights=1", "-EdgesOnly=1",
            "-Wireframe=1", "-PerformSmoothing=0", "-Lighting=0", "-LightVector=1,-1,1", "-Antialias=0",
            "-CurveQuality=6", "-RedBackFaces=1", "-Seams=0")]
        self.assertEqual(len(set(pictures)), len(pictures))

    def line_color(self, line, *flags, part=15):
        """Of a line across the middle of a plate."""
        self.write("library/LDConfig.ldr", "".join(
            f"0 !COLOUR C{code} CODE {code} VALUE #{value} EDGE #0000FF\n"
            for code, value in ((0, "101010"), (4, "FF0000"), (15, "FFFFFF"))))
        controls = " 100 0 9 100 9 9" if line.startswith("5") else ""
        picture = self.draw(f"{WIDE}{line} 50 20 -1 250 20 -1{controls}\n", "-LDrawDir=library", "-Lighting=0",
                            f"-DefaultColorNumber={part}", "-EdgeThickness=5", "-cg0,0,1000", *flags)
        return bytes(picture.pixel(320, 240)[:3]).hex()

    def test_which_lines_are_drawn_and_in_what_colour(self):
        red, white, blue, black = "ff0000", "ffffff", "0000ff", "000000"
        for flags, colors in (
                ("", [red, white, white, white]),
                ("-BlackHighlights=1", [red, white, white, white]),
                ("-ShowHighlightLines=1", [red, blue, red, blue]),
                ("-ShowHighlightLines=1 -ConditionalHighlights=0", [red, blue, white, white]),
                ("-ShowHighlightLines=1 -BlackHighlights=1", [red, black, red, black])):
            drawn = [self.line_color(line, *flags.split()) for line in ("2 4", "2 24", "5 4", "5 24")]
            self.assertEqual(drawn, colors, flags)

    def test_lpub3ds_contrast_keys(self):
        self.write("off.ini", "[General]\nUseStudStyle=0\nAutomateEdgeColor=1\n")
        self.write("on.ini", "[General]\nUseStudStyle=1\nAutomateEdgeColor=1\n")
        contrast, table = ["000000", "e0e0e0"], ["0000ff", "0000ff"]
        for flags, on_white_and_black in (
                ("-AutomateEdgeColor=1", contrast), ("-StudStyle=6", contrast), ("-StudStyle=7", contrast),
                ("-StudStyle=5", table), ("-StudStyle=6 -PartEdgeColorEnabled=0", table),
                ("-StudStyle=6 -PartEdgeColor=1,2,3,255", ["010203", "010203"]),
                ("-StudStyle=6 -BlackEdgeColorEnabled=0", ["000000", "000000"]),
                ("-IniFile=on.ini", contrast), ("-IniFile=off.ini", table), ("-IniFile=off.ini -StudStyle=6", contrast),
                ("-UseStudStyle=0 -StudStyle=6", table)):
            words = ["-ShowHighlightLines=1", "-StudCylinderColorEnabled=0", *flags.split()]
            drawn = [self.line_color("2 24", *words, part=part) for part in (15, 0)]
            self.assertEqual(drawn, on_white_and_black, flags)

    def test_which_keys_put_a_logo_on_studs(self):
        def drawn(flags):
            self.draw(placed("3001.dat"), *flags.split(), "-cg60,45,200", "-StudCylinderColorEnabled=0")
            return self.read("out.png")
        plain, logo = drawn(""), drawn("-StudStyle=1")
        self.assertEqual(len({plain, logo, drawn("-TextureStuds=1")}), 3)
        self.assertEqual(drawn("-StudStyle=0 -TextureStuds=1"), drawn("-TextureStuds=1"))
        for flags in ("-StudStyle=5", "-StudStyle=7", "-StudStyle=5 -TextureStuds=1"):
            self.assertEqual(drawn(flags), logo, flags)
        for flags in ("-StudStyle=6 -TextureStuds=1", "-TextureStuds=1 -AllowPrimitiveSubstitution=0"):
            self.assertEqual(drawn(flags), plain, flags)
        far = "-cg60,45,500"
        self.assertEqual(drawn(f"{far} -TextureStuds=1"), drawn(far))
        self.assertNotEqual(drawn(f"{far} -StudStyle=4"), drawn(far))

    def test_lpub3ds_highlight_keeps_its_colour(self):
        model = ("0 FILE step\n0 !COLOUR LPub3D_Highlight_Blue CODE 1101 VALUE #1E5AA8 EDGE #FFFF00 ALPHA 255\n"
                 f"{placed('new', 1101)}0 FILE new\n{WIDE}2 24 50 20 -1 250 20 -1\n")
        for flag in ("-BlackHighlights=0", "-BlackHighlights=1", "-AutomateEdgeColor=1"):
            picture = self.draw(model, "-ShowHighlightLines=1", "-EdgeThickness=5", "-cg0,0,1000", flag)
            self.assertEqual(picture.pixel(320, 240), (255, 255, 0, 255), flag)

    def test_edges_only_leaves_the_faces_clear(self):
        model = WIDE + "2 24 50 -30 0 250 -30 0\n2 24 50 70 0 250 70 0\n2 24 140 20 9 160 20 9\n"
        picture = self.draw(model, "-cg0,0,1000", "-ShowHighlightLines=1", "-EdgesOnly=1", *CANVAS)
        self.assertTrue(all(picture.pixel(400, y)[3] or picture.pixel(400, y - 1)[3] for y in (264, 336)))
        self.assertEqual({picture.pixel(400, y) for y in range(270, 330)}, {(0, 0, 0, 0)})

    def test_back_faces(self):
        certified = "0 BFC CERTIFY CW\n" + WIDE
        self.assertIsNone(self.draw(certified, "-cg0,180", *CANVAS).box())
        self.assert_box(self.draw(certified, "-cg0,180", "-BFC=0", *CANVAS), (0, 100, 800, 500))


class Outputs(StandIn):
    def setUp(self):
        super().setUp()
        self.write("in/a b.c.ldr", WIDE)
        self.write("in/m.mpd", f"0 FILE m.ldr\n{STEPS}0 FILE sub.ldr\n{TALL}")

    def test_pictures_go_beside_their_models_or_into_a_folder(self):
        self.ldview("-SaveSnapShots=1", "in/a b.c.ldr", "in/m.mpd:sub.ldr")
        self.assertEqual(self.files_in("in"), ["a b.c.ldr", "a b.c.png", "m-sub.png", "m.mpd"])
        self.assertEqual(self.picture("in/m-sub.png").box(), self.draw(TALL).box())
        self.write("list", "in\\a b.c.ldr\r\n\r\n".encode("utf-16"))
        self.ldview("-SaveSnapshotsList=list", "in/m.mpd", "-SaveDir=out", "-SnapshotSuffix=.jpg")
        self.assertEqual(self.files_in("out"), ["a b.c.jpg", "m.jpg"])

    def test_types(self):
        self.write("type.ini", "[General]\nSnapshotSuffix=.png\nSaveImageType=2\n")
        png, jpeg, bmp = b"\x89P", b"\xff\xd8", b"BM"
        for flags, magic in (("x.JPG", jpeg), ("x.bmp", bmp), ("x.tmp", png), ("x.tmp -SaveImageType=2", bmp),
                             ("x.png -SaveImageType=3", jpeg), ("x.png -SaveImageType=2 -SnapshotSuffix=.jpg", jpeg),
                             ("x.jpg -IniFile=type.ini", jpeg), ("x.tmp -IniFile=type.ini", png)):
            self.ldview("in/m.mpd", *f"-SaveSnapshot={flags}".split())
            self.assertEqual(self.read(flags.split()[0])[:2], magic, flags)

    def test_a_model_may_be_named_by_a_uri(self):
        self.write("in/größe 100%.ldr", WIDE)
        uri = (self.folder / "in/größe 100%.ldr").as_uri()
        for name in (uri, uri.replace("file://", "FILE://localhost"), uri.replace("%25", "%")):
            self.assertEqual(self.ldview(name, "-SaveSnapshot=x.png", *CANVAS), "")
            self.assert_box(self.picture("x.png"), (65, 0, 658, 600))
        self.ldview(uri, "-SaveSnapshots=1")
        self.assertIn("größe 100%.png", self.files_in("in"))
        self.assertIn("overwrite", self.ldview(uri, "-SaveSnapshot=in/größe 100%.ldr", status=2))
        for name in (uri + "%00.png", uri + "%", uri + "%4", uri.replace("file://", "file://elsewhere")):
            self.ldview(name, "-SaveSnapshot=x.png", status=1)

    def test_a_bmp_holds_the_same_pixels(self):
        flags = ("-SaveWidth=13", "-SaveHeight=9", "-BackgroundColor3=0x102030")
        picture = self.draw(WIDE, *flags)
        self.ldview("model.ldr", "-SaveSnapshot=out.bmp", "-SaveAlpha=1", *flags)
        bmp = self.read("out.bmp")
        self.assertEqual(struct.unpack_from("<I4xI4xiiHH", bmp, 2), (len(bmp), 54, 13, 9, 1, 24))
        rows = [b"".join(bytes(picture.pixel(x, y)[2::-1]) for x in range(13)) + b"\0" for y in range(9)]
        self.assertEqual(bmp[54:], b"".join(reversed(rows)))

    def test_steps(self):
        self.ldview("in/m.mpd", "-SaveSnapshot=out/x.png", "-SaveSteps=1", "-cg0,0", *CANVAS)
        self.assertEqual(self.files_in("out"), ["x-Step1.png", "x-Step2.png"])
        self.assert_box(self.picture("out/x-Step1.png"), (100, 225, 250, 375))
        self.assert_box(self.picture("out/x-Step2.png"), (100, 225, 700, 375))
        self.assert_box(self.draw(STEPS, "-Step=1", "-SaveStepsSameScale=0", "-cg0,0", *CANVAS), (100, 0, 700, 600))

    def test_a_list_of_command_lines(self):
        self.write("lines", '; a remark\r\nCommon: -SaveWidth=50 -SaveHeight=51\r\n'
                            '"in/a b.c.ldr" -SaveSnapshot="out/1 x.png" -SaveHeight=9 -SaveScaleFactor=2\r\n'
                            'in/m.mpd -FOV=wide -SaveSnapshot=out/2.png\r\nin/m.mpd "-SaveSnapshot=out/3.png"\r\n')
        self.assertIn("FOV", self.ldview("-CommandLinesList=lines", "-SaveWidth=40", status=2))
        self.assertEqual({name: self.picture(f"out/{name}").size for name in self.files_in("out")},
                         {"1 x.png": (80, 102), "3.png": (40, 51)})

    def test_the_last_of_two_models_with_one_output_is_kept(self):
        self.write("other/m.ldr", TALL)
        self.assertIn("several models", self.ldview("-SaveSnapshots=1", "-SaveDir=out", "in/m.mpd", "other/m.ldr"))
        self.assertEqual(self.picture("out/m.png").box(), self.draw(TALL).box())

    def test_failures_name_their_cause_and_stop_no_other_picture(self):
        self.write("lacking.ldr", WIDE + placed("lost.dat"))
        snapshot = "in/m.mpd -SaveSnapshot=out/x.png"
        for flags, status, words in (
                ("none.ldr -SaveSnapshot=out/x.png", 1, "none.ldr"), (f"{snapshot} -IniFile=none.ini", 1, "none.ini"),
                (f"{snapshot} -LDrawDir=nowhere", 1, "nowhere"), ("-SaveSnapshotsList=none", 1, "none"),
                ("in/m.mpd -SaveSnapshot=in/m.mpd/x.png", 1, "x.png"), ("in/m.mpd", 2, "SaveSnapshot"),
                ("-SaveSnapshot=out/x.png", 2, "no model"), ("in/m.mpd -ExportFile=x.pov", 2, "export"),
                (f"{snapshot} -SaveWidth=0", 2, "SaveWidth"), (f"{snapshot} -cg1", 2, "CameraGlobe"),
                (f"{snapshot} -DefaultMatrix=0,0,0,0,0,0,0,0,0", 2, "rotation")):
            self.assertIn(words, self.ldview(*flags.split(), status=status))
        self.assertEqual(self.files_in("out"), [])
        self.assertIn("lost.dat", self.ldview("lacking.ldr", "-SaveSnapshot=out/lacking.png", status=3))
        self.ldview("-SaveSnapshots=1", "-SaveDir=out", "none.ldr", "in/m.mpd", status=1)
        self.assertEqual(self.files_in("out"), ["lacking.png", "m.png"])
