import json
import os
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from drawing import Drawing, placed  # noqa: E402
from workspace import PROGRAM, square_png  # noqa: E402


class SmallBatch(Drawing):
    def batch(self, *arguments, status=0, stdin=b""):
        return self.draw("batch", "--size", "8", "--out", "out", *arguments, status=status, stdin=stdin)

    def planned(self, *arguments, stdin=b""):
        return [line.removeprefix("out/") for line in self.batch(*arguments, "--dry-run", stdin=stdin)[0].splitlines()]


class Resuming(SmallBatch):
    def setUp(self):
        super().setUp()
        self.write("gap.ldr", placed("3001.dat") + placed("absent.dat"))
        self.write("odd.ldr", placed("3001.dat", 98765))

    def test_strict_fails_a_skipped_job_that_warned(self):
        self.batch("odd.ldr")
        self.batch("odd.ldr", "--skip-existing", "--strict", status=1)

    def test_the_report_is_found_however_the_folder_is_spelt(self):
        self.batch("gap.ldr", "--report", "r.jsonl", status=3)
        self.write("absent.dat", placed("3003.dat"))
        self.batch("gap.ldr", "--report", "r.jsonl", "--skip-existing", "--out", str(self.folder / "out"), status=3)

    def test_a_texture_is_not_taken_for_a_finished_picture(self):
        self.write("out/a.ldr", placed("3001.dat"))
        self.write("out/z.ldr", "0 !TEXMAP NEXT PLANAR 0 0 0 9 0 0 0 9 0 a.png\n3 4 0 0 0 9 0 0 0 9 0\n")
        self.write("out/a.png", square_png())
        self.assertIn("input", self.batch("out", "--skip-existing", status=1)[1])
        self.assertEqual(self.read("out/a.png"), square_png())

    def test_the_report_keeps_what_was_wrong_even_once_the_model_is_mended(self):
        arguments = ("3001", "gap.ldr", "odd.ldr", "--report", "r.jsonl", "--skip-existing")
        self.batch(*arguments, status=3)
        messages = [line["diagnostics"] for line in self.json_lines("r.jsonl")]
        self.assertEqual([len(some) for some in messages], [0, 1, 1])
        self.write("absent.dat", placed("3003.dat"))
        for _ in range(2):
            self.assertIn("gap.ldr:2: ", self.batch(*arguments, status=3)[1])
            report = self.json_lines("r.jsonl")
            self.assertEqual([line["status"] for line in report], ["skipped", "incomplete", "skipped"])
            self.assertEqual([line["diagnostics"] for line in report], messages)
        self.batch(*arguments, "--allow-missing")
        self.batch("gap.ldr")
        os.utime(self.folder / "r.jsonl", (0, 0))
        self.batch(*arguments)

    def test_without_a_report_the_model_tells(self):
        self.batch("gap.ldr", status=3)
        drawn = os.stat(self.folder / "out/gap.png").st_ino
        self.assertIn("absent.dat", self.batch("gap.ldr", "--skip-existing", status=3)[1])
        self.assertEqual(os.stat(self.folder / "out/gap.png").st_ino, drawn)

    def test_a_report_of_version_1_is_read(self):
        self.write("out/gap-step001-4-000.png", square_png())
        sample = (Path(__file__).parent / "samples" / "report-1.jsonl").read_bytes()
        self.write("r.jsonl", sample + b'{"version": 1, "j')
        self.write("gap.ldr", placed("3001.dat"))
        _, err = self.batch("gap.ldr", "--colors=4", "--turntable=1", "--steps", "--skip-existing", "--report=r.jsonl",
                            status=3)
        self.assertIn("cannot find absent.dat", err)

    def test_a_job_that_failed_is_tried_again_though_an_older_picture_is_there(self):
        self.batch("gap.ldr", status=3)
        self.write("gap.ldr", "")
        self.batch("gap.ldr", "--report", "r.jsonl", status=1)
        self.batch("gap.ldr", "--report", "r.jsonl", "--skip-existing", status=1)

    def test_only_whole_files_are_trusted(self):
        for flags in (["--buffers", "depth"], ["--format", "jpeg"]):
            self.batch("3001", *flags)
            whole = self.contents_of("out")
            self.assertIn("1 skipped", self.batch("3001", *flags, "--skip-existing")[1])
            for name, data in whole.items():
                damaged = [data[:-5]] + ([data[:45] + bytes(20) + data[65:]] if name.endswith(".png") else [])
                for content in damaged if name.endswith(".jpg") == ("jpeg" in flags) else []:
                    self.write(f"out/{name}", content)
                    self.assertIn("1 ok", self.batch("3001", *flags, "--skip-existing")[1])
                    self.assertEqual(self.contents_of("out"), whole)

    def test_a_full_disk_stops_the_run_with_one_message(self):
        (self.folder / "out").mkdir()
        for frame in range(200):
            (self.folder / f"out/3024-{frame:03}.png").symlink_to("/dev/full")
        _, err = self.batch("3024", "--turntable", "200", "--report", "/dev/full", status=1)
        self.assertRegex(err, r"\A.*No space left.*stops here\n200 pictures: 0 ok, 200 left for --skip-existing.*\n\Z")

    def test_an_empty_placeholder_is_no_failure_but_an_empty_file_is(self):
        self.write("lib/p/empty.dat", "0 Empty\n")
        self.write("lib/parts/1.dat", "0 ~Obsolete file\n" + placed("empty.dat"))
        self.write("lib/parts/2.dat", "0 Sheet\n3 16 0 0 0 1 0 0 0 1 0\n")
        arguments = ("batch", "--all-parts", "--library", "lib", "--size", "8", "--report", "r.jsonl")
        self.assertIn("1 ok, 1 empty", self.brickshot(*arguments, status=0)[1])
        self.assertEqual([line["status"] for line in self.json_lines("r.jsonl")], ["empty", "ok"])
        for content in ("", "0 Broken\n" + placed("absent.dat"), "0 Broken\n3 16 0 0\n"):
            self.write("lib/parts/3.dat", content)
            self.assertIn("1 failed", self.brickshot(*arguments, status=1)[1])


