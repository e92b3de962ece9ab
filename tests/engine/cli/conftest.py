from typing import NamedTuple

import pytest

from tests.tables import write
from tfjss_engine.cli import main


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def tfjss(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return Run(code, *capsys.readouterr())

    return run


@pytest.fixture
def day(tmp_path):
    """Arguments for three jobs whose optimum is 0.1 + 0.2, which floats would get wrong."""
    jobs = "id,start,end,group\n007,6:00,7:00,a\n=1+1,7:00,8:00,a\nJ3,6:30,9:00,b\n"
    classes = "name,cost,groups\nA,0.1,a\nB,0.2,b\nany,5,*\n"
    jobs, classes = write(tmp_path / "jobs.csv", jobs), write(tmp_path / "classes.csv", classes)
    return [jobs, "--classes", classes, "--spread", "8h"]
