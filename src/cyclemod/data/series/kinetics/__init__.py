"""What a time series says beyond its modules: their times, rates, circulation and dissipation."""
