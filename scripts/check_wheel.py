"""Builds the wheel, and checks that it holds every module and resource and nothing else."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

ROOT = Path(__file__).resolve().parents[1]
PLACES = {
    "tfjss_engine": "tfjss_engine",
    "tfjss_gui": "tfjss_gui",
    "resources": "tfjss_gui/resources",
}


def main() -> None:
    expected = {
        f"{place}/{path.relative_to(ROOT / folder).as_posix()}"
        for folder, place in PLACES.items()
        for path in (ROOT / folder).rglob("[!.]*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    with TemporaryDirectory() as output:
        command = [sys.executable, "-m", "build", "--outdir", output, str(ROOT)]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            sys.exit(done.stdout + done.stderr)
        with ZipFile(next(Path(output).glob("*.whl"))) as wheel:
            packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    if packed != expected:
        sys.exit(
            f"The wheel lacks {sorted(expected - packed)} and adds {sorted(packed - expected)}."
        )
    print(f"The wheel holds all {len(packed)} files.")


if __name__ == "__main__":
    main()
