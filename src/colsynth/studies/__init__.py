"""Many runs of one case: sweeps and uncertainty, on any executor."""
