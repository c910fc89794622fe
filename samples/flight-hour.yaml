# A probability per flight hour with a latent failure, as in ARP4761.
name: Loss of hydraulic pressure
measure: frequency
mission_time: 5000 h           # flight hours; a whole number of checks
top: no_pressure
gates:
  no_pressure: {label: No hydraulic pressure, and: [main_pump, backup]}
  backup: {label: Backup does not take over, or: [backup_pump, selector]}
events:
  main_pump: {label: Main pump fails in flight, frequency: 2e-5/h}
  backup_pump: {label: Backup pump has failed unseen, rate: 1e-5, test_interval: 500 h, enabler: true}
  selector: {label: Selector valve is stuck, rate: 2e-7, test_interval: 5000 h, enabler: true}
checks:
  - max_frequency: 1e-7/h      # hazardous
