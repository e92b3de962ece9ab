import pytest
from PySide6.QtCore import QSettings

from tfjss_engine import solve
from tfjss_engine.project import Project
from tfjss_gui.document import Document
from tfjss_gui.solving.controller import SolveController
from tfjss_gui.theme import theme


@pytest.fixture(scope="session", autouse=True)
def styled_application(qapp):
    qapp.setOrganizationName("tfjss-tests")
    qapp.setApplicationName("tfjss-tests")
    theme.set_mode("light")


@pytest.fixture(autouse=True)
def private_settings(tmp_path_factory):
    """Every test starts with empty settings, and never touches the user's own."""
    folder = tmp_path_factory.mktemp("settings")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))


@pytest.fixture
def document(small_problem):
    return Document(Project(small_problem))


@pytest.fixture
def solved_document(document):
    document.open(document.project.with_result(solve(document.problem)))
    return document


@pytest.fixture
def controller(document):
    """Solves `document` with the real solver in a real child process."""
    controller = SolveController(document)
    yield controller
    controller.shutdown()
