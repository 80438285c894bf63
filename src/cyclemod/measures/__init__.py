"""What is measured of a partition: scores, the verdict, links and uncertainty."""
