"""Mathematics that knows neither Z3 nor any paper."""
