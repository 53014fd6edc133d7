"""Runs the commands of docs/recipes.md as they stand, and follows the links of the manual."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from drawing import LIBRARY, placed  # noqa: E402
from workspace import PROGRAM, ROOT, Workspace  # noqa: E402

OUTPUT = re.compile(r"(?:-o|--out|--sheet|--html|--junit|--json|--depth|--normals|--ids|-SaveSnapshot)[ =]([\w./]+)\s")
CASTLE = "0 Castle\n" + "0 STEP\n".join(placed("3001.dat", color, y=-24 * color) for color in (1, 2, 3))
# Runs the first task of the array.
SBATCH = """#!/bin/sh
shift 2
SLURM_ARRAY_TASK_ID=1 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=100 SLURM_ARRAY_TASK_COUNT=100 exec "$@"
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Manual(Workspace):
    def follow(self, name, script):
        """Runs the script in a new folder that holds what the recipes take for granted, and returns the folder."""
        folder = self.write(f"{name}/castle.mpd", CASTLE).parent
        self.write(f"{name}/my-part.dat", Path(LIBRARY, "parts", "3005.dat").read_bytes())
        self.write(f"{name}/bin/sbatch", SBATCH).chmod(0o755)
        for shared in ("scenes", "tools"):
            (folder / shared).symlink_to(ROOT / shared)
        path = os.pathsep.join([str(Path(PROGRAM).parent), str(folder / "bin"), os.environ["PATH"]])
        environment = {**os.environ, "PATH": path, "LDRAWDIR": LIBRARY, "no_proxy": "127.0.0.1"}
        log = self.write(f"{name}.log", "")
        with log.open("wb") as output:
            shell = subprocess.Popen(["bash", "-exc", script.replace("8080", free_port())], cwd=folder,
                                     env=environment, stdout=output, stderr=output, start_new_session=True)
        try:
            self.assertEqual(shell.wait(300), 0, log.read_text()[-2000:])
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(shell.pid, signal.SIGKILL)
        return folder

    def test_each_recipe_writes_what_it_names(self):
        recipes = (ROOT / "docs" / "recipes.md").read_text().split("\n## ")[1:]
        self.assertGreater(len(recipes), 5)
        for number, recipe in enumerate(recipes):
            with self.subTest(recipe.partition("\n")[0]):
                script = "".join(re.findall(r"^```sh\n(.*?)^```", recipe, re.M | re.S))
                self.assertIn("brickshot", script.replace("slurm-batch", "brickshot"))
                folder = self.follow(str(number), script)
                self.assertEqual([name for name in OUTPUT.findall(script) if not (folder / name).exists()], [])

    def test_each_link_leads_somewhere(self):
        broken = []
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / name if name else page
                if not target.exists() or (anchor and anchor not in anchors(target)):
                    broken.append(f"{page.name}: {name}#{anchor}")
        self.assertEqual(broken, [])
