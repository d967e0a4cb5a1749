"""Reading tables from files and pasted cells."""
