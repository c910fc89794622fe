# The frequency of a hazard: two initiators against layers of protection.
name: Tank overfill
mission_time: 10 y
top: overfill
gates:
  overfill: {label: The tank overflows, or: [by_control, by_delivery]}
  by_control: {and: [control_fails, alarm_missed, trip]}
  by_delivery: {and: [wrong_delivery, trip]}
  trip: {label: High-level trip fails, or: [switch, valve]}
events:
  control_fails: {label: Level control fails, frequency: 0.1/y}
  wrong_delivery: {label: Too much is delivered, frequency: 0.02/y}
  alarm_missed: {label: Operator misses the alarm, probability: 0.1}
  switch: {label: Level switch is stuck, rate: 5e-7, test_interval: 1 y}
  valve: {label: Inlet valve is stuck, rate: 1e-6, test_interval: 1 y}
checks:
  - max_frequency: 1e-3/y
