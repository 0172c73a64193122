"""Freezes a release: `freeze.py RELEVO FOLDER` records what the binary RELEVO makes of the recipes in FOLDER."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

# The recipes whose manifests are kept. Between them they write every kind of entry.
MANIFESTS = ["nodes/output.terrain", "nodes/unreal.terrain", "nodes/unity.terrain", "nodes/godot.terrain"]
# Run in this order, in a copy of FOLDER. The keys of what each prints are kept.
JSON_COMMANDS = [
    "build language/syntax.terrain --json",
    "build nodes/unreal.terrain --json",
    "build gallery/world.terrain --json --tile 0,1",
    "build language/syntax.terrain --json --set peek=1m",
    "check language/syntax.terrain --json --set stone.size=0m",
    "lock language/form.toml --json",
    "plan gallery/world.terrain --json",
    "inspect nodes/data/dem.tif --json",
    "inspect nodes/data/dem.tif --json --against nodes/data/dem.asc",
    "search gallery/starter.terrain --json --seeds 1..2 --rank mean(x())",
    "nodes noise --json",
    "cache info --json",
    "cache clean --json",
]


def run(relevo: Path, folder: Path, line: str) -> str:
    environment = {**os.environ, "RELEVO_CACHE_DIR": str(folder / ".cache")}
    return subprocess.run(
        [relevo, *line.split()], cwd=folder, env=environment, capture_output=True, text=True, check=False
    ).stdout


def keys(value: Any, path: str = "") -> Iterator[str]:
    """Each leaf's path and type. `json_keys` in interface.rs does the same."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield from keys(member, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")
    elif value is not None:
        yield f"{path}:{'bool' if isinstance(value, bool) else 'text' if isinstance(value, str) else 'number'}"


def flags(relevo: Path, folder: Path, command: str = "") -> Iterator[tuple[str, list[str]]]:
    """Each command, with its flags and the words that they accept."""
    text = run(relevo, folder, f"{command} -h")
    words = [word for line in re.findall(r"^ +((?:-\w, )?--[\w-]+)", text, re.MULTILINE) for word in line.split(", ")]
    words += [
        word for values in re.findall(r"\[possible\s+values:([^]]*)]", text) for word in re.findall(r"[\w-]+", values)
    ]
    yield command, words
    for inner in re.findall(r"^  (\w+)", text.partition("Commands:\n")[2].partition("\n\n")[0], re.MULTILINE):
        if inner != "help":
            yield from flags(relevo, folder, f"{command} {inner}".strip())


def signature(node: dict[str, Any]) -> dict[str, Any]:
    kept = ["name", "type", "required", "range", "choices"]
    return {
        part: [{key: one[key] for key in kept if one.get(key)} for one in node[part]] for part in ["params", "results"]
    }


def results(relevo: Path, copy: Path, recipe: str) -> dict[str, Any]:
    build = json.loads(run(relevo, copy, f"lock {recipe} --json --no-cache --out out"))
    if not build["ok"]:
        sys.exit(f"{recipe}: {build['diagnostics']}")
    found = {"reports": build["reports"]}
    if recipe in MANIFESTS:
        found["manifest"] = json.loads((copy / "out/manifest.json").read_text())
    return found


def write(path: Path, entries: dict[str, Any]) -> None:
    """JSON with an entry a line."""
    lines = [f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'))}" for key, value in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def freeze(relevo: Path, folder: Path, copy: Path) -> None:
    recipes = sorted(
        path.relative_to(folder).as_posix() for path in folder.glob("*/*") if path.suffix in (".terrain", ".toml")
    )
    write(folder / "results.json", {recipe: results(relevo, copy, recipe) for recipe in recipes})
    for recipe in recipes:
        shutil.copy(copy / f"{recipe}.lock", folder / f"{recipe}.lock")
    write(
        folder / "nodes.json", {node["name"]: signature(node) for node in json.loads(run(relevo, copy, "nodes --json"))}
    )
    write(folder / "flags.json", dict(flags(relevo, copy)))
    write(
        folder / "keys.json", {line: sorted(set(keys(json.loads(run(relevo, copy, line))))) for line in JSON_COMMANDS}
    )


if __name__ == "__main__":
    binary, release = (Path(argument).resolve() for argument in sys.argv[1:])
    if any(release.rglob("*.lock")):
        sys.exit(f"{release} is frozen already")
    with tempfile.TemporaryDirectory() as scratch:
        freeze(binary, release, shutil.copytree(release, Path(scratch) / "copy"))
