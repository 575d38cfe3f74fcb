from hypothesis import HealthCheck, settings

# Kernels compile on first use, so no example can be given a deadline.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")
