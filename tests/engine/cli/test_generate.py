import shlex
from argparse import ArgumentParser

import pytest

from tfjss_engine import generate
from tfjss_engine.cli import inputs


@pytest.mark.parametrize("name", ["folder", "a.xlsx", "a.tfjss"])
def test_the_printed_command_reads_the_generated_instance(tfjss, tmp_path, name):
    run = tfjss("generate", "--jobs", 30, "--spread", 200, "--seed", 4, "--output", tmp_path / name)
    parser = ArgumentParser()
    inputs.add_input_arguments(parser)
    args = parser.parse_args(shlex.split(run.out.splitlines()[-1])[2:])
    assert inputs.load_case(args).problem == generate(jobs=30, spread=200, seed=4)


def test_files_in_a_folder_are_not_overwritten(tfjss, day, tmp_path):
    before = day[0].read_bytes()
    assert tfjss("generate", "--output", tmp_path).code == 2
    assert day[0].read_bytes() == before


def test_impossible_parameters_are_bad_input(tfjss, tmp_path):
    run = tfjss("generate", "--groups", 20, "--output", tmp_path / "a")
    assert (run.code, (tmp_path / "a").exists()) == (2, False)
