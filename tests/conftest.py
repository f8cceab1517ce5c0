import os

from hypothesis import HealthCheck, settings

# Seeded and quick. `EXAMPLES=20000 make test` looks harder.
settings.register_profile(
    "lispread",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("EXAMPLES", "60")),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("lispread")
