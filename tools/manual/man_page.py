"""Fills brickshot.1.in with the commands and their options."""
from itertools import groupby
from pathlib import Path

from commands import Command, Option


def roff(text: str) -> str:
    escaped = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq").replace("~", r"\(ti")
    return r"\&" + escaped if escaped.startswith(".") else escaped


def synopsis(command: Command) -> str:
    words = [rf"\fI{roff(word.value.upper())}\fR{'...' if word.repeated else ''}" for word in command.positionals]
    return " ".join([rf"\fBbrickshot {command.name}\fR [\fIOPTIONS\fR]", *words])


def entry(option: Option) -> list[str]:
    names = ", ".join(rf"\fB{roff(name)}\fR" for name in option.names)
    value = roff(option.value if option.names else option.value.upper())
    return [".TP", " ".join(filter(None, [names, value and rf"\fI{value}\fR"])), roff(option.help)]


def section(command: Command, explained: dict[tuple[str, ...], str]) -> list[str]:
    """A group of options that an earlier command has too is only referred to; `explained` keeps track."""
    lines = [f".SH {command.name.upper()}", synopsis(command), ".PP", roff(command.description)]
    for positional in command.positionals:
        lines += entry(positional)
    for group, members in groupby(command.flags, lambda option: option.group):
        entries = tuple(line for option in members for line in entry(option))
        first = explained.setdefault(entries, command.name)
        lines += [f".SS {roff(group)}", *(entries if first == command.name else [rf"As for \fB{first}\fR."])]
    return lines + [".SS Examples", ".nf", *map(roff, command.examples), ".fi"]


def man_page(commands: list[Command], version: str) -> str:
    explained: dict[tuple[str, ...], str] = {}
    summaries = [line for command in commands for line in (".TP", f".B {command.name}", roff(command.summary))]
    sections = [line for command in commands for line in section(command, explained)]
    template = Path(__file__).with_name("brickshot.1.in").read_text(encoding="utf-8")
    return template.format(version=version, summaries="\n".join(summaries), sections="\n".join(sections))
