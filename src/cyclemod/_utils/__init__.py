"""What every layer needs: arrays, caches, atomic files, threads and limits."""
