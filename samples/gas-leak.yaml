# A kitchen gas leak, nested from the top down.
# B2 is defined once and used twice. The probabilities are illustrative.
name: Kitchen gas leak
top:
  name: G1
  label: Leakage of gas
  or:
    - {name: B1, label: Hole in cylinder, probability: 1e-4}
    - name: G2
      label: Leak from the tube
      and:
        - {name: B2, label: Valve A open, probability: 0.05}
        - {name: B3, label: Rupture in valve tube, probability: 1e-3}
    - name: G3
      label: Leak from the stove
      and:
        - B2
        - name: G4
          label: Gas flows to an unlit burner
          and:
            - name: G5
              label: A stove valve is open
              or:
                - {name: B4, label: Valve B open, probability: 0.05}
                - {name: B5, label: Valve C open, probability: 0.05}
            - {name: B6, label: Burner is not lit, probability: 0.01}
