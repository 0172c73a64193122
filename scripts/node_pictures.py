"""Redraws docs/images/nodes: a small picture of each node's example that makes a field.

Run it from the repository's root, with ImageMagick installed: `python3 scripts/node_pictures.py RELEVO`.
Then `RELEVO_BLESS=1 cargo test` links new pictures from the reference.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

PICTURES = Path("docs/images/nodes")
# What the conformance suite gives every example, at a higher resolution.
SETTING = """edition 2
terrain { extent: [4km, 3km], resolution: 385, seed: 5 }
let ground = 550m + noise(perlin, 2km, octaves: 5, seed: 11) * 800m
"""
FILES = 'ground |> export("dem.tif")\nsmoothstep(distance(center()), 1200m, 600m) |> export("mask.png")'
RAMP = '[[0, "#24184a"], [0.35, "#2e688e"], [0.65, "#30ac7e"], [1, "#fdf5aa"]]'
# The first that passes the checker is drawn: a colour, heights, or any other field.
VIEWS = [
    "let picture: Field<Color> = example()",
    "let picture = colorize(example() + 0m) * (0.35 + 0.8 * hillshade(example()))",
    f"let picture = colorize(normalize(example()), {RAMP})",
]


def build(relevo: str, folder: Path, text: str) -> bool:
    recipe = folder / "example.terrain"
    recipe.write_text(SETTING + text, encoding="utf-8")
    command = [relevo, "build", str(recipe), "--no-cache", "--out", str(folder)]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def main(relevo: str) -> None:
    nodes = json.loads(subprocess.run([relevo, "nodes", "--json"], capture_output=True, check=True).stdout)
    PICTURES.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        build(relevo, folder, FILES)
        for node in nodes:
            if not node["results"][0]["type"].startswith(("Field", "Varying", "Any", "Soils")):
                continue
            lines = node["example"].splitlines()
            imports = "\n".join(line for line in lines if line.startswith("import "))
            body = "\n".join(line for line in lines if not line.startswith("import "))
            start = f"{imports}\nfn example() {{\n{body}\n}}\n"
            if any(build(relevo, folder, f'{start}{view}\npicture |> export("picture.png")') for view in VIEWS):
                target = PICTURES / f"{node['name']}.jpg"
                shrink = ["-resize", "224x", "-strip", "-quality", "75"]
                subprocess.run(["convert", str(folder / "picture.png"), *shrink, str(target)], check=True)


if __name__ == "__main__":
    main(sys.argv[1])
