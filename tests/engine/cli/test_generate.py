import json
import subprocess
import sys
from argparse import ArgumentParser

import pytest

from tfjss_engine import generate
from tfjss_engine.cli import inputs
from tfjss_engine.cli.console import quoted


def as_the_shell_reads(command):
    """The arguments that a program gets, through sh or cmd.exe."""
    echo = [sys.executable, "-c", "import json, sys; print(json.dumps(sys.argv[1:]))"]
    line = " ".join([*map(quoted, echo), command])
    return json.loads(subprocess.check_output(line, shell=True))


@pytest.mark.parametrize("name", ["folder", "a.xlsx", "a.tfjss", "José's R&D (1).tfjss"])
def test_the_printed_command_reads_the_generated_instance(tfjss, tmp_path, name):
    run = tfjss("generate", "--jobs", 30, "--spread", 200, "--seed", 4, "--output", tmp_path / name)
    parser = ArgumentParser()
    inputs.add_input_arguments(parser)
    args = parser.parse_args(as_the_shell_reads(run.out.splitlines()[-1])[2:])
    assert inputs.load_case(args).problem == generate(jobs=30, spread=200, seed=4)


def test_files_in_a_folder_are_not_overwritten(tfjss, day, tmp_path):
    before = day[0].read_bytes()
    assert tfjss("generate", "--output", tmp_path).code == 2
    assert day[0].read_bytes() == before


def test_impossible_parameters_are_bad_input(tfjss, tmp_path):
    run = tfjss("generate", "--groups", 20, "--output", tmp_path / "a")
    assert (run.code, (tmp_path / "a").exists()) == (2, False)
