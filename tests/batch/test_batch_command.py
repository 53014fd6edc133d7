import contextlib
import json
import os
import pty
import resource
import signal
import subprocess
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from browser import Browser, is_installed  # noqa: E402
from drawing import LIBRARY, Drawing, placed, png_size, read_png, shape_of  # noqa: E402
from workspace import PROGRAM, ROOT, square_png  # noqa: E402

SAMPLES = Path(__file__).parent / "samples"
SMALL = ("--size", "32")
TOWER = ("0 Tower\n" + placed("3001.dat", 4) + "0 ROTSTEP 10 120 0 ABS\n" + placed("3003.dat", 1, y=-24)
         + "0 STEP\n" + placed("3005.dat", 14, y=-148))


class Batch(Drawing):
    def batch(self, *arguments, status=0, stdin=b""):
        return self.draw("batch", *SMALL, "--out", "out", *arguments, status=status, stdin=stdin)

    def planned(self, *arguments, stdin=b""):
        out, _ = self.batch(*arguments, "--dry-run", stdin=stdin)
        self.assertFalse((self.folder / "out").exists())
        return [line.removeprefix("out/") for line in out.splitlines()]

    def assert_as_render(self, name, *arguments):
        self.assertEqual(self.read(f"out/{name}"), self.rendered(*SMALL, *arguments), name)


class Inputs(Batch):
    def test_files_folders_parts_and_lists(self):
        for name in ("[a,b]", "sets/b.mpd", "sets/town/a.LDR", "sets/.hidden/c.ldr", "sets/notes.txt", "lists/d.ldr"):
            self.write(name, TOWER)
        self.write("lists/mine.txt", '\ufeff# Favourites\r\n3003\r\n\r\n"d.ldr"\r\n'.encode("utf-16-le"))
        arguments = ("[a,b]", "sets", "3001", "--list", "lists/mine.txt", "--list", "-")
        names = ["[a,b].png", "b.png", "town/a.png", "3001.png", "3003.png", "d.png", "3004.png"]
        self.assertEqual(self.planned(*arguments, stdin=b"3004.dat"), names)
        out, err = self.batch(*arguments, stdin=b"3004.dat")
        self.assertEqual((out, self.files_in("out")), ("", sorted(names)))
        self.assertRegex(err, r"\A7 pictures: 7 ok, in [\d.]+ s\n\Z")
        self.assert_as_render("town/a.png", "sets/town/a.LDR")

    def test_all_parts_come_from_the_library_on_any_thread_count(self):
        self.write("3001.dat", placed("3005.dat"))
        self.batch("--all-parts", "--threads", "5")
        self.assertEqual(self.files_in("out"), sorted(f"{part.stem}.png" for part in Path(LIBRARY).glob("parts/*.dat")))
        self.assert_as_render("3001.png", f"{LIBRARY}/parts/3001.dat")
        self.draw("batch", *SMALL, "--all-parts", "--threads", "1", "--cache-size", "0", "--out", "alone")
        self.assertEqual(self.contents_of("alone"), self.contents_of("out"))

    def test_a_manifest_sets_options_over_the_flags(self):
        samples = ROOT / "tests" / "options" / "samples"
        self.batch("--manifest", str(samples / "manifest-1.jsonl"), "--color", "blue", "--ao")
        self.assertEqual(self.files_in("out"), ["close.jpg", "red/brick.png", "wall.png"])
        self.assert_as_render("red/brick.png", "3001", "--ao", "--color", "red", "--size", "256x128", "--ortho")
        self.assert_as_render("close.jpg", str(samples / "wall.ldr"), "--ao", "--camera", "0,-40,-90,0,0,0",
                              "--format", "jpeg", "--quality", "75")

    def test_neighbours_share_a_model_only_if_they_load_it_alike(self):
        self.write("two.mpd", "0 FILE a.ldr\n" + placed("3001.dat") + "0 FILE b.ldr\n" + placed("3005.dat"))
        jobs = b'{"input": "two.mpd"}\n{"input": "two.mpd", "submodel": "b.ldr"}'
        self.batch("--manifest", "-", "--name", "{submodel}", stdin=jobs)
        self.assert_as_render("main.png", "two.mpd")
        self.assert_as_render("b.png", "two.mpd", "--submodel", "b.ldr")

    def test_a_large_picture_among_small_ones(self):
        self.batch("3001", "3003", "--sizes", "16,5000x1000", "--threads", "8", "--aa", "1", "--scale", "1")
        self.assert_as_render("3003-5000x1000.png", "3003", "--size", "5000x1000", "--aa", "1", "--scale", "1")


