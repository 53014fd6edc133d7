"""The calls that LPub3D makes for the pictures of its steps and its lists of parts."""
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from .inputs import Calls, Form, Inputs, placed

# An A4 page at 150 dots an inch, and the distance that LPub3D asks for on it at a scale of 1.
PAGE = (1240, 1753)
DISTANCE = 3993775
PART_CAMERA = ["-ca0.01", f"-cg23,-45,{DISTANCE}"]
# A step is drawn at half that scale, so that a whole model is on the page.
STEP_CAMERA = ["-ca0.01", f"-cg23,45,{2 * DISTANCE}"]
FADED_RED = "0 !COLOUR LPub3D_Fade_Red CODE 1004 VALUE #B40000 EDGE #33333380 ALPHA 128\n"
HIGHLIGHTED_BLUE = "0 !COLOUR LPub3D_Highlight_Blue CODE 1101 VALUE #1E5AA8 EDGE #FFFF00 ALPHA 255\n"


@dataclass
class Document:
    """LPub3D's working folder: its copy of the INI file, a one-line model for each part, and the steps."""
    folder: Path
    library: Path
    parts: list[str]
    steps: list[str]

    @staticmethod
    def write(ini: Path, inputs: Inputs, folder: Path) -> "Document":
        lines = [f"LDrawDir={inputs.library}" if line.startswith("LDrawDir=") else line
                 for line in ini.read_text().splitlines() if not line.startswith("EdgeThickness=")]
        search = f"[ExtraSearchDirs]\nDir001={folder}/customParts"
        (folder / "ldview.ini").write_text("\n".join(lines).replace("[ExtraSearchDirs]", search) + "\n")
        parts = [folder / f"{part}.ldr" for part in inputs.parts]
        for number, path in enumerate(parts):
            path.write_text(placed(path.stem, (4, 1, 14, 71, 0)[number % 5]))
        steps = [shutil.copy(model, folder / f"csi_{number}.ldr") for number, model in enumerate(inputs.models)]
        return Document(folder, inputs.library, list(map(str, parts)), list(map(str, steps)))

    def call(self, words: list[str], models: list[str], size: tuple[int, int] = PAGE) -> list[str]:
        return [*words, f"-SaveWidth={size[0]}", f"-SaveHeight={size[1]}", f"-LDrawDir={self.library}",
                "-HaveStdOut=1", "-vv", f"-IniFile={self.folder}/ldview.ini", *models]

    def snapshots(self, words: list[str], models: list[str], size: tuple[int, int] = PAGE) -> Calls:
        return [self.call([*words, f"-SaveSnapShot={model}.png"], [model], size) for model in models]

    def listed(self, lines: list[str]) -> Path:
        (self.folder / "list.lst").write_text("".join(f"{line}\n" for line in lines))
        return self.folder / "list.lst"

    def some(self) -> list[str]:
        return self.parts[:2] + self.steps[:1]


def orthographic(document: Document) -> Calls:
    return document.snapshots(PART_CAMERA, document.parts[:2]) + document.snapshots(STEP_CAMERA, document.steps)


def perspective(document: Document) -> Calls:
    return document.snapshots(["-FOV=0.007", STEP_CAMERA[1], f"-LDConfig={document.library}/LDConfig.ldr"],
                              document.some())


def with_target(document: Document) -> Calls:
    return document.snapshots(["-ca0.01", "-ModelCenter=10,-20,5", "-DefaultLatLong=23,45", "-DefaultZoom=1"],
                              document.some())


def with_image_size(document: Document) -> Calls:
    return document.snapshots(["-ca0.01", "-DefaultLatLong=23,45", "-DefaultZoom=1", "-SaveZoomToFit=1"],
                              document.some(), (800, 600))


def with_own_angles(document: Document) -> Calls:
    """LPub3D doubles the name of this flag when it comes from the model's own parameters."""
    return document.snapshots(["-FOV=0.007", "-DefaultLatLong=-DefaultLatLong=23,45", "-DefaultZoom=1"],
                              document.some())


def with_stud_style(document: Document) -> Calls:
    styles = (["-StudStyle=4"], ["-AutomateEdgeColor=1"], ["-StudStyle=7", "-StudCylinderColorEnabled=0"])
    return [call for style, model in zip(styles, document.some())
            for call in document.snapshots(STEP_CAMERA + style, [model])]


def single_call(document: Document) -> Calls:
    return [document.call([*camera, "-SaveSnapShots=1"], models)
            for camera, models in ((PART_CAMERA, document.parts[:2]), (STEP_CAMERA, document.steps))]


def snapshots_list(document: Document) -> Calls:
    return [document.call([*PART_CAMERA, f"-SaveSnapshotsList={document.listed(document.parts)}"], [])]


def command_lines_list(document: Document) -> Calls:
    """Parts with angles of their own. A substitute part names its picture."""
    lines = [f" -ca0.01 -cg{number * 37 % 160 - 80},{number * 53},{DISTANCE} "
             f"{f'-SaveSnapShot={part}.png' if number % 4 == 3 else '-SaveSnapShots=1'} {part}"
             for number, part in enumerate(document.parts)]
    lines += [f" {' '.join(STEP_CAMERA)} -SaveSnapShots=1 {step}" for step in document.steps]
    return [document.call([f"-CommandLinesList={document.listed(lines)}"], [])]


def image_matte(document: Document) -> Calls:
    """The faded earlier steps and the highlighted new parts, uncropped so that one can be laid over the other."""
    base, overlay = (document.folder / f"csi.{name}.ldr" for name in ("base", "overlay"))
    base.write_text(f"{FADED_RED}0 !FADE 50\n{placed('3001', 1004)}0 !FADE\n")
    overlay.write_text(f"{HIGHLIGHTED_BLUE}0 !SILHOUETTE 1 #FFFF00\n{placed('3941', 1101)}0 !SILHOUETTE\n")
    return [document.call([*PART_CAMERA, "-AutoCrop=0", "-SaveSnapShots=1"], [str(base), str(overlay)], (620, 876))]


def forms(ini: Path) -> dict[str, Form]:
    def run(calls_for: Callable[[Document], Calls], inputs: Inputs, folder: Path) -> Calls:
        return calls_for(Document.write(ini, inputs, folder))
    return {f"LPub3D: {name}": partial(run, calls_for) for name, calls_for in {
        "`-ca -cg -SaveSnapShot`": orthographic,
        "`-FOV -cg -LDConfig`": perspective,
        "`-ModelCenter -DefaultLatLong -DefaultZoom`": with_target,
        "`-DefaultLatLong -SaveZoomToFit`": with_image_size,
        "`-DefaultLatLong` doubled": with_own_angles,
        "`-StudStyle`, `-AutomateEdgeColor`": with_stud_style,
        "`-SaveSnapShots`": single_call,
        "`-SaveSnapshotsList`": snapshots_list,
        "`-CommandLinesList`": command_lines_list,
        "`-AutoCrop=0`, faded and highlighted": image_matte}.items()}
