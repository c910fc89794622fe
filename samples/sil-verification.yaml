# A safety function to IEC 61508: diagnostics, proof tests and common cause.
name: High-pressure trip
measure: mean
mission_time: 10 y
parameters:
  tau: 1 y                     # the proof-test interval
  repair: 8 h
top: no_trip
gates:
  no_trip: {label: No trip on high pressure, or: [sensors, logic, valves]}
  sensors: {label: Two of three transmitters fail, atleast: 2, of: [pt1, pt2, pt3]}
  logic: {label: Logic solver fails, or: [plc]}
  valves: {label: Neither valve closes, and: [xv1, xv2]}
events:
  pt1: &transmitter {rate: 2.5 fpmh, dc: 90%, mttr: repair, test_interval: tau}
  pt2: *transmitter
  pt3: *transmitter
  plc: {rate: 1 fpmh, dc: 99%, mttr: repair, test_interval: tau}
  xv1: &valve {rate: 1.5 fpmh, test_interval: tau, test_coverage: 95%, full_test_interval: 10 y}
  xv2: *valve
common_cause:
  transmitters: {members: [pt1, pt2, pt3], beta: 10%, beta_detected: 5%, split: rate}
  valve_pair: {members: [xv1, xv2], beta: 5%, split: rate}
checks:
  - max_pfd_avg: 1e-3          # SIL 3
