"""The checks that `validate` runs on a draft, a file for each subject."""
