"""INI files, and the calls that come with them. The expected values are those of LDView 4.7's own pictures."""

from stand_in import CANVAS, STEPS, WIDE, StandIn, placed


class Settings(StandIn):
    INI = ("; Größe\n[General]\nsavewidth = dword:00000064\nSaveHeight=70\nSaveHeight=0x3C\nDefaultLatLong=\"0,0\"\n"
           "LDConfig=\nSaveAlpha=true\n\n[Other]\nAutoCrop=1\nSaveScaleFactor=3\n")

    def test_ini_files_as_any_system_saves_them(self):
        windows = self.INI.replace("\n", "\r\n")
        for content in (self.INI.encode(), *(windows.encode(name) for name in ("utf-8-sig", "utf-16", "cp1252"))):
            self.write("ldview.ini", content)
            picture = self.draw(WIDE, "-IniFile=ldview.ini")
            self.assertEqual((picture.size, picture.box()), ((100, 60), (0, 5, 100, 55)))

    def test_flags_win_and_the_users_file_is_the_default(self):
        self.write("home/.ldviewrc", self.INI)
        self.write("other.ini", "[General]\nSaveWidth=30\nCameraGlobe=0,0,1000\nHFOV=20\n")
        self.assertEqual(self.draw(WIDE, "-SAVEHEIGHT=80").size, (100, 80))
        self.assertEqual(self.draw(WIDE, "-IniFile=", "other.ini").size, (30, 480))
        self.assert_box(self.draw(WIDE, "-IniFile=other.ini", "-ca45", *CANVAS), (303, 252, 497, 348))

    def test_the_parts_trackers_call(self):
        (self.folder / "empty").mkdir()
        self.write("part.mpd", "0 FILE part.dat\n" + placed("s\\face.dat", 16) + "0 FILE s\\face.dat\n" + WIDE)
        self.write("ldview.ini", "[General]\nLDrawDir=empty\nSaveWidth=300\nSaveHeight=300\nSaveSnapshot=part.png\n"
                                 "SaveAlpha=1\nFOV=0.1\nAutoCrop=1\nShowHighlightLines=1\n")
        self.assertEqual(self.ldview("part.mpd", "-IniFile=ldview.ini"), "")
        picture = self.picture("part.png")
        self.assertAlmostEqual(picture.size[0], 268, delta=2)
        self.assertAlmostEqual(picture.size[1], 298, delta=2)

    def test_extra_search_folders(self):
        self.write("more/own.dat", WIDE)
        self.write("ldview.ini", "[General]\n[ExtraSearchDirs]\nDir001=not-made-yet\nDir002=.\\more\n")
        self.assert_box(self.draw(placed("own.dat"), "-IniFile=ldview.ini", *CANVAS), (65, 0, 658, 600))

    def test_idle_keys_are_ignored_and_unsupported_ones_warn(self):
        self.draw(WIDE, "-vv", "-HaveStdOut=1", "-CheckPartTracker=0", "-WindowWidth=x", "-Unheard=1", "-StereoMode=0")
        flags = ("model.ldr", "-SaveSnapshot=out.png", "-StereoMode=2", "-Texmaps=0", "-LDConfig=none.ldr")
        warnings = self.ldview(*flags).splitlines()
        self.assertEqual([line.split()[2] for line in warnings], ["StereoMode=2", "Texmaps=0", "LDConfig=none.ldr"])
        self.assertEqual(self.ldview(*flags, "-q"), "")


