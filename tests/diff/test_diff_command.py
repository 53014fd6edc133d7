import json
import os
import sys
from pathlib import Path
from xml.etree import ElementTree

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from workspace import Workspace, square_png  # noqa: E402

SAMPLES = Path(__file__).parent / "samples"


class TwoFiles(Workspace):
    def setUp(self):
        super().setUp()
        self.write("old.png", square_png())
        self.write("new.png", square_png(12))

    def test_equal_pixels_pass_whatever_the_bytes(self):
        self.write("stored.png", square_png(level=0))
        out, _ = self.brickshot("diff", "old.png", "stored.png", status=0)
        self.assertEqual(out, "stored.png: passed: no pixel differs\n")

    def test_a_change_is_measured_and_drawn(self):
        out, _ = self.brickshot("diff", "old.png", "new.png", "-o", "made/difference.png", status=1)
        self.assertEqual(
            out, "new.png: changed: 12 pixels differ (12% of the object), by up to 110, within 10x2 at 5,5\n")
        self.assertTrue(self.read("made/difference.png").startswith(b"\x89PNG"))

    def test_each_criterion_has_its_boundary(self):
        for flag, passing, failing in (("--tolerance", "110", "109"), ("--threshold", "0.5", "0.1"),
                                       ("--max-count", "12", "11"), ("--max-share", "12%", "11.9%"),
                                       ("--max-share", "0.12", "0.119")):
            with self.subTest(flag):
                self.brickshot("diff", "old.png", "new.png", flag, passing, status=0)
                self.brickshot("diff", "old.png", "new.png", flag, failing, status=1)
        self.brickshot("diff", "old.png", "new.png", "--mask", "old.png", status=0)
        self.brickshot("diff", "old.png", "new.png", "--ignore-aa", status=1)

    def test_standard_streams(self):
        out, err = self.brickshot("diff", "old.png", "-", "--json", "-", "--html", "page.html", status=1,
                                  stdin=square_png(3))
        self.assertEqual(json.loads(out)["results"][0]["count"], 3)
        self.assertIn("3 pixels differ", err)
        self.assertEqual(self.read("page.html").count(b"<img"), 3)

    def test_a_folder_stands_for_its_file_of_that_name(self):
        self.write("golden/new.png", square_png(12))
        self.brickshot("diff", "golden", "new.png", status=0)
        self.brickshot("diff", "new.png", "golden", status=0)

    def test_bad_use_is_named_and_loses_nothing(self):
        self.write("cut.png", square_png()[:60])
        self.write("notes.txt", "keep me")
        for arguments, cause in ((["old.png", "absent.png"], "absent.png: cannot read"),
                                 (["old.png", "cut.png", "--update"], "cut.png: damaged PNG"),
                                 (["notes.txt", "new.png", "--update"], "notes.txt: not a PNG"),
                                 (["old.png", "new.png", "--max-pixels", "399"], "raise it with --max-pixels"),
                                 (["old.png", "new.png", "--tolerance", "256"], "--tolerance: expected"),
                                 (["old.png", "new.png", "--max-share", "5"], "such as 0.5%"),
                                 (["old.png", "new.png", "--mask", "absent.png"], "absent.png: cannot read"),
                                 (["old.png", "new.png", "-o", "./old.png"], "would overwrite"),
                                 (["old.png", "new.png", "-o", "."], "would overwrite"),
                                 (["old.png", "new.png", "--json", "-", "--junit", "-"], "both name"),
                                 (["old.png", "new.png", "--prune"], "needs --update"),
                                 (["-", "-"], "only one"),
                                 (["old.png"], "ACTUAL is required")):
            with self.subTest(arguments):
                out, err = self.brickshot("diff", *arguments, status=2)
                self.assertEqual(out, "")
                self.assertIn(cause, err)
        self.assertEqual(self.read("old.png"), square_png())
        self.assertEqual(self.read("notes.txt"), b"keep me")

    def test_update_makes_or_mends_the_expected_file(self):
        self.write("cut.png", square_png()[:60])
        for name in ("cut.png", "first/time.png"):
            self.brickshot("diff", name, "new.png", "--update", status=0)
            self.assertEqual(self.read(name), square_png(12))


