#!/usr/bin/env python3
"""Usage: manual.py PROGRAM ROOT

Holds the README and docs/ against the program, and reports in TAP. Of a page's indented blocks,

- one with an equation is a model, which must be read, and is then model.phase or model.ode;
- one that starts with a command of Separatrix is run, in a folder that lasts for the page.

Links must lead somewhere, and the manual and the man page must name every option.
"""

import os
import re
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from pathlib import Path

Result = tuple[str, str]  # what was checked, and what is wrong with it or ""


def shell(script: str, folder: Path) -> tuple[str, str]:
    """The output, and the complaint if it failed."""
    done = subprocess.run(
        ["bash", "-e", "-o", "pipefail", "-c", script],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    return done.stdout, f"status {done.returncode}: {done.stderr}" if done.returncode else ""


def blocks(text: str) -> Iterator[str]:
    for block in re.findall(r"(?m)(?<=\n\n)(?: {4}.*\n|\n(?= {4}))+", text):
        yield textwrap.dedent(block)


def check_examples(page: Path, commands: list[str]) -> Iterator[Result]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for block in blocks(page.read_text()):
            script = block.replace("build-aux/run ", "separatrix ")
            title = f"{page.name}: {block.splitlines()[0]}"
            if re.match(rf"separatrix ({'|'.join(commands)})\b", script):
                yield title, shell(script, folder)[1]
            elif re.search(r"(?m)^(\S+' ?=|d\S+ = .* d(t|W))", block):
                file = "model.ode" if block.endswith("\ndone\n") else "model.phase"
                (folder / file).write_text(block)
                yield title, shell(f"separatrix convert {file}", folder)[1]


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def check_links(page: Path) -> Result:
    prose = re.sub(r"(?m)^ {4}.*|`[^`\n]*`", "", page.read_text())
    broken = []
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    return f"{page.name}: links", ", ".join(broken)


def check_options(page: Path, commands: list[str]) -> Result:
    helps = shell("\n".join(f"separatrix {command} --help" for command in commands), page.parent)[0]
    wanted = set(re.findall(r"--[a-z][a-z-]+", helps)) | set(commands)
    named = set(re.findall(r"[a-z-]+", page.read_text().replace("\\-", "-")))
    return f"{page.name}: options", ", ".join(sorted(wanted - named))


def check_manual(root: Path) -> Iterator[Result]:
    overview = shell("separatrix --help", root)[0]
    commands = re.findall(r"(?m)^  (\w+)  ", overview)
    yield "the commands are listed", "" if "render" in commands else overview

    yield check_options(root / "docs/command-line.md", commands)
    yield check_options(root / "data/separatrix.1", commands)
    for page in [root / "README.md", *sorted(root.glob("docs/**/*.md"))]:
        yield check_links(page)
        yield from check_examples(page, commands)


def main() -> None:
    program, root = (Path(argument).resolve() for argument in sys.argv[1:])
    os.environ["PATH"] = f"{program.parent}{os.pathsep}{os.environ['PATH']}"

    number = 0
    for number, (title, complaint) in enumerate(check_manual(root), 1):
        print("not ok" if complaint else "ok", number, title.replace("#", ""), flush=True)
        for line in complaint.splitlines():
            print("#", line)
    print(f"1..{number}")


if __name__ == "__main__":
    main()
