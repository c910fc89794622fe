"""What the engine tells its user: caveats on a result, and progress."""
