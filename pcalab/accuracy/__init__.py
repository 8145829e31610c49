"""The accuracy of a result: when TWWS has converged, and what rounding does to small eigenvalues."""
