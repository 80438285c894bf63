"""What a study can measure besides AMI. Each is a function from a `Trial` to named figures."""
