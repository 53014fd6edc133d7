"""The programs under tight limits, and what they ask of the allocator."""
import itertools
import os
import re
import resource
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from drawing import LIBRARY, Drawing  # noqa: E402
from workspace import PROGRAM, ROOT  # noqa: E402

MEBIBYTE = 1 << 20
DEMO = ["render", str(ROOT / "scenes/demo.mpd"), "--library", LIBRARY, "--size", "300", "-o", "-"]


def limited(kind, most, *words, **options):
    return subprocess.run(words, capture_output=True, timeout=120,
                          preexec_fn=lambda: resource.setrlimit(kind, (most, most)), **options)


class Exhaustion(Drawing):
    def test_many_threads_in_little_address_space_draw_the_same_picture(self):
        expected = subprocess.check_output([PROGRAM, *DEMO])
        for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            result = limited(kind, 512 * MEBIBYTE, PROGRAM, *DEMO, "--threads", "32")
            self.assertEqual((result.returncode, result.stderr), (0, b""))
            self.assertTrue(result.stdout == expected)

    def test_at_any_limit_it_draws_or_says_out_of_memory(self):
        for mebibytes in (40, 56, 72, 100, 140, 200, 300, 800):
            with self.subTest(mebibytes=mebibytes):
                result = limited(resource.RLIMIT_AS, mebibytes * MEBIBYTE, PROGRAM, *DEMO, "--threads", "32")
                self.assertIn((result.returncode, result.stderr), [(0, b""), (1, b"brickshot: error: out of memory\n")])

    def test_each_program_says_when_a_picture_does_not_fit(self):
        brick = f"{LIBRARY}/parts/3001.dat"
        for words in ([PROGRAM, "render", brick, "--library", LIBRARY, "--size", "8000", "-o", "a.png"],
                      [PROGRAM, "render", brick, "--library", LIBRARY, "--size", "4000", "--depth", "a.npy"],
                      [PROGRAM, "batch", brick, "--library", LIBRARY, "--size", "8000", "--out", "."],
                      [f"{PROGRAM}-ldview", brick, f"-LDrawDir={LIBRARY}", "-SaveWidth=8000", "-SaveHeight=8000",
                       "-SaveSnapshot=a.png"]):
            with self.subTest(words=words):
                result = limited(resource.RLIMIT_AS, 128 * MEBIBYTE, *words, cwd=self.folder)
                self.assertEqual(result.returncode, 1, result.stderr)
                self.assertIn(b"out of memory", result.stderr)
                self.assertEqual(self.files_in("."), [])

    def test_it_carries_on_when_few_threads_may_start(self):
        # The limit does not bind root, and another user may not reach the checkout.
        program = shutil.copy(PROGRAM, self.folder)
        self.folder.chmod(0o755)
        user = {"user": 54321} if os.geteuid() == 0 else {}
        for most, flags in itertools.product((1, 2, 3, 4, 6), ([], ["--threads", "32"])):
            result = limited(resource.RLIMIT_NPROC, most, program, "render", "-", "--size", "1000", *flags,
                             "-o", "-", input=b"3 4 0 0 0 1 0 0 0 1 0\n", cwd=self.folder, **user)
            self.assertEqual((result.returncode, result.stdout[:4]), (0, b"\x89PNG"), result.stderr)


@unittest.skipUnless(shutil.which("strace"), "strace is not installed")
class Tracing(Drawing):
    def traced(self, names, *words, **options):
        result = subprocess.run(["strace", "-f", "-o", "calls", "-e", f"trace={names}", PROGRAM, *words],
                                cwd=self.folder, capture_output=True, **options)
        if b"ptrace" in result.stderr.lower():
            self.skipTest("tracing is not allowed here")
        self.assertEqual(result.returncode, 0, result.stderr)
        return self.read("calls").decode()


class HugePages(Tracing):
    def memory_calls(self, **variables):
        calls = self.traced("mmap,madvise", *DEMO, env=os.environ | variables)
        self.assertIn("mmap(", calls)
        return calls

    def test_reserved_huge_pages_are_never_asked_for(self):
        self.assertNotIn("MAP_HUGETLB", self.memory_calls())

    def test_the_variables_of_mimalloc_win(self):
        names = ("MIMALLOC_LARGE_OS_PAGES", "MIMALLOC_ALLOW_LARGE_OS_PAGES", "MIMALLOC_ALLOW_THP")
        self.assertIsNone(re.search("MAP_HUGETLB|MADV_HUGEPAGE", self.memory_calls(**dict.fromkeys(names, "0"))))


class HeadStart(Tracing):
    def threads_started(self, *flags):
        """The model comes late, so that the thread which starts the pool is long gone."""
        with subprocess.Popen(["sh", "-c", "sleep 1; echo 3 4 0 0 0 1 0 0 0 1 0"], stdout=subprocess.PIPE) as late:
            calls = self.traced("clone,clone3", "render", "-", "--size", "1000", "-o", "a.png", *flags,
                                stdin=late.stdout)
        return calls.count("CLONE_THREAD")

    def test_workers_are_started_once(self):
        self.assertLessEqual(self.threads_started(), len(os.sched_getaffinity(0)))

    def test_one_thread_is_one_thread(self):
        self.assertEqual(self.threads_started("--threads", "1"), 0)


class StartingTogether(Drawing):
    def test_it_does_not_hang_whichever_thread_reaches_the_pool_first(self):
        for lines in range(0, 8000, 100):
            model = b"0 // This takes a little while to read.\n" * lines + b"3 4 0 0 0 1 0 0 0 1 0\n"
            (self.folder / "a.ldr").write_bytes(model)
            result = subprocess.run([PROGRAM, "render", "a.ldr", "--library", LIBRARY, "--size", "600", "-o", "-"],
                                    cwd=self.folder, capture_output=True, timeout=120)
            self.assertEqual((result.returncode, result.stderr), (0, b""))
