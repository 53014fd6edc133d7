"""Studio archives as other programs pack them and encrypt them."""

import io
import json
import os
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path
from unittest import mock

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from encrypted_zip import MODEL, encrypted  # noqa: E402
from workspace import PROGRAM, ROOT  # noqa: E402

PASSWORD = "a test's pässword"


def packed(members, method=zipfile.ZIP_DEFLATED):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", method) as writer:
        for name, data in members.items():
            writer.writestr(name, data)
    return archive.getvalue()


class StudioArchives(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_on(self, archive, *words, **environment):
        (self.folder / "m.io").write_bytes(archive)
        environment = {**os.environ, "BRICKSHOT_PASSWORD": "", "LDRAWDIR": str(ROOT / "scenes/ldraw"), **environment}
        return subprocess.run([PROGRAM, *(words or ["render", "m.io", "--size", "16"])], cwd=self.folder,
                              env=environment, capture_output=True, text=True)

    def assert_draws(self, archive, *words, **environment):
        run = self.run_on(archive, *words, **environment)
        self.assertEqual((run.returncode, run.stderr), (0, ""))

    def test_a_password_opens_an_archive(self):
        for streamed in (False, True):
            archive = encrypted(PASSWORD, streamed)
            self.assertEqual(zipfile.ZipFile(io.BytesIO(archive)).read("model.ldr", PASSWORD.encode()), MODEL)
            self.assert_draws(archive, BRICKSHOT_PASSWORD=PASSWORD)
            self.assert_draws(archive, "render", "m.io", "--password", PASSWORD, BRICKSHOT_PASSWORD="other")
        self.assert_draws(archive, "info", "m.io", "--password", PASSWORD)
        self.assertIn("give its password in BRICKSHOT_PASSWORD", self.run_on(archive).stderr)

    def test_the_ldview_stand_in_takes_the_variable(self):
        (self.folder / "m.io").write_bytes(encrypted(PASSWORD))
        for password, status in (("wrong-word", 1), (PASSWORD, 0)):
            run = subprocess.run([PROGRAM + "-ldview", "m.io", "-SaveSnapshot=m.png", "-SaveWidth=16", "-SaveHeight=16",
                                  f"-LDrawDir={ROOT / 'scenes/ldraw'}"], cwd=self.folder, capture_output=True,
                                 text=True, env={**os.environ, "BRICKSHOT_PASSWORD": password})
            self.assertEqual((run.returncode, (self.folder / "m.png").exists()), (status, status == 0))
            self.assertNotIn(password, run.stdout + run.stderr)

    def test_no_output_holds_a_password(self):
        for password, status in (("right-word", 0), ("wrong-word", 1)):
            run = self.run_on(encrypted("right-word"), "batch", "m.io", "--out", password[:5], "--report",
                              "report.jsonl", "--password", password)
            self.assertEqual(run.returncode, status)
            said = run.stdout + run.stderr + (self.folder / "report.jsonl").read_text()
            self.assertNotIn(password, said)
        self.assertIn("encrypted with another password", said)

    def test_a_misplaced_password_is_not_repeated(self):
        for words in (["--password=a-word", "render", "m.io"], ["diff", "a.png", "b.png", "--password=a-word"],
                      ["diff", "a.png", "--password", "a-word"]):
            run = self.run_on(b"", *words)
            self.assertEqual(run.returncode, 2)
            self.assertIn("--password", run.stderr)
            self.assertNotIn("a-word", run.stderr)

    def test_zip64(self):
        with mock.patch.object(zipfile, "ZIP64_LIMIT", 0):
            archive = packed({".info": b"{}", "model.ldr": MODEL})
        self.assertIn(b"PK\6\6", archive)
        self.assert_draws(archive)

    def test_names_in_cp437_and_in_utf8_without_its_flag(self):
        model = "1 4 0 0 0 1 0 0 0 1 0 0 0 1 TÜR.dat\n".encode()
        for name in ("tür".encode("cp437"), "tür".encode()):
            stand_in = "#" * len(name)
            archive = packed({"model.ldr": model, f"CustomParts/{stand_in}.dat": MODEL}, zipfile.ZIP_STORED)
            self.assert_draws(archive.replace(stand_in.encode(), name))

    def test_an_unknown_method_is_named(self):
        self.assertIn("bzip2 (method 12)", self.run_on(packed({"model.ldr": MODEL}, zipfile.ZIP_BZIP2)).stderr)

    def test_a_library_has_no_parts_that_macos_added(self):
        members = {"__MACOSX/parts/._a.dat": b"\0\5\26\7", "x/ldraw/parts/._a.dat": b"\0\5\26\7",
                   "x/ldraw/parts/A.DAT": MODEL}
        (self.folder / "library.zip").write_bytes(b"a program that unpacks it" + packed(members))
        zipfile.ZipFile(self.folder / "library.zip").extractall(self.folder)
        for index, library in enumerate(("library.zip", "x/ldraw")):
            run = self.run_on(b"", "batch", "--all-parts", "--library", library, "--size", "16", "--out", str(index))
            self.assertEqual(run.returncode, 0, run.stderr)
            self.assertEqual([path.name for path in (self.folder / str(index)).iterdir()], ["a.png"])

    def test_the_survey_tallies_a_folder(self):
        (self.folder / "good.io").write_bytes(packed({"model.ldr": MODEL}))
        (self.folder / "locked.io").write_bytes(encrypted(PASSWORD))
        run = subprocess.run([sys.executable, ROOT / "tools/survey", self.folder, "--out", self.folder / "out",
                              "--program", PROGRAM, "--size", "16"], capture_output=True, text=True, check=True)
        self.assertRegex(run.stdout, r"(?s)1 +\.io +exit 0: complete\n.*1 +\.io +exit 1.* 1 .*is encrypted")
        lines = (self.folder / "out/survey.jsonl").read_text().splitlines()
        self.assertEqual([json.loads(line)["status"] for line in lines], [0, 1])
