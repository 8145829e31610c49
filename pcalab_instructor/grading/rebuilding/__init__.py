"""Put a student's cells together with the source's tests."""
