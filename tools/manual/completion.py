"""Completion scripts for bash, zsh and fish."""
import re
from shlex import quote

from commands import Command, Option

BASH = """\
# Completion for brickshot.
_brickshot() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} flag=${{COMP_WORDS[COMP_CWORD - 1]}} words="" no_files=""
  # Bash splits --flag=value into three words.
  if [[ $word == = ]]; then word=; elif [[ $flag == = ]]; then flag=${{COMP_WORDS[COMP_CWORD - 2]}}; fi
  if ((COMP_CWORD == 1)); then
    words={commands} no_files=1
  else
    case ${{COMP_WORDS[1]}} in
{cases}
    esac
  fi
  if [[ $no_files ]]; then compopt +o default 2>/dev/null; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
# Where nothing is offered, file names are.
complete -o default -F _brickshot brickshot
"""

ZSH = """\
#compdef brickshot
local -a commands=({commands})
if ((CURRENT == 2)); then
  if [[ $PREFIX == -* ]]; then compadd -- --help --version; else _describe command commands; fi
  return
fi
shift words
((CURRENT--))
case $words[1] in
{cases}
esac
"""


def bash_case(command: Command) -> str:
    lines = [f"{command.name})", "  case $flag in"]
    for option in command.flags:
        if option.value:
            reply = "" if option.takes_path else f"words={quote(' '.join(option.choices))}; no_files=1 "
            lines.append(f"    {' | '.join(option.names)}) {reply};;")
    names = " ".join(name for option in command.flags for name in option.names)
    lines += [f"    *) [[ $word == -* ]] && words={quote(names)} ;;", "  esac", "  ;;"]
    return "\n".join(f"      {line}" for line in lines)


def bash(commands: list[Command]) -> str:
    first_words = " ".join([command.name for command in commands] + ["--help", "--version"])
    return BASH.format(commands=quote(first_words), cases="\n".join(map(bash_case, commands)))


def zsh_specs(option: Option) -> list[str]:
    def escaped(text: str) -> str:
        return re.sub(r"([][:\\])", r"\\\1", text)

    action = "_files" if option.takes_path else f"({' '.join(option.choices)})" if option.choices else " "
    value = f":{escaped(option.value)}:{action}" if option.value else ""
    return [f"*{name}{'=' if value and name.startswith('--') else ''}[{escaped(option.brief)}]{value}"
            for name in option.names]


def zsh_case(command: Command) -> str:
    specs = [spec for option in command.flags for spec in zsh_specs(option)]
    if command.positionals:
        specs.append("*:file:_files")
    return " \\\n    ".join([f"  {command.name}) _arguments -S", *map(quote, specs)]) + " ;;"


def zsh(commands: list[Command]) -> str:
    return ZSH.format(commands=" ".join(quote(f"{command.name}:{command.summary}") for command in commands),
                      cases="\n".join(map(zsh_case, commands)))


def fish_line(command: Command, option: Option) -> str:
    words = ["complete -c brickshot -n", quote(f"__fish_seen_subcommand_from {command.name}")]
    words += [f"-l {name[2:]}" if name.startswith("--") else f"-s {name[1:]}" for name in option.names]
    if option.value:
        words.append("-r" if option.takes_path else "-x")
    if option.choices:
        words += ["-a", quote(rf"{{{','.join(option.choices)}}}\t{option.names[0]}")]
    return " ".join([*words, "-d", quote(option.brief)])


def fish(commands: list[Command]) -> str:
    first_word = "complete -c brickshot -n __fish_use_subcommand -f"
    lines = ["# Completion for brickshot.", f"{first_word} -l help", f"{first_word} -l version"]
    for command in commands:
        lines.append(f"{first_word} -a {command.name} -d {quote(command.summary)}")
        lines += [fish_line(command, option) for option in command.flags]
    return "\n".join(lines) + "\n"
