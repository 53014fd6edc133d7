import fcntl
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from workspace import GREEN, PROGRAM, ROOT, Workspace, square_png  # noqa: E402

SAMPLES = Path(__file__).parent / "samples"
PORTABLE = ROOT / "scenes" / "portable" / "suite.jsonl"


class SuiteCase(Workspace):
    def manifest(self, *scenes):
        self.write("suite.jsonl", "".join(json.dumps(scene) + "\n" for scene in scenes))

    def results(self, *arguments, status, manifest="suite.jsonl"):
        out, _ = self.brickshot("suite", manifest, "--json", "-", *arguments, status=status)
        return {result["name"]: result for result in json.loads(out)["results"]}

    def statuses(self, *arguments, **settings):
        return {name: result["status"] for name, result in self.results(*arguments, **settings).items()}


class OwnRenderer(SuiteCase):
    def setUp(self):
        super().setUp()
        shutil.copy(SAMPLES / "square.ldr", self.folder)
        shutil.copy(SAMPLES / "manifest-1.jsonl", self.folder / "suite.jsonl")

    def test_goldens_are_made_only_on_request_and_then_catch_a_change(self):
        self.assertIn("--update makes it", self.brickshot("suite", "suite.jsonl", "-g", "golden", status=2)[1])
        (self.folder / "golden").mkdir()
        self.assertEqual(self.statuses("-g", "golden", status=1),
                         {"square.png": "added", "front/loose.png": "added", "colours.png": "passed"})
        self.brickshot("suite", "suite.jsonl", "-g", "golden", "--update", status=0)
        self.assertEqual(self.files_in("golden"), ["front/loose.png", "square.png"])
        self.assertEqual(self.brickshot("suite", "suite.jsonl", "-g", "golden", status=0)[0], "3 scenes: 3 passed\n")
        # The second scene's own criteria let this pass.
        self.assertEqual(self.statuses("-g", "golden", "--background", "#00000002", "-o", "out", status=1),
                         {"square.png": "changed", "front/loose.png": "passed", "colours.png": "passed"})
        self.assertEqual(self.files_in("out"), ["actual/colours.png", "actual/front/loose.png", "actual/square.png",
                                                "difference/square.png"])

    def test_the_program_as_another_renderer_gets_each_scene_s_options(self):
        self.brickshot("suite", "suite.jsonl", "-g", "golden", "--update", status=0)
        for output in ("{output}", "-"):
            command = f"{shlex.quote(PROGRAM)} render {{input}} {{options}} -o {output}"
            self.brickshot("suite", "suite.jsonl", "-g", "golden", "--renderer", command, status=0)

    def test_a_scene_that_lacks_geometry_never_becomes_a_golden(self):
        self.write("gap.ldr", self.read("square.ldr") + b"1 4 0 0 0 1 0 0 0 1 0 0 0 1 nowhere.dat\n")
        self.manifest({"input": "gap.ldr"}, {"input": "absent.ldr"},
                      {"input": "gap.ldr", "output": "allowed.png", "allow-missing": True})
        results = self.results("-g", "golden", "--update", status=1)
        self.assertIn("nowhere.dat", results["gap.png"]["details"])
        self.assertEqual(results["absent.png"]["status"], "failed")
        self.assertEqual(self.files_in("golden"), ["allowed.png"])

    def test_a_faulty_manifest_is_refused_with_its_line(self):
        for keys, cause in (({"output": "../out.png"}, "within the golden folder"),
                            ({"output": "/out.png"}, "within the golden folder"),
                            ({"output": "./square.png"}, "also the picture of suite.jsonl:1"),
                            ({"hidden": ["red"]}, "a blank picture would pass"),
                            ({"drawn": ["red"], "hidden": ["red"]}, "both"),
                            ({"tolerance": -1}, "tolerance: expected"),
                            ({"mask": "absent.png"}, "absent.png: cannot read"),
                            ({"version": 2}, "version 2")):
            with self.subTest(keys):
                self.manifest({"input": "square.ldr"}, {"input": "other.ldr", **keys})
                _, err = self.brickshot("suite", "suite.jsonl", "-g", "golden", "--update", status=2)
                self.assertRegex(err, f"suite.jsonl:2: .*{cause}")

    def test_only_and_skip_choose_scenes(self):
        chosen = self.statuses("-g", "golden", "--update", "--only", "front/", "--only", "*r*", "--skip", "square",
                               status=0)
        self.assertEqual(sorted(chosen), ["colours.png", "front/loose.png"])
        self.assertIn("no scene", self.brickshot("suite", "suite.jsonl", "--only", "typo", status=2)[1])
        self.assertIn("needs --golden", self.brickshot("suite", "suite.jsonl", status=2)[1])


