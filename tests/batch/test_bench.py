import json
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from drawing import LIBRARY, Drawing, placed  # noqa: E402
from workspace import PROGRAM, ROOT  # noqa: E402


class Bench(Drawing):
    def bench(self, *arguments, status):
        result = subprocess.run([ROOT / "tools" / "bench", "--brickshot", PROGRAM, "--library", LIBRARY, "--runs", "1",
                                 "--json", "results.json", *arguments], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, status, result.stderr)
        return json.loads(self.read("results.json"))["results"]

    def test_each_command_draws_its_pictures(self):
        self.write("models/10179-1 - Stand-in.mpd", "0 FILE main.ldr\n" + placed("3001.dat"))
        rows = self.bench("--models", "models", "thumbnails", "ten-falcons", status=0)
        parts = len(list(Path(LIBRARY).glob("parts/*.dat")))
        self.assertEqual([(row["program"], row["pictures"]) for row in rows],
                         [("brickshot", parts), ("one", 1), ("ten", 1)])

    def test_a_baseline_runs_the_same_command(self):
        ours, baseline = self.bench("--baseline", PROGRAM, "brick", status=0)
        self.assertEqual((baseline["program"], baseline["pictures"]), ("baseline", 1))
        self.assertEqual(ours["command"], baseline["command"])

    def test_a_peer_that_draws_nothing_gets_no_time(self):
        ours, peer = self.bench("--ldview", "true", "brick", status=1)
        self.assertIn("seconds", ours)
        self.assertNotIn("seconds", peer)
        self.assertIn("0 of 1 pictures", peer["error"])
