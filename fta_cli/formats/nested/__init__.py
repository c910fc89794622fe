"""Trees in JSON or YAML as scripts write them: nodes with `id`, `gate` and `children`."""
