"""Ma and Peng, "Breaking the 4-Approximation Barrier in Strategyproof Two-Facility Location"."""
