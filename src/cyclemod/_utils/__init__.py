"""What every layer needs: arrays, caches, messages, threads and limits."""