class Sweeps(Batch):
    def test_every_combination_has_the_bytes_of_render(self):
        self.batch("3001", "--colors", "red,#00ff00", "--views", "top,-30,45", "--sizes", "16,24x20")
        self.assertEqual(len(self.files_in("out")), 8)
        for color in ("red", "#00ff00"):
            for view in ("top", "-30,45"):
                for size in ("16", "24x20"):
                    name = f"3001-{color.lstrip('#')}-{view.replace(',', '_')}-{size}.png"
                    self.assert_as_render(name, "3001", "--color", color, "--view", view, "--size", size)

    def test_all_stands_for_the_named_views_and_the_colour_table(self):
        self.assertEqual(self.planned("3001", "--views", "all", "--name", "{view}.jpg"),
                         [f"{view}.jpg" for view in ("front", "back", "left", "right", "top", "bottom")])
        colors = self.planned("3001", "--colors", "all", "--name", "{color}")
        self.assertEqual({"0.png", "4.png", "16.png", "24.png"}.intersection(colors), {"0.png", "4.png"})

    def scales_and_eyes(self):
        cameras = [self.json_lines(f"out/{name}")[0]["camera"] for name in self.files_in("out") if "legend" in name]
        return len({round(camera["scale"], 9) for camera in cameras}), len({str(camera["eye"]) for camera in cameras})

    def test_a_turntable_keeps_one_scale(self):
        self.batch("3010", "--turntable", "8", "--view", "20,0", "--buffers", "ids")
        self.assertEqual(self.scales_and_eyes(), (1, 8))
        self.assert_as_render("3010-002.png", "3010", "--view", "20,90", "--fit", "sphere")

    def test_steps_keep_one_camera(self):
        self.write("tower.ldr", TOWER)
        self.batch("tower.ldr", "--steps", "--fade", "--buffers", "depth")
        self.assertEqual(self.scales_and_eyes(), (1, 1))
        self.assertEqual(len(self.files_in("out")), 9)
        for step in "123":
            self.assert_as_render(f"tower-step00{step}.png", "tower.ldr", "--step", step, "--fade", "--fit", "model",
                                  "--view", "30,45")

    def test_steps_that_show_nothing_are_left_out(self):
        self.write("late.ldr", "0 STEP\n" + placed("3001.dat") + "0 STEP\n" + placed("3003.dat", y=-24))
        self.batch("late.ldr", "--steps")
        self.assertEqual(self.files_in("out"), ["late-step002.png", "late-step003.png"])

    def test_buffers_are_those_of_render(self):
        self.batch("3001", "--buffers", "depth,normals,ids", "--buffer-format", "png")
        self.draw("render", "3001", *SMALL, "-o", "one/",
                  *(f"--{name}=one/3001.{name}.png" for name in ("depth", "normals", "ids")))
        self.assertEqual(self.contents_of("out"), self.contents_of("one"))


