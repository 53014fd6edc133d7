"""What is timed: each workload gives commands that do the same work."""
import argparse
import itertools
import json
import re
import subprocess
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmark.builds import IDENTITY, one_at_a_time, slide_show, unlike_copies, wall
from benchmark.timing import BenchError, Command, Comparison

SETS = {"van": "10220", "falcon": "10179", "bridge": "10214"}
THUMBNAIL, HD, FULL_HD = (256, 256), (1280, 720), (1920, 1080)
# Without -CheckPartTracker=0 LDView would download missing parts. -MemoryUsage=0 is its fastest setting.
LDVIEW_FLAGS = ("-CheckPartTracker=0 -IgnoreEGL=1 -SaveActualSize=0 -SaveAlpha=1 -SaveZoomToFit=1 -AutoCrop=0 "
                "-ShowHighlightLines=1 -ConditionalHighlights=1 -BFC=1 -Seams=0 -AllowPrimitiveSubstitution=0 "
                "-TextureStuds=0 -MemoryUsage=0").split()

Size = tuple[int, int]


def evenly_spread(parts: list[Path], count: int) -> list[Path]:
    stride = max(len(parts) // count, 1)
    return parts[stride - 1::stride][:count]


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path, out: Path):
        self.options, self.scratch, self.out = options, scratch, out
        self.picture = str(self.out / "picture.png")
        self.library = str(options.library)

    def model(self, name: str) -> Path:
        if self.options.models is None:
            raise BenchError("it needs --models")
        found: list[Path] = sorted(path for path in self.options.models.iterdir()
                                   if re.match(rf"{SETS[name]}(\D.*)?\.(mpd|ldr)$", path.name, re.I))
        if not found:
            raise BenchError(f"{self.options.models} has no model of set {SETS[name]}")
        return found[0]

    def parts(self) -> list[Path]:
        parts = sorted(path for path in Path(self.library, "parts").iterdir() if path.suffix.lower() == ".dat")
        if not parts:
            raise BenchError(f"{self.library} has no parts")
        return parts

    def usual_parts(self) -> list[Path]:
        """200 parts spread evenly over the library, or those that --parts names."""
        if self.options.parts:
            return [Path(self.library, "parts", name) for name in self.options.parts.read_text().split()]
        return evenly_spread(self.parts(), 200)

    def list_of(self, parts: list[Path]) -> tuple[Path, int]:
        listing = self.scratch / "parts.txt"
        listing.write_text("".join(f"{path}\n" for path in parts))
        return listing, len(parts)

    def with_baseline(self, command: Command) -> dict[str, Command]:
        baseline = {"baseline": [self.options.baseline, *command[1:]]} if self.options.baseline else {}
        return {"brickshot": command, **baseline}

    def brickshot(self, command: str, size: Size, *words: str) -> Command:
        return [self.options.brickshot, command, "--library", self.library, "--size", f"{size[0]}x{size[1]}", *words]

    def render(self, model: Path, size: Size, *flags: str) -> Command:
        return self.brickshot("render", size, str(model), "-o", self.picture, *flags)

    def batch(self, *flags: str) -> Command:
        return self.brickshot("batch", THUMBNAIL, "--out", str(self.out), *flags)

    def ldview(self, size: Size, *words: str) -> dict[str, Command]:
        flags = [f"-SaveWidth={size[0]}", f"-SaveHeight={size[1]}", f"-LDrawDir={self.library}", *LDVIEW_FLAGS]
        return {"LDView": [self.options.ldview, *words, *flags]} if self.options.ldview else {}

    def leocad(self, size: Size, model: Path) -> dict[str, Command]:
        flags = ["-l", self.library, "-i", self.picture, "-w", str(size[0]), "-h", str(size[1]), "--aa-samples", "1",
                 "--camera-angles", "30", "45", str(model)]
        return {"LeoCAD": [self.options.leocad, *flags]} if self.options.leocad else {}

    def brick(self) -> Iterator[Comparison]:
        part = Path(self.library, "parts", "3001.dat")
        # LeoCAD frames a bare part badly.
        wrapped = self.scratch / "brick.ldr"
        wrapped.write_text(f"1 16 0 0 0 {IDENTITY} 3001.dat\n")
        yield Comparison("brick, 256x256", {**self.with_baseline(self.render(part, THUMBNAIL)),
                                            **self.ldview(THUMBNAIL, str(part), f"-SaveSnapshot={self.picture}"),
                                            **self.leocad(THUMBNAIL, wrapped)})

    def thumbnails(self) -> Iterator[Comparison]:
        listing, count = self.list_of(self.usual_parts())
        ldview = self.ldview(THUMBNAIL, f"-SaveSnapshotsList={listing}", f"-SaveDir={self.out}")
        commands = {**self.with_baseline(self.batch("--list", str(listing))), **ldview}
        yield Comparison(f"{count} thumbnails, 256x256", commands, count)

    def other_thumbnails(self) -> Iterator[Comparison]:
        """Parts that nobody tuned for."""
        usual = set(self.usual_parts())
        listing, count = self.list_of(evenly_spread([part for part in self.parts() if part not in usual], 2000))
        yield Comparison(f"{count} other thumbnails, 256x256",
                         self.with_baseline(self.batch("--list", str(listing))), count)

    def zipped_brick(self) -> Iterator[Comparison]:
        if self.options.zip is None:
            raise BenchError("it needs --zip")
        command = [self.options.brickshot, "render", "3001", "--library", str(self.options.zip), "--size", "256",
                   "-o", self.picture]
        yield Comparison("brick from the zip, 256x256", self.with_baseline(command))

    def stack(self, part: str, color: int, counts: tuple[int, int, int], pitch: int) -> Path:
        """A model of bricks side by side, above and behind each other."""
        model = self.scratch / "stack.ldr"
        model.write_text("".join(f"1 {color} {x * pitch} {y * -24} {z * pitch} {IDENTITY} {part}\n"
                                 for x, y, z in itertools.product(*map(range, counts))))
        return model

    def clear_cube(self) -> Iterator[Comparison]:
        command = self.render(self.stack("3003.dat", 43, (10, 10, 10), 40), (1024, 1024))
        yield Comparison("cube of 1,000 clear bricks, 1024x1024", self.with_baseline(command))

    def clear_row(self) -> Iterator[Comparison]:
        command = self.render(self.stack("3004.dat", 47, (1, 1, 200), 20), (512, 512), "--view", "front", "--ortho")
        yield Comparison("row of 200 clear bricks, 512x512", self.with_baseline(command))

    def serial_part(self) -> Iterator[Comparison]:
        """What no number of cores shortens: the process's start and end, and all else outside parallel loops."""
        yield Comparison("falcon's serial part, 1920x1080",
                         self.with_baseline(self.render(self.model("falcon"), FULL_HD)),
                         serial_probe=Path(self.options.brickshot).absolute().with_name("brickshot-serial-probe.so"))

    def turntable(self) -> Iterator[Comparison]:
        command = self.brickshot("batch", HD, str(self.model("van")), "--turntable", "36", "--out", str(self.out))
        yield Comparison("36 views of the van, 1280x720", self.with_baseline(command), 36)

    def saved(self, name: str, text: str) -> Path:
        (self.scratch / name).write_text(text)
        return self.scratch / name

    def steps(self, model: Path, size: Size) -> tuple[Command, list[tuple[str, int]]]:
        """The command for a whole build, and each step's submodel and number."""
        listing = self.scratch / "listing"
        subprocess.run(self.brickshot("steps", (8, 8), str(model), "--out", str(listing)), capture_output=True)
        steps = json.loads((listing / "steps.json").read_text())["steps"]
        return (self.brickshot("steps", size, str(model), "--out", str(self.out)),
                [(step["submodel"], step["step"]) for step in steps])

    def van_steps(self) -> Iterator[Comparison]:
        """LeoCAD exports one submodel in a run, so it gets one with as many steps as the mean.

        To tell its start from its pictures, it also draws an even spread of all steps in one run, and then the first.
        """
        van = self.model("van")
        command, steps = self.steps(van, HD)
        commands, pictures = {"brickshot": command}, {"brickshot": len(steps)}
        lengths = Counter(name for name, _ in steps)
        typical = min(lengths, key=lambda name: abs(lengths[name] - len(steps) / len(lengths)))
        for name, words in self.leocad(HD, van).items():
            row = f"{name}, one submodel of {len(lengths)}, with {lengths[typical]} of them"
            commands[row] = [*words, "--highlight", "--submodel", typical, "--from", "1", "--to", str(lengths[typical])]
            pictures[row] = lengths[typical]
        spread = steps[len(steps) // 40::max(len(steps) // 20, 1)][:20]
        slides = self.saved("slides.mpd", slide_show(van.read_text("utf-8-sig", "replace"), spread))
        for name, words in self.leocad(HD, slides).items():
            for count in (len(spread), 1):
                commands[f"{name}, {count} of them"] = [*words, "--highlight", "--from", "1", "--to", str(count)]
                pictures[f"{name}, {count} of them"] = count
        yield Comparison(f"the van's {len(steps)} steps, 1280x720", commands, pictures_of=pictures)

    def ten_times_the_steps(self) -> Iterator[Comparison]:
        """The pictures are small, so that drawing does not hide what else grows."""
        van = self.model("van").read_text("utf-8-sig", "replace")
        for title, texts in (("vans", [unlike_copies(van, count) for count in (1, 10)]),
                             ("a wall of 2,000 bricks", [wall(2000, count) for count in (50, 500)]),
                             ("bricks in groups and modifications", [one_at_a_time(count) for count in (1000, 10000)])):
            builds = [self.steps(self.saved(f"{index}.mpd", text), (160, 90)) for index, text in enumerate(texts)]
            yield Comparison(f"{title}, 160x90", {f"{len(steps)} steps": command for command, steps in builds},
                             pictures_of={f"{len(steps)} steps": len(steps) for _, steps in builds})

    def set_model(self, name: str) -> Iterator[Comparison]:
        model = self.model(name)
        yield Comparison(f"{name}, 1920x1080", {**self.with_baseline(self.render(model, FULL_HD)),
                                                **self.ldview(FULL_HD, str(model), f"-SaveSnapshot={self.picture}"),
                                                **self.leocad(FULL_HD, model)})

    def all_parts(self) -> Iterator[Comparison]:
        count = len(self.parts())
        yield Comparison(f"all {count} parts, 256x256", self.with_baseline(self.batch("--all-parts")), count)

    def flags_compared(self, *choices: str) -> Iterator[Comparison]:
        """The thumbnails and the falcon with each choice of flags; an empty one is the default."""
        listing, count = self.list_of(self.usual_parts())
        commands = {flags or "brickshot": self.batch("--list", str(listing), *flags.split()) for flags in choices}
        yield Comparison(f"{count} thumbnails, 256x256", commands, count)
        yield Comparison("falcon, 1920x1080",
                         {flags or "brickshot": self.render(self.model("falcon"), FULL_HD, *flags.split())
                          for flags in choices})

    def looks(self) -> Iterator[Comparison]:
        """Against the plain picture: that of --baseline, if it is given."""
        choices = ("--ao", "--shadow", "--look catalog", "--look studio")
        listing, count = self.list_of(self.usual_parts())
        for title, plain, pictures in (("van, 1920x1080", self.render(self.model("van"), FULL_HD), 1),
                                       (f"{count} thumbnails, 256x256", self.batch("--list", str(listing)), count)):
            commands = dict(reversed(self.with_baseline(plain).items()))
            yield Comparison(title, commands | {flags: [*plain, *flags.split()] for flags in choices}, pictures)

    def ten_falcons(self) -> Iterator[Comparison]:
        model = self.model("falcon")
        info = [self.options.brickshot, "info", "--json", "--library", self.library, str(model)]
        bounds = json.loads(subprocess.run(info, capture_output=True).stdout)["bounds"]
        across, _, along = ((high - low) * 1.05 for low, high in zip(bounds["min"], bounds["max"]))
        text = model.read_bytes().removeprefix(b"\xef\xbb\xbf")
        first_block = re.search(rb"^\s*0\s+FILE\s+(.*\S)", text, re.M)
        name = first_block[1] if first_block else b"one.ldr"
        places = b"".join(f"1 16 {copy % 5 * across:.0f} 0 {copy // 5 * along:.0f} {IDENTITY} ".encode() + name + b"\n"
                          for copy in range(10))
        fleet = self.scratch / "fleet.mpd"
        fleet.write_bytes(b"0 FILE fleet.ldr\n" + places + (b"" if first_block else b"0 FILE one.ldr\n") + text)
        yield Comparison("falcons side by side, 1920x1080",
                         {"one": self.render(model, FULL_HD), "ten": self.render(fleet, FULL_HD)})


WORKLOADS: dict[str, Callable[[Bench], Iterator[Comparison]]] = {
    "brick": Bench.brick,
    "zip": Bench.zipped_brick,
    "thumbnails": Bench.thumbnails,
    "other-thumbnails": Bench.other_thumbnails,
    "van": lambda bench: bench.set_model("van"),
    "falcon": lambda bench: bench.set_model("falcon"),
    "bridge": lambda bench: bench.set_model("bridge"),
    "serial": Bench.serial_part,
    "clear-cube": Bench.clear_cube,
    "clear-row": Bench.clear_row,
    "turntable": Bench.turntable,
    "steps": Bench.van_steps,
    "ten-times-the-steps": Bench.ten_times_the_steps,
    "all-parts": Bench.all_parts,
    "threads": lambda bench: bench.flags_compared("--threads 2", "--threads 1"),
    "simd": lambda bench: bench.flags_compared("", "--simd scalar"),
    "culling": lambda bench: bench.flags_compared("", "--cull off", "--early-culling off"),
    "looks": Bench.looks,
    "ten-falcons": Bench.ten_falcons,
}
