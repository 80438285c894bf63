"""From the communication graph to modules: CMSM, Q̄-max and Q-max."""