class Names(Batch):
    def test_fields(self):
        self.write("sets/old/a.ldr", TOWER)
        self.assertEqual(self.planned("sets", "--name", "{index}/{file}-{width}-{height}-{step}-{view}-{color}"),
                         ["000001/old/a.ldr-32-32-last-auto-default.png"])
        jobs = b'{"input": "3001", "color": ".."}\n{"input": "3001", "color": "a/../b"}'
        self.assertEqual(self.planned("--manifest", "-", "--name", "{color}/", "--format", "jpeg", stdin=jobs),
                         ["_../3001.jpg", "a_.._b/3001.jpg"])
        job = b'{"input": "3001", "output": "a/{x}.jpg"}'
        self.assertEqual(self.planned("--manifest", "-", "--sizes", "8,9", stdin=job), ["a/{x}-8.jpg", "a/{x}-9.jpg"])

    def test_two_jobs_with_one_file_stop_the_batch_before_any_work(self):
        self.write("a/x.ldr", TOWER)
        self.write("b/x.mpd", TOWER)
        for number, output in enumerate(("./sub/../3003.png", "../out/3003.png", str(self.folder / "out/3003"))):
            self.write(f"{number}.jsonl", "\n" + json.dumps({"input": "3001", "output": output}))
        for arguments, culprit in ((["3001", "a/x.ldr", "b/x.mpd"], "'a/x.ldr' (input 2) and 'b/x.mpd' (input 3)"),
                                   (["a", "b", "--shard", "1/2"], "out/x.png"),
                                   (["3001", "--colors", "1,4", "--name", "{name}"], "picture 2 of '3001'"),
                                   (["a", "--steps", "--name", "{name}"], "picture 2 of 'a/x.ldr'"),
                                   (["3001", "--colors", "1,4", "--sheet", "out/3001-4.png"], "--sheet"),
                                   *((["3003", "--manifest", f"{n}.jsonl"], f"{n}.jsonl:2") for n in range(3))):
            self.assertIn(culprit, self.batch(*arguments, status=2)[1])
            self.assertFalse((self.folder / "out").exists())

    def test_wrong_usage_stops_the_batch_before_any_work(self):
        self.write("jobs.jsonl", '{"input": "3001"}\n{"input": "3003", "output": "3003.ldr"}\n')
        for arguments, cause in (([], "--all-parts"), (["-"], "--list -"),
                                 (["--manifest", "jobs.jsonl"], "jobs.jsonl:2"),
                                 (["--manifest", "jobs.jsonl", "--report", "./jobs.jsonl"], "overwrite"),
                                 (["3001", "--name", "{nome}"], "{nome}"), (["3001", "--name", "{name"], "brace"),
                                 (["3001", "--name", "../{name}"], "--out"), (["3001", "--sheet", "a.txt"], ".html"),
                                 (["3001", "--views", "top,30"], "--views"), (["3001", "--sizes", ","], "empty"),
                                 (["3001", "--colors", "red,bleu"], "bleu"), (["3001", "--color", "redd"], "redd"),
                                 (["3001", "--turntable", "2", "--camera", "1,1,1,0,0,0"], "--camera")):
            self.assertIn(cause, self.batch(*arguments, status=2)[1])
            self.assertEqual(self.files_in("."), ["jobs.jsonl"])
        self.assertIn("nothing to draw", self.batch("--list", "-", status=1)[1])


