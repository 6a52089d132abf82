"""Prints a Coq file that compiles only if every theorem named in the project exists.

Usage: names.py ROOT BUILD

proofs/README.md names a theorem or a Rust function by a link to its file. A Rust comment or a page
of the manual names theorems as (`first`, `second` in `proofs/File.v`).
"""

import re
import sys
from pathlib import Path

LINK = re.compile(r"\[`([\w:]+)`\]\(([\w./]+\.(?:v|rs))\)")
MENTION = re.compile(r"((?:`\w+`(?:, | and ))*`\w+`) in `proofs/(\w+)\.v`")


def linked(root: Path) -> set[tuple[str, str]]:
    """The README's theorems, by module and name. Exits if one of its functions is missing."""
    theorems: set[tuple[str, str]] = set()
    for name, file in LINK.findall((root / "proofs/README.md").read_text()):
        path = root / "proofs" / file
        if path.suffix == ".v":
            theorems.add((path.stem, name))
        elif not path.is_file() or not re.search(
            rf"\bfn {name.split('::')[-1]}\b", path.read_text()
        ):
            sys.exit(f"proofs/README.md: there is no function {name} in {file}")
    return theorems


def mentioned(root: Path) -> set[tuple[str, str]]:
    """The theorems in comments and in the manual. Exits on a mention that it cannot read."""
    theorems: set[tuple[str, str]] = set()
    for pattern in [
        "src/**/*.rs",
        "oracle/src/**/*.rs",
        "solver/src/**/*.rs",
        "docs/*.md",
    ]:
        for path in root.glob(pattern):
            text = re.sub(r"\s*\n\s*(//[/!]?)?\s*", " ", path.read_text())
            mentions = MENTION.findall(text)
            if len(mentions) != len(re.findall(r"`proofs/\w+\.v`", text)):
                sys.exit(f"{path}: name a theorem as `name` in `proofs/File.v`")
            for names, module in mentions:
                theorems.update(
                    (module, name) for name in re.findall(r"`(\w+)`", names)
                )
    return theorems


def check_kernels(root: Path, build: Path) -> None:
    """Exits if a file of the kernels is not translated, or no proof speaks of a function's safety."""
    listed = (root / "proofs/translated.txt").read_text().split()
    for path in (root / "src/kernels").glob("*.rs"):
        if path.name != "mod.rs" and str(path.relative_to(root)) not in listed:
            sys.exit(f"proofs/translated.txt lacks {path.relative_to(root)}")
    proofs = "".join(path.read_text() for path in (root / "proofs").glob("*.v"))
    for path in build.glob("Rust_*.v"):
        for name in re.findall(r"Definition (\S+'safe) ", path.read_text()):
            if name not in proofs:
                sys.exit(f"no proof speaks of {name}")


def main() -> None:
    root, build = map(Path, sys.argv[1:])
    check_kernels(root, build)
    in_readme, elsewhere = linked(root), mentioned(root)
    if not in_readme or not elsewhere:
        sys.exit("found no theorem in proofs/README.md, or none in the Rust")
    for module, name in sorted(in_readme | elsewhere):
        print(f"Require Equipoise.{module}.\nCheck Equipoise.{module}.{name}.")


if __name__ == "__main__":
    main()
