"""Excel workbooks (`.xlsx`). Their rows are read and made by `formats/table/`."""
