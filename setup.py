"""Hand the version, description and requirements in settings.ini to setuptools."""

from configparser import ConfigParser
from pathlib import Path

from setuptools import setup

parser = ConfigParser()
parser.read(Path(__file__).with_name("settings.ini"), encoding="utf-8")
settings = parser["DEFAULT"]
lab = settings["lab_requirements"].split()

setup(
    version=settings["version"],
    description=settings["description"],
    python_requires=">=" + settings["min_python"],
    install_requires=settings["requirements"].split(),
    extras_require={"lab": lab, "dev": lab + settings["dev_requirements"].split()},
)
