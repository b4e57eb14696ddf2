import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ["MPLBACKEND"] = "Agg"
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def data():
    if not os.environ.get("FAIR_MATROID_DATA"):
        pytest.skip("FAIR_MATROID_DATA does not name the folder of public data")
    return Path(os.environ["FAIR_MATROID_DATA"])
