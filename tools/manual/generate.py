"""Writes the man page and the shell completions from the program's own declarations. The build runs it."""
import argparse
import subprocess
from pathlib import Path

import completion
from commands import all_commands
from man_page import man_page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    commands = all_commands(arguments.program)
    version = subprocess.check_output([arguments.program, "--version"], encoding="utf-8").strip()
    files = {"brickshot.1": man_page(commands, version), "brickshot.bash": completion.bash(commands),
             "_brickshot": completion.zsh(commands), "brickshot.fish": completion.fish(commands)}
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (arguments.folder / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
