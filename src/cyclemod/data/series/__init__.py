"""Time series: their states, their steps and their kinetics."""
