"""The methods of the two papers, on the shared route kernels."""
