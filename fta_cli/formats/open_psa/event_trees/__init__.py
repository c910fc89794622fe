"""Open-PSA's initiating events and event trees."""
