"""What every layer uses: samples, ranks, limits, threads and one-file extensions."""
