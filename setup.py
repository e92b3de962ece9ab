"""Lists the packages: pyproject.toml cannot both search for them and name a mapped one."""

from setuptools import find_namespace_packages, find_packages, setup

code = find_packages(include=["tfjss_engine*", "tfjss_gui*"])
data = [f"tfjss_gui.resources.{name}" for name in find_namespace_packages("resources")]
setup(packages=[*code, "tfjss_gui.resources", *data])
