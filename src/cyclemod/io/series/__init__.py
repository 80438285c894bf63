"""Sequences from files and Python objects: their columns, runs, gaps and order in time."""
