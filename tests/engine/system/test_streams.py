import subprocess
import sys
from importlib.resources import files

EXAMPLE = files("tfjss_gui.resources") / "examples" / "paper.tfjss"

WITHOUT_STREAMS = """
import os, sys
from pathlib import Path
from tfjss_engine import generate, solve

os.closerange(0, 3)
sys.stdin = sys.stdout = sys.stderr = sys.__stdout__ = sys.__stderr__ = None
result = solve(generate(jobs=10), method="paper", solver="highs")
Path(sys.argv[1]).write_text(result.status.name)
"""


def test_highs_solves_with_the_standard_descriptors_closed(tmp_path):
    subprocess.run([sys.executable, "-c", WITHOUT_STREAMS, tmp_path / "status"], check=True)
    assert (tmp_path / "status").read_text() == "OPTIMAL"


def test_a_reader_that_leaves_early_causes_no_traceback():
    command = [sys.executable, "-m", "tfjss_engine", "solve", EXAMPLE]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        said = process.stderr.read()
    assert process.returncode == 1 and b"Error" not in said, said
