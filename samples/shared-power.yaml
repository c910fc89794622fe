# An event tree whose barriers share a power supply.
# Multiplying the barriers' probabilities would put `late` five times too high.
name: Gas leak with a shared power supply
event_trees:
  gas_leak:
    initiator: leak
    barriers: [detection, isolation]
    sequences:
      stopped: {works: [detection, isolation], end: safe}
      late: {works: [detection], fails: [isolation], end: release}
      unseen: {fails: [detection], end: release}
gates:
  detection: {label: Gas is not detected, or: [detector, power]}
  isolation: {label: Leak is not isolated, or: [valve, power]}
events:
  leak: {label: Gas leaks, frequency: 0.1/y}
  detector: {label: Detector fails, probability: 0.01}
  valve: {label: Valve is stuck open, probability: 0.005}
  power: {label: Power supply is lost, probability: 0.02}
checks:
  - {gate: release, max_frequency: 5e-3/y}
