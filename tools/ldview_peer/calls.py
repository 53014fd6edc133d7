"""The calls that the parts tracker and LPub3D make. Each writes its input files into a folder and returns its words."""
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

HERE = Path(__file__).resolve().parent


@dataclass
class Inputs:
    library: Path
    parts: list[str]
    models: list[Path]


Calls = list[list[str]]


def packed(library: Path, part: str) -> str:
    """An MPD that embeds all that the part needs."""
    blocks: dict[str, str] = {}
    wanted = [f"{part}.dat"]
    while wanted:
        name = wanted.pop(0).lower()
        paths = [library / folder / name.replace("\\", "/") for folder in ("parts", "p")]
        path = next((path for path in paths if path.is_file()), None)
        if path and name not in blocks:
            blocks[name] = path.read_text(errors="replace")
            wanted += [line.split()[-1] for line in blocks[name].splitlines() if line.split()[:1] == ["1"]]
    return "".join(f"0 FILE {name}\n{text}\n" for name, text in blocks.items())


def tracker(inputs: Inputs, folder: Path) -> Calls:
    for name in ("parts", "p"):
        (folder / "empty" / name).mkdir(parents=True)
    for part in inputs.parts:
        (folder / f"{part}.mpd").write_text(packed(inputs.library, part))
        (folder / f"{part}.ini").write_text((HERE / "tracker.ini").read_text() + f"LDrawDir={folder}/empty\n"
                                            f"SaveWidth=300\nSaveHeight=300\nSaveSnapshot={folder}/{part}.png\n")
    return [[f"{part}.mpd", f"-IniFile={folder}/{part}.ini"] for part in inputs.parts]


def lpub3d_files(inputs: Inputs, folder: Path) -> tuple[list[str], list[str]]:
    """A one-line model for each part, as in a step's list of parts; and the whole models."""
    for number, part in enumerate(inputs.parts):
        (folder / f"{part}.ldr").write_text(f"1 {(4, 1, 14, 71)[number % 4]} 0 0 0 1 0 0 0 1 0 0 0 1 {part}.dat\n")
    for model in inputs.models:
        shutil.copy(model, folder)
    return [f"{part}.ldr" for part in inputs.parts], [model.name for model in inputs.models]


def lpub3d_words(inputs: Inputs, width: int = 1240, height: int = 1753) -> list[str]:
    """For an A4 page at 150 dots an inch."""
    return [f"-SaveWidth={width}", f"-SaveHeight={height}", f"-LDrawDir={inputs.library}", "-HaveStdOut=1", "-vv",
            f"-IniFile={HERE}/lpub3d.ini", f"-LDConfig={inputs.library}/LDConfig.ldr"]


def globe_snapshot(inputs: Inputs, folder: Path) -> Calls:
    parts, models = lpub3d_files(inputs, folder)
    return [["-ca0.01", "-cg23,-45,3500000" if name in parts else "-cg23,45,9000000", *lpub3d_words(inputs),
             f"-SaveSnapShot={folder}/{name}.png", name] for name in parts[:4] + models]


def fov_snapshots(inputs: Inputs, folder: Path) -> Calls:
    parts, models = lpub3d_files(inputs, folder)
    return [["-FOV=25", f"-cg30,135,{distance}", *lpub3d_words(inputs, 1000, 700), "-SaveSnapShots=1", *names]
            for distance, names in ((500, parts), (1800, models))]


def centered_snapshot(inputs: Inputs, folder: Path, fit: int) -> Calls:
    parts, models = lpub3d_files(inputs, folder)
    # Fitted from much farther away, LDView's own clipping planes cut into the model.
    zoom = 0.8 if fit else 0.4
    return [["-ca0.01", "-ModelCenter=10,-20,5", "-DefaultLatLong=23,45", f"-DefaultZoom={zoom}",
             f"-SaveZoomToFit={fit}", *lpub3d_words(inputs, *size), f"-SaveSnapShot={size[0]}-{name}.png", name]
            for name in parts[:2] + models for size in ((1000, 700), (700, 1000))]


def snapshots_list(inputs: Inputs, folder: Path) -> Calls:
    parts, _ = lpub3d_files(inputs, folder)
    (folder / "out").mkdir()
    (folder / "list").write_text("".join(f"{folder}/{name}\n" for name in parts))
    return [["-ca0.01", "-cg23,-45,3500000", *lpub3d_words(inputs), "-SaveSnapshotsList=list", "-SaveDir=out"]]


def command_lines_list(inputs: Inputs, folder: Path) -> Calls:
    parts, models = lpub3d_files(inputs, folder)
    (folder / "lines").write_text("".join(
        f'-ca0.01 -cg{number * 37 % 160 - 80},{number * 53},{3500000 if name in parts else 9000000} '
        f'"-SaveSnapShot={name}.png" "{name}"\n' for number, name in enumerate(parts + models)))
    # With an odd height, LDView's scale drifts from one line to the next.
    return [[*lpub3d_words(inputs, height=1754), "-CommandLinesList=lines"]]


FORMS: dict[str, Callable[[Inputs, Path], Calls]] = {
    "Parts tracker": tracker,
    "`-ca -cg -SaveSnapShot`": globe_snapshot,
    "`-FOV -cg -SaveSnapShots`": fov_snapshots,
    "`-ModelCenter -DefaultLatLong -DefaultZoom`, fitted": partial(centered_snapshot, fit=1),
    "`-ModelCenter -DefaultLatLong -DefaultZoom`, unfitted": partial(centered_snapshot, fit=0),
    "`-SaveSnapshotsList -SaveDir`": snapshots_list,
    "`-CommandLinesList`": command_lines_list,
}