class Failures(Batch):
    def setUp(self):
        super().setUp()
        self.write("gap.ldr", placed("3001.dat") + placed("absent.dat"))

    def test_a_failed_job_stops_no_other_and_is_said_once(self):
        (self.folder / "void").mkdir()
        _, err = self.batch("nowhere", "void", "gap.ldr", "3001", "--colors", "1,4", status=1)
        self.assertEqual(self.files_in("out"), ["3001-1.png", "3001-4.png", "gap-1.png", "gap-4.png"])
        self.assertRegex(err, r"\A.*nowhere.*\n.*void: a folder.*\ngap\.ldr:2: .*\n8 pictures: ")
        self.assertIn("2 ok, 2 incomplete, 4 failed", err)

    def test_lacking_geometry_sets_the_status(self):
        self.batch("gap.ldr", "--strict", status=1)
        self.assertEqual(self.files_in("out"), [])
        self.batch("gap.ldr", "3001", status=3)
        self.batch("gap.ldr", "3001", "--allow-missing", status=0)

    def test_the_report_keeps_the_form_of_version_1(self):
        self.write("out/3003-step001-4-000.png", square_png())
        self.batch("3001", "gap.ldr", "nowhere", "3003", "--colors", "4", "--turntable", "1", "--steps",
                   "--skip-existing", "--report", "logs/report.jsonl", status=1)
        report = self.json_lines("logs/report.jsonl")
        sample = [json.loads(line) for line in (SAMPLES / "report-1.jsonl").read_text().splitlines()]
        self.assertEqual(shape_of(report), shape_of(sample))
        for key in ("version", "job", "input", "output", "status", "view", "width"):
            self.assertEqual([line.get(key) for line in report], [line.get(key) for line in sample])
        self.assertEqual([line["status"] for line in report], ["ok", "incomplete", "failed", "skipped"])
        self.assertEqual(self.read("out/3003-step001-4-000.png"), square_png())

    def test_a_full_disk_leaves_no_partial_file(self):
        arguments = ("--all-parts", "--sizes", "256,4", "--out", "out", "--report", "report.jsonl")
        process = self.start("batch", *arguments,
                             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assertIn(b"cannot write the report", process.communicate()[1])
        self.assertEqual(process.returncode, 1)
        parts = len(list(Path(LIBRARY).glob("parts/*.dat")))
        self.assertEqual([png_size(data) for data in self.contents_of("out").values()], [(4, 4)] * parts)
        self.assertEqual(self.json_lines("report.jsonl")[0]["status"], "failed")
        self.assertIn(f"{parts} ok, {parts} skipped", self.draw("batch", *arguments, "--skip-existing")[1])

    def test_a_stopped_batch_resumes(self):
        arguments = ("3024", "--turntable", "1500", "--size", "8", "--threads", "2")
        self.draw("batch", *arguments, "--out", "whole")
        for stop in (signal.SIGTERM, signal.SIGKILL):
            # The report fills its pipe, so the batch cannot finish before the signal.
            process = self.start("batch", *arguments, "--out", stop.name, "--report", "-")
            process.stdout.readline()
            process.send_signal(stop)
            process.communicate()
            self.assertEqual(process.returncode, -stop)
            for name, data in self.contents_of(stop.name).items():
                if stop == signal.SIGTERM or not name.startswith("."):
                    self.assertEqual(data, self.read(f"whole/{name}"))
            # What a kill in the middle of a write and a power cut would leave.
            os.utime(self.write(f"{stop.name}/.brickshot-{process.pid}-0.partial", "half"), (0, 0))
            self.write(f"{stop.name}/3024-1499.png", "")
            self.draw("batch", *arguments, "--out", stop.name, "--skip-existing")
            self.assertEqual(self.contents_of(stop.name), self.contents_of("whole"))

    def test_a_running_writers_file_is_spared(self):
        partial = self.write(f"out/.brickshot-{os.getpid()}-0.partial", "half")
        os.utime(partial, (0, 0))
        self.batch("3001", "--skip-existing")
        self.assertTrue(partial.exists())


class Overviews(Batch):
    def test_a_terminal_gets_a_progress_bar(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.start("batch", "3001", "3003", *SMALL, stderr=terminal, env={**os.environ, "TERM": "xterm"})
        os.close(terminal)
        shown = b""
        # Reading fails once the program has closed the terminal.
        with contextlib.suppress(OSError):
            while piece := os.read(screen, 4096):
                shown += piece
        self.assertRegex(shown, rb"\r\[#+\] 100%  2/2  [\d.]+/s  0:00 left")

    def test_a_contact_sheet_shows_each_picture_also_when_resumed(self):
        arguments = ("3001", "--colors", "#FF0000,#0000FF", "--shading", "unlit", "--sheet", "sheet.png")
        self.batch(*arguments)
        first = self.read("sheet.png")
        rows = read_png(first)
        for color, side in (((255, 0, 0, 255), 0), ((0, 0, 255, 255), 1)):
            sides = {x * 2 // len(row) for row in rows for x, pixel in enumerate(row) if pixel == color}
            self.assertEqual(sides, {side})
        self.batch(*arguments, "--skip-existing")
        self.assertEqual(self.read("sheet.png"), first)

    def test_a_sheet_names_what_is_missing(self):
        self.write("gap.ldr", placed("3001.dat") + placed("absent.dat"))
        self.batch("gap.ldr", "--sheet", "index.html", status=3)
        self.assertIn(b"cannot find &#39;absent.dat", self.read("index.html"))

    def test_a_long_sheet_has_pages(self):
        self.batch("3024", "--turntable", "257", "--sheet", "sheets/all.png")
        self.assertEqual(self.files_in("sheets"), ["all-2.png", "all.png"])

    @unittest.skipUnless(is_installed(), "needs Chromium")
    def test_the_index_shows_any_name_as_text(self):
        name = "<b>\"A&B\" #1? 100% é"
        self.write(name + ".ldr", "0 <script>alert(1)</script>\n" + placed("3001.dat"))
        self.batch(name + ".ldr", "nowhere", "--sheet", "pages/index.html", status=1)
        with Browser() as browser:
            browser.open((self.folder / "pages/index.html").as_uri())
            browser.wait_for("return document.images[0].complete")
            self.assertEqual(browser.run("return [...document.images].map(image => image.naturalWidth)"), [32])
            captions = browser.texts("figcaption")
        self.assertEqual(captions[0], name + "<script>alert(1)</script>")
        self.assertRegex(captions[1], "^nowherefailed: ")


class Shards(Batch):
    ARGUMENTS = ("--all-parts", "tower.ldr", "--steps", "--views", "front,top", *SMALL)

    def setUp(self):
        super().setUp()
        self.write("tower.ldr", TOWER)

    def task(self, number, *arguments, first=1, last=3, count=3, **more):
        """Runs the job-array script as Slurm would."""
        array = {"ID": number, "MIN": first, "MAX": last, "COUNT": count}
        environment = {"PATH": os.environ["PATH"], "BRICKSHOT": PROGRAM, "LDRAWDIR": LIBRARY, **more,
                       **{f"SLURM_ARRAY_TASK_{key}": str(value) for key, value in array.items()}}
        return subprocess.run([ROOT / "tools" / "slurm-batch", *self.ARGUMENTS, "--out", "out", *arguments],
                              cwd=self.folder, env=environment, capture_output=True).returncode

    def test_the_tasks_of_an_array_together_equal_the_whole(self):
        self.draw("batch", *self.ARGUMENTS, "--out", "whole")
        self.assertEqual([self.task(number, "--report", "{shard}.jsonl") for number in (1, 2)], [0, 0])
        self.assertEqual(self.task(3, "--report={shard}.jsonl", first=3, count=1, SHARDS="3"), 0)
        self.assertEqual(self.contents_of("out"), self.contents_of("whole"))
        shares = [[line["job"] for line in self.json_lines(f"{number}.jsonl")] for number in (1, 2, 3)]
        self.assertEqual(sorted(sum(shares, [])), list(range(1, len(self.files_in("whole")) + 1)))
        self.assertLessEqual(max(map(len, shares)) - min(map(len, shares)), 1)

    def test_the_script_refuses_what_would_lose_work(self):
        self.assertEqual([self.task(1, first=0, last=2), self.task(3, first=3, count=1),
                          self.task(1, "--report", "r.jsonl"), self.task(1, "--sheet=s.html")], [2] * 4)
        self.assertEqual(self.files_in("."), ["tower.ldr"])

    def test_a_shard_may_be_empty(self):
        self.batch("3001", "--shard", "2/2")
        self.assertEqual(self.files_in("out"), [])