class TwoFolders(Workspace):
    def setUp(self):
        super().setUp()
        for name in ("same.png", "little.png", "deep/much.PNG", "wider.png", "gone.png"):
            self.write(f"old/{name}", square_png())
        self.write("new/same.png", square_png(level=0))
        self.write("new/little.png", square_png(1))
        self.write("new/deep/much.PNG", square_png(30))
        self.write("new/wider.png", square_png(size=(24, 20)))
        self.write("new/extra.png", square_png())
        self.write("new/notes.txt", "not a picture")
        self.write("new/._same.png", "metadata from macOS")

    def statuses(self, *arguments, status):
        out, _ = self.brickshot("diff", "old", "new", "--json", "-", *arguments, status=status)
        return {result["name"]: result["status"] for result in json.loads(out)["results"]}

    def test_the_text_is_worst_first(self):
        out, _ = self.brickshot("diff", "old", "new", status=1)
        self.assertEqual([line.split(": ")[0] for line in out.splitlines()],
                         ["gone.png", "wider.png", "deep/much.PNG", "little.png", "extra.png", "6 images"])
        self.assertTrue(out.endswith("6 images: 1 missing, 1 resized, 2 changed, 1 added, 1 passed\n"))
        self.assertEqual(self.brickshot("diff", "old", "new", "--threads", "1", status=1)[0], out)
        self.assertEqual(self.brickshot("diff", "old", "new", "--quiet", status=1), ("", ""))

    def test_the_reports_keep_the_form_of_version_1(self):
        self.brickshot("diff", "old", "new", "--json", "r.json", "--junit", "r.xml", "-o", "changes", status=1)
        self.assertEqual(json.loads(self.read("r.json")), json.loads((SAMPLES / "report-1.json").read_text()))
        self.assertEqual(ElementTree.canonicalize(self.read("r.xml").decode()),
                         ElementTree.canonicalize((SAMPLES / "report-1.xml").read_text()))
        self.assertEqual(self.files_in("changes"), ["deep/much.PNG", "little.png", "wider.png"])

    def test_file_names_stay_text(self):
        name = "<b a=\"1\">&amp;']]>\\é\t\n.png"
        self.write(f"new/{name}", square_png())
        self.write(os.fsdecode(b"new/caf\xe9\x1b.png"), square_png())
        out, _ = self.brickshot("diff", "old", "new", "--json", "r.json", "--junit", "r.xml", status=1)
        in_json = {result["name"] for result in json.loads(self.read("r.json").decode())["results"]}
        in_xml = {case.get("name") for case in ElementTree.fromstring(self.read("r.xml")).iter("testcase")}
        self.assertLessEqual({name, "caf\ufffd\x1b.png"}, in_json)
        self.assertLessEqual({name, "caf\ufffd\ufffd.png"}, in_xml)
        self.assertNotIn("\x1b", out)

    def test_an_unreadable_image_does_not_stop_the_rest(self):
        self.write("new/same.png", "text")
        os.mkfifo(self.folder / "new/pipe.png")
        statuses = self.statuses("--junit", "r.xml", status=2)
        self.assertEqual([statuses[name] for name in ("same.png", "pipe.png", "little.png")],
                         ["unreadable", "unreadable", "changed"])
        self.assertEqual(len(ElementTree.fromstring(self.read("r.xml")).findall(".//error")), 2)

    def test_update_rewrites_only_what_failed_and_removes_only_on_request(self):
        kept = [os.stat(self.folder / "old" / name).st_ino for name in ("same.png", "little.png")]
        out, _ = self.brickshot("diff", "old", "new", "--max-count", "1", "--update", status=1)
        self.assertTrue(out.endswith("; 3 updated\n"), out)
        self.assertEqual([os.stat(self.folder / "old" / name).st_ino for name in ("same.png", "little.png")], kept)
        for name in ("deep/much.PNG", "wider.png", "extra.png"):
            self.assertEqual(self.read(f"old/{name}"), self.read(f"new/{name}"))
        self.assertIn("gone.png", self.files_in("old"))
        self.brickshot("diff", "old", "new", "--update", "--prune", status=0)
        self.assertEqual(set(self.statuses(status=0).values()), {"passed"})

    def test_a_folder_of_masks_applies_by_name(self):
        self.write("masks/little.png", square_png())
        statuses = self.statuses("--mask", "masks", status=1)
        self.assertEqual([statuses["little.png"], statuses["deep/much.PNG"]], ["passed", "changed"])

    def test_own_output_and_link_cycles_are_not_listed(self):
        (self.folder / "new/deep/up").symlink_to("..")
        first = self.statuses("-o", "new/changes", status=1)
        self.assertEqual(len(first), 6)
        self.assertEqual(self.statuses("-o", "new/changes", status=1), first)

    def test_nothing_to_compare_is_an_error(self):
        (self.folder / "empty").mkdir()
        for arguments, cause in ((["empty", "empty"], "no PNG"), (["old", "typo"], "typo: there is no such"),
                                 (["typo", "new"], "typo: cannot list"), (["old", "new", "-o", "old/"], "overwrite")):
            with self.subTest(arguments):
                self.assertIn(cause, self.brickshot("diff", *arguments, status=2)[1])
        self.brickshot("diff", "fresh", "new", "--update", status=0)
        self.assertEqual(len(self.files_in("fresh")), 5)

    def test_the_page_keeps_to_its_size_and_shows_what_an_update_replaced(self):
        self.brickshot("diff", "old", "new", "--html", "small.html", "--html-size", "2K", status=1)
        self.brickshot("diff", "old", "new", "--html", "before.html", status=1)
        self.brickshot("diff", "old", "new", "--html", "during.html", "--update", status=1)
        self.assertEqual(self.read("before.html"), self.read("during.html"))
        self.assertEqual(self.read("before.html").count(b"<img"), 11)
        self.assertEqual(self.read("small.html").count(b"<img"), 4)
        self.assertIn(b"remaining 3 are left out", self.read("small.html"))
