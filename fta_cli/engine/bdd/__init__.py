"""From a tree to its decision diagram: the circuit, simplification, modules and variable orders."""
