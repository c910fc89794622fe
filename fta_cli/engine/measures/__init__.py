"""The numbers: event probabilities, PFDavg, failure frequency, MTTF and Fussell-Vesely."""
