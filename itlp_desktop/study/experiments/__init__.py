"""Many runs of one study: sweeps over parameters, and robustness under random changes."""
