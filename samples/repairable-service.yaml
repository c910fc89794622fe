# The long-run availability of a service whose parts are repaired.
name: Web service
mission_time: inf
diagram:
  series:
    - balancer
    - {name: servers, parallel: [server_a, server_b]}
    - database
events:
  balancer: {mttf: 5 y, mttr: 1 h}
  server_a: {mttf: 2000 h, mttr: 4 h}
  server_b: {mttf: 2000 h, mttr: 4 h}
  database: {mttf: 2 y, mttr: 30 min}
checks:
  - min_availability: 99.99%