class OtherRenderer(SuiteCase):
    """Each scene here is a picture already, so `cp` can stand in for a renderer."""

    def setUp(self):
        super().setUp()
        self.write("scene.ldr", square_png(20, GREEN))
        self.manifest({"input": "scene.ldr", "drawn": ["green"], "hidden": ["red"]})

    def result_of(self, command, *arguments):
        return self.results("--renderer", command, *arguments, status=1)["scene.png"]

    def test_an_odd_name_reaches_the_program_as_one_word(self):
        name = "-a 'b'; touch $(echo run) {output}.ldr"
        self.write(name, square_png(20, GREEN))
        self.manifest({"input": name, "drawn": ["green"]})
        self.brickshot("suite", "suite.jsonl", "--renderer", "cp {input} {output}", status=0)
        self.assertEqual(self.files_in("."), [name, "scene.ldr", "suite.jsonl"])

    def test_each_way_of_failing_is_told_apart(self):
        self.write("out/actual/scene.png", square_png(20, GREEN))
        self.write("red.png", square_png(20))
        for script, message in (("cp $0 $1; exit 3", "the renderer exited with status 3"),
                                ("kill -KILL $$", "the renderer was ended by signal 9"),
                                ("true", "the renderer wrote no picture"),
                                ("echo text > $1", "the renderer's picture: not a PNG file"),
                                ("cp red.png $1", "red is drawn but should be hidden; green is not drawn")):
            with self.subTest(script):
                result = self.result_of(f"sh -c '{script}' {{input}} {{output}}", "-o", "out")
                self.assertEqual((result["status"], result["message"]), ("failed", message))
        _, err = self.brickshot("suite", "suite.jsonl", "--renderer", "./absent {input}", status=2)
        self.assertIn("cannot run './absent'", err)

    def test_the_end_of_a_long_log_is_kept(self):
        details = self.result_of("sh -c 'seq 200000; echo last words >&2; exit 1' {input} {output}")["details"]
        self.assertTrue(details.endswith("200000\nlast words"), details)
        self.assertLessEqual(len(details), 2000)

    def stubborn_renderer(self):
        """A command whose child ignores SIGTERM and holds a lock for as long as it lives."""
        self.write("stubborn.sh", "exec 9> lock; flock 9\n"
                                  "(trap '' TERM; echo > started; sleep 100; touch survived) &\nwait\n")
        return "sh stubborn.sh {input} {output}"

    def assert_nothing_survived(self):
        with open(self.folder / "lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
        self.assertFalse((self.folder / "survived").exists())

    def test_the_time_limit_ends_the_whole_process_group(self):
        self.assertIn("stopped after 1 s", self.result_of(self.stubborn_renderer(), "--timeout", "1")["message"])
        self.assert_nothing_survived()

    def test_ending_the_suite_ends_its_renderer_and_clears_up(self):
        os.mkfifo(self.folder / "started")
        (self.folder / "temporary").mkdir()
        with subprocess.Popen([PROGRAM, "suite", "suite.jsonl", "--renderer", self.stubborn_renderer()],
                              cwd=self.folder, env={**os.environ, "TMPDIR": "temporary"}) as suite:
            self.read("started")
            suite.terminate()
        self.assertEqual(suite.returncode, -signal.SIGTERM)
        self.assert_nothing_survived()
        self.assertEqual(os.listdir(self.folder / "temporary"), [])


class PortableSuite(SuiteCase):
    def failures(self, *arguments, status):
        statuses = self.statuses("--size", "256", *arguments, manifest=PORTABLE, status=status)
        return {name for name, result in statuses.items() if result != "passed"}

    def scenes(self):
        return [json.loads(line) for line in PORTABLE.read_text().splitlines() if '"input"' in line]

    def test_every_file_is_listed(self):
        files = {str(path.relative_to(PORTABLE.parent)) for path in PORTABLE.parent.rglob("*.mpd")}
        self.assertEqual({scene["input"] for scene in self.scenes()}, files)

    def test_we_pass_whatever_the_lighting_background_and_framing(self):
        for flags in ("", "--background red --aa 16 --margin 50", "--background green --shading unlit --crop --aa 1",
                      "--background yellow --light=-1,1,0.5 --size 700x300 --fov 60", "--ortho --skip view"):
            with self.subTest(flags):
                self.assertEqual(self.failures(*flags.split(), status=0), set())

    def test_only_the_view_folder_depends_on_the_camera(self):
        command = f"{shlex.quote(PROGRAM)} render {{input}} -o {{output}} --size 256"
        self.assertEqual(self.failures("--renderer", command, "--skip", "view", status=0), set())

    def test_the_camera_placeholder_gives_each_scene_its_view(self):
        script = f"IFS=,; {shlex.quote(PROGRAM)} render \"$0\" --size 256 --camera=\"$*\" -o -"
        self.assertEqual(self.failures("--renderer", f"sh -c {shlex.quote(script)} {{input}} {{camera}}", status=0),
                         set())

    def test_every_red_thing_shows_once_nothing_is_culled(self):
        with_red = {scene["input"].replace(".mpd", ".png") for scene in self.scenes() if "hidden" in scene}
        self.assertEqual(self.failures("--cull", "off", "--optional-lines", "all", status=1),
                         with_red - {"view/controls-not-drawn.png"})
