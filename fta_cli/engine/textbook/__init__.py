"""The hand methods, with a record of their steps."""