class IniValues(StandIn):
    def draw_with(self, lines, *flags, model=WIDE):
        """The picture and the warnings."""
        self.write("model.ldr", model)
        self.write("my.ini", f"[General]\n{lines}\n")
        warnings = self.ldview("model.ldr", "-IniFile=my.ini", "-SaveSnapshot=out.png", *flags)
        return self.picture("out.png"), warnings

    def test_a_whole_number_is_what_the_value_begins_with(self):
        for value, color in (("00a9b4d8", 0), ("1234abc", 1234), ("010", 8), ("1e3", 1), ("300.7", 300),
                             ("0x102030;blue", 0x102030), ("300 ; blue", 300)):
            picture, warnings = self.draw_with(f"BackgroundColor3={value}", "-cg0,0,1000")
            self.assertEqual(picture.pixel(0, 0), (*color.to_bytes(3, "big"), 255), value)
            self.assertIn(f"BackgroundColor3={value} in my.ini is read as {color},", warnings)

    def test_values_that_mean_what_they_say_do_not_warn(self):
        for value, color in (("0X102030", 0x102030), ("+300", 300), ("-1", 0xFFFFFF), ("99999999999", 0x76E7FF)):
            picture, warnings = self.draw_with(f"BackgroundColor3={value}", "-cg0,0,1000")
            self.assertEqual((picture.pixel(0, 0), warnings), ((*color.to_bytes(3, "big"), 255), ""), value)

    def test_decimals_and_lists_end_where_they_stop_making_sense(self):
        for line, meant in (("FOV=20deg", "FOV=20"), ("FOV=20,5", "FOV=20"), ("AutoCrop=1x", "AutoCrop=1"),
                            ("CameraGlobe=0,0,1000x", "CameraGlobe=0,0,1000"),
                            ("CameraGlobe=0,0,1000,5", "CameraGlobe=0,0,1000"),
                            ("CameraGlobe=0,60x,1000", "CameraGlobe=0,60")):
            picture, warnings = self.draw_with(line)
            self.assertEqual(picture, self.draw_with(meant)[0], line)
            self.assertIn(f"{line} in my.ini is read as {meant.split('=')[1]},", warnings)

    def test_a_value_of_no_use_is_ignored_in_a_file_and_refused_as_a_flag(self):
        usual = self.draw(WIDE)
        for line in ("BackgroundColor3=#102030", "AutoCrop=on", "FOV=wide", "FOV=0", "FOV=nan", "HFOV=1e999",
                     "SaveWidth=-5", "SaveWidth=" + "9" * 30, "CameraGlobe=0 0 1000", "CameraGlobe=,", "StudStyle=8",
                     "DefaultMatrix=0,0,0,0,0,0,0,0,0"):
            picture, warnings = self.draw_with(line)
            self.assertEqual(picture, usual, line)
            self.assertIn(f"{line} in my.ini is ignored: expected", warnings)
            self.assertIn(line.split("=")[0], self.ldview("model.ldr", "-SaveSnapshot=x.png", f"-{line}", status=2))

    def test_some_keys_count_only_as_flags(self):
        usual = self.draw(STEPS)
        for line in ("SaveSteps=1", "Step=1", "SaveScaleFactor=2", "SnapshotSuffix=.jpg", "SaveSnapshotsList=none",
                     "CommandLinesList=none"):
            (self.folder / "out.png").unlink()
            self.assertEqual(self.draw_with(line, model=STEPS), (usual, ""), line)


class LPub3D(StandIn):
    """With the keys of its INI file that bear on the size of a picture, or that are oddly written."""

    def setUp(self):
        super().setUp()
        self.write("ldview.ini", "[General]\nAutoCrop=1\nBackgroundColor3=00a9b4d8\nCameraGlobe=0.0,0.0,4000000\n"
                                 "HFOV=0.009999999776\nInstallPath 4.1=\nLDrawZip=\nSaveAlpha=1\nSaveZoomToFit=0\n"
                                 "TextureStuds=1\nUseStudStyle=0\n\n[ExtraSearchDirs]\n")
        self.write("csi.ldr", WIDE)

    def call(self, flags):
        return self.ldview(*flags.split(), "-SaveWidth=1240", "-SaveHeight=1753", "-vv", "-IniFile=ldview.ini")

    def assert_size(self, name, size):
        for ours, theirs in zip(self.picture(name).size, size):
            self.assertAlmostEqual(ours, theirs, delta=2, msg=name)

    def test_the_files_globe_and_lens_win_over_other_flags_for_the_camera(self):
        for flags, size in (("-ca0.01 -cg0,60,8000000", (126, 126)), ("-FOV=0.007 -cg0,60,8000000", (126, 126)),
                            ("-ca0.01 -DefaultLatLong=23,45 -DefaultZoom=2 -SaveZoomToFit=1", (502, 250))):
            self.assertEqual(self.call(f"{flags} -SaveSnapShot=out.png csi.ldr"), "")
            self.assert_size("out.png", size)

    def test_a_flag_with_its_name_doubled_is_ignored(self):
        self.write("model.ldr", WIDE)
        warnings = self.ldview("model.ldr", "-DefaultLatLong=-DefaultLatLong=0,0", "-SaveSnapshot=out.png", *CANVAS)
        self.assertIn("is ignored", warnings)
        self.assert_box(self.picture("out.png"), (65, 0, 658, 600))

    def test_a_list_with_cameras_of_its_own(self):
        self.write("pli_SUB.ldr", WIDE)
        self.write("list", " -ca0.01 -cg0,60,8000000 -SaveSnapShots=1 csi.ldr\n"
                           "-ca0.01 -cg0,0,4000000 -SaveSnapShot=pli.png pli_SUB.ldr\n")
        self.assertEqual(self.call("-CommandLinesList=list"), "")
        self.assert_size("csi.png", (126, 126))
        self.assert_size("pli.png", (502, 250))

    def test_what_is_lacking_of_high_contrast_warns(self):
        warnings = self.call("-StudStyle=6 -DarkEdgeColor=1,2,3,255 -SaveSnapShot=out.png csi.ldr").splitlines()
        self.assertEqual([line.split()[2] for line in warnings], ["StudStyle=6", "DarkEdgeColor=1,2,3,255"])
