"""Asks the program for its commands and their options."""
import json
import re
import subprocess
from dataclasses import dataclass


@dataclass
class Option:
    names: list[str]
    """Such as ["-o", "--output"]; empty for a positional argument."""
    value: str
    """Such as "FILE" or "on|off", or a positional argument's name; empty for a switch."""
    help: str
    group: str
    repeated: bool
    """Whether a positional argument takes any number of words."""

    @property
    def choices(self) -> list[str]:
        return self.value.split("|") if re.fullmatch(r"[a-z0-9-]+(\|[a-z0-9-]+)+", self.value) else []

    @property
    def takes_path(self) -> bool:
        return re.search("FILE|PATH|DIR|FOLDER|PNG", self.value) is not None

    @property
    def brief(self) -> str:
        """The first clause of the help, for a completion menu."""
        return re.split(r" \(|[;:] ", self.help)[0]


@dataclass
class Command:
    name: str
    summary: str
    description: str
    examples: list[str]
    positionals: list[Option]
    flags: list[Option]


def describe(program: str, name: str, summary: str) -> Command:
    facts = json.loads(subprocess.check_output([program, name, "--internal-describe"]))
    options = [Option(**option) for option in facts["options"]]
    return Command(name, summary, facts["description"], [line.strip() for line in facts["examples"].splitlines()],
                   [option for option in options if not option.names], [option for option in options if option.names])


def all_commands(program: str) -> list[Command]:
    usage = subprocess.check_output([program, "--help"], encoding="utf-8")
    table = usage.partition("Commands:")[2].partition("\n\n")[0]
    return [describe(program, name, summary) for name, summary in re.findall(r"^  (\S+) +(.+)$", table, re.M)]