class Planning(SmallBatch):
    def test_identical_jobs_merge(self):
        self.write("sets/a.ldr", placed("3001.dat"))
        jobs = b'{"input": "3001"}\n{"input": "3003", "fov": 9, "ao": true}\n{"ao": true, "input": "3003", "fov": 9}'
        self.assertEqual(self.planned("3001", "3001.dat", "sets", "./sets/a.ldr", "--manifest", "-", stdin=jobs),
                         ["3001.png", "a.png", "3003.png"])
        self.assertEqual(len(self.planned("3001", "3001", "--colors", "4,1,4", "--views", "all,top", "--steps")), 12)
        self.assertEqual(len(self.planned("3001", "3001", "--name", "{index}")), 2)
        self.assertIn("same file", self.batch("3003", "--manifest", "-", stdin=jobs, status=2)[1])

    def test_numbered_names_sort_in_order(self):
        self.write("long.ldr", (placed("3024.dat") + "0 STEP\n") * 1000)
        for arguments, first in ((["long.ldr", "--steps"], "long-step0001.png"),
                                 (["3024", "--turntable", "1001"], "3024-0000.png"),
                                 (["3024", "--turntable", "1000"], "3024-000.png")):
            names = self.planned(*arguments)
            self.assertEqual((names[0], names), (first, sorted(names)))

    def test_the_steps_that_show_anything(self):
        brick, step = placed("3001.dat"), "0 STEP\n"
        self.write("s.ldr", "0 BUFEXCHG A STORE\n" + brick + "0 BUFEXCHG B STORE\n" + step + "0 CLEAR\n" + step
                   + "0 BUFEXCHG B RETRIEVE\n" + step + "0 BUFEXCHG A RETRIEVE\n" + step + "0 MLCAD BTG g\n" + brick
                   + step + '0 !LPUB REMOVE GROUP "g"\n' + step + brick)
        self.assertEqual(self.planned("s.ldr", "--steps", "--name", "{step}"), [f"00{n}.png" for n in (1, 3, 5, 7)])

    def test_a_list_may_have_trailing_comments(self):
        self.write("Set #2.ldr", placed("3001.dat"))
        text = b'3001 # Brick # 2 x 4\n3003\t#small\nSet #2.ldr # mine\n"a #1.ldr" # "absent"\nb#1.ldr\n'
        self.assertEqual(self.planned("--list", "-", stdin=text),
                         ["3001.png", "3003.png", "Set #2.png", "a #1.png", "b#1.png"])

    def test_a_manifest_may_have_comments_or_be_one_array(self):
        jobs = [{"version": 1}, {"input": "3001", "color": "#FF0000", "size": [8, 9], "output": 'a"],//b\\'},
                {"input": "3003"}]
        lines = "".join(f"// Job\n# it's \"next\n{json.dumps(job)} # end\n" for job in jobs)
        for text in (lines, json.dumps(jobs), "// All\n" + json.dumps(jobs, indent=2).replace("},", "}, // Next")):
            for encoding in ("utf-8", "utf-16"):
                self.assertEqual(self.planned("--manifest", "-", stdin=text.encode(encoding)),
                                 ['a"],/b\\.png', "3003.png"])
        one_long_line = json.dumps([{"input": "3001", "output": f"{n:0200}"} for n in range(6000)])
        self.assertEqual(len(self.planned("--manifest", "-", stdin=one_long_line.encode())), 6000)
        for text, cause in (('[\n{"input": "a"},\n{"input": "b", "sise": 1}]', "input:3: "), ('["a"]', "JSON object"),
                            ('[{"input": "a"}', "closing bracket"), ('[{"input": "a"}]\n[]', "input:2: there is more"),
                            ('[{"input": "a"} {"input": "b"}]', "not valid JSON")):
            self.assertIn(cause, self.batch("--manifest", "-", stdin=text.encode(), status=2)[1])

    def test_an_endless_list_is_refused(self):
        for flag in ("--list", "--manifest"):
            self.assertIn("/dev/zero:1: not a line of text", self.batch(flag, "/dev/zero", status=2)[1])
        with subprocess.Popen(["yes", "3001"], stdout=subprocess.PIPE) as endless:
            result = subprocess.run([PROGRAM, "batch", "--list", "-"], stdin=endless.stdout, capture_output=True,
                                    cwd=self.folder)
        self.assertEqual((result.returncode, b"256 MiB" in result.stderr), (1, True))
