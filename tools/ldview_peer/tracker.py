"""The calls of the LDraw.org parts tracker, which writes an INI file for each picture."""
import re
from functools import partial
from pathlib import Path

from .inputs import Calls, Form, Inputs, placed

# Twice the sizes that the tracker shows.
PART_SIDE = 600
MODEL_SIDE = 2400


def keys_in(source: Path) -> dict[str, str]:
    """The keys that the tracker's LDView.php gives fixed values."""
    keys = dict(re.findall(r"'(\w+)' => '([^']*)'", source.read_text()))
    if "SaveAlpha" not in keys:
        raise SystemExit(f"{source} holds none of LDView's keys: give the tracker's app/Services/Render/LDView.php")
    return keys


def references_in(text: str) -> list[str]:
    lines = (line.split(maxsplit=14) for line in text.splitlines())
    return [words[14].strip().lower() for words in lines if len(words) == 15 and words[0] == "1"]


def packed(library: Path, text: str) -> str:
    """The text, followed by a block for each file of the library that it needs."""
    blocks: dict[str, str] = {}
    wanted = references_in(text)
    while wanted:
        name = wanted.pop(0)
        paths = [library / folder / name.replace("\\", "/") for folder in ("parts", "p")]
        path = next((path for path in paths if path.is_file()), None)
        if path and name not in blocks:
            blocks[name] = path.read_text(errors="replace")
            wanted += references_in(blocks[name])
    return text + "\n" + "".join(f"0 FILE {name}\n{block}\n" for name, block in blocks.items())


def calls_for(keys: dict[str, str], library: Path, texts: dict[str, str], side: int, folder: Path) -> Calls:
    for name in ("parts", "p"):
        (folder / "ldraw" / name).mkdir(parents=True)
    for name, text in texts.items():
        own = {"LDConfig": library / "LDConfig.ldr", "LDrawDir": folder / "ldraw", "SaveWidth": side,
               "SaveHeight": side, "SaveSnapshot": folder / f"{name}.png"}
        lines = "".join(f"{key}={value}\n" for key, value in (*own.items(), *keys.items()))
        (folder / f"{name}.ini").write_text(f"[General]\n{lines}")
        (folder / f"{name}.mpd").write_text(packed(library, text), newline="\r\n")
    return [[f"{folder}/{name}.mpd", f"-IniFile={folder}/{name}.ini"] for name in texts]


def parts(keys: dict[str, str], inputs: Inputs, folder: Path) -> Calls:
    texts = {part: f"0 FILE {part}.ldr\n{placed(part, 16)}" for part in inputs.parts}
    return calls_for(keys, inputs.library, texts, PART_SIDE, folder)


def models(keys: dict[str, str], inputs: Inputs, folder: Path) -> Calls:
    texts = {model.stem: model.read_text(errors="replace") for model in inputs.models}
    return calls_for(keys, inputs.library, texts, MODEL_SIDE, folder)


def forms(source: Path) -> dict[str, Form]:
    keys = keys_in(source)
    return {"Tracker: parts": partial(parts, keys), "Tracker: models": partial(models, keys)}
